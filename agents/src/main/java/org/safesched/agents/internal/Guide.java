package org.safesched.agents.internal;

import org.safesched.env.ActionMask;
import org.safesched.env.State;

/** Learnt values of actions, which an agent plays greedily and a search refines. One per thread. */
public interface Guide {
  /**
   * Fills in, for each given action, the cost to expect from here on, less a level that is the same
   * in all states. Jobs that can no longer finish count as already paid for.
   */
  void costs(State state, ActionMask actions, double[] out);

  /**
   * Returns how much less an action of the last {@link #costs} comes to if its job finishes in this
   * tick than if it does not; or 0 if that is certain, or not known.
   */
  default double finishingLess(int action) {
    return 0;
  }
}
