package org.safesched.agents.internal.baselines;

import java.util.Arrays;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Tick;

/** How long each task has gone without starting a job. */
final class Waits {
  private final Structure structure;
  private final long[] lastRan;
  private long now;

  Waits(Structure structure) {
    this.structure = structure;
    lastRan = new long[structure.size()];
  }

  void reset() {
    now = 0;
    Arrays.fill(lastRan, 0);
  }

  void chose(State state, int action) {
    if (state.work(action) == 0) {
      lastRan[action] = now;
    }
  }

  void pass(Tick tick) {
    now += tick.ticks();
  }

  /** Returns the whole periods since the task last started a job. */
  long periods(int task) {
    return (now - lastRan[task]) / structure.task(task).interarrival().min();
  }

  /** Returns the same in the task's longest inter-arrival times, so that a lull is no wait. */
  long longestPeriods(int task) {
    long since = Math.max(lastRan[task], structure.task(task).firstArrival());
    return (now - since) / structure.task(task).interarrival().max();
  }
}
