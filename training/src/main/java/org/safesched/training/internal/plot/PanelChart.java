package org.safesched.training.internal.plot;

import java.awt.Color;
import java.awt.Paint;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYPolygonAnnotation;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/** One panel as a chart. Its domain is a mark's place, and its range the mark's value. */
final class PanelChart {
  /** What the numbers along a vertical axis take of a panel's width. */
  private static final double NUMBERS = 66;

  private final Plot plot;
  private final Plot.Panel panel;
  private final boolean first;
  private final double margin;
  private final XYPlot area = new XYPlot();

  /** The first panel of a row has a margin for the names that serve the whole row. */
  PanelChart(Plot plot, Plot.Panel panel, boolean first, double margin) {
    this.plot = plot;
    this.panel = panel;
    this.first = first;
    this.margin = margin;
  }

  static Color colour(Plot plot, int trace) {
    return warns(plot, trace) ? Ink.WARNING : Ink.colour(trace);
  }

  static Shape symbol(Plot plot, int trace) {
    if (plot.kind() == Plot.Kind.BANDS
        || (plot.kind() == Plot.Kind.SPANS
            && marks(plot, trace).anyMatch(it -> it.high() > it.low()))) {
      return new Rectangle2D.Double(-8, -3, 16, 6);
    }
    return warns(plot, trace)
        ? Ink.CROSS
        : Ink.symbol(plot.kind() == Plot.Kind.SPANS ? trace + 1 : trace);
  }

  private static boolean warns(Plot plot, int trace) {
    return plot.kind() == Plot.Kind.SPANS && marks(plot, trace).allMatch(Plot.Mark::unsafe);
  }

  private static Stream<Plot.Mark> marks(Plot plot, int trace) {
    String name = plot.traceNames().get(trace);
    return plot.panels().stream()
        .flatMap(it -> it.traces().stream())
        .filter(it -> it.name().equals(name))
        .flatMap(it -> it.marks().stream());
  }

