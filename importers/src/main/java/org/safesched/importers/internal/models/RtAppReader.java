package org.safesched.importers.internal.models;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.safesched.env.Caveat;
import org.safesched.env.Structure;
import org.safesched.env.internal.Documents;
import org.safesched.env.internal.Node;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.format.TaskList;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;
import org.safesched.importers.internal.draft.Unit;

/** Reads a use case of rt-app, whose threads loop over events. Its times are in microseconds. */
public final class RtAppReader {
  private static final Pattern TASKS =
      Pattern.compile("\"tasks\"\\s*+:\\s*+(/\\*(?s:.{0,500}?)\\*/\\s*+)?\\{");

  /** workgen lets these events go without a value. */
  private static final Pattern VALUELESS =
      Pattern.compile("(?<=[{,])(\\s*+\"(?:suspend|yield)\\w*\")(?=\\s*[,}])");

  private static final Pattern SETTING =
      Pattern.compile(
          "loop|instance|delay|phases|policy|priority|cpus|dl-(runtime|period|deadline)|deadline|period"
              + "|util_min|membind_nodes|nodes_membind|lock_pages|comment|description");

  /** The jobs of one thread: the work since the last wait, and how long each wait made it. */
  private static final class Cycle {
    final Map<BigDecimal, Double> work = new TreeMap<>();
    final Map<BigDecimal, Double> gaps = new TreeMap<>();
    BigDecimal pending = BigDecimal.ZERO;
    boolean timed;
    boolean waits;
  }

  private final Draft draft;
  private final Notes notes;
  private final Node root;

  /** Starts on the text of a use case. */
  public RtAppReader(String text, Draft draft) {
    this.draft = draft;
    notes = draft.notes;
    root =
        Documents.parseWithRepeatedKeys(
            VALUELESS.matcher(text).replaceAll("$1:\"\""), draft.source);
  }

  /**
   * Returns whether the start of a file is a use case: its tasks are a map, where ours are a list.
   */
  public static boolean recognises(String head) {
    return TASKS.matcher(head).find();
  }

  /** Returns a task for each instance of each thread. */
  public List<RealTask> read() {
    String policy =
        root.find("global")
            .flatMap(global -> global.find("default_policy"))
            .map(node -> node.text("default_policy"))
            .orElse("SCHED_OTHER");
    List<RealTask> tasks = new ArrayList<>();
    for (Node.Entry group : root.entries("the file")) {
      String key = group.key().text("a key");
      if (!key.equalsIgnoreCase("tasks")) {
        if (!key.matches("global|resources")) {
          report(group.key(), key);
        }
        continue;
      }
      for (Node.Entry thread : group.value().entries("\"tasks\"")) {
        String name = thread.key().text("a thread's name");
        Node body = thread.value();
        long instances =
            body.find("instance")
                .map(node -> node.whole("instance", 0, Structure.MAX_TASKS))
                .orElse(1L);
        Cycle cycle = body.placing(() -> cycle(body));
        if (instances == 0) {
          notes.add("With no instance, so left out: %s.", Text.quote(name));
        }
        for (int i = 0; i < instances; i++) {
          TaskList.checkRoom(tasks.size(), body.place());
          tasks.add(task(instances == 1 ? name : name + "-" + i, body, cycle, policy));
        }
      }
    }
    return tasks;
  }

  private static List<Node> phases(Node thread) {
    return thread
        .find("phases")
        .map(all -> all.entries("phases").stream().map(Node.Entry::value).toList())
        .orElse(List.of());
  }

  /** Goes round twice, since the work after the last wait belongs to the next round's first job. */
  private Cycle cycle(Node thread) {
    List<Node> phases = phases(thread);
    Cycle cycle = new Cycle();
    cycle.timed =
        Stream.concat(Stream.of(thread), phases.stream())
            .flatMap(phase -> phase.entries("a phase").stream())
            .anyMatch(event -> event.key().text("an event").startsWith("timer"));
    for (double weight : new double[] {0, 1}) {
      play(thread, cycle, weight);
      for (Node phase : phases) {
        long loops =
            phase.find("loop").map(node -> node.whole("loop", -1, Integer.MAX_VALUE)).orElse(1L);
        BigDecimal before = cycle.pending;
        if (loops != 0 && !play(phase, cycle, weight)) {
          cycle.pending =
              before.add(
                  cycle
                      .pending
                      .subtract(before)
                      .multiply(BigDecimal.valueOf(loops < 0 ? Integer.MAX_VALUE : loops)));
        } else if (loops < 0 || loops > 1) {
          play(phase, cycle, weight * (loops < 0 ? 1e9 : loops - 1));
        }
      }
      if (!cycle.waits) {
        break;
      }
    }
    return cycle;
  }

