package org.safesched.training.internal.plot;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A figure of one or more panels, which share a legend and the names of their axes.
 *
 * @param key what the legend's entries are values of, or empty
 * @param logarithmic whether the horizontal axis is
 */
public record Plot(
    Kind kind,
    String horizontal,
    String vertical,
    String key,
    boolean logarithmic,
    List<Panel> panels) {
  /** More traces than this cannot be told apart in one panel. */
  public static final int MOST_TRACES = 8;

  /** More panels than this do not fit on a page. */
  public static final int MOST_PANELS = 12;

  /** Panels share their scale of values unless it is more than so many times a panel's own. */
  private static final double MOST_SQUEEZE = 4;

  /** How marks are drawn. */
  public enum Kind {
    /** A dot with its interval in each named row. A mark's place is the index of its row. */
    DOTS,
    /** Points with their intervals, joined by lines. */
    POINTS,
    /** Lines within bands. */
    BANDS,
    /** In each named row, bars from the low to the high end, or symbols where those are equal. */
    SPANS,
    /** A grid of percentages, with a row for each name and a column for each trace. */
    CELLS
  }

  /**
   * A value with its interval.
   *
   * @param unsafe whether it is drawn as a warning
   */
  public record Mark(double place, double value, double low, double high, boolean unsafe) {}

  /** Marks that belong together. Traces of one name look alike in every panel. */
  public record Trace(String name, List<Mark> marks) {}

  /** A dashed line at a value. */
  public record Level(String name, double value) {}

  /** One chart. The rows have names only in the kinds that say so. */
  public record Panel(String title, List<String> rows, List<Trace> traces, List<Level> levels) {
    DoubleSummaryStatistics values() {
      return DoubleStream.concat(
              marks().flatMapToDouble(mark -> DoubleStream.of(mark.low, mark.high)),
              levels.stream().mapToDouble(Level::value))
          .summaryStatistics();
    }

    Stream<Mark> marks() {
      return traces.stream().flatMap(trace -> trace.marks.stream());
    }
  }

  /** Returns this figure as several, each with at most so many panels and no colour used twice. */
  public List<Plot> split(int most) {
    List<Plot> figures = new ArrayList<>();
    for (List<Panel> part : parts(panels, most)) {
      int from = 0;
      for (int to = 1; to <= part.size(); to++) {
        if (to == part.size()
            || (kind != Kind.CELLS
                && with(part.subList(from, to + 1)).traceNames().size() > MOST_TRACES)) {
          figures.add(with(part.subList(from, to)));
          from = to;
        }
      }
    }
    return figures;
  }

  private Plot with(List<Panel> some) {
    return new Plot(kind, horizontal, vertical, key, logarithmic, some);
  }

  /** Cuts a list into the fewest parts of at most a size, and makes them about equal. */
  public static <T> List<List<T>> parts(List<T> all, int most) {
    int count = (all.size() + most - 1) / most;
    int size = count == 0 ? 0 : (all.size() + count - 1) / count;
    return IntStream.range(0, count)
        .mapToObj(
            i -> all.subList(Math.min(all.size(), i * size), Math.min(all.size(), (i + 1) * size)))
        .filter(part -> !part.isEmpty())
        .toList();
  }

  /** Returns whether all panels have one scale of values. */
  public boolean sharesScale() {
    DoubleSummaryStatistics all = values();
    return kind == Kind.SPANS
        || panels.stream()
            .map(Panel::values)
            .allMatch(
                own -> all.getMax() - all.getMin() <= MOST_SQUEEZE * (own.getMax() - own.getMin()));
  }

  DoubleSummaryStatistics values() {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    panels.forEach(panel -> all.combine(panel.values()));
    return all;
  }

  List<String> traceNames() {
    return panels.stream().flatMap(it -> it.traces.stream()).map(Trace::name).distinct().toList();
  }

  List<String> levelNames() {
    return panels.stream().flatMap(it -> it.levels.stream()).map(Level::name).distinct().toList();
  }

  boolean hasRows() {
    return kind != Kind.POINTS && kind != Kind.BANDS;
  }

  /** Returns the figure as an SVG document as wide as a page's text, with a description. */
  public String svg(String description) {
    return new Canvas(this).svg(description);
  }
}
