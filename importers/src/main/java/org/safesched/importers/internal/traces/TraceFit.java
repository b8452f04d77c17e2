package org.safesched.importers.internal.traces;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.Structure;
import org.safesched.env.internal.Documents;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;

/** Fits a task to the jobs of each name in a trace. Memory does not grow with the jobs. */
public final class TraceFit {
  /** A weaker correlation is not worth a warning, however sure it is. */
  private static final double NOTABLE = 0.2;

  private static final int MOST_NAMES = 1 << 16;

  /** What the jobs of one task have shown so far. */
  private final class Jobs {
    final RealTask task;
    final BigDecimal scale;
    final @Nullable BigDecimal cap;
    final boolean hasPeriod;
    final Series computations = new Series(tick, RoundingMode.CEILING);
    final Series gaps = new Series(tick, RoundingMode.FLOOR);
    final Series periods = new Series(tick, RoundingMode.FLOOR);
    final Series deadlines = new Series(null, RoundingMode.FLOOR);
    final Series deadlinesLessReleases = new Series(null, RoundingMode.FLOOR);
    BigDecimal longestKnown = BigDecimal.ZERO;
    @Nullable TraceJob last;
    @Nullable BigDecimal closest;
    @Nullable BigDecimal latestRelease;
    final Set<Doubt> doubts = EnumSet.noneOf(Doubt.class);

    Jobs(RealTask task) {
      this.task = task;
      scale = draft.overrides.scales.of(task.name).orElse(BigDecimal.ONE);
      cap = draft.overrides.caps.of(task.name).orElse(null);
      hasPeriod = draft.overrides.periods.of(task.name).isPresent();
    }

    BigDecimal adjusted(BigDecimal computation) {
      BigDecimal scaled = computation.multiply(scale);
      return cap == null ? scaled : scaled.min(cap);
    }
  }

  private final Draft draft;
  private final Notes notes;
  private final @Nullable BigDecimal tick;
  private final Map<String, Jobs> byName = new LinkedHashMap<>();
  private final Map<String, String> firstCpus = new HashMap<>();
  private final Set<String> migrating = new HashSet<>();
  private int values;

  /** Starts a reading. Without a tick it finds only each task's extremes and means. */
  public TraceFit(Draft draft, @Nullable BigDecimal tick) {
    this.draft = draft;
    this.tick = tick;
    notes = draft.notes;
  }

  /** Returns the tasks of a trace, which may be of all that a machine ran. */
  public List<RealTask> read(JobReader reader, boolean ofMachine) throws IOException {
    Consumer<TraceJob> taker = this::take;
    boolean more = true;
    while (more) {
      more = reader.advance(taker);
    }
    BigDecimal origin =
        byName.values().stream()
            .filter(jobs -> jobs.last != null)
            .map(jobs -> jobs.task.offset)
            .reduce(BigDecimal::min)
            .orElse(BigDecimal.ZERO);
    notes.add(
        Caveat.Kind.MEASURED,
        "The longest time in a trace is not a proven worst case, nor its shortest gap a proven"
            + " minimum, and the shields' guarantee holds only within them. Add a margin with"
            + " --scale.");
    List<RealTask> all = byName.values().stream().map(jobs -> fit(jobs, origin)).toList();
    List<RealTask> kept = ofMachine ? Background.sort(all, draft) : all;
    kept.forEach(task -> reportDoubts(Objects.requireNonNull(byName.get(task.name)), ofMachine));
    return kept;
  }

  /** A soft task's work can be refused at any time, so a doubt about it bears on no deadline. */
  private void reportDoubts(Jobs jobs, boolean ofMachine) {
    RealTask task = jobs.task;
    if (jobs.last == null && ofMachine) {
      jobs.doubts.add(Doubt.UNFINISHED);
    }
    if (migrating.contains(task.name) && !draft.overrides.mergesCpus()) {
      jobs.doubts.add(Doubt.MIGRATION);
    }
    BigDecimal period = draft.overrides.periods.of(task.name).orElse(BigDecimal.ZERO);
    if (ofMachine
        && jobs.closest != null
        && jobs.closest.add(jobs.closest).compareTo(period) <= 0) {
      jobs.doubts.add(Doubt.SPLIT);
    }
    boolean soft = !task.critical() || draft.overrides.soft.of(task.name).isPresent();
    if (!soft || draft.overrides.hard.of(task.name).isPresent()) {
      jobs.doubts.forEach(
          doubt -> notes.unread(doubt.key, doubt.what.formatted(task.quoted()), doubt.remedy));
    }
  }

