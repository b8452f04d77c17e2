package org.safesched.training.internal.importing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * A random time in seconds.
 *
 * @param weights each value's probability or count; a trace's values are already on the tick
 * @param least the exact least value
 * @param greatest the exact greatest value
 * @param mean the mean before any rounding
 */
record Times(
    NavigableMap<BigDecimal, Double> weights, BigDecimal least, BigDecimal greatest, double mean) {

  static Times fixed(BigDecimal seconds) {
    return of(Map.of(seconds, 1.0));
  }

  static Times of(Map<BigDecimal, Double> probabilities) {
    NavigableMap<BigDecimal, Double> sorted = new TreeMap<>(probabilities);
    double mean =
        sorted.entrySet().stream().mapToDouble(e -> e.getKey().doubleValue() * e.getValue()).sum();
    return new Times(sorted, sorted.firstKey(), sorted.lastKey(), mean);
  }

  /** Returns these times under a rising linear function. */
  Times map(UnaryOperator<BigDecimal> change) {
    NavigableMap<BigDecimal, Double> changed = new TreeMap<>();
    weights.forEach((value, weight) -> changed.put(change.apply(value), weight));
    double newMean = change.apply(new BigDecimal(mean, MathContext.DECIMAL64)).doubleValue();
    return new Times(changed, change.apply(least), change.apply(greatest), newMean);
  }
}
