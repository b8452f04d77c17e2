package org.safesched.importers.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.Distribution;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.Utilisation;
import org.safesched.env.internal.format.TaskList;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.importers.internal.draft.MissingOption;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.verdict.Assessment;
import org.safesched.shields.internal.Headroom;

/** One import, from a user's file to task systems and an account of what was done to them. */
public final class Conversion {
  /**
   * The outcome for one CPU.
   *
   * @param system the tasks in ticks, with their caveats
   * @param format the file's
   * @param cpu the CPU's name, if a system was made for each
   * @param tick the length of a tick, in words
   * @param tickSeconds the same in seconds, or in the file's own ticks if it counts in those
   * @param proposed whether the importer chose the tick
   * @param before the utilisation that the file states
   * @param after the utilisation in ticks
   * @param verdict on the system
   * @param schedulableTick a shorter tick that works, if rounding alone made it unschedulable
   * @param byApproximation whether approximations alone made it unschedulable
   * @param warnings the notes that are not caveats
   * @param tasksAsRead a table of the tasks before rounding
   */
  public record Converted(
      TaskSystem system,
      int hardTasks,
      String format,
      String cpu,
      String tick,
      BigDecimal tickSeconds,
      boolean proposed,
      Utilisation before,
      Utilisation after,
      Assessment verdict,
      @Nullable String schedulableTick,
      boolean byApproximation,
      List<String> warnings,
      String tasksAsRead) {}

  private final Path file;
  private final ImportOptions options;
  private final String cpu;
  private final Draft draft;

  private Conversion(Path file, ImportOptions options, String cpu) {
    this.file = file;
    this.options = options;
    this.cpu = cpu;
    draft = new Draft(file.toString(), cpu.isEmpty() ? options : options.with("cpu", cpu));
  }

  /** Imports a file as one system, or with the option {@code cpu=each} as one for each CPU. */
  public static List<Converted> run(Path file, ImportOptions options) {
    try {
      try {
        return List.of(new Conversion(file, options, "").read(null));
      } catch (MissingOption.SeveralCpus several) {
        if (!options.get("cpu").orElse("").equalsIgnoreCase("each")) {
          throw several;
        }
        requireRereadable(file, "--cpu ID.");
        List<Converted> all = each(file, options, several.cpus, null);
        // Costs per tick can be added up only at one tick.
        BigDecimal tick =
            all.stream().map(Converted::tickSeconds).reduce(BigDecimal::min).orElseThrow();
        return all.stream().allMatch(one -> one.tickSeconds.compareTo(tick) == 0)
            ? all
            : each(file, options, several.cpus, tick);
      }
    } catch (IOException e) {
      throw Text.unreadable(file, e);
    }
  }

  /** Returns whether a file is in another format than our own, and refuses one that is not read. */
  public static boolean isForeign(Path file) {
    try {
      return Files.isRegularFile(file) && Input.isForeign(file);
    } catch (Input.Unsupported e) {
      throw e;
    } catch (IOException | InputException e) {
      return false;
    }
  }

  private static List<Converted> each(
      Path file, ImportOptions options, List<String> cpus, @Nullable BigDecimal tick)
      throws IOException {
    List<Converted> all = new ArrayList<>();
    for (int i = 0; i < cpus.size(); i++) {
      try {
        all.add(new Conversion(file, options, cpus.get(i)).read(tick));
      } catch (Adjustments.NoTasks e) {
        if (all.isEmpty() && i == cpus.size() - 1) {
          throw e;
        }
      }
    }
    return all;
  }

  private static void requireRereadable(Path file, String need) {
    if (!Files.isRegularFile(file)) {
      throw new InputException("%s can be read only once, so it needs %s".formatted(file, need));
    }
  }

