package org.safesched.training.internal.plot;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.Size2D;
import org.jfree.data.Range;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** Lays a plot's legend and panels out, and writes them as SVG. */
final class Canvas {
  private static final String SVG = "http://www.w3.org/2000/svg";
  private static final double WIDTH = 1000;
  private static final double NARROWEST_PANEL = 230;

  /** What a panel's title and horizontal axis take of its height. */
  private static final double FRAME = 90;

  /** How much wider bold letters are, at most. */
  private static final double BOLDER = 1.15;

  private final Plot plot;
  private final double rowNames;
  private final int columns;
  private final double width;

  Canvas(Plot plot) {
    this.plot = plot;
    rowNames =
        plot.hasRows()
            ? widest(plot.panels().stream().flatMap(it -> it.rows().stream()))
                + (plot.vertical().isEmpty() ? 20 : 48)
            : 0;
    int count = plot.panels().size();
    double narrowest =
        Math.max(
            NARROWEST_PANEL,
            widest(plot.panels().stream().flatMap(it -> it.title().lines())) * BOLDER + 20);
    int fit = Math.max(1, Math.min(3, (int) ((WIDTH - rowNames) / narrowest)));
    boolean stacked =
        plot.kind() == Plot.Kind.SPANS || plot.kind() == Plot.Kind.CELLS || !sameRows();
    columns = stacked ? 1 : Math.min(count == 4 ? Math.min(2, fit) : fit, count);
    double cells = plot.kind() == Plot.Kind.CELLS ? 44.0 * plot.traceNames().size() : 0;
    // A name is never cut: the figure grows instead.
    width = Math.max(WIDTH, rowNames + Math.max(cells, Math.max(2 * NARROWEST_PANEL, narrowest)));
  }

  String svg(String description) {
    Document document = document();
    SVGGeneratorContext context = SVGGeneratorContext.createDefault(document);
    context.setComment(null);
    context.setPrecision(2);
    SVGGraphics2D graphics =
        new SVGGraphics2D(context, false) {
          @Override
          public FontMetrics getFontMetrics(Font font) {
            return Ink.metrics(font);
          }
        };
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    double top = legend(graphics);
    for (int first = 0; first < plot.panels().size(); first += columns) {
      top += row(graphics, first, top);
    }
    graphics.setSVGCanvasSize(new Dimension((int) width, (int) top));
    Element root = graphics.getRoot();
    root.setAttribute("viewBox", "0 0 %s %s".formatted((int) width, (int) top));
    root.setAttribute("width", (int) width / 2 + "pt");
    root.setAttribute("height", (int) top / 2 + "pt");
    Element about = document.createElementNS(SVG, "desc");
    about.setTextContent(description);
    root.insertBefore(about, root.getFirstChild());
    StringWriter text = new StringWriter();
    try {
      graphics.stream(root, text, false, true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // The document type would send a strict reader to the network. Reports are written in UTF-8.
    return text.toString()
        .replaceFirst("(?s)^.*?<svg", "<svg")
        .replaceAll(
            "font-family=\"(?:'|&apos;)([^'&\"]*)(?:'|&apos;)\"",
            "font-family=\"'$1', Helvetica, sans-serif\"");
  }

  /** Draws the panels from one on that stand side by side, and returns their height. */
  private double row(SVGGraphics2D graphics, int first, double top) {
    List<Plot.Panel> panels =
        plot.panels().subList(first, Math.min(first + columns, plot.panels().size()));
    double height = panels.stream().mapToDouble(this::height).max().orElseThrow();
    double margin = plot.hasRows() ? rowNames : 26;
    double each = (width - margin) / columns;
    for (int i = 0; i < panels.size(); i++) {
      double left = i == 0 ? 0 : margin + i * each;
      new PanelChart(plot, panels.get(i), i == 0, i == 0 ? margin : 0)
          .chart()
          .draw(graphics, new Rectangle2D.Double(left, top, i == 0 ? margin + each : each, height));
    }
    return height;
  }

  private double height(Plot.Panel panel) {
    double title = 19.0 * Math.max(0, panel.title().lines().count() - 1);
    return title
        + switch (plot.kind()) {
          case DOTS ->
              FRAME
                  + Math.max(
                      Ink.width(plot.vertical()),
                      panel.rows().size() * Math.max(26, 14.0 + 13 * panel.traces().size()));
          case SPANS -> FRAME + panel.rows().size() * 28;
          case CELLS -> 40 + widest(plot.traceNames().stream()) + panel.rows().size() * 26;
          default -> columns == 1 ? 460 : 330;
        };
  }

  /** Draws the legend at the top, and returns its height. */
  private double legend(SVGGraphics2D graphics) {
    LegendItemCollection items = new LegendItemCollection();
    List<String> traces = plot.kind() == Plot.Kind.CELLS ? List.of() : plot.traceNames();
    if (!plot.key().isEmpty()) {
      LegendItem key = new LegendItem(plot.key() + ":", Color.WHITE);
      key.setShapeVisible(false);
      key.setLabelFont(Ink.BOLD);
      items.add(key);
    }
    for (int i = 0; i < traces.size(); i++) {
      if (!traces.get(i).isEmpty()) {
        items.add(
            new LegendItem(
                traces.get(i),
                null,
                null,
                null,
                PanelChart.symbol(plot, i),
                PanelChart.colour(plot, i)));
      }
    }
    for (String name : plot.levelNames()) {
      int index = plot.levelNames().indexOf(name);
      items.add(
          new LegendItem(
              name,
              null,
              null,
              null,
              new Line2D.Double(-16, 0, 16, 0),
              Ink.dashes(index),
              Ink.AXIS));
    }
    if (plot.kind() != Plot.Kind.SPANS
        && !traces.isEmpty()
        && plot.panels().stream().flatMap(Plot.Panel::marks).anyMatch(Plot.Mark::unsafe)) {
      items.add(new LegendItem("UNSAFE", null, null, null, Ink.CROSS, Ink.WARNING));
    }
    if (items.getItemCount() == 0) {
      return 0;
    }
    LegendTitle legend = new LegendTitle(() -> items);
    legend.setItemFont(Ink.FONT);
    legend.setItemLabelPadding(new RectangleInsets(2, 3, 2, 16));
    Size2D size =
        legend.arrange(
            graphics, new RectangleConstraint(new Range(0, width), new Range(0, Double.MAX_VALUE)));
    legend.draw(
        graphics, new Rectangle2D.Double((width - size.width) / 2, 4, size.width, size.height));
    return size.height + 8;
  }

  private boolean sameRows() {
    return plot.panels().stream().map(Plot.Panel::rows).distinct().count() == 1;
  }

  private static double widest(Stream<String> texts) {
    return texts.mapToDouble(Ink::width).max().orElse(0);
  }

  private static Document document() {
    try {
      return DocumentBuilderFactory.newDefaultInstance()
          .newDocumentBuilder()
          .getDOMImplementation()
          .createDocument(SVG, "svg", null);
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }
}
