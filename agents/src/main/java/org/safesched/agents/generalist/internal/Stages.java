package org.safesched.agents.generalist.internal;

import java.util.Arrays;
import org.safesched.agents.internal.baselines.LikelyTimes;
import org.safesched.env.Distribution;
import org.safesched.env.Support;

/**
 * A distribution cut down to a few values, so that a fine histogram costs no more than a coarse
 * one. A time that has outlasted k of the values is in stage k. Values are rounded up and the
 * greatest is kept, so every possible time has a stage. This serves for deciding, never for safety.
 */
public final class Stages {
  /** The most values that the generalist keeps. */
  public static final int MOST = 16;

  /** A possible value keeps this probability, so that no stage is conditioned on nothing. */
  private static final double LEAST_PROBABILITY = 1e-6;

  private static final int NEVER = 1 << 30;

  /** The ticks at which each stage ends, rising. */
  public final int[] ends;

  /** The probability of reaching each stage, and a last 0. */
  public final float[] reach;

  /** For each stage, the expected time given that the stage is reached. */
  public final float[] mean;

  /** For each stage, the {@linkplain LikelyTimes likely} time given that the stage is reached. */
  final int[] likely;

  // The first ends, which a search can compare with no branch. Most times have no more.
  private final int first;
  private final int second;
  private final int third;
  private final int fourth;

  Stages(Distribution times) {
    this(times, MOST);
  }

  /** Cuts a distribution down to at most so many values. */
  public Stages(Distribution times, int most) {
    Support values = times.support();
    int[] kept = new int[values.size()];
    int count = keep(times, -1, kept);
    if (count > most) {
      double enough = values.max();
      double tooLittle = 0;
      for (int step = 0; step < 40; step++) {
        double middle = (enough + tooLittle) / 2;
        boolean fits = keep(times, middle, kept) <= most;
        enough = fits ? middle : enough;
        tooLittle = fits ? tooLittle : middle;
      }
      count = keep(times, enough, kept);
    }
    ends = Arrays.stream(kept, 0, count).map(values::value).toArray();
    first = ends[0];
    second = count > 1 ? ends[1] : NEVER;
    third = count > 2 ? ends[2] : NEVER;
    fourth = count > 3 ? ends[3] : NEVER;
    double[] mass = new double[count];
    for (int i = 0; i < values.size(); i++) {
      mass[after(values.value(i) - 1)] += times.probabilityAt(i);
    }
    reach = new float[count + 1];
    mean = new float[count];
    double tail = 0;
    double sum = 0;
    for (int k = count - 1; k >= 0; k--) {
      double probability = Math.max(mass[k], LEAST_PROBABILITY);
      tail += probability;
      sum += probability * ends[k];
      reach[k] = (float) tail;
      mean[k] = (float) (sum / tail);
    }
    likely = LikelyTimes.of(ends, mass);
  }

  /** Lists the indices at which stages end, if each may add {@code waste} ticks to the mean. */
  private static int keep(Distribution times, double waste, int[] kept) {
    Support values = times.support();
    int count = 0;
    double mass = 0;
    double added = 0;
    for (int i = 0; i + 1 < values.size(); i++) {
      mass += times.probabilityAt(i);
      added += mass * (values.value(i + 1) - values.value(i));
      if (added > waste) {
        kept[count++] = i;
        mass = 0;
        added = 0;
      }
    }
    kept[count] = values.size() - 1;
    return count + 1;
  }

  /** Returns the stage of a time that has outlasted some ticks, or the number of stages. */
  public int after(int ticks) {
    int stage =
        ((first - ticks - 1) >>> 31) + ((second - ticks - 1) >>> 31) + ((third - ticks - 1) >>> 31);
    if (ticks >= fourth) {
      while (stage < ends.length && ends[stage] <= ticks) {
        stage++;
      }
    }
    return stage;
  }

  /** Returns the chance that a time in a stage is at most some ticks. */
  float within(int stage, float ticks) {
    return 1 - reach[Math.max(stage, after(Math.max(0, (int) ticks)))] / reach[stage];
  }

  int last() {
    return ends[ends.length - 1];
  }
}