  private void take(TraceJob job) {
    if (!job.cpu.isEmpty() && (firstCpus.size() < MOST_NAMES || firstCpus.containsKey(job.task))) {
      String first = firstCpus.putIfAbsent(job.task, job.cpu);
      if (first != null && !first.equals(job.cpu)) {
        migrating.add(job.task);
      }
    }
    if (!draft.overrides.takes(job.task, job.cpu)) {
      return;
    }
    Jobs jobs = byName.get(job.task);
    try {
      if (jobs == null) {
        if (byName.size() == Structure.MAX_TASKS) {
          throw new InputException(
              "the trace is past the limit of %s tasks. Choose some with --only or --cpu."
                  .formatted(Structure.MAX_TASKS));
        }
        jobs =
            new Jobs(new RealTask(job.task, draft.place(job.line), Times.fixed(job.computation)));
        job.describe.accept(jobs.task);
        byName.put(job.task, jobs);
      }
      add(jobs, job);
    } catch (InputException e) {
      throw e.at(draft.place(job.line));
    }
  }

  /** A thread that ever has a real-time priority is a real-time one, at the least urgent such. */
  private void notePriority(RealTask task, int priority) {
    int before = task.priority == null ? priority : task.priority;
    boolean anyNormal = Math.max(before, priority) >= Threads.FIRST_NORMAL_PRIORITY;
    task.priority = anyNormal ? Math.min(before, priority) : Math.max(before, priority);
    if (before != priority && task.priority < Threads.FIRST_NORMAL_PRIORITY) {
      notes.add(
          Caveat.Kind.ASSUMED,
          "Their priority changes, and the least urgent real-time one was taken: %s.",
          task.quoted());
    }
  }

  /** A release counts even if the trace ends before its job does. */
  private void noteRelease(Jobs jobs, BigDecimal release, boolean partial) {
    BigDecimal gap = release.subtract(Objects.requireNonNullElse(jobs.latestRelease, release));
    boolean closer = jobs.closest == null || gap.compareTo(jobs.closest) < 0;
    if (jobs.latestRelease != null && closer) {
      jobs.closest = gap;
      if (partial && jobs.gaps.size() > 0 && gap.signum() > 0) {
        count(jobs.gaps.add(gap, 1));
      } else if (partial && gap.signum() <= 0) {
        jobs.doubts.add(Doubt.HOLE);
      }
    }
    jobs.latestRelease = release;
  }

  private void add(Jobs jobs, TraceJob job) {
    if (job.priority != null) {
      notePriority(jobs.task, job.priority);
    }
    if (job.doubt != null) {
      jobs.doubts.add(job.doubt);
    }
    if (job.release != null) {
      noteRelease(jobs, job.release, job.partial);
    }
    BigDecimal known = job.partial ? job.computation : job.longest;
    if (known != null) {
      jobs.longestKnown = jobs.longestKnown.max(jobs.adjusted(known));
    }
    if (job.partial || job.count == 0) {
      return;
    }
    count(jobs.computations.add(jobs.adjusted(job.computation), job.count));
    if (job.period != null) {
      count(jobs.periods.add(job.period, job.count));
    }
    if (job.release != null && jobs.last == null) {
      jobs.task.offset = job.release;
    }
    if (job.release != null && jobs.last != null && jobs.last.release != null && !jobs.hasPeriod) {
      BigDecimal gap = job.release.subtract(jobs.last.release);
      if (gap.signum() <= 0) {
        throw new InputException(
            "this job of %s is released %s the one before. %s, or give the task a --period."
                .formatted(
                    Text.quote(job.task),
                    gap.signum() == 0 ? "together with" : "earlier than",
                    gap.signum() == 0
                        ? "Remove repeated rows, add a column of task names"
                        : "No timer's wrap-around explains that. Sort the rows by release time"));
      }
      count(jobs.gaps.add(gap, 1));
    }
    jobs.last = job;
    if (job.deadline != null) {
      jobs.deadlines.add(job.deadline, 1);
      jobs.deadlinesLessReleases.add(
          Objects.requireNonNullElse(job.deadlineLessRelease, job.deadline), 1);
    }
  }

