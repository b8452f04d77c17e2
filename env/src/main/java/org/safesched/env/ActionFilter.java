package org.safesched.env;

/** Says which actions a scheduler may take. Every shield is one. Not thread-safe: use a copy. */
public interface ActionFilter {
  /** Allows each pending job, and idling. */
  ActionFilter NONE =
      new ActionFilter() {
        @Override
        public void allowed(State state, ActionMask out) {
          out.setToAvailable(state);
        }

        @Override
        public ActionFilter copy() {
          return this;
        }
      };

  /** Overwrites {@code out} with the allowed actions: at least one, and no task without a job. */
  void allowed(State state, ActionMask out);

  /** Returns an equal filter for another thread. */
  ActionFilter copy();

  /**
   * Returns what stands in for a forbidden action: idling if that is allowed, or else the allowed
   * job with the earliest deadline.
   */
  static int fallback(State state, ActionMask allowed) {
    if (allowed.allows(allowed.idle())) {
      return allowed.idle();
    }
    int best = allowed.next(0);
    for (int task = best; task >= 0; task = allowed.next(task + 1)) {
      if (state.timeLeft(task) < state.timeLeft(best)) {
        best = task;
      }
    }
    return best;
  }
}
