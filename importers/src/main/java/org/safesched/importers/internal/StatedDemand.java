package org.safesched.importers.internal;

import java.util.ArrayList;
import java.util.List;
import org.safesched.env.internal.Utilisation;
import org.safesched.importers.internal.draft.RealTask;

/**
 * The tasks' demand as their file states it, in real time and before any approximation. Its test is
 * the processor-demand criterion, which is sufficient for deadlines of any length.
 */
final class StatedDemand {
  private static final int MOST_WORK = 20_000_000;

  /** One task at its worst. It has {@code jobs} jobs in all, which may be infinite. */
  private record Stated(
      RealTask task,
      double work,
      double period,
      double window,
      double jitter,
      double meanGap,
      double jobs) {}

  private final List<Stated> all = new ArrayList<>();

  /** Records a task that has a period, and whether only so many of its jobs ever come. */
  void add(RealTask task, double jobs) {
    double jitter = task.jitter.greatest().doubleValue();
    all.add(
        new Stated(
            task,
            task.burst * task.computation.greatest().doubleValue(),
            task.gaps().least().doubleValue(),
            task.deadline().doubleValue() - jitter,
            jitter,
            task.gaps().mean(),
            jobs));
  }

  /** Returns the long-run utilisation, to which a finite list of releases adds nothing. */
  Utilisation utilisation() {
    List<Stated> endless = all.stream().filter(s -> Double.isInfinite(s.jobs)).toList();
    return new Utilisation(
        endless.stream()
            .filter(s -> s.task.hard || s.task.interrupt)
            .mapToDouble(s -> s.work / s.period)
            .sum(),
        endless.stream()
            .mapToDouble(s -> s.task.burst * s.task.computation.mean() / s.meanGap)
            .sum());
  }

  /**
   * Returns whether no hard deadline can be missed, although interrupts run at once.
   *
   * @param switchTime what each job pays once
   * @param releaseOverhead what each job of any task costs the CPU, whoever is running
   */
  boolean fits(double switchTime, double releaseOverhead) {
    // What cannot be put off is bounded by a line, so only the steps of the rest need checking.
    double rate = 0;
    double burst = switchTime;
    for (Stated s : all) {
      double taken = releaseOverhead + (s.task.interrupt ? s.work + switchTime : 0);
      rate += taken / s.period;
      burst += taken * (1 + s.jitter / s.period) + releaseOverhead;
    }
    List<Stated> due = all.stream().filter(s -> s.task.critical() && !s.task.interrupt).toList();
    double load = rate;
    double early =
        burst
            + due.stream()
                .filter(s -> !s.task.preemptive)
                .mapToDouble(Stated::work)
                .max()
                .orElse(0);
    for (Stated s : due) {
      double work = s.work + switchTime;
      load += Double.isInfinite(s.jobs) ? work / s.period : 0;
      early += work * (Double.isInfinite(s.jobs) ? Math.max(0, 1 - s.window / s.period) : s.jobs);
    }
    if (load > 1 + 1e-12 || (load > 1 - 1e-9 && early > 0)) {
      return false;
    }
    double horizon = early == 0 ? 0 : early / (1 - load);
    long budget = MOST_WORK;
    for (Stated step : due) {
      for (long k = 0; k < step.jobs && step.window + k * step.period < horizon; k++) {
        double t = step.window + k * step.period;
        budget -= due.size();
        if (budget < 0 || rate * t + burst + demand(due, t, switchTime) > t * (1 + 1e-12)) {
          return false;
        }
      }
    }
    return true;
  }

  private static double demand(List<Stated> due, double t, double switchTime) {
    double demand = 0;
    double blocking = 0;
    for (Stated s : due) {
      double jobs = Math.max(0, Math.floor((t - s.window) / s.period + 1e-9) + 1);
      demand += Math.min(s.jobs, jobs) * (s.work + switchTime);
      blocking = Math.max(blocking, !s.task.preemptive && s.window + s.jitter > t ? s.work : 0);
    }
    return demand + blocking;
  }
}
