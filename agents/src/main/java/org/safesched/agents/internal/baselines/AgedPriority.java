package org.safesched.agents.internal.baselines;

import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Tick;

/**
 * The soft job with the greatest 1 + weight × whole periods since its task last started one. With
 * no test of fit, this is INAV's rule (scheduler.c).
 */
class AgedPriority extends MainLoop {
  final Waits waits;
  private final int[] weights;

  AgedPriority(Structure structure, int[] weights) {
    super(structure);
    this.weights = weights;
    waits = new Waits(structure);
  }

  /** Returns a task's age. In the controllers, one that is due is at least a period old. */
  long age(int task) {
    return Math.max(1, waits.periods(task));
  }

  @Override
  final int urgency(int task) {
    return (int) Math.min(Integer.MAX_VALUE, 1 + weights[task] * age(task));
  }

  @Override
  boolean fits(int task, long ticks) {
    return true;
  }

  int choose(State state, ActionMask allowed) {
    return super.act(state, allowed);
  }

  @Override
  public final int act(State state, ActionMask allowed) {
    int action = choose(state, allowed);
    waits.chose(state, action);
    return action;
  }

  @Override
  public void start(long seed) {
    waits.reset();
  }

  @Override
  public void observe(Tick tick, State next) {
    waits.pass(tick);
  }

  /** A cautious form that no controller uses: a job starts only if its longest time fits. */
  static final class ByLongestTime extends AgedPriority {
    private final int[] longest;

    ByLongestTime(Structure structure) {
      super(structure, FlightRule.weightsByRank(structure));
      longest = FlightRule.longestTimes(structure);
    }

    @Override
    long age(int task) {
      return waits.periods(task);
    }

    @Override
    boolean fits(int task, long ticks) {
      return longest[task] <= ticks;
    }
  }
}
