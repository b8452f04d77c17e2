package org.safesched.env;

/**
 * Says which actions a scheduler may take in a state. Every shield is an action filter, and {@code
 * ShieldKind.create} in {@code org.safesched.shields} makes the built-in ones. A filter is not
 * thread-safe, so give each thread a {@link #copy}.
 */
public interface ActionFilter {
  /** Allows each pending job, and idling. */
  ActionFilter NONE =
      new ActionFilter() {
        @Override
        public void allowed(State state, ActionMask out) {
          out.setToAvailable(state);
        }

        @Override
        public int safeFor(State state, int action) {
          return Integer.MAX_VALUE;
        }

        @Override
        public ActionFilter copy() {
          return this;
        }
      };

  /**
   * Overwrites {@code out} with the allowed actions: at least one, and no task without a job. It is
   * not asked while the CPU is {@linkplain State#held held}.
   */
  void allowed(State state, ActionMask out);

  /**
   * Returns for how many ticks, at least 1, an action can be played without asking again, unless an
   * event comes first. For that long it stays allowed, and no forbidden action becomes allowed,
   * except that a shield which withholds some safe actions may come to allow one of those. In a
   * system with overheads it is only sure to stay safe, and stolen ticks do not count.
   *
   * @param state the state of the latest call of {@link #allowed}
   * @param action one that this call allowed
   */
  default int safeFor(State state, int action) {
    return 1;
  }

  /** Returns an equal filter for another thread. */
  ActionFilter copy();

  /**
   * Returns what stands in for a forbidden action: idling if that is allowed, or else the allowed
   * job with the earliest deadline, {@linkplain State#bound bound} jobs first.
   */
  static int fallback(State state, ActionMask allowed) {
    if (allowed.allows(allowed.idle())) {
      return allowed.idle();
    }
    int best = allowed.next(0);
    for (int task = best; task >= 0; task = allowed.next(task + 1)) {
      boolean bound = state.bound(task);
      if (bound == state.bound(best) ? state.timeLeft(task) < state.timeLeft(best) : bound) {
        best = task;
      }
    }
    return best;
  }
}