  private Converted read(@Nullable BigDecimal chosen) throws IOException {
    BigDecimal tick = draft.clock.tick().orElse(chosen);
    Format format;
    Adjustments adjustments;
    List<RealTask> tasks;
    try (Input input = Input.open(file, draft)) {
      format = input.format;
      adjustments = new Adjustments(draft, format);
      tasks = adjustments.apply(input.tasks(tick));
    }
    if (tick == null) {
      tick =
          new Ticks(tasks, draft)
              .propose()
              .orElseThrow(
                  () ->
                      new InputException(
                          "%s: no tick suits these times, since the longest may be %s ticks at most. Check their units, or leave out the slowest task with --skip."
                              .formatted(file, Support.MAX_TICKS)));
      if (format.isTrace()) {
        requireRereadable(file, "--tick. A tick of %s suits it.".formatted(draft.clock.show(tick)));
        return new Conversion(file, options, cpu).read(tick);
      }
    }
    return convert(tasks, tick, format, adjustments);
  }

  private Converted convert(
      List<RealTask> tasks, BigDecimal tick, Format format, Adjustments adjustments) {
    for (RealTask task : tasks) {
      refuseUnsuitableTick(tasks, task, tick, adjustments.stated.utilisation().hard());
    }
    TaskSystem system = system(tasks, tick);
    Assessment verdict = Assessment.of(system);
    boolean unavoidable =
        draft.releaseOverhead.signum() > 0 || tasks.stream().anyMatch(task -> task.interrupt);
    boolean fits =
        adjustments.stated.fits(
            draft.switchTime.doubleValue(), draft.releaseOverhead.doubleValue());
    if (verdict.proven() && unavoidable && !fits) {
      draft.notes.unread(
          "interrupts",
          "That interrupts and the overheads of releases cannot be put off, as a job can,",
          "With them at once, the deadlines are not proven.");
    }
    boolean fails = !verdict.schedulable().orElse(true);
    boolean byApproximation =
        fails
            && adjustments.approximated
            && fits
            && draft.switchTime.signum() == 0
            && !system.structure().hasOverheads();
    Optional<BigDecimal> better =
        fails ? new Ticks(tasks, draft).schedulableBelow(tick) : Optional.empty();
    if (better.isPresent()) {
      byApproximation = false;
      draft.notes.add(
          Caveat.Kind.APPROXIMATED,
          "Rounding alone made the system unschedulable. It is schedulable at a tick of "
              + draft.clock.show(better.get())
              + ".");
    } else if (byApproximation) {
      draft.notes.add(
          Caveat.Kind.APPROXIMATED,
          "The approximation alone made the system unschedulable. As its file states it, it is schedulable.");
    }
    system = system.withCaveats(draft.notes.caveats());
    if (verdict.provenAsWritten(system)) {
      noteUnstartable(system);
      verdict = system.has(Caveat.Kind.UNREAD) ? Assessment.of(system) : verdict;
    }
    double hard = 0;
    double mean = Utilisation.of(system).mean();
    // Interrupts are not rounded, and count among the hard tasks as they do in the file.
    for (RealTask handler : draft.interrupts) {
      hard +=
          handler.burst
              * handler.computation.greatest().doubleValue()
              / handler.gaps().least().doubleValue();
      mean += handler.burst * handler.computation.mean() / handler.gaps().mean();
    }
    for (int i = 0; i < tasks.size(); i++) {
      hard += tasks.get(i).hard ? Utilisation.atWorst(system.task(i)) : 0;
    }
    return new Converted(
        system,
        (int) tasks.stream().filter(task -> task.hard).count(),
        format.toString(),
        cpu,
        draft.clock.show(tick),
        tick,
        draft.clock.tick().isEmpty(),
        adjustments.stated.utilisation(),
        new Utilisation(hard, mean),
        verdict,
        better.map(draft.clock::show).orElse(null),
        byApproximation,
        draft.notes.warnings(),
        TaskListing.of(tasks, draft));
  }