  /**
   * Plays a phase's events once, counting each job so many times, and returns whether one ended.
   */
  private boolean play(Node phase, Cycle cycle, double weight) {
    boolean ended = false;
    for (Node.Entry entry : phase.entries("a phase")) {
      String key = entry.key().text("an event");
      BigDecimal gap = BigDecimal.ZERO;
      // rt-app knows an event by the start of its key, so that "run1" and "run2" are both runs.
      if (key.startsWith("run") || key.equals("exec")) {
        cycle.pending = cycle.pending.add(time(entry.value(), key));
      } else if (key.startsWith("timer")) {
        gap = time(entry.value().require("period"), "period");
      } else if (key.startsWith("sleep")
          && (!cycle.timed || time(entry.value(), key).signum() == 0)) {
        BigDecimal sleep = time(entry.value(), key);
        gap = sleep.signum() == 0 ? sleep : cycle.pending.add(sleep);
      } else if (!SETTING.matcher(key).matches()) {
        report(entry.key(), key.replaceFirst("(?<=\\D)\\d+$", ""));
      }
      if (gap.signum() > 0) {
        ended = true;
        cycle.waits = true;
        if (cycle.pending.signum() > 0 && weight > 0) {
          cycle.work.merge(cycle.pending, weight, Double::sum);
          cycle.gaps.merge(gap, weight, Double::sum);
        }
        cycle.pending = BigDecimal.ZERO;
      }
    }
    return ended;
  }

  private RealTask task(String name, Node thread, Cycle cycle, String defaultPolicy) {
    if (cycle.work.isEmpty() && cycle.pending.signum() == 0 && draft.overrides.takes(name, "")) {
      throw thread.error(
          "thread %s has no run event. Add one, or leave it out with --skip."
              .formatted(Text.quote(name)));
    }
    RealTask task =
        new RealTask(
            name,
            thread.place(),
            cycle.work.isEmpty() ? Times.fixed(cycle.pending) : times(cycle.work));
    Optional<BigDecimal> period = shortest(thread, "dl-period", "period");
    task.gaps = cycle.gaps.isEmpty() ? period.map(Times::fixed).orElse(null) : times(cycle.gaps);
    task.whyNoPeriod = "no timer and no sleep, so no period";
    task.sporadic = true; // Each timer starts when its thread first uses it.
    task.deadline = shortest(thread, "dl-deadline", "deadline").or(() -> period).orElse(null);
    task.offset = thread.find("delay").map(node -> time(node, "delay")).orElse(BigDecimal.ZERO);
    if (!cycle.timed && !cycle.gaps.isEmpty()) {
      notes.add(
          Caveat.Kind.ASSUMED,
          "With a sleep and no timer, so their period is their work and their sleep: %s.",
          task.quoted());
    }
    if (cycle.work.size() > 1 || cycle.gaps.size() > 1) {
      notes.add(
          Caveat.Kind.APPROXIMATED,
          "With phases that differ, taken in random order by their shares: %s.",
          task.quoted());
    }
    if (shortest(thread, "dl-runtime")
        .filter(budget -> budget.compareTo(task.computation.greatest()) < 0)
        .isPresent()) {
      notes.unread(
          "dl-runtime",
          "The dl-runtime of %s, which is less than its work,".formatted(task.quoted()),
          "");
    }
    String policy = thread.find("policy").map(node -> node.text("policy")).orElse(defaultPolicy);
    Optional<Long> priority = thread.find("priority").map(node -> node.whole("priority", -20, 99));
    // These are the kernel's own numbers, in which lower runs first.
    task.priority =
        (int)
            (policy.matches("SCHED_(FIFO|RR)")
                ? 99 - priority.orElse(10L)
                : policy.equals("SCHED_DEADLINE") ? -1 : 120 + priority.orElse(0L));
    Set<String> cpus = new TreeSet<>();
    Stream.concat(Stream.of(thread), phases(thread).stream())
        .flatMap(phase -> phase.find("cpus").stream())
        .forEach(list -> list.items("cpus").forEach(cpu -> cpus.add(cpu.text("a CPU"))));
    task.cpu = cpus.size() == 1 ? cpus.iterator().next() : "";
    if (cpus.size() != 1) {
      notes.add(
          Caveat.Kind.ASSUMED, "Not bound to one CPU, and counted on this one: %s.", task.quoted());
    }
    return task;
  }

  /** Returns the least value above 0 that a thread or a phase gives to any of some settings. */
  private Optional<BigDecimal> shortest(Node thread, String... keys) {
    return Stream.concat(Stream.of(thread), phases(thread).stream())
        .flatMap(phase -> phase.entries("a phase").stream())
        .filter(entry -> List.of(keys).contains(entry.key().text("a key")))
        .map(entry -> time(entry.value(), keys[0]))
        .filter(time -> time.signum() > 0)
        .reduce(BigDecimal::min);
  }

  private static Times times(Map<BigDecimal, Double> counts) {
    double total = counts.values().stream().mapToDouble(count -> count).sum();
    Map<BigDecimal, Double> shares = new TreeMap<>(counts);
    shares.replaceAll((time, count) -> count / total);
    return Times.of(shares);
  }

  private BigDecimal time(Node node, String what) {
    return node.placing(
        () -> draft.clock.seconds(what, Numbers.decimal(what, node.text(what)), Unit.MICROSECONDS));
  }

  private void report(Node key, String name) {
    notes.unread(
        name.isBlank() ? "key" : name,
        "The %s at line %s".formatted(Text.quote(name), key.place().replaceFirst(".*:", "")),
        "");
  }
}
