package org.safesched.agents.internal.baselines;

import org.safesched.agents.Policy;
import org.safesched.env.ActionMask;
import org.safesched.env.State;

/**
 * The dependent activity scheduling algorithm (Clark, 1990), for jobs with no dependencies. At each
 * event it takes the jobs by falling value per tick of work left, keeps each that leaves the
 * schedule feasible, and runs the earliest deadline among those.
 */
public final class Dasa implements Policy {
  private final Accepted schedule;
  private final int[] candidates;

  /** Creates the rule for so many tasks. One instance serves one thread. */
  public Dasa(int tasks) {
    schedule = new Accepted(tasks);
    candidates = new int[tasks];
  }

  @Override
  public int act(State state, ActionMask allowed) {
    schedule.clear();
    schedule.fill(state, candidates, schedule.others(state, Dasa::density, candidates));
    return schedule.earliest(state, allowed);
  }

  private static double density(State state, int task) {
    return state.bound(task)
        ? Double.POSITIVE_INFINITY
        : Accepted.value(state, task) / Accepted.need(state, task);
  }

  @Override
  public int holdFor(State state, int action) {
    return state.untilOutcome(action);
  }
}