  private void count(boolean newValue) {
    if (newValue && ++values > Documents.MAX_VALUES) {
      throw new InputException(
          "the trace is past the limit of %s different times. Use a longer tick."
              .formatted(Documents.MAX_VALUES));
    }
  }

  private RealTask fit(Jobs jobs, BigDecimal origin) {
    RealTask task = jobs.task;
    task.measured = true;
    task.sporadic = true;
    task.anyGap = true;
    task.whyNoPeriod = "no gap between two jobs, so no period";
    notes.add("Jobs measured: %s.", jobs.computations.size() + " of " + task.quoted());
    noteCorrelation(jobs.computations, "computation times of " + task.quoted());
    if (jobs.computations.size() == 0
        || jobs.longestKnown.compareTo(jobs.computations.times().greatest()) > 0) {
      jobs.computations.add(jobs.longestKnown, jobs.computations.size() == 0 ? 1 : 0);
    }
    task.computation = jobs.computations.times();
    if (jobs.last != null) {
      task.gaps = gaps(jobs, jobs.last.started);
      task.offset = task.offset.subtract(origin);
      task.deadline = jobs.deadlines.size() > 0 ? deadline(jobs, jobs.last.absolute) : null;
    }
    return task;
  }

  /**
   * Takes the stated periods, unless the jobs came faster. Starts scatter, so only their mean
   * counts.
   */
  private @Nullable Times gaps(Jobs jobs, boolean started) {
    Times stated = jobs.periods.size() == 0 ? null : jobs.periods.times();
    if (jobs.gaps.size() == 0) {
      return stated;
    }
    Times measured = jobs.gaps.times();
    if (stated != null
        && (started
            ? measured.mean() > 0.9 * stated.mean()
            : measured.least().compareTo(stated.least()) >= 0)) {
      return stated;
    }
    if (stated != null) {
      notes.add(
          Caveat.Kind.ASSUMED,
          "Jobs came sooner than their stated period, so the measured gaps were taken: %s.",
          jobs.task.quoted());
    }
    noteCorrelation(jobs.gaps, "gaps of " + jobs.task.quoted());
    return measured;
  }

  /** Deadlines are absolute if the heading says so, or if they move with the releases. */
  private BigDecimal deadline(Jobs jobs, boolean knownAbsolute) {
    Times given = jobs.deadlines.times();
    Times less = jobs.deadlinesLessReleases.times();
    Times relative = knownAbsolute || spread(less).compareTo(spread(given)) < 0 ? less : given;
    if (relative.least().signum() <= 0) {
      throw new InputException(
          jobs.task.subject() + ": a job is due no later than its release. Check the deadlines.");
    }
    if (spread(relative).signum() > 0) {
      notes.add(
          Caveat.Kind.APPROXIMATED,
          "Deadlines vary between jobs, so the shortest was taken: %s.",
          jobs.task.quoted());
    }
    return relative.least();
  }

  private static BigDecimal spread(Times times) {
    return times.greatest().subtract(times.least());
  }

  private void noteCorrelation(Series series, String what) {
    double correlation = series.correlation();
    if (Math.abs(correlation) > Math.max(NOTABLE, 3 / Math.sqrt((double) series.size()))) {
      notes.add(
          "Consecutive values are correlated: %s. The model draws each on its own. Safety does not"
              + " depend on that, but real costs may differ: evaluate --replay plays the trace itself.",
          String.format(Locale.ROOT, "%s (%.2f)", what, correlation));
    }
  }
}
