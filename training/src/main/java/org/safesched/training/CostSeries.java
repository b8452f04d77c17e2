package org.safesched.training;

import java.util.Arrays;
import java.util.function.LongToDoubleFunction;
import org.safesched.agents.internal.Student;

/**
 * The cumulative cost of a run over time, from which its confidence interval and its paired
 * difference from another run are worked out. The total is recorded at <em>marks</em> that thin
 * out: at every tick up to 64, and then 32 times for each doubling of the time. So any prefix of
 * the run can be cut into equal batches, in logarithmic space.
 *
 * <p>Intervals are by batch means. Costs of nearby ticks are correlated, but those of long batches
 * hardly are, so Student's interval over the batches holds.
 */
public final class CostSeries {
  private static final int MARKS_PER_DOUBLING = 32;
  private static final int FEWEST_BATCHES = 8;
  private static final int TIME_SCALES_PER_BATCH = 16;

  private final long ticks;
  private final int timeScale;
  private final double[] totals;

  /**
   * Rebuilds a series from its parts.
   *
   * @param totals the cost up to each mark before {@code ticks}, and last the cost of the whole run
   */
  public CostSeries(long ticks, int timeScale, double[] totals) {
    if (ticks < 1 || totals.length != size(ticks)) {
      throw new IllegalArgumentException(totals.length + " totals do not fit " + ticks + " ticks");
    }
    this.ticks = ticks;
    this.timeScale = timeScale;
    this.totals = totals.clone();
  }

  /** Returns the length of the run. */
  public long ticks() {
    return ticks;
  }

  /** Returns the system's time scale, which batches are to be long against. */
  public int timeScale() {
    return timeScale;
  }

  /** Returns the ticks at which {@link #totals} were taken. */
  public long[] marks() {
    long[] marks = new long[totals.length];
    Arrays.setAll(marks, i -> Math.min(ticks, markAfter(i == 0 ? 0 : marks[i - 1])));
    return marks;
  }

  /** Returns the cost up to each of the {@link #marks}. */
  public double[] totals() {
    return totals.clone();
  }

  /** Returns the mean cost per tick. */
  public Estimate mean() {
    return estimate(ticks, this::totalAt);
  }

  /**
   * Returns this run's mean cost less another's, over the ticks that both cover. On one job stream
   * most of the noise cancels.
   */
  public Estimate minus(CostSeries other) {
    long shared = Math.min(ticks, other.ticks);
    long end = ticks == other.ticks ? shared : shared - shared % spacing(shared);
    return estimate(end, tick -> totalAt(tick) - other.totalAt(tick));
  }

  static long markAfter(long tick) {
    return tick + spacing(tick);
  }

  static int size(long ticks) {
    int size = 0;
    for (long tick = 0; tick < ticks; tick = markAfter(tick)) {
      size++;
    }
    return size;
  }

  private static long spacing(long tick) {
    return Math.max(1, Long.highestOneBit(tick) / MARKS_PER_DOUBLING);
  }

  private double totalAt(long mark) {
    return mark == 0 ? 0 : totals[size(mark) - 1];
  }

  private Estimate estimate(long end, LongToDoubleFunction total) {
    long length = spacing(end);
    while (length < (long) TIME_SCALES_PER_BATCH * timeScale
        && end / (2 * length) >= FEWEST_BATCHES) {
      length *= 2;
    }
    int batches = (int) (end / length);
    double mean = total.applyAsDouble(end) / end;
    if (batches < FEWEST_BATCHES || length < timeScale) {
      return new Estimate(mean, Double.POSITIVE_INFINITY);
    }
    double[] means = new double[batches];
    for (int k = 0; k < batches; k++) {
      means[k] =
          (total.applyAsDouble((k + 1) * length) - total.applyAsDouble(k * length))
              / (double) length;
    }
    // The mean also covers the ticks after the last whole batch.
    return new Estimate(
        mean, Student.ci95(means) * Math.sqrt((double) (batches * length) / (double) end));
  }
}
