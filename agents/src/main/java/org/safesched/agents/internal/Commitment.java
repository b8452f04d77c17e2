package org.safesched.agents.internal;

import org.safesched.env.ActionMask;
import org.safesched.env.Structure;
import org.safesched.env.Tick;

/**
 * Keeps to one action while nothing happens. Where periods are thousands of ticks, one quiet tick
 * changes too little to be worth a new decision.
 */
public final class Commitment {
  private static final int DECISIONS_PER_TIME_SCALE = 32;

  private final int hold;
  private int action;
  private int left;

  /** Creates a commitment that lasts at most {@code hold} ticks; 1 decides anew in every tick. */
  public Commitment(int hold) {
    this.hold = hold;
  }

  /** Returns the hold that suits a system. It is 1 up to a time scale of 63 ticks. */
  public static int suggestedHold(Structure structure) {
    return Math.max(1, structure.timeScale() / DECISIONS_PER_TIME_SCALE);
  }

  /** Commits to an action, and returns it. */
  public int to(int chosen) {
    action = chosen;
    left = hold;
    return chosen;
  }

  /** Returns whether the commitment has not run out. */
  public boolean active() {
    return left > 0;
  }

  /** Returns whether the last action still stands. */
  public boolean stands(ActionMask allowed) {
    return active() && allowed.allows(action);
  }

  /** Returns the last action. */
  public int action() {
    return action;
  }

  /** Counts a tick. A job that arrives, finishes or misses ends the commitment. */
  public void observe(Tick tick) {
    if (--left > 0 && (tick.finished() || tick.nextArrived(0) >= 0 || tick.nextMissed(0) >= 0)) {
      end();
    }
    left = Math.max(left, 0);
  }

  /** Ends the commitment. */
  public void end() {
    left = 0;
  }
}
