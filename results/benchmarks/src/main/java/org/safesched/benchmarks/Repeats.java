package org.safesched.benchmarks;

import java.util.Locale;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Repeated measurements of one figure. */
final class Repeats {
  private final DescriptiveStatistics values = new DescriptiveStatistics();
  private final int decimals;

  Repeats(int decimals) {
    this.decimals = decimals;
  }

  void add(double value) {
    values.addValue(value);
  }

  /** Returns the median, then the range. */
  @Override
  public String toString() {
    String number = "%." + decimals + "f";
    return String.format(
        Locale.ROOT,
        number + " (" + number + " to " + number + ")",
        values.getPercentile(50),
        values.getMin(),
        values.getMax());
  }
}
