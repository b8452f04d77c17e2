package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.safesched.training.internal.experiment.Outcome;
import org.safesched.training.internal.plot.Plot;

/** Draws the arms' values against a number: a setting such as a budget, or a measured time. */
final class Trends {
  static final String TIME = "time";
  private static final String TRAINING_SECONDS = "training_seconds";
  private static final String TRAINING_STEPS = "training_steps";

  /** What is measured of every arm, and can stand on the axis in place of a setting. */
  static final List<String> MEASURES = List.of(TIME, TRAINING_SECONDS, TRAINING_STEPS);

  /** An axis whose ends are at least so many times apart is logarithmic. */
  private static final double WIDE = 8;

  private final List<Pivot> pivots;
  private final Factors factors;
  private final Measure measure;
  private final Map<String, Ranking> rankings;
  private final ReportOptions options;

  Trends(
      List<Pivot> pivots, Measure measure, Map<String, Ranking> rankings, ReportOptions options) {
    this.pivots = pivots;
    this.measure = measure;
    this.rankings = rankings;
    this.options = options;
    factors = pivots.get(0).factors();
  }

  /**
   * Returns a figure for each axis that was asked for. Unasked, each setting of three or more
   * numbers gets one, and so does the time per decision if several agents have such settings.
   */
  List<Picture> pictures() {
    List<String> axes = new ArrayList<>(options.x());
    if (axes.isEmpty()) {
      pivots.forEach(
          pivot ->
              numeric(pivot).stream()
                  .filter(it -> pivot.levels(List.of(it)).size() > 2)
                  .forEach(axes::add));
      if (pivots.stream().filter(pivot -> !numeric(pivot).isEmpty()).count() > 1) {
        axes.add(TIME);
      }
    }
    return axes.stream().distinct().map(this::against).toList();
  }

  private static List<String> numeric(Pivot pivot) {
    return PivotViews.without(pivot.all(), List.of(Factors.SYSTEM, Factors.AGENT)).stream()
        .filter(
            it ->
                pivot.levels(List.of(it)).stream()
                    .allMatch(key -> Factors.number(key.get(0)).isPresent()))
        .toList();
  }

  private Picture against(String x) {
    List<Arm> all = pivots.stream().flatMap(pivot -> pivot.arms().stream()).toList();
    List<Arm> placed = all.stream().filter(arm -> place(arm, x).isPresent()).toList();
    List<Arm> others = all.stream().filter(arm -> place(arm, x).isEmpty()).toList();
    List<String> facets = new ArrayList<>(options.facets());
    if (!measure.pooled() && rankings.size() > 1 && !facets.contains(Factors.SYSTEM)) {
      facets.add(0, Factors.SYSTEM);
    }
    facets.remove(x);
    Pivot whole = new Pivot(factors, placed, facets, List.of(), List.of());
    IdentityHashMap<Arm, String> lines = new IdentityHashMap<>();
    pivots.forEach(
        pivot -> pivot.arms().forEach(arm -> lines.put(arm, line(pivot, arm, x, facets))));
    PivotViews views = new PivotViews(pivots.get(0), measure, rankings, others);
    List<Plot.Panel> panels = new ArrayList<>();
    whole
        .by(placed, facets)
        .forEach(
            (facet, arms) -> {
              List<Plot.Trace> traces = new ArrayList<>();
              Pivot.group(arms, arm -> lines.getOrDefault(arm, ""))
                  .forEach(
                      (name, some) ->
                          traces.add(
                              new Plot.Trace(
                                  name,
                                  some.stream()
                                      .map(arm -> arm.at(place(arm, x).orElseThrow()))
                                      .sorted(Comparator.comparingDouble(Plot.Mark::place))
                                      .toList())));
              for (List<Plot.Trace> part : Plot.parts(traces, Plot.MOST_TRACES)) {
                panels.add(
                    new Plot.Panel(
                        Pivot.title(facets, facet), List.of(), part, views.levels(arms.get(0))));
              }
            });
    var range = placed.stream().mapToDouble(arm -> place(arm, x).orElseThrow()).summaryStatistics();
    boolean wide = range.getMin() > 0 && range.getMax() >= WIDE * range.getMin();
    String axis =
        switch (x) {
          case TIME -> "microseconds per decision";
          case TRAINING_SECONDS -> "seconds of training";
          case TRAINING_STEPS -> "ticks of training";
          default -> x;
        };
    String where =
        measure.pooled() || rankings.size() > 1
            ? ""
            : " on " + rankings.values().iterator().next().system.label();
    String caption =
        "%s%s against %s. %s%s%s"
            .formatted(
                measure.sentence(),
                where,
                axis,
                measure.method(),
                x.equals(TIME) || x.equals(TRAINING_SECONDS)
                    ? " Times include the simulation and the shield, and were taken while other trials ran."
                    : "",
                views.linesExplained());
    return new Picture(
        "against-" + x,
        caption,
        new Plot(Plot.Kind.POINTS, axis, measure.name(), "", wide, panels));
  }

  /**
   * Names the line that an arm is on: by all that tells it apart, but for what the line follows.
   */
  private String line(Pivot pivot, Arm arm, String x, List<String> facets) {
    List<String> numeric = numeric(pivot);
    String along = MEASURES.contains(x) && !numeric.isEmpty() ? numeric.get(0) : x;
    StringBuilder name = new StringBuilder(factors.level(arm.trial(), Factors.AGENT));
    for (String factor : PivotViews.without(pivot.all(), facets)) {
      if (!List.of(along, Factors.AGENT, Factors.SYSTEM).contains(factor)
          && !factor.endsWith("." + along)) {
        name.append(" · ").append(Factors.brief(factor, factors.level(arm.trial(), factor)));
      }
    }
    return name + (arm.safety() == Entry.Safety.UNSHIELDED ? " (no shield)" : "");
  }

  private OptionalDouble place(Arm arm, String x) {
    if (!MEASURES.contains(x)) {
      return Factors.number(factors.level(arm.trial(), x));
    }
    if (x.equals(TIME)) {
      return OptionalDouble.of(Math.max(1e-3, 1e6 * arm.mean(Outcome::secondsPerDecision)));
    }
    double steps = arm.mean(it -> (double) it.training().steps());
    return steps == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            x.equals(TRAINING_STEPS) ? steps : arm.mean(it -> it.training().seconds()));
  }
}
