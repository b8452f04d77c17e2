package org.safesched.agents;

import org.safesched.env.ActionMask;
import org.safesched.env.Placement;
import org.safesched.env.State;
import org.safesched.env.Tick;

/** A scheduler. One instance serves one run at a time, on one thread. */
@FunctionalInterface
public interface Agent {
  /**
   * Returns the task to run in this tick, or {@code allowed.idle()}. Any action outside {@code
   * allowed} is replaced. The agent may use the mask as scratch space.
   */
  int act(State state, ActionMask allowed);

  /** Is told that a run starts at tick 0, and the seed for the agent's own randomness in it. */
  default void start(long seed) {}

  /** Is told what happened in each tick, and the state after it. */
  default void observe(Tick tick, State next) {}

  /** Returns where the shield is to stand. It applies in every case. */
  default Placement placement() {
    return Placement.MASK;
  }
}
