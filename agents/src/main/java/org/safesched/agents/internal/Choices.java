package org.safesched.agents.internal;

import org.safesched.env.ActionMask;
import org.safesched.env.State;

/** Tells real choices from the actions that can never be the better ones. */
public final class Choices {
  private Choices() {}

  /**
   * Removes jobs that cannot finish, and idling while another job may run. Work on a lost job is
   * wasted, and since preemption is free, work on any other never hurts.
   */
  public static void prune(State state, ActionMask allowed) {
    int idle = allowed.idle();
    if (!allowed.allows(idle)) {
      // The shield has narrowed the choice to hard jobs, which can all finish.
      return;
    }
    for (int task = allowed.next(0); task < idle; task = allowed.next(task + 1)) {
      if (state.minRemaining(task) > state.timeLeft(task)) {
        allowed.remove(task);
      }
    }
    if (allowed.count() > 1) {
      allowed.remove(idle);
    }
  }

  /** Returns the allowed action with the least value; the first on a tie. */
  public static int least(ActionMask allowed, double[] values) {
    int best = allowed.next(0);
    for (int action = best; action >= 0; action = allowed.next(action + 1)) {
      if (values[action] < values[best]) {
        best = action;
      }
    }
    return best;
  }
}
