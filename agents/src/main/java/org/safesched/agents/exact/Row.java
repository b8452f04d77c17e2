package org.safesched.agents.exact;

import java.util.Arrays;

/**
 * The joint moves of the few soft tasks whose slots make up one row of values, as flat lists. The
 * first task varies fastest.
 */
final class Row {
  int size;
  int nextSize;

  /** Each cell's successor when none of these tasks runs. */
  int[] waited = new int[1];

  // One entry for each cell and job that can run in it.
  int runs;
  int[] cell = new int[0];
  int[] action = new int[0];
  int[] finished = new int[0];
  int[] unfinished = new int[0];
  double[] chance = new double[0];
  double[] saving = new double[0];

  /** Becomes the product of some steps, reusing its arrays. */
  void set(Step[] steps) {
    reserve(Step.product(steps), steps.length);
    size = 1;
    nextSize = 1;
    waited[0] = 0;
    for (Step step : steps) {
      for (int slot = step.size - 1; slot >= 0; slot--) {
        for (int low = 0; low < size; low++) {
          waited[slot * size + low] = waited[low] + step.waited[slot] * nextSize;
        }
      }
      size *= step.size;
      nextSize *= step.nextSize;
    }
    runs = 0;
    int stride = 1;
    int nextStride = 1;
    for (Step step : steps) {
      for (int slot = 0; slot < step.size; slot++) {
        if (step.finished[slot] != Step.NO_RUN) {
          addRuns(step, slot, stride, nextStride);
        }
      }
      stride *= step.size;
      nextStride *= step.nextSize;
    }
  }

  private void addRuns(Step step, int slot, int stride, int nextStride) {
    int toFinished = (step.finished[slot] - step.waited[slot]) * nextStride;
    int toUnfinished = (step.unfinished[slot] - step.waited[slot]) * nextStride;
    int first = runs;
    for (int high = slot * stride; high < size; high += stride * step.size) {
      for (int at = high; at < high + stride; at++) {
        cell[runs] = at;
        finished[runs] = waited[at] + toFinished;
        unfinished[runs++] = waited[at] + toUnfinished;
      }
    }
    Arrays.fill(action, first, runs, step.action);
    Arrays.fill(chance, first, runs, step.chance[slot]);
    Arrays.fill(saving, first, runs, step.saving);
  }

  private void reserve(int cells, int tasks) {
    if (waited.length < cells || cell.length < cells * tasks) {
      waited = new int[cells];
      cell = new int[cells * tasks];
      action = new int[cell.length];
      finished = new int[cell.length];
      unfinished = new int[cell.length];
      chance = new double[cell.length];
      saving = new double[cell.length];
    }
  }
}
