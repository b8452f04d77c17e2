package org.safesched.shields;

import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.shields.internal.Metered;

/**
 * The EDF shield where EDF alone is not safe, because a job can hold the CPU: of the actions that
 * MGS allows, the bound jobs that are due first, or all of them if none is a bound job.
 */
final class EarliestAllowed implements ActionFilter, Metered {
  private final ActionFilter mgs;

  EarliestAllowed(ActionFilter mgs) {
    this.mgs = mgs;
  }

  @Override
  public void allowed(State state, ActionMask out) {
    mgs.allowed(state, out);
    narrow(state, out);
  }

  @Override
  public int safeFor(State state, int action) {
    return mgs.safeFor(state, action);
  }

  @Override
  public ActionFilter copy() {
    return new EarliestAllowed(mgs.copy());
  }

  /**
   * Sets a mask for a state in which no action is safe even for the hard tasks alone, which only a
   * job that breaks the model can cause: EDF on the hard jobs, and on the other bound jobs if there
   * is none.
   */
  static void whenLost(State state, ActionMask out) {
    out.setToAvailable(state);
    boolean anyHard = false;
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      anyHard |= state.structure().task(task).hard();
    }
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      if (anyHard ? !state.structure().task(task).hard() : !state.bound(task)) {
        out.remove(task);
      }
    }
    keepMostUrgent(state, out);
  }

  /** Narrows a mask to its bound jobs that are due first, if any, with no switch between equals. */
  static void keepMostUrgent(State state, ActionMask mask) {
    int loaded = state.loaded();
    if (narrow(state, mask) && mask.allows(loaded)) {
      for (int action = mask.next(0); action >= 0; action = mask.next(action + 1)) {
        if (action != loaded) {
          mask.remove(action);
        }
      }
    }
  }

  /** Returns the time to the first deadline of a bound job in a mask, or the greatest int. */
  static int earliest(State state, ActionMask mask) {
    int earliest = Integer.MAX_VALUE;
    for (int task = mask.next(0); task >= 0 && task < mask.idle(); task = mask.next(task + 1)) {
      earliest = state.bound(task) ? Math.min(earliest, state.timeLeft(task)) : earliest;
    }
    return earliest;
  }

  private static boolean narrow(State state, ActionMask mask) {
    int earliest = earliest(state, mask);
    if (earliest == Integer.MAX_VALUE) {
      return false;
    }
    for (int task = mask.next(0); task >= 0; task = mask.next(task + 1)) {
      if (task == mask.idle() || !state.bound(task) || state.timeLeft(task) > earliest) {
        mask.remove(task);
      }
    }
    return true;
  }

  @Override
  public long effort() {
    return Metered.effortOf(mgs);
  }
}
