package org.safesched.importers.internal.draft;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A random time in seconds.
 *
 * @param weights each value's probability or count; a trace's values are already on the tick
 * @param least the exact least value
 * @param greatest the exact greatest value
 * @param mean the mean before any rounding
 * @param ranged whether only the range and the mean are known, so that the weights say nothing
 */
public record Times(
    NavigableMap<BigDecimal, Double> weights,
    BigDecimal least,
    BigDecimal greatest,
    double mean,
    boolean ranged) {

  private static final int MOST_SUMS = 256;

  /** Returns the time that never varies. */
  public static Times fixed(BigDecimal seconds) {
    return of(Map.of(seconds, 1.0));
  }

  /** Returns times with their probabilities. */
  public static Times of(Map<BigDecimal, Double> probabilities) {
    NavigableMap<BigDecimal, Double> sorted = new TreeMap<>(probabilities);
    double mean =
        sorted.entrySet().stream().mapToDouble(e -> e.getKey().doubleValue() * e.getValue()).sum();
    return new Times(sorted, sorted.firstKey(), sorted.lastKey(), mean, false);
  }

  /** Returns a range with its mean. Without one it is uniform. */
  public static Times range(BigDecimal least, @Nullable BigDecimal mean, BigDecimal greatest) {
    if (least.compareTo(greatest) >= 0) {
      return fixed(greatest);
    }
    double middle =
        mean == null
            ? least.add(greatest).doubleValue() / 2
            : mean.max(least).min(greatest).doubleValue();
    return new Times(
        new TreeMap<>(Map.of(least, 0.0, greatest, 0.0)), least, greatest, middle, true);
  }

  /**
   * Returns the range of a mean and a maximum. It starts as far below the mean as it ends above,
   * but at half the mean at least.
   */
  public static Times upTo(BigDecimal mean, BigDecimal greatest) {
    BigDecimal mirrored = mean.add(mean).subtract(greatest);
    return range(mirrored.max(mean.multiply(new BigDecimal("0.5"))), mean, greatest);
  }

  /** Returns these times under a rising linear function. */
  public Times map(UnaryOperator<BigDecimal> change) {
    NavigableMap<BigDecimal, Double> changed = new TreeMap<>();
    weights.forEach((value, weight) -> changed.merge(change.apply(value), weight, Double::sum));
    double newMean = change.apply(new BigDecimal(mean, MathContext.DECIMAL64)).doubleValue();
    return new Times(changed, change.apply(least), change.apply(greatest), newMean, ranged);
  }

  /** Returns the sum with an independent time. Of a sum with many values, the range is kept. */
  public Times plus(Times other) {
    if (ranged || other.ranged || weights.size() * (long) other.weights.size() > MOST_SUMS) {
      BigDecimal middle = new BigDecimal(mean + other.mean, MathContext.DECIMAL64);
      return range(least.add(other.least), middle, greatest.add(other.greatest));
    }
    Map<BigDecimal, Double> sums = new TreeMap<>();
    weights.forEach(
        (one, p) ->
            other.weights.forEach((two, q) -> sums.merge(one.add(two), p * q, Double::sum)));
    return of(sums);
  }

  /** Returns these times with each longer one cut to a limit. */
  public Times capped(BigDecimal limit) {
    Times cut = map(limit::min);
    return ranged ? cut : of(cut.weights);
  }
}
