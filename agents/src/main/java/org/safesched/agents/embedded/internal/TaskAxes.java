package org.safesched.agents.embedded.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.safesched.agents.generalist.internal.Stages;
import org.safesched.env.Guarantee;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.TaskStructure;

/**
 * How a task's state picks one of its rows: by a level of work, a standing, and a step of age.
 * device/policies/embedded.c does the same, to the bit. Immutable.
 *
 * <p>Level 0 stands for no job, or for one that cannot finish. With jitter, level 1 stands for a
 * job that awaits its release. The other levels are those of a live job, by the work that it has
 * had. The <em>standing</em> of a task with a guarantee is how many misses in a row it can afford:
 * none, one, or more. Age is cut evenly up to the deadline for a live job, and else up to the
 * longest inter-arrival time.
 */
public final class TaskAxes {
  private static final int STANDINGS = 3;
  private static final int COARSE_BITS = 8;

  /**
   * A range of a job's work, which starts where the one before it ends.
   *
   * @param below the work at which the range ends
   * @param outcome the work at which the job may next finish
   * @param level counted from the first level of a live job
   */
  public record Span(int below, int outcome, int level) {}

  public final TaskStructure task;
  public final int ages;
  public final int standings;

  /** The rows that are not a live job's, which come first, and all rows. */
  public final int vacantRows;

  public final int rows;

  /** One more than an age, times this, has its step in the upper 32 bits. */
  public final long perJobAge;

  public final long perVacantAge;

  private final Span[] spans;
  private final int deadline;
  private final int longestGap;
  private final boolean jitters;
  private final Guarantee guarantee;

  // The spans again, after one for no job, and by the upper bits of the work the first to try.
  private final int[] below;
  private final int[] outcome;
  private final int[] firstRow;
  private final byte[] coarse;
  private final int shift;

  TaskAxes(TaskStructure task, int ages, Span[] spans) {
    this.task = task;
    this.ages = ages;
    this.spans = spans;
    deadline = task.deadline();
    longestGap = task.interarrival().max();
    jitters = task.jitter().max() > 0;
    guarantee = task.guarantee();
    standings = guarantee.present() ? STANDINGS : 1;
    vacantRows = (jitters ? 2 : 1) * standings * ages;
    rows = vacantRows + (spans[spans.length - 1].level() + 1) * standings * ages;
    perJobAge = 0xffffffffL * Math.min(ages, deadline) / deadline;
    perVacantAge = 0xffffffffL * Math.min(ages, longestGap) / longestGap;
    below = new int[spans.length + 1];
    outcome = new int[below.length];
    firstRow = new int[below.length];
    for (int k = 0; k < spans.length; k++) {
      below[k + 1] = spans[k].below();
      outcome[k + 1] = spans[k].outcome();
      firstRow[k + 1] = vacantRows + spans[k].level() * standings * ages;
    }
    int most = task.computation().max() - 1;
    shift = Math.max(0, 32 - Integer.numberOfLeadingZeros(most) - COARSE_BITS);
    coarse = new byte[(most >> shift) + 2];
    for (int k = 1; k < coarse.length; k++) {
      coarse[k] = (byte) scan(coarse[k - 1], (k - 1) << shift);
    }
  }

  /** Cuts a task's states as finely as a shape allows. */
  static TaskAxes of(Task task, TaskStructure structure, Resolution shape) {
    int ages = Math.min(shape.ages(), structure.interarrival().max());
    int[] ends = new Stages(task.computation(), Stages.MOST).ends;
    if (!task.preemptive()) {
      // No decision is made while such a job has had work.
      return new TaskAxes(
          structure, ages, new Span[] {new Span(ends[ends.length - 1], ends[0], 0)});
    }
    int[] cuts = cuts(ends, shape.works());
    Span[] spans = new Span[cuts.length];
    for (int k = 0, stage = 0; k < cuts.length; k++) {
      stage += cuts[k] > ends[stage] ? 1 : 0;
      spans[k] =
          new Span(cuts[k], ends[stage], k * Math.min(shape.works(), cuts.length) / cuts.length);
    }
    return new TaskAxes(structure, ages, spans);
  }

  /** Cuts at the end of each stage, and then halves the longest range while there are too few. */
  private static int[] cuts(int[] ends, int wanted) {
    int[] cuts = ends;
    while (cuts.length < Math.min(wanted, ends[ends.length - 1])) {
      int from = 0;
      int length = cuts[0];
      for (int k = 1; k < cuts.length; k++) {
        if (cuts[k] - cuts[k - 1] > length) {
          from = cuts[k - 1];
          length = cuts[k] - from;
        }
      }
      cuts =
          IntStream.concat(Arrays.stream(cuts), IntStream.of(from + length / 2)).sorted().toArray();
    }
    return cuts;
  }

  /** Returns the ranges of work, rising. */
  public Span[] spans() {
    return spans.clone();
  }

  private int scan(int from, int work) {
    int span = from;
    while (work >= below[span]) {
      span++;
    }
    return span;
  }

  private int spanOf(int work) {
    return scan(coarse[(work >> shift) + 1], work);
  }

  /** Returns the work from which a pending job may next finish. */
  int untilOutcome(int work) {
    return outcome[spanOf(work)] - work;
  }

  /** Returns the task's row. Masks stand in for a branch on whether it has a live job. */
  int row(State state, int index, int switching) {
    int work = state.work(index);
    int age = state.age(index);
    int span = spanOf(work);
    int vacant = (work | (deadline - age - (outcome[span] - work) - switching)) >> 31;
    // Before its first arrival a task counts as one whose next comes after the longest gap.
    long ticks = Integer.toUnsignedLong(age + 1 + (longestGap & (age >> 31)));
    long perAge = perJobAge ^ ((perJobAge ^ perVacantAge) & vacant);
    int row = (firstRow[span] & ~vacant) + (int) Math.min(ages - 1, (ticks * perAge) >>> 32);
    if (standings > 1) {
      int history = state.history(index);
      int standing =
          guarantee.binds(history) ? 0 : guarantee.binds(guarantee.after(history, true)) ? 1 : 2;
      row += standing * ages;
    }
    return jitters && state.awaitsRelease(index) ? row + standings * ages : row;
  }

  /** Returns the mean age of a live job at a step. */
  double middleAge(int step) {
    double width = Math.max(1, deadline / (double) ages);
    return Math.min(deadline - 1, (step + 0.5) * width - 0.5);
  }
}