  private TaskSystem system(List<RealTask> tasks, BigDecimal tick) {
    Rounding rounding = new Rounding(tick, draft);
    TaskList list = new TaskList(draft.source, draft.notes::add);
    for (RealTask task : tasks) {
      list.add(rounding.task(task), task.place);
      if (task.critical() && tasks.size() > 1 && (task.sporadic || !rounding.keepsReleases(task))) {
        draft.notes.add(
            Caveat.Kind.ROUNDED,
            "The arrivals of these were rounded down to ticks, or can drift: %s.",
            task.quoted());
      }
    }
    Optional<Duration> length = draft.clock.countsTicks() ? Optional.empty() : length(tick);
    TaskSystem system =
        rounding
            .withDelays(
                list.system(
                    draft.name()
                        + (cpu.isEmpty() ? "" : "-" + (cpu.matches("\\d+") ? "cpu" : "") + cpu)))
            .withDescription(
                "Imported from %s. One tick is %s."
                    .formatted(file.getFileName(), draft.clock.show(tick)))
            .withCaveats(draft.notes.caveats());
    system = system.withStandIn(draft.original != null && draft.original.standIn());
    system = draft.scheduler == null ? system : system.withScheduler(draft.scheduler);
    return length.map(system::withTick).orElse(system);
  }

  /** A system states its tick in whole nanoseconds, which the period of a rate need not be. */
  private Optional<Duration> length(BigDecimal tick) {
    BigDecimal nearest = tick.setScale(9, RoundingMode.HALF_EVEN);
    Optional<Duration> length = Durations.asTick(nearest);
    if (length.isEmpty()) {
      draft.notes.add("A system file cannot state so odd a tick, so its times are in ticks alone.");
    } else if (nearest.compareTo(tick) != 0) {
      draft.notes.add(
          Caveat.Kind.ASSUMED,
          "Times were counted in ticks of exactly %s, which the system states to the nearest nanosecond, as %s."
              .formatted(draft.options.get("tick").orElse(""), Durations.show(nearest)));
    }
    return length;
  }

  private void noteUnstartable(TaskSystem system) {
    List<Headroom.Unstartable> jobs = Headroom.unstartable(system.structure());
    // A cap that fits only after the shortest of hard jobs would help little.
    List<Task> longest =
        system.tasks().stream()
            .map(t -> t.withComputation(Distribution.fixed(t.computation().support().max())))
            .toList();
    List<Headroom.Unstartable> atWorst =
        jobs.isEmpty() ? jobs : Headroom.unstartable(system.withTasks(longest).structure());
    for (Headroom.Unstartable job : jobs) {
      long room =
          atWorst.stream()
                  .filter(other -> other.task() == job.task())
                  .findFirst()
                  .orElse(job)
                  .room()
              - system.structure().switchTime();
      String cap =
          system.task(job.task()).name()
              + "="
              + Durations.show((double) room, system.tick()).replace(" ", "");
      draft.notes.add(
          Assessment.describe(system, job)
              + (room < 1
                  ? ""
                  : " To see it with jobs that fit even between the longest hard ones, add --cap "
                      + ImportOptions.shellWord(cap)
                      + "."));
    }
  }

  private void refuseUnsuitableTick(
      List<RealTask> tasks, RealTask task, BigDecimal tick, double load) {
    Rounding rounding = new Rounding(tick, draft);
    Optional<String> obstacle = rounding.obstacle(task);
    if (rounding.fits(task) && obstacle.isEmpty()) {
      return;
    }
    String fix =
        new Ticks(tasks, draft)
            .propose()
            .map(better -> "Try --tick " + draft.clock.show(better).replace(" ", "") + ".")
            .orElse("Check the units.");
    String start = "%s: at a tick of %s, ".formatted(task.subject(), draft.clock.show(tick));
    if (obstacle.isEmpty()) {
      throw new InputException(
          start + "a time is past the limit of %s ticks. %s".formatted(Support.MAX_TICKS, fix));
    }
    String blame = "";
    if (load > 1 + 1e-9) {
      blame =
          "No tick makes it schedulable, since the hard tasks' utilisation in the file is %s. "
              .formatted(
                  BigDecimal.valueOf(load)
                      .round(new MathContext(5))
                      .stripTrailingZeros()
                      .toPlainString());
    } else if (new Ticks(tasks, draft).schedulableBelow(tick).isPresent()) {
      blame = "Rounding alone made it unschedulable. ";
    }
    throw new RefusedException(start + obstacle.get() + ". " + blame + fix);
  }
}
