package org.safesched.agents.generalist.internal;

import java.util.Arrays;
import java.util.Comparator;
import org.safesched.env.TaskSystem;

/**
 * The constants of a system that features are made from, and the units that take out its tick
 * length and its currency. Costs are in units of the dearest miss. Immutable.
 *
 * <p>A <em>level</em> is a density on a logarithmic scale: {@link #OCTAVE} times {@link #log2} of
 * its ratio to {@link #price}.
 */
public final class SystemProfile {
  /** The difference in level between a density and its double. */
  public static final int OCTAVE = 256;

  /** Soft jobs' levels lie within this distance of 0. */
  public static final int FARTHEST = 12 * OCTAVE;

  /** The level of a job that must meet its deadline. */
  public static final int BOUND = 16 * OCTAVE;

  private static final int ONE = Float.floatToRawIntBits(1);

  public final TaskProfile[] tasks;
  public final int switchTime;

  /** Whether every job is preemptive and released on arrival, with no switch time or guarantee. */
  public final boolean basic;

  /** The density around which the CPU runs out, if it serves the densest tasks first. */
  public final float price;

  /** The geometric mean of the deadlines, and of the jobs' mean times. */
  public final float typicalDeadline;

  public final float typicalJob;

  /** The share of the CPU that all jobs would use. */
  public final float load;

  /** How far jobs' mean times fall short of their longest, from 0 to 1, weighted by load. */
  final float skew;

  /** The soft tasks' levels at release, falling. */
  public final int[] levels;

  /** At k, the load of all jobs that must meet their deadlines and of the k densest tasks. */
  public final float[] loads;

  /** Works out the profile of the system that an agent believes in. */
  public SystemProfile(TaskSystem system) {
    switchTime = system.structure().switchTime();
    basic = system.structure().basic();
    double costScale = system.structure().costScale();
    tasks =
        system.tasks().stream()
            .map(task -> new TaskProfile(task, switchTime, costScale))
            .toArray(TaskProfile[]::new);
    double logDeadlines = 0;
    double logJobs = 0;
    double shortfall = 0;
    double shares = 1e-9;
    TaskProfile[] soft =
        Arrays.stream(tasks)
            .filter(task -> task.fresh.density > 0)
            .sorted(Comparator.comparingDouble(task -> -task.fresh.density))
            .toArray(TaskProfile[]::new);
    loads = new float[soft.length + 1];
    for (TaskProfile task : tasks) {
      logDeadlines += StrictMath.log(task.deadline);
      logJobs += StrictMath.log(task.fresh.mean);
      loads[0] += task.share * task.owed;
      shortfall += task.share * (1 - task.computation.mean[0] / task.computation.last());
      shares += task.share;
    }
    skew = (float) (shortfall / shares);
    typicalDeadline = (float) StrictMath.exp(logDeadlines / tasks.length);
    typicalJob = (float) StrictMath.exp(logJobs / tasks.length);
    for (int k = 0; k < soft.length; k++) {
      loads[k + 1] = loads[k] + soft[k].share * (1 - soft[k].owed);
    }
    load = loads[soft.length];
    price = soft.length == 0 ? 1 / typicalJob : marginalDensity(soft);
    levels = Arrays.stream(soft).mapToInt(task -> level(task.fresh.density)).toArray();
  }

  /** Many tasks average each other's luck out, so the margin is narrower in a large system. */
  private float marginalDensity(TaskProfile[] soft) {
    double width = 0.6 / Math.sqrt(soft.length);
    double sum = 0;
    double weights = 0;
    for (int k = 0; k < soft.length; k++) {
      double distance = ((loads[k] + loads[k + 1]) / 2 - Math.min(1, load)) / width;
      double weight = soft[k].share * StrictMath.exp(-distance * distance / 2) + 1e-12;
      sum += weight * StrictMath.log(soft[k].fresh.density);
      weights += weight;
    }
    return (float) StrictMath.exp(sum / weights);
  }

  /** Returns the level of a soft job's density. */
  public int level(float density) {
    int level = (Float.floatToRawIntBits(density / price) - ONE) >> 15;
    return Math.max(-FARTHEST, Math.min(FARTHEST, level));
  }

  /** Returns the load of the tasks above a level. */
  float loadAbove(int level) {
    int above = 0;
    for (int other : levels) {
      above += (level - other) >>> 31;
    }
    return loads[above];
  }

  /**
   * Returns the lesser of two times. Their bits have the same order, and compare with no branch.
   */
  static float least(float a, float b) {
    return Float.intBitsToFloat(Math.min(Float.floatToRawIntBits(a), Float.floatToRawIntBits(b)));
  }

  /** Returns a logarithm that is exact at powers of two, and linear between them. */
  static float log2(float value) {
    return (float) (Float.floatToRawIntBits(value) - ONE) * 0x1p-23f;
  }
}
