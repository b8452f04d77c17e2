package org.safesched.importers.internal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.Guarantee;
import org.safesched.env.InputException;
import org.safesched.env.internal.format.TaskList;
import org.safesched.importers.internal.draft.Clock;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.MissingOption;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.Overrides;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;

/** Applies the user's options to the tasks read, and refuses what is still outside the model. */
final class Adjustments {
  private static final int SHOWN_PROBLEMS = 10;

  /** The options and the file leave no task. */
  static final class NoTasks extends InputException {
    private static final long serialVersionUID = 1;

    NoTasks(String message) {
      super(message);
    }
  }

  final StatedDemand stated = new StatedDemand();

  /** Whether any task was made harder to schedule than the file has it. */
  boolean approximated;

  private final Draft draft;
  private final Format format;
  private final Overrides overrides;
  private final Clock clock;
  private final Notes notes;
  private final List<String> problems = new ArrayList<>();
  private @Nullable MissingOption missing;

  Adjustments(Draft draft, Format format) {
    this.draft = draft;
    this.format = format;
    overrides = draft.overrides;
    clock = draft.clock;
    notes = draft.notes;
  }

  /**
   * Returns the tasks to keep, each complete and within the model. The draft gets the interrupts.
   */
  List<RealTask> apply(List<RealTask> read) {
    List<RealTask> chosen =
        read.stream().filter(task -> overrides.takes(task.name, task.cpu)).toList();
    if (!read.isEmpty() || format.isTrace()) {
      overrides.check();
    }
    if (chosen.isEmpty()) {
      throw new NoTasks(
          draft.source
              + (format.isOfMachine()
                  ? ": no task that was chosen has two whole jobs, from release to end. Record for longer, with those events."
                  : read.isEmpty()
                      ? ": the file has no tasks. Add at least one."
                      : ": the options leave no task. Skip fewer."));
    }
    TaskList distinct = new TaskList(draft.source, notes::add);
    for (RealTask task : chosen) {
      distinct.claim(task.name, task.place);
      override(task);
    }
    List<RealTask> fused = new Chains(read, draft).fuse(chosen);
    boolean hasJobs = fused.stream().anyMatch(task -> !task.interrupt);
    fused.forEach(task -> bringIntoModel(task, task.interrupt && hasJobs));
    if (!problems.isEmpty()) {
      int more = problems.size() - SHOWN_PROBLEMS;
      throw new InputException(
          problems.stream().limit(SHOWN_PROBLEMS).collect(Collectors.joining("\n"))
              + (more > 0 ? "\nThere are " + more + " more such problems." : ""),
          missing == null ? new InputException("no option helps") : missing);
    }
    List<RealTask> tasks = Delays.separate(fused, draft);
    Costs.assign(tasks, draft);
    // Formats that run the greatest priority first have theirs negated.
    int highest =
        tasks.stream()
            .map(t -> t.priority)
            .filter(Objects::nonNull)
            .min(Integer::compare)
            .orElse(0);
    if (highest < 0) {
      tasks.forEach(t -> t.priority = t.priority == null ? null : t.priority - highest + 1);
    }
    return tasks;
  }

  private void override(RealTask task) {
    overrides
        .soft
        .of(task.name)
        .ifPresent(
            cost -> {
              task.hard = false;
              task.cost = cost.isPresent() ? cost.get() : task.cost;
            });
    task.hard |= overrides.hard.of(task.name).isPresent();
    if (task.hard && ((task.cost != null && task.cost > 0) || task.guarantee.present())) {
      notes.add("Hard, so their cost or guarantee was not read: %s.", task.quoted());
      task.guarantee = Guarantee.NONE;
    }
    // A trace applies these two to each job, before it rounds.
    overrides
        .scales
        .of(task.name)
        .ifPresent(
            factor -> {
              task.computation =
                  task.measured ? task.computation : task.computation.map(factor::multiply);
              task.criticalSection = task.criticalSection.multiply(factor);
              notes.add(
                  Caveat.Kind.ASSUMED,
                  "Computation times were multiplied by " + factor.toPlainString() + ": %s.",
                  task.quoted());
            });
    overrides
        .caps
        .of(task.name)
        .ifPresent(
            cap -> {
              task.computation = task.measured ? task.computation : task.computation.capped(cap);
              notes.add(
                  Caveat.Kind.IGNORED,
                  "By --cap, no job takes longer than "
                      + clock.show(cap)
                      + ", which the code must see to: %s.",
                  task.quoted());
            });
    overrides
        .periods
        .of(task.name)
        .ifPresent(
            period -> {
              notes.add(
                  Caveat.Kind.ASSUMED,
                  "By --period, a job arrives every " + clock.show(period) + ": %s.",
                  task.quoted());
              task.gaps = Times.fixed(period);
              task.releases = null;
              task.anyGap = false;
            });
    overrides
        .deadlines
        .of(task.name)
        .ifPresent(
            deadline -> {
              notes.add(
                  Caveat.Kind.ASSUMED,
                  "By --deadline, a job is due after " + clock.show(deadline) + ": %s.",
                  task.quoted());
              task.deadline = deadline;
            });
  }

