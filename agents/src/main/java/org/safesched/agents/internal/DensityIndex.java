package org.safesched.agents.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Support;
import org.safesched.env.Task;

/**
 * One task's value density: the best, over any budget of ticks that fits before the deadline, of
 * the expected saving over the expected ticks used. It is -1 for a job that cannot finish.
 */
final class DensityIndex {
  private static final int MOST_TABULATED = 4096;

  /** With more possible times than this, trying each is slower than a search. */
  private static final int MOST_TRIED = 32;

  private final boolean preemptive;
  private final double cost;
  private final double mean;
  private final Support support;
  private final int[] times;
  private final double[] hazards;
  private final @Nullable BudgetHulls hulls;

  /** The index by work and usable time left; empty where the table would be large. */
  private final double[] table;

  private final int width;

  /** The index of a job with no work yet, by how many of its possible times fit. */
  private final double[] fresh;

  /** The greatest of those, and the time left that it takes. */
  private final double bestFresh;

  private final int timeForBestFresh;

  DensityIndex(Task task) {
    preemptive = task.preemptive();
    cost = task.cost();
    mean = task.computation().mean();
    support = task.computation().support();
    times = IntStream.range(0, support.size()).map(support::value).toArray();
    hazards = Arrays.stream(times).mapToDouble(task.computation()::hazard).toArray();
    hulls = times.length > MOST_TRIED ? new BudgetHulls(task.computation()) : null;
    width = support.max() + 1;
    table = new double[(long) support.max() * width <= MOST_TABULATED ? support.max() * width : 0];
    Arrays.setAll(table, cell -> of(cell / width, cell % width, 0));
    fresh = new double[times.length + 1];
    Arrays.setAll(fresh, fit -> fit == 0 ? -1 : of(0, times[fit - 1], 0));
    bestFresh = fresh[times.length];
    int fit = times.length;
    while (fit > 1 && fresh[fit - 1] == bestFresh) {
      fit--;
    }
    timeForBestFresh = times[fit - 1];
  }

  boolean tabulated() {
    return table.length > 0;
  }

  /** Returns the index of a job that needs no switch, where it is {@link #tabulated}. */
  double lookUp(int work, int timeLeft) {
    return table[work * width + Math.min(timeLeft, width - 1)];
  }

  /** Returns the index of a job that needs no switch. Most that wait take the first branch. */
  double of(int work, int timeLeft) {
    if ((work | ((timeLeft - timeForBestFresh) >> 31)) == 0) {
      return bestFresh;
    }
    return work == 0 ? fresh[support.indexAbove(timeLeft)] : of(work, timeLeft, 0);
  }

  /**
   * The best budget always ends on a possible computation time, so only those are tried. A
   * non-preemptive job has no budget: it takes its whole time, met or not.
   */
  double of(int work, int timeLeft, int switching) {
    int first = support.indexAbove(work);
    int reach = work + timeLeft - switching;
    if (hulls != null) {
      int end = support.indexAbove(reach);
      if (end <= first) {
        return -1;
      }
      return preemptive
          ? cost * hulls.bestRate(first, end, times[first] - work + switching)
          : cost * hulls.chance(first, end) / (switching + mean);
    }
    double best = -1;
    double unfinished = 1;
    double used = switching;
    int reached = work;
    for (int k = first; k < times.length && times[k] <= reach; k++) {
      used += unfinished * (times[k] - reached);
      reached = times[k];
      unfinished *= 1 - hazards[k];
      double index = cost * (1 - unfinished) / (preemptive ? used : switching + mean);
      best = index > best ? index : best;
    }
    return best;
  }
}
