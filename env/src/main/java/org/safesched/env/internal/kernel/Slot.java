package org.safesched.env.internal.kernel;

import org.safesched.env.Support;

/** A task's latest job. One small object per task costs a step fewer checks than several arrays. */
public final class Slot {
  public final int deadline;
  public final Support computation;

  /** The longest computation time. */
  public final int longest;

  /** When it arrived. Only differences of times count, so the clock may wrap. */
  public int arrival;

  /** Meaningful only while it is pending. */
  public int work;

  /** The outcomes of the task's latest jobs, where it has a guarantee. */
  public int history;

  /** The task's earlier misses, each counted as the next job arrives. */
  public long misses;

  public Slot(int deadline, Support computation) {
    this.deadline = deadline;
    this.computation = computation;
    longest = computation.max();
  }
}
