package org.safesched.importers.internal.draft;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.Structure;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;

/** The options that choose tasks and CPUs, or replace what the file says of a task. */
public final class Overrides {
  private static final int MOST_NAMES = 1 << 16;

  /** The cost of each task made soft, if one was given. */
  public final Selections<Optional<Double>> soft;

  public final Selections<String> hard;
  public final Selections<BigDecimal> scales;
  public final Selections<BigDecimal> caps;
  public final Selections<BigDecimal> deadlines;
  public final Selections<BigDecimal> periods;

  private final Selections<String> skipped;
  private final Selections<String> only;
  private final @Nullable String cpu;
  private final String source;
  private final Notes notes;
  private final Map<String, Boolean> kept = new LinkedHashMap<>();
  private final Set<String> cpus = new TreeSet<>();

  Overrides(ImportOptions options, String source, Clock clock, Notes notes) {
    this.source = source;
    this.notes = notes;
    cpu = options.get("cpu").filter(text -> !text.equalsIgnoreCase("each")).orElse(null);
    soft =
        Selections.tasks(
            "--soft",
            options.all("soft"),
            text ->
                Optional.of(text)
                    .filter(cost -> !cost.isEmpty())
                    .map(cost -> Numbers.decimal("the cost in --soft", cost).doubleValue()));
    scales =
        Selections.values(
            "--scale",
            options.all("scale"),
            text -> Clock.positive("--scale", Numbers.decimal("--scale", text)));
    caps = times(options, "cap", clock);
    deadlines = times(options, "deadline", clock);
    periods = times(options, "period", clock);
    hard = names(options, "hard");
    skipped = names(options, "skip");
    only = names(options, "only");
  }

  private static Selections<BigDecimal> times(ImportOptions options, String name, Clock clock) {
    return Selections.values("--" + name, options.all(name), t -> clock.option("--" + name, t));
  }

  private static Selections<String> names(ImportOptions options, String name) {
    return Selections.tasks(
        "--" + name, options.all(name).stream().map(text -> text + "=").toList(), text -> text);
  }

  /** Returns whether to take a task's work on a CPU. Work that names no CPU may run on any. */
  public boolean takes(String task, String itsCpu) {
    Boolean keeps = kept.get(task);
    if (keeps == null) {
      keeps = skipped.of(task).isEmpty() && (only.isEmpty() || only.of(task).isPresent());
      if (kept.size() < MOST_NAMES) {
        kept.put(task, keeps);
      }
      if (!keeps) {
        notes.add(
            Caveat.Kind.IGNORED,
            "Left out by " + (skipped.of(task).isPresent() ? "--skip" : "--only") + ": %s.",
            Text.quote(task));
      }
    }
    if (keeps && !itsCpu.isEmpty() && cpus.size() < Structure.MAX_TASKS) {
      cpus.add(itsCpu);
    }
    // Once there are several CPUs and no choice among them, only their names are of use.
    return keeps
        && (cpu == null ? cpus.size() < 2 : mergesCpus() || itsCpu.isEmpty() || itsCpu.equals(cpu));
  }

  /** Returns whether the user puts the work of all CPUs on one. */
  public boolean mergesCpus() {
    return "all".equalsIgnoreCase(cpu);
  }

  /** Refuses options that match nothing in the file, and several CPUs with no choice made. */
  public void check() {
    List<String> names = List.copyOf(kept.keySet());
    List.of(soft, hard, scales, caps, deadlines, periods, skipped, only)
        .forEach(selections -> selections.checkAgainst(names));
    String list = cpus.stream().limit(16).map(Text::quote).collect(Collectors.joining(", "));
    if (cpu == null && cpus.size() > 1) {
      throw new MissingOption.SeveralCpus(
          "%s: the tasks run on several CPUs (%s), and a system has one. Add --cpu each for a system for each, --cpu ID for one of them, or --cpu all to put all tasks on one."
              .formatted(source, list),
          List.copyOf(cpus));
    }
    if (cpu != null && !mergesCpus() && !cpus.contains(cpu)) {
      throw Names.unknown("CPU", cpu, cpus).at("--cpu");
    }
    if (cpus.size() > 1) {
      notes.add(
          Caveat.Kind.ASSUMED,
          mergesCpus()
              ? "The work of the CPUs " + list + " was put on one."
              : "Of the CPUs " + list + ", only " + cpu + " was read.");
    }
  }
}