  private void bringIntoModel(RealTask task, boolean asInterrupt) {
    String skip = "leave the task out with --skip " + task.quoted();
    if (task.releases != null) {
      replaceReleases(task, task.releases, skip);
    }
    if (task.gaps == null) {
      problems.add(
          "%s has %s. Give it one with --period, or %s."
              .formatted(task.subject(), task.whyNoPeriod, skip));
      missing = new MissingOption("--period", "period", task.name + "=1s");
      return;
    }
    if (task.startsOnArrival) {
      task.deadline = task.deadline().min(task.computation.greatest());
      notes.add(
          Caveat.Kind.ASSUMED,
          "A fixed start was read as a first arrival, with a deadline equal to the longest computation time: %s.",
          task.quoted());
    }
    stated.add(
        task,
        task.releases == null || task.releases.isEmpty()
            ? Double.POSITIVE_INFINITY
            : task.releases.size());
    if (asInterrupt) {
      return;
    }
    if (task.deadline == null) {
      notes.add("No deadline given, so it is the shortest inter-arrival time: %s.", task.quoted());
    }
    if (task.computation.ranged() || task.gaps().ranged() || task.jitter.ranged()) {
      notes.add(
          Caveat.Kind.ASSUMED,
          "Some times are known only by their range and mean: %s. Their shape is taken to be a"
              + " truncated exponential (maximum entropy), or uniform with no mean. Costs depend on"
              + " that, and safety does not.",
          task.quoted());
    }
    if (task.deadline().compareTo(task.gaps().least()) > 0) {
      String period = clock.show(task.gaps().least());
      approximate(
          task,
          "has its deadline of %s beyond its period of %s"
              .formatted(clock.show(task.deadline()), period),
          "the deadline is lowered to " + period,
          "set another with --deadline, or " + skip);
      task.deadline = task.gaps().least();
    }
    if (task.jitter.greatest().signum() > 0
        && task.gaps().least().compareTo(task.gaps().greatest()) < 0) {
      String period = clock.show(task.gaps().least());
      approximate(
          task,
          "has both jitter and several inter-arrival times",
          "it arrives every " + period,
          skip);
      task.gaps = Times.fixed(task.gaps().least());
      task.sporadic = true;
    }
    if (task.hopeless()) {
      reportHopeless(task, skip);
    }
  }

  /** The model has no such hard task, but a soft one that may never miss is the same thing. */
  private void reportHopeless(RealTask task, String skip) {
    String times =
        "computation time of %s exceeds its deadline of %s"
            .formatted(clock.show(task.computation.greatest()), clock.show(task.deadline()));
    if (format.isTyped()) {
      problems.add(
          "%s is hard, and its %s, so the system is not schedulable. Check the units, make it soft with --soft, or %s."
              .formatted(task.subject(), times, skip));
      if (missing == null) {
        missing = new MissingOption("--soft", "soft", task.name);
      }
    } else {
      notes.add(
          Caveat.Kind.ASSUMED,
          "Task %s is hard, and its %s. A system file cannot say that, so it is written as soft with the guarantee 1 of 1."
              .formatted(task.quoted(), times));
    }
  }

  private void replaceReleases(RealTask task, List<BigDecimal> releases, String skip) {
    Optional<BigDecimal> closest =
        IntStream.range(1, releases.size())
            .mapToObj(i -> releases.get(i).subtract(releases.get(i - 1)))
            .min(BigDecimal::compareTo);
    task.gaps =
        closest.isEmpty()
            ? task.gaps
            : closest.filter(gap -> gap.signum() > 0).map(Times::fixed).orElse(null);
    task.offset = releases.isEmpty() ? task.offset : releases.get(0);
    task.sporadic = true;
    if (task.gaps != null) {
      approximate(
          task,
          "has %s listed release%s in place of a period"
              .formatted(releases.size(), releases.size() == 1 ? "" : "s"),
          "it is released every " + clock.show(task.gaps().least()),
          "give it a period with --period, or " + skip);
    }
  }

  /** Reports a change on the safe side if the user allowed it, and else offers it. */
  private void approximate(RealTask task, String problem, String change, String otherwise) {
    if (draft.options.choice("approximate", "true", "false").orElse("").equals("true")) {
      approximated |= task.critical();
      notes.add(
          Caveat.Kind.APPROXIMATED, "Task %s %s, so %s.".formatted(task.quoted(), problem, change));
    } else {
      missing = new MissingOption("--approximate", "approximate", "true");
      problems.add(
          "%s %s, which is outside the model. With --approximate %s; or %s."
              .formatted(task.subject(), problem, change, otherwise));
    }
  }
}
