package org.safesched.agents.internal;

import org.safesched.env.Structure;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Utilisation;

/** How a system's jobs relate to its ticks, so that budgets can follow jobs. */
public final class Pace {
  /** With more jobs than this in a tick, most ticks end at an event anyway. */
  private static final double DENSE = 0.4;

  private static final double NEARLY_FULL = 0.99;
  private static final int WARM_UP_TIME_SCALES = 5;
  private static final double MOST_JOBS_TO_START = 2e6;
  private static final double MOST_JOBS_TO_SETTLE = 2e4;

  private Pace() {}

  /**
   * Returns the ticks that are played before a measured run: until every task has started, and five
   * time scales more. Both parts are limited in jobs, or slow tasks beside fast ones would make the
   * shortest run take minutes.
   */
  public static long warmUp(TaskSystem system) {
    long started = system.tasks().stream().mapToLong(Task::firstArrival).max().orElse(0);
    long settled = (long) WARM_UP_TIME_SCALES * system.structure().timeScale();
    return Math.min(started, ticksFor(system, MOST_JOBS_TO_START))
        + Math.min(settled, ticksFor(system, MOST_JOBS_TO_SETTLE));
  }

  /** Returns the mean number of arrivals in a tick. */
  public static double jobsPerTick(TaskSystem system) {
    return system.tasks().stream().map(Task::interarrival).mapToDouble(gap -> 1 / gap.mean()).sum();
  }

  /** Returns the ticks in which about so many jobs arrive. */
  public static long ticksFor(TaskSystem system, double jobs) {
    return (long) Math.max(1, Math.min(1e12, jobs / jobsPerTick(system)));
  }

  /** Returns a run's length for a fast agent that goes from event to event. */
  public static long evaluationTicks(TaskSystem system) {
    long ticks = 2_000L * system.structure().timeScale();
    long least = fine(system) ? Math.max(1_000_000, ticksFor(system, 3e5)) : 1_000_000;
    return Math.max(least, Math.min(ticks, Math.max(20_000_000, ticksFor(system, 1e6))));
  }

  /** Returns whether one tick changes too little to be worth a decision that is not cheap. */
  public static boolean fine(TaskSystem system) {
    return fine(system.structure());
  }

  /** The same, from the structure. */
  public static boolean fine(Structure structure) {
    return structure.timeScale() >= 64;
  }

  /** Returns whether the shield's look-ahead may take far longer than all the rest of a step. */
  public static boolean nearlyFull(TaskSystem system) {
    return Utilisation.of(system).hard() > NEARLY_FULL;
  }

  /** Returns whether looking for the next event costs more than playing each tick. */
  public static boolean dense(TaskSystem system) {
    return jobsPerTick(system) > DENSE;
  }
}
