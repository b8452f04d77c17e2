package org.safesched.agents.internal;

import org.safesched.env.Reward;
import org.safesched.env.State;
import org.safesched.env.Tick;

/**
 * A reward that is told of many steps and then pays for them all, as a Python function does. Its
 * {@link #of} pays nothing. One instance serves one training.
 */
public interface BatchReward extends Reward {
  /** Starts a step in which an action was asked for. */
  void begin(State before, int action);

  /** Adds a stretch up to an event to that step. */
  void add(Tick stretch);

  /** Ends that step. */
  void end(State after);

  /** Returns the reward of each step since the last call, in their order. */
  double[] settle();
}
