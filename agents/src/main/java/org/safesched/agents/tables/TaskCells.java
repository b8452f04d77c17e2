package org.safesched.agents.tables;

import java.util.stream.IntStream;
import org.safesched.env.Support;
import org.safesched.env.Task;

/**
 * Numbers one task's afterstates: its age and work once a tick has passed, before any arrival. A
 * job that cannot finish counts as gone. Short times get a cell each, and long ones share a bounded
 * number of cells.
 */
final class TaskCells {
  private static final int MOST_WAITS = 26;
  private static final int MOST_WORKS = 6;
  private static final int MOST_LAXITIES = 24;

  private static final int FEW_TIMES = 3;

  final Task task;
  private final Support times;
  private final int longestGap;

  /** Without a job: the most ticks to the next arrival. */
  private final Grid waits;

  private final Grid works;

  /** With a job: the ticks that it can wait and still have a chance. */
  private final Grid laxities;

  /** Where the cells of each bucket of work start. More work leaves room for fewer laxities. */
  private final int[] rowStarts;

  TaskCells(Task task) {
    this.task = task;
    times = task.computation().support();
    longestGap = task.interarrival().support().max();
    // Where cells must be shared anyway, fewer of them learn sooner.
    int coarseness = task.deadline() > 2 * MOST_LAXITIES ? 2 : 1;
    waits = Grid.widening(longestGap, MOST_WAITS / coarseness);
    laxities = Grid.widening(Math.max(1, task.deadline() - 1), MOST_LAXITIES / coarseness);
    int longest = Math.min(times.max(), task.deadline());
    int rows = times.size() <= FEW_TIMES && longest > MOST_WORKS ? MOST_WORKS / 2 : MOST_WORKS;
    Grid even = Grid.even(longest, isExact(task) ? longest : rows);
    // A few possible times each start a bucket, since outliving one changes what is left to do.
    IntStream outlived =
        IntStream.range(0, times.size() <= FEW_TIMES ? times.size() : 0).map(times::value);
    works =
        Grid.at(
            IntStream.concat(IntStream.range(0, even.size()).map(even::start), outlived), longest);
    rowStarts = new int[works.size() + 1];
    rowStarts[0] = waits.size();
    for (int row = 0; row < works.size(); row++) {
      int mostLaxity = Math.max(0, task.deadline() - times.above(works.start(row)));
      rowStarts[row + 1] = rowStarts[row] + laxities.bucket(mostLaxity) + 1;
    }
  }

  static boolean isExact(Task task) {
    return task.deadline() <= MOST_LAXITIES;
  }

  int size() {
    return rowStarts[works.size()];
  }

  boolean hasJob(int cell) {
    return cell >= waits.size();
  }

  int withoutJob(int age) {
    return waits.bucket(age <= 0 ? -age : Math.max(0, longestGap - age));
  }

  /** Returns the cell of an unfinished job, which is one without a job if it cannot finish. */
  int withJob(int age, int work) {
    int laxity = task.deadline() - age - (times.above(work) - work);
    return laxity < 0 ? withoutJob(age) : rowStarts[works.bucket(work)] + laxities.bucket(laxity);
  }

  /** Returns the ticks of work after which the job may finish, or is in another bucket. */
  int quantum(int work) {
    int boundary = works.start(works.bucket(work) + 1);
    return (times.size() <= FEW_TIMES ? Math.min(boundary, times.above(work)) : boundary) - work;
  }

  /** Returns the chance that the job finishes within so many more ticks of work. */
  double finishes(int work, int ticks) {
    double unfinished = 1;
    for (int k = times.indexAbove(work); k < times.size() && times.value(k) <= work + ticks; k++) {
      unfinished *= 1 - task.computation().hazard(times.value(k));
    }
    return 1 - unfinished;
  }
}
