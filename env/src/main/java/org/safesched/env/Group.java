package org.safesched.env;

import java.util.Arrays;

/** Up to 64 tasks, whose flags are the bits of single words. */
final class Group {
  static final int PENDING = 0;
  static final int MISSED = 1;
  static final int ARRIVED = 2;

  private static final double[] NO_SETS = {0};

  /** The index of its first task. */
  final int base;

  final long hard;
  final Wheel due;
  private final double[] costs;
  private final double[] costsOfSets;

  long pending;
  long missed;
  long arrived;

  /** The tasks whose latest job, before this tick's arrivals, was dropped. */
  long dropped;

  Group(Structure structure, int word) {
    base = 64 * word;
    hard =
        Arrays.stream(structure.hardTasks())
            .filter(i -> i >> 6 == word)
            .mapToLong(i -> 1L << i)
            .sum();
    due = new Wheel(Arrays.stream(structure.deadlines).max().orElse(1));
    costs = structure.costs;
    costsOfSets = word == 0 ? structure.costsOfSets : NO_SETS;
  }

  void admit(long tasks) {
    pending |= tasks;
    arrived |= tasks;
  }

  /** Returns the cost of a set of misses: the first few tasks' from a table, with no branch. */
  double cost(long misses) {
    double cost = costsOfSets[(int) misses & (costsOfSets.length - 1)];
    for (long set = misses & -costsOfSets.length; set != 0; set &= set - 1) {
      cost += costs[base + Long.numberOfTrailingZeros(set)];
    }
    return cost;
  }

  /** Returns the first task from {@code from} on that has a flag, or -1. */
  static int next(Group[] groups, int flag, int from) {
    long later = -1L << from;
    for (int word = from >> 6; word < groups.length; word++) {
      Group group = groups[word];
      long set =
          later & (flag == PENDING ? group.pending : flag == MISSED ? group.missed : group.arrived);
      if (set != 0) {
        return group.base + Long.numberOfTrailingZeros(set);
      }
      later = -1L;
    }
    return -1;
  }
}