  JFreeChart chart() {
    axes();
    if (plot.kind() == Plot.Kind.CELLS) {
      cells();
    } else {
      traces();
    }
    for (Plot.Level level : panel.levels()) {
      int index = plot.levelNames().indexOf(level.name());
      ValueMarker line = new ValueMarker(level.value(), Ink.AXIS, Ink.dashes(index));
      line.setAlpha(1);
      area.addRangeMarker(line, Layer.BACKGROUND);
    }
    JFreeChart chart = new JFreeChart(null, Ink.BOLD, area, false);
    chart.setBackgroundPaint(null);
    chart
        .getRenderingHints()
        .put(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    if (!panel.title().isEmpty()) {
      TextTitle title = new TextTitle(panel.title(), Ink.BOLD);
      title.setPadding(4, margin + (plot.hasRows() ? 0 : NUMBERS), 0, 0);
      chart.setTitle(title);
    }
    return chart;
  }

  private void axes() {
    DoubleSummaryStatistics values = plot.sharesScale() ? plot.values() : panel.values();
    AxisSpace left = new AxisSpace();
    left.setLeft(margin + (plot.hasRows() ? 0 : NUMBERS));
    if (plot.hasRows()) {
      area.setOrientation(PlotOrientation.HORIZONTAL);
      ValueAxis rows = names(first ? plot.vertical() : "", panel.rows());
      rows.setInverted(true);
      rows.setTickLabelsVisible(first);
      area.setDomainAxis(rows);
      area.setFixedDomainAxisSpace(left);
      area.setRangeAxis(
          plot.kind() == Plot.Kind.CELLS
              ? names("", plot.traceNames())
              : new NumberScale(plot.horizontal(), values, false));
      area.getRangeAxis().setVerticalTickLabels(plot.kind() == Plot.Kind.CELLS);
    } else {
      DoubleSummaryStatistics places =
          panel.marks().mapToDouble(Plot.Mark::place).summaryStatistics();
      area.setDomainAxis(new NumberScale(plot.horizontal(), places, plot.logarithmic()));
      area.setRangeAxis(new NumberScale(first ? plot.vertical() : "", values, false));
      area.setFixedRangeAxisSpace(left);
    }
    for (ValueAxis axis : List.of(area.getDomainAxis(), area.getRangeAxis())) {
      axis.setLabelFont(Ink.FONT);
      axis.setTickLabelFont(Ink.FONT);
      axis.setAxisLineVisible(false);
      axis.setTickMarksVisible(false);
      axis.setTickLabelInsets(new RectangleInsets(3, 6, 3, 6));
    }
    area.setInsets(new RectangleInsets(4, 4, 6, 14));
    area.setBackgroundPaint(null);
    area.setOutlinePaint(Ink.AXIS);
    area.setDomainGridlinesVisible(
        plot.kind() != Plot.Kind.CELLS
            && (plot.kind() != Plot.Kind.DOTS || panel.traces().size() == 1));
    area.setRangeGridlinesVisible(plot.kind() != Plot.Kind.CELLS);
    area.setDomainGridlinePaint(Ink.GRID);
    area.setRangeGridlinePaint(Ink.GRID);
    area.setDomainGridlineStroke(Ink.THIN);
    area.setRangeGridlineStroke(Ink.THIN);
  }

  /** Returns an axis that shows every one of its names. */
  private ValueAxis names(String label, List<String> names) {
    SymbolAxis axis = new SymbolAxis(label.isEmpty() ? null : label, names.toArray(String[]::new));
    axis.setAutoTickUnitSelection(false);
    axis.setRange(-0.5, names.size() - 0.5);
    axis.setGridBandsVisible(plot.kind() == Plot.Kind.DOTS && panel.traces().size() > 1);
    axis.setGridBandPaint(new Color(0xf3f5f7));
    return axis;
  }

  private void traces() {
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    List<List<Plot.Mark>> drawn = new ArrayList<>();
    XYLineAndShapeRenderer renderer = renderer(drawn);
    for (Plot.Trace trace : panel.traces()) {
      int look = plot.traceNames().indexOf(trace.name());
      int index = drawn.size();
      int count = panel.traces().size();
      double aside = plot.kind() == Plot.Kind.DOTS ? (index - (count - 1) / 2.0) * 0.75 / count : 0;
      YIntervalSeries series = new YIntervalSeries(index, false, true);
      drawn.add(new ArrayList<>());
      for (Plot.Mark mark : trace.marks()) {
        if (plot.kind() == Plot.Kind.SPANS && mark.high() > mark.low()) {
          renderer.addAnnotation(
              box(mark.place(), 0.22, mark.low(), mark.high(), colour(plot, look)),
              Layer.BACKGROUND);
        } else {
          double below = plot.kind() == Plot.Kind.SPANS && !mark.unsafe() ? 0.3 : 0;
          series.add(mark.place() + aside + below, mark.value(), mark.low(), mark.high());
          drawn.get(index).add(mark);
        }
      }
      data.addSeries(series);
      renderer.setSeriesPaint(index, colour(plot, look));
      renderer.setSeriesFillPaint(index, colour(plot, look));
      renderer.setSeriesStroke(index, Ink.LINE);
      renderer.setSeriesShape(index, symbol(plot, look));
    }
    area.setDataset(data);
    area.setRenderer(renderer);
  }

  private XYLineAndShapeRenderer renderer(List<List<Plot.Mark>> marks) {
    if (plot.kind() == Plot.Kind.BANDS) {
      DeviationRenderer bands = new DeviationRenderer(true, false);
      bands.setAlpha(0.15f);
      return bands;
    }
    XYErrorRenderer dots = new Dots(marks);
    dots.setDrawXError(false);
    dots.setDrawYError(plot.kind() != Plot.Kind.SPANS);
    dots.setCapLength(0);
    dots.setDrawOutlines(false);
    dots.setDefaultLinesVisible(plot.kind() == Plot.Kind.POINTS);
    return dots;
  }

  private void cells() {
    double most = Math.max(1e-9, panel.values().getMax());
    for (Plot.Trace trace : panel.traces()) {
      int column = plot.traceNames().indexOf(trace.name());
      for (Plot.Mark mark : trace.marks()) {
        float depth = (float) (mark.value() / most);
        Color fill =
            mark.unsafe()
                ? Ink.WARNING
                : new Color(0.96f - 0.53f * depth, 0.98f - 0.28f * depth, 0.99f - 0.12f * depth);
        double row = mark.place();
        area.addAnnotation(box(row, 0.48, column - 0.49, column + 0.49, fill), false);
        XYTextAnnotation text =
            new XYTextAnnotation(NumberScale.brief(mark.value(), 2), row, column);
        text.setFont(Ink.FONT);
        text.setPaint(mark.unsafe() ? Color.WHITE : Color.BLACK);
        area.addAnnotation(text, false);
      }
    }
  }

  /** The library's own box has a negative height in a plot that lies on its side. */
  private static XYPolygonAnnotation box(
      double row, double half, double from, double to, Color fill) {
    double[] corners = {row - half, from, row + half, from, row + half, to, row - half, to};
    return new XYPolygonAnnotation(corners, null, null, fill);
  }

  /** Draws an unsafe mark as a red cross. */
  private static final class Dots extends XYErrorRenderer {
    private static final long serialVersionUID = 1;
    private final transient List<List<Plot.Mark>> marks;

    Dots(List<List<Plot.Mark>> marks) {
      this.marks = marks;
      setUseFillPaint(true);
    }

    @Override
    public Shape getItemShape(int trace, int item) {
      return marks.get(trace).get(item).unsafe() ? Ink.CROSS : super.getItemShape(trace, item);
    }

    @Override
    public Paint getItemFillPaint(int trace, int item) {
      return marks.get(trace).get(item).unsafe()
          ? Ink.WARNING
          : super.getItemFillPaint(trace, item);
    }
  }
}
