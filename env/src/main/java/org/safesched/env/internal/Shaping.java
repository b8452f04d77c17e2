package org.safesched.env.internal;

import org.safesched.env.State;
import org.safesched.env.TaskStructure;

/** The potential that pays a learner for progress on a job. */
public final class Shaping {
  private Shaping() {}

  /**
   * Adds it to a potential: each job that can finish owes its cost times its share of work left.
   */
  public static double added(double potential, State state, double weight) {
    double sum = potential;
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      TaskStructure own = state.structure().task(task);
      double left = (double) state.maxRemaining(task) / own.computation().max();
      sum -= state.canFinish(task) ? weight * own.cost() * left : 0;
    }
    return sum;
  }
}
