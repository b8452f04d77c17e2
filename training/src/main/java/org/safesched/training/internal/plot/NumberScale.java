package org.safesched.training.internal.plot;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/** An axis with a few round numbers, written alike in every locale. */
final class NumberScale extends NumberAxis {
  private static final long serialVersionUID = 1;
  private static final double MARGIN = 0.05;

  /** The length of axis that a number needs to itself. */
  private static final double ROOM = 52;

  private final boolean logarithmic;

  NumberScale(String label, DoubleSummaryStatistics values, boolean logarithmic) {
    super(label.isEmpty() ? null : label);
    this.logarithmic = logarithmic;
    double low = values.getCount() == 0 ? 0 : scaled(values.getMin());
    double high = values.getCount() == 0 ? 0 : scaled(values.getMax());
    double span = high - low > 1e-9 * Math.abs(high) ? high - low : Math.max(Math.abs(high), 1e-3);
    setRange(unscaled(low - MARGIN * span), unscaled(high + MARGIN * span));
  }

  /** Writes a number to so many digits, with thousands as k, millions as M and billions as G. */
  static String brief(double value, int digits) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(digits));
    int group = Math.abs(value) < 1e4 ? 0 : Math.min(3, (int) Math.log10(Math.abs(value)) / 3);
    return rounded.movePointLeft(3 * group).stripTrailingZeros().toPlainString()
        + List.of("", "k", "M", "G").get(group);
  }

  @Override
  public double valueToJava2D(double value, Rectangle2D area, RectangleEdge edge) {
    double low = scaled(getLowerBound());
    double share = (scaled(value) - low) / (scaled(getUpperBound()) - low);
    return RectangleEdge.isTopOrBottom(edge)
        ? area.getMinX() + share * area.getWidth()
        : area.getMaxY() - share * area.getHeight();
  }

  @Override
  public List<NumberTick> refreshTicks(
      Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
    boolean level = RectangleEdge.isTopOrBottom(edge);
    int most =
        (int)
            Math.max(
                3, Math.min(10, level ? area.getWidth() / ROOM : area.getHeight() / (ROOM * 0.6)));
    TextAnchor anchor = level ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT;
    return (logarithmic ? powers(most) : multiples(most))
        .stream()
            // A number at the very edge would be cut by the panel beside it.
            .filter(
                at ->
                    !level
                        || valueToJava2D(at, area, edge) - area.getMinX() + 4
                            >= Ink.width(brief(at, 10)) / 2)
            .map(at -> new NumberTick(at, brief(at, 10), anchor, anchor, 0))
            .toList();
  }

  private List<Double> multiples(int most) {
    double least = getRange().getLength() / most;
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double step =
        power * IntStream.of(1, 2, 5).filter(k -> k * power >= least).findFirst().orElse(10);
    return LongStream.rangeClosed(
            (long) Math.ceil(getLowerBound() / step), (long) Math.floor(getUpperBound() / step))
        .mapToObj(k -> (double) k * step)
        .toList();
  }

  private List<Double> powers(int most) {
    List<Double> ticks = List.of();
    for (int[] factors : new int[][] {{1, 2, 5}, {1, 3}, {1}}) {
      ticks =
          IntStream.rangeClosed(
                  (int) Math.floor(scaled(getLowerBound())),
                  (int) Math.ceil(scaled(getUpperBound())))
              .boxed()
              .flatMap(power -> Arrays.stream(factors).mapToObj(k -> k * Math.pow(10, power)))
              .filter(getRange()::contains)
              .toList();
      if (ticks.size() <= most) {
        break;
      }
    }
    return ticks;
  }

  private double scaled(double value) {
    return logarithmic ? Math.log10(value) : value;
  }

  private double unscaled(double value) {
    return logarithmic ? Math.pow(10, value) : value;
  }
}
