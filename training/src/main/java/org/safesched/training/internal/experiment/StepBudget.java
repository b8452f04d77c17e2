package org.safesched.training.internal.experiment;

import org.safesched.agents.internal.Pace;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;

/**
 * The steps that an agent may take in an evaluation whose length the user left open. They are
 * counted and never timed, so that a seed gives one result on any machine.
 */
final class StepBudget {
  /** For an agent whose step is cheap. */
  private static final long MOST_STEPS = 8_000_000;

  /** How much longer than a quick comparison a full one waits for an agent whose step is dear. */
  private static final int PATIENCE = 48;

  private static final double STEPS_PER_JOB = 3;

  private StepBudget() {}

  /**
   * Returns the budget for a run, or 0 if the run is sure to keep within it.
   *
   * @param haste what a quick comparison divides the length of a run by, or 1
   * @throws RefusedException if a quick comparison cannot afford even the agent's warm-up
   */
  static long of(String agent, TaskSystem system, long ticks, int haste) {
    double cheap = (double) MOST_STEPS / haste;
    double dear = MOST_STEPS / 4.0 * (haste > 1 ? 1 : PATIENCE) / dearness(agent, system.size());
    double budget = Math.min(cheap, dear);
    double perTick =
        agent.equals("random") ? 1 : Math.min(1, STEPS_PER_JOB * Pace.jobsPerTick(system));
    if (haste > 1 && (double) Pace.warmUp(system) * perTick > 2 * budget) {
      throw new RefusedException("it is too slow here for a quick comparison. Leave out --quick.");
    }
    boolean mayRunOver =
        (double) ticks > cheap || (double) ticks * perTick > budget || Pace.nearlyFull(system);
    return mayRunOver ? (long) budget : 0;
  }

  /**
   * Returns how many cheap steps one of an agent's is worth, at least 1. The growth is each rule's
   * own, and the factors were measured in an overload, where most tasks have a job pending.
   */
  private static double dearness(String agent, double tasks) {
    double steps =
        switch (agent) {
          case "dasa", "likely-dasa" -> tasks * tasks / 80;
          case "d-over" -> tasks * tasks / 200;
          case "admission" -> tasks * tasks / 600;
          case "robust-edf" -> tasks / 9;
          case "cbs", "least-laxity", "urgent-density" -> tasks / 30;
          case "generalist" -> tasks / 2;
          default -> tasks / 80;
        };
    // Up to this many tasks, a run's length in jobs keeps every rule within some seconds.
    return tasks <= 32 ? 1 : Math.max(1, steps);
  }
}
