package org.safesched.agents.internal;

import java.util.Arrays;
import org.safesched.env.Distribution;

/**
 * Finds a job's best budget in a long histogram, without trying each computation time.
 *
 * <p>Plot each budget as a point: the ticks that it is expected to use, and its chance to finish
 * the job. The job as it stands is a point to the left of them all, and the best budget is where a
 * line from there touches their upper convex hull. A segment tree keeps the hull of each aligned
 * range of budgets, since a deadline rules out the long ones.
 */
final class BudgetHulls {
  /** Values past the last with any probability count as equally likely, and as next to nothing. */
  private static final double NEXT_TO_NOTHING = 1e-30;

  /** The probability of the k-th time or a longer one. */
  private final double[] tail;

  /** The expected ticks that lie beyond the k-th time. */
  private final double[] beyond;

  /** Node 1 is the root, and the leaf of the k-th time is {@code leaves + k}. */
  private final int[][] hulls;

  private final int leaves;

  BudgetHulls(Distribution times) {
    int size = times.support().size();
    int last = size - 1;
    while (times.probabilityAt(last) == 0) {
      last--;
    }
    double least = Math.max(Double.MIN_NORMAL, NEXT_TO_NOTHING * times.probabilityAt(last));
    // Sums from the far end keep their precision in a thin tail.
    tail = new double[size + 1];
    beyond = new double[size];
    for (int k = size - 1; k >= 0; k--) {
      tail[k] = tail[k + 1] + (k > last ? least : times.probabilityAt(k));
      if (k > 0) {
        beyond[k - 1] =
            beyond[k] + tail[k] * (times.support().value(k) - times.support().value(k - 1));
      }
    }
    leaves = Integer.highestOneBit(size) * 2;
    hulls = new int[2 * leaves][];
    for (int node = 2 * leaves - 1; node > 0; node--) {
      hulls[node] =
          node < leaves
              ? joined(hulls[2 * node], hulls[2 * node + 1])
              : node - leaves < size ? new int[] {node - leaves} : new int[0];
    }
  }

  private int[] joined(int[] left, int[] right) {
    int[] hull = Arrays.copyOf(left, left.length + right.length);
    int size = left.length;
    for (int point : right) {
      while (size > 1 && slope(hull[size - 2], hull[size - 1]) <= slope(hull[size - 1], point)) {
        size--;
      }
      hull[size++] = point;
    }
    return Arrays.copyOf(hull, size);
  }

  private double slope(int from, int to) {
    return (tail[from + 1] - tail[to + 1]) / (beyond[from] - beyond[to]);
  }

  /** Returns the chance that a job which needs the first time or more needs less than the end's. */
  double chance(int first, int end) {
    return 1 - tail[end] / tail[first];
  }

  /**
   * Returns the best chance to finish per expected tick, over the budgets from the first time up to
   * the end's, exclusive.
   *
   * @param ahead the ticks that the job needs to reach the first time
   */
  double bestRate(int first, int end, int ahead) {
    double mass = tail[first];
    double sure = mass * ahead;
    double start = beyond[first];
    // The longest budget is a good first guess, which lets most ranges be passed over.
    double best = rate(end - 1, mass, sure, start);
    int low = first + leaves;
    int high = end + leaves;
    for (; low < high; low = (low + 1) >> 1, high >>= 1) {
      if ((low & 1) == 1) {
        best = bestIn(hulls[low], mass, sure, start, best);
      }
      if ((high & 1) == 1) {
        best = bestIn(hulls[high - 1], mass, sure, start, best);
      }
    }
    return best;
  }

  /** Along a hull the rate rises and then falls, so bisection finds its top. */
  private double bestIn(int[] hull, double mass, double sure, double start, double known) {
    int low = 0;
    int high = hull.length - 1;
    if (mass - tail[hull[high] + 1] <= known * (sure + (start - beyond[hull[0]]))) {
      return known;
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (rate(hull[middle], mass, sure, start) < rate(hull[middle + 1], mass, sure, start)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return Math.max(known, rate(hull[low], mass, sure, start));
  }

  private double rate(int budget, double mass, double sure, double start) {
    return (mass - tail[budget + 1]) / (sure + (start - beyond[budget]));
  }
}
