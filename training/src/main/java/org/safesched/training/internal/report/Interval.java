package org.safesched.training.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.plot.Plot;

/** A figure and the ends of its 95% interval, which are not numbers where it has none. */
record Interval(double value, double low, double high) {
  static Interval of(Estimate estimate) {
    double half = Double.isFinite(estimate.ci95()) ? estimate.ci95() : Double.NaN;
    return new Interval(estimate.mean(), estimate.mean() - half, estimate.mean() + half);
  }

  boolean known() {
    return !Double.isNaN(low);
  }

  /** Returns the decimals that give most intervals of some figures two digits or more. */
  static int decimals(List<Interval> all) {
    double[] sizes =
        all.stream()
            .mapToDouble(
                it ->
                    it.high - it.low > 1e-9 * Math.abs(it.value)
                        ? (it.high - it.low) / 2
                        : Math.abs(it.value) / 100)
            .filter(size -> size > 0)
            .sorted()
            .toArray();
    return sizes.length == 0
        ? 4
        : Math.max(0, Math.min(12, 1 - (int) Math.floor(Math.log10(sizes[sizes.length / 4]))));
  }

  /** Shows a symmetric interval by its half-width, and none where that is 0. */
  String plusMinus(int decimals) {
    return Figures.fixed(value, decimals)
        + (!known()
            ? " ± ?"
            : high == low ? "" : " ± " + Figures.fixed((high - low) / 2, decimals));
  }

  String bracketed(int decimals) {
    return Figures.fixed(value, decimals)
        + (known()
            ? " [%s, %s]".formatted(Figures.fixed(low, decimals), Figures.fixed(high, decimals))
            : "");
  }

  Plot.Mark at(double place, boolean unsafe) {
    return new Plot.Mark(place, value, known() ? low : value, known() ? high : value, unsafe);
  }

  ObjectNode put(ObjectNode row, String name) {
    return row.put(name, value)
        .put(name + "_low", known() ? Double.valueOf(low) : null)
        .put(name + "_high", known() ? Double.valueOf(high) : null);
  }
}
