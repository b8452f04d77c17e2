package org.safesched.importers.internal.models;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import org.safesched.importers.internal.draft.Times;

/**
 * The range and the mean of an amount, such as the cycles of a runnable.
 *
 * @param least its least value
 * @param mean its mean
 * @param greatest its greatest value
 */
record Span(BigDecimal least, BigDecimal mean, BigDecimal greatest) {
  static final MathContext UP = new MathContext(30, RoundingMode.CEILING);
  static final Span ZERO = of(BigDecimal.ZERO);

  static Span of(BigDecimal value) {
    return new Span(value, value, value);
  }

  /** Returns the span of one of several, drawn by their weights. One of weight 0 stays possible. */
  static Span mixture(List<Span> choices, List<BigDecimal> weights) {
    BigDecimal total = weights.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    BigDecimal sum = BigDecimal.ZERO;
    for (int i = 0; i < choices.size(); i++) {
      sum =
          sum.add(
              choices.get(i).mean.multiply(total.signum() > 0 ? weights.get(i) : BigDecimal.ONE));
    }
    return new Span(
        choices.stream().map(Span::least).reduce(BigDecimal::min).orElse(BigDecimal.ZERO),
        sum.divide(
            total.signum() > 0 ? total : BigDecimal.valueOf(Math.max(1, choices.size())), UP),
        choices.stream().map(Span::greatest).reduce(BigDecimal::max).orElse(BigDecimal.ZERO));
  }

  Span plus(Span other) {
    return new Span(
        least.add(other.least, UP), mean.add(other.mean, UP), greatest.add(other.greatest, UP));
  }

  Span times(Span other) {
    return new Span(
        least.multiply(other.least, UP),
        mean.multiply(other.mean, UP),
        greatest.multiply(other.greatest, UP));
  }

  Span over(BigDecimal divisor) {
    return new Span(
        least.divide(divisor, UP), mean.divide(divisor, UP), greatest.divide(divisor, UP));
  }

  Times asTimes() {
    return Times.range(least, mean, greatest);
  }
}
