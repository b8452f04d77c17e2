package org.safesched.env.internal.kernel;

import java.util.function.Predicate;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/** Up to 64 tasks, whose flags are the bits of single words. */
public final class Group {
  public static final int PENDING = 0;
  public static final int MISSED = 1;
  public static final int ARRIVED = 2;
  public static final int RELEASED = 3;

  private static final double[] NO_SETS = {0};

  /** The index of its first task. */
  public final int base;

  public final long hard;
  public final long jittered;

  /** The deadlines of the jobs that are pending or await their release. */
  public final Calendar due;

  private final double[] costs;
  private final double[] costsOfSets;

  public long pending;
  public long unreleased;

  // What happened at the end of the latest step.
  public long missed;
  public long arrived;
  public long releasedLate;

  /** The tasks whose latest job, before this step's arrivals, was dropped. */
  public long dropped;

  /** Takes each task's cost, and the cost of each set of misses among the first few. */
  public Group(Structure structure, int word, double[] costs, double[] costsOfSets) {
    base = 64 * word;
    hard = those(structure, base, TaskStructure::hard);
    jittered = those(structure, base, task -> task.jitter().max() > 0);
    due =
        new Calendar(
            structure.size(),
            structure.tasks().stream().mapToInt(TaskStructure::deadline).max().orElse(1));
    this.costs = costs;
    this.costsOfSets = word == 0 ? costsOfSets : NO_SETS;
  }

  private static long those(Structure structure, int base, Predicate<TaskStructure> test) {
    long set = 0;
    for (int task = base; task < Math.min(base + 64, structure.size()); task++) {
      set |= test.test(structure.task(task)) ? 1L << task : 0;
    }
    return set;
  }

  /** Notes new jobs. Those of tasks with jitter cannot run until they are released. */
  public void admit(long tasks) {
    pending |= tasks & ~jittered;
    unreleased |= tasks & jittered;
    arrived |= tasks;
  }

  /** Lets jobs that await their release run. */
  public void release(long tasks) {
    long waiting = tasks & unreleased;
    pending |= waiting;
    unreleased &= ~waiting;
    releasedLate |= waiting;
  }

  /** Returns the cost of a set of misses: the first few tasks' from a table, with no branch. */
  public double cost(long misses) {
    double cost = costsOfSets[(int) misses & (costsOfSets.length - 1)];
    for (long set = misses & -costsOfSets.length; set != 0; set &= set - 1) {
      cost += costs[base + Long.numberOfTrailingZeros(set)];
    }
    return cost;
  }

  /** Returns the tasks that have a flag. */
  public long with(int flag) {
    return switch (flag) {
      case PENDING -> pending;
      case MISSED -> missed;
      case ARRIVED -> arrived;
      default -> (arrived & ~jittered) | releasedLate;
    };
  }

  /** Returns the first task from {@code from} on that has a flag, or -1. */
  public static int next(Group[] groups, int flag, int from) {
    long later = -1L << from;
    for (int word = from >> 6; word < groups.length; word++) {
      long set = later & groups[word].with(flag);
      if (set != 0) {
        return groups[word].base + Long.numberOfTrailingZeros(set);
      }
      later = -1L;
    }
    return -1;
  }
}
