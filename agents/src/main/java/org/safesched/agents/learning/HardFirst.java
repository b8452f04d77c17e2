package org.safesched.agents.learning;

import java.util.List;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/** EDF over the hard jobs, which leaves the least hard work due in every window. */
final class HardFirst {
  /** Stands for a busy period that is too long to work out. */
  static final long ENDLESS = 1L << 40;

  private static final int MOST_WORK = 20_000_000;

  private HardFirst() {}

  /**
   * Returns the pending job with the earliest deadline, or idling.
   *
   * @param guest a soft task to count among the hard ones, or -1
   */
  static int act(State state, int guest) {
    int best = state.size();
    int earliest = Integer.MAX_VALUE;
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      if ((task == guest || state.structure().task(task).hard())
          && state.timeLeft(task) < earliest) {
        best = task;
        earliest = state.timeLeft(task);
      }
    }
    return best;
  }

  /**
   * Returns the most ticks until all the hard work that came before is done.
   *
   * @param backlog whether a whole job of each task may be waiting besides
   */
  static long busyPeriod(Structure structure, boolean backlog) {
    List<TaskStructure> hard = structure.tasks().stream().filter(TaskStructure::hard).toList();
    long length = 0;
    for (int round = 0; round < MOST_WORK / (hard.size() + 1) && length < ENDLESS; round++) {
      long work = 0;
      for (TaskStructure task : hard) {
        long jobs = Math.max(0, length - 1) / task.interarrival().min() + (backlog ? 2 : 1);
        work += jobs * task.computation().max();
      }
      if (work <= length) {
        return length;
      }
      length = work;
    }
    return ENDLESS;
  }
}
