package org.safesched.agents.search;

import org.safesched.agents.internal.Pace;
import org.safesched.env.TaskSystem;

/** What one decision may spend: so much work, or if {@code milliseconds} is above 0, that time. */
record Budget(long work, double milliseconds) {
  /** An evaluation by rollouts may take about this long by default. */
  private static final double NANOS_PER_EVALUATION = 2.5e10;

  /** About what an imagined step of {@code density} takes, for each task from 8 up. */
  private static final double NANOS_PER_STEP_AND_TASK = 25;

  private static final double DECISIONS_PER_JOB = 1.5;

  /** A shorter evaluation has no confidence interval, and a third as much again is its warm-up. */
  private static final int FEWEST_TIME_SCALES = 16;

  /**
   * Returns the steps that each decision can imagine in the shortest evaluation.
   *
   * @param dearness the time of the base agent's step, over that of {@code density}
   */
  static double affordableSteps(TaskSystem system, double dearness) {
    double jobs =
        4.0 / 3 * FEWEST_TIME_SCALES * system.structure().timeScale() * Pace.jobsPerTick(system);
    return NANOS_PER_EVALUATION / nanosPerStep(system, dearness) / (jobs * DECISIONS_PER_JOB);
  }

  /** Returns the ticks of evaluation that this budget of imagined steps affords. */
  long affordableTicks(TaskSystem system, int hold, double dearness) {
    double nanos =
        milliseconds > 0 ? 1e6 * milliseconds : nanosPerStep(system, dearness) * (double) work;
    double decisionsPerTick =
        DECISIONS_PER_JOB * Pace.jobsPerTick(system) + (hold > 0 ? 1.0 / hold : 0);
    double ticks = 0.75 * NANOS_PER_EVALUATION / nanos / Math.min(1, decisionsPerTick);
    return (long)
        Math.max(
            Math.min(ticks, 1e12), (double) FEWEST_TIME_SCALES * system.structure().timeScale());
  }

  private static double nanosPerStep(TaskSystem system, double dearness) {
    return NANOS_PER_STEP_AND_TASK * Math.max(8, system.size()) * dearness;
  }

  /** Tells the share of a decision's budget that is spent, given all the work ever done. */
  @FunctionalInterface
  interface Meter {
    double spent(long done);
  }

  /** Starts a decision, with so much work done before, of which some is yet to be paid for. */
  Meter start(long before, long debt) {
    long start = milliseconds > 0 ? System.nanoTime() : 0;
    return milliseconds > 0
        ? done -> (double) (System.nanoTime() - start) / (1e6 * milliseconds)
        : done -> (double) (done - before + debt) / (double) work;
  }

  /** Returns the work that is yet to be paid for, after a decision that did some more. */
  long debt(long earlier, long done) {
    return milliseconds > 0 ? 0 : Math.max(0, earlier + done - work);
  }
}
