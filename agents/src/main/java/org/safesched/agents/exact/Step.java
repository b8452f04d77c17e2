package org.safesched.agents.exact;

/**
 * One task's moves across one tick, from the slots that it can be in now to those of the next.
 *
 * <p>Values here are savings: a job's cost counts as lost when it arrives, and is won back when it
 * finishes. So waiting is free, and the mean cost is that of losing every job less the mean saving.
 */
final class Step {
  /** Stands in {@link #finished} for a slot without a job that is worth running. */
  static final int NO_RUN = -1;

  final int action;
  final double saving;
  final int size;
  final int nextSize;
  final int[] waited;
  final int[] finished;
  final int[] unfinished;

  /** The probability that one more tick finishes the job. */
  final double[] chance;

  Step(int action, double saving, int size, int nextSize) {
    this.action = action;
    this.saving = saving;
    this.size = size;
    this.nextSize = nextSize;
    waited = new int[size];
    finished = new int[size];
    unfinished = new int[size];
    chance = new double[size];
  }

  /** Returns the number of combinations of the steps' slots. */
  static int product(Step[] steps) {
    int size = 1;
    for (Step step : steps) {
      size = Math.multiplyExact(size, step.size);
    }
    return size;
  }

  /** Returns the number of combinations of the steps' slots after the tick. */
  static int nextProduct(Step[] steps) {
    int size = 1;
    for (Step step : steps) {
      size = Math.multiplyExact(size, step.nextSize);
    }
    return size;
  }
}
