package org.safesched.importers.internal.traces;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.safesched.importers.internal.draft.Times;

/** A stream of measured times, held as a histogram on the tick and a few running sums. */
final class Series {
  private final @Nullable BigDecimal tick;
  private final RoundingMode rounding;
  private final NavigableMap<BigDecimal, long[]> counts = new TreeMap<>();
  private BigDecimal least = BigDecimal.ZERO;
  private BigDecimal greatest = BigDecimal.ZERO;
  private long size;
  private boolean ordered = true;

  // The sums are of differences from the first value, which keeps a small variance accurate.
  private double first;
  private double previous;
  private double sum;
  private double squares;
  private double products;

  /** Starts a series. Without a tick it keeps no histogram. */
  Series(@Nullable BigDecimal tick, RoundingMode rounding) {
    this.tick = tick;
    this.rounding = rounding;
  }

  /** Adds a time so many times, and returns whether the histogram grew. */
  boolean add(BigDecimal seconds, long count) {
    if (size == 0) {
      first = seconds.doubleValue();
      least = seconds;
      greatest = seconds;
    }
    size += count;
    ordered &= count == 1;
    least = least.min(seconds);
    greatest = greatest.max(seconds);
    double value = seconds.doubleValue() - first;
    sum += value * count;
    squares += value * value;
    products += value * previous;
    previous = value;
    if (tick == null) {
      return false;
    }
    // A job too short for the tracer's clock still takes a tick.
    BigDecimal ticks = seconds.signum() == 0 ? BigDecimal.ONE : seconds.divide(tick, 0, rounding);
    int before = counts.size();
    counts.computeIfAbsent(ticks, key -> new long[1])[0] += count;
    return counts.size() > before;
  }

  long size() {
    return size;
  }

  /** Returns the correlation of each value with the next, or 0 if they do not vary. */
  double correlation() {
    double mean = sum / size;
    double variation = squares - size * mean * mean;
    double covariation = products - mean * (2 * sum - previous) + (size - 1) * mean * mean;
    return !ordered || size < 2 || least.compareTo(greatest) == 0 || variation <= 0
        ? 0
        : covariation / variation;
  }

  Times times() {
    NavigableMap<BigDecimal, Double> weights = new TreeMap<>();
    counts.forEach((ticks, count) -> weights.put(ticks.multiply(tick), (double) count[0]));
    return new Times(weights, least, greatest, first + sum / size, false);
  }
}
