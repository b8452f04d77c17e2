package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.safesched.env.internal.TextTable;
import org.safesched.training.internal.plot.Plot;

/** Shows a pivot as a table, as dots with intervals, and as learning curves. */
final class PivotViews {
  /** More lines than this for other agents would hide the pivot's own. */
  private static final int MOST_REFERENCES = 4;

  private static final int MOST_ROWS = 30;

  private final Pivot pivot;
  private final Measure measure;
  private final Map<String, Ranking> rankings;

  /** The agents that vary no setting, which a figure shows as lines. */
  private final List<Arm> references;

  private final String subject;

  PivotViews(Pivot pivot, Measure measure, Map<String, Ranking> rankings, List<Arm> references) {
    this.pivot = pivot;
    this.measure = measure;
    this.rankings = rankings;
    this.references = references;
    List<List<String>> systems = pivot.levels(List.of(Factors.SYSTEM));
    subject =
        (pivot.subject().isEmpty() ? "" : " of " + pivot.subject())
            + (measure.pooled() || systems.size() > 1
                ? ""
                : " on " + ranking(pivot.arms().get(0)).system.label());
  }

  String title() {
    return measure.sentence() + subject + ", by " + Wording.list(pivot.all());
  }

  Exhibit table(String name) {
    List<String> left = Stream.concat(pivot.facets().stream(), pivot.rows().stream()).toList();
    List<List<String>> columns = pivot.levels(pivot.columns());
    List<String> header = new ArrayList<>(left);
    columns.forEach(key -> header.add(key.isEmpty() ? measure.name() : String.join(", ", key)));
    TextTable table = TextTable.of(header.toArray(String[]::new));
    Map<String, List<Arm>> bySystem = Pivot.group(pivot.arms(), this::scale);
    Map<String, Integer> decimals = new HashMap<>();
    Map<String, Arm> leaders = new HashMap<>();
    bySystem.forEach(
        (system, arms) -> {
          decimals.put(system, Interval.decimals(arms.stream().map(Arm::value).toList()));
          arms.stream()
              .filter(arm -> arms.size() > 1 && !arm.unsafe())
              .min(measure.bestFirst())
              .ifPresent(arm -> leaders.put(system, arm));
        });
    Set<List<Integer>> best = new HashSet<>();
    pivot
        .by(pivot.arms(), left)
        .forEach(
            (key, arms) -> {
              List<String> cells = new ArrayList<>(key);
              columns.forEach(column -> cells.add("-"));
              for (Arm arm : arms) {
                int at = left.size() + columns.indexOf(pivot.key(arm, pivot.columns()));
                cells.set(
                    at,
                    measure.show(arm.value(), decimals.getOrDefault(scale(arm), 4))
                        + Wording.flags(arm));
                Arm leader = leaders.get(scale(arm));
                if (leader != null && measure.bestFirst().compare(arm, leader) == 0) {
                  best.add(List.of(table.rows().size(), at));
                }
              }
              table.add(cells.toArray(String[]::new));
            });
    String caption =
        title()
            + ". "
            + measure.method()
            + Wording.flagsExplained(pivot.arms())
            + floors()
            + rivals();
    return new Exhibit(
        name, title(), caption, table, left.size(), String.join(", ", pivot.columns()), best);
  }

  Picture dots(String name) {
    // Two systems' costs have no scale in common, so each system gets its own panels.
    boolean swap =
        pivot.columns().contains(Factors.SYSTEM) || pivot.rows().contains(Factors.SYSTEM);
    List<String> facets =
        swap && !measure.pooled() ? with(Factors.SYSTEM, pivot.facets()) : pivot.facets();
    List<String> colours = without(pivot.columns(), facets);
    List<String> rows = without(pivot.rows(), facets);
    List<Plot.Panel> panels = new ArrayList<>();
    pivot
        .by(pivot.arms(), facets)
        .forEach(
            (facet, arms) -> {
              for (List<List<String>> shown : Plot.parts(pivot.levels(rows), MOST_ROWS)) {
                List<Plot.Trace> traces = new ArrayList<>();
                pivot
                    .by(
                        arms.stream().filter(arm -> shown.contains(pivot.key(arm, rows))).toList(),
                        colours)
                    .forEach(
                        (colour, some) ->
                            traces.add(
                                new Plot.Trace(
                                    String.join(", ", colour),
                                    some.stream()
                                        .map(arm -> arm.at(shown.indexOf(pivot.key(arm, rows))))
                                        .toList())));
                List<String> names = shown.stream().map(key -> String.join(", ", key)).toList();
                for (List<Plot.Trace> part : Plot.parts(traces, Plot.MOST_TRACES)) {
                  panels.add(
                      new Plot.Panel(Pivot.title(facets, facet), names, part, levels(arms.get(0))));
                }
              }
            });
    Plot plot =
        new Plot(
            Plot.Kind.DOTS,
            measure.name(),
            String.join(", ", without(rows, List.of(Factors.AGENT))),
            String.join(", ", colours),
            false,
            panels);
    return new Picture(name, title() + ". " + measure.method() + linesExplained(), plot);
  }

  /** Returns the learning curves, if the arms have any. Each stands in a panel of few. */
  Optional<Picture> curves(String name) {
    List<Arm> learners =
        pivot.arms().stream().filter(arm -> !arm.entries().get(0).curve.isEmpty()).toList();
    if (measure.pooled() || learners.isEmpty()) {
      return Optional.empty();
    }
    List<String> others = without(pivot.all(), List.of(Factors.SYSTEM));
    List<String> colours = without(pivot.columns(), List.of(Factors.SYSTEM));
    List<String> lines =
        colours.isEmpty() ? others.subList(Math.max(0, others.size() - 1), others.size()) : colours;
    List<String> facets = without(pivot.all(), lines);
    List<Plot.Panel> panels = new ArrayList<>();
    pivot
        .by(learners, facets)
        .forEach(
            (facet, arms) -> {
              for (List<Arm> part : Plot.parts(arms, Plot.MOST_TRACES)) {
                List<Plot.Trace> traces =
                    part.stream()
                        .map(
                            arm ->
                                SystemPictures.curve(
                                    ranking(arm),
                                    arm.entries().get(0),
                                    String.join(", ", pivot.key(arm, lines))))
                        .toList();
                panels.add(
                    new Plot.Panel(
                        Pivot.title(facets, facet),
                        List.of(),
                        traces,
                        SystemPictures.floor(ranking(part.get(0)))));
              }
            });
    Ranking first = ranking(learners.get(0));
    Plot plot =
        new Plot(
            Plot.Kind.BANDS,
            "ticks of training",
            (first.trimmed() ? "IQM cost " : "mean cost ") + first.units.costUnit(),
            String.join(", ", lines),
            false,
            panels);
    return Optional.of(
        new Picture(
            name,
            "Learning curves" + subject + ". " + SystemPictures.curvesExplained(first),
            plot));
  }

  /** Returns the lines of the optimum and of the best other agents, on an arm's system. */
  List<Plot.Level> levels(Arm arm) {
    List<Plot.Level> levels =
        new ArrayList<>(measure.pooled() ? List.of() : SystemPictures.floor(ranking(arm)));
    Set<String> agents = new HashSet<>();
    references.stream()
        .filter(other -> scale(other).equals(scale(arm)) && !other.unsafe())
        .sorted(measure.bestFirst())
        .filter(other -> agents.add(pivot.factors().level(other.trial(), Factors.AGENT)))
        .limit(MOST_REFERENCES)
        .forEach(other -> levels.add(new Plot.Level(other.name(), other.value().value())));
    return levels;
  }

  String linesExplained() {
    boolean cut =
        Pivot.group(references, this::scale).values().stream()
            .anyMatch(
                some ->
                    levels(some.get(0)).stream()
                            .filter(
                                it -> some.stream().anyMatch(arm -> arm.name().equals(it.name())))
                            .count()
                        < some.size());
    return cut
        ? " Lines mark only the best of the other agents that are safe, each at its best settings. The tables have all."
        : "";
  }

  private String rivals() {
    if (references.isEmpty()
        || references.size() > MOST_REFERENCES
        || (!measure.pooled() && rankings.size() > 1)) {
      return "";
    }
    int decimals = Interval.decimals(references.stream().map(Arm::value).toList());
    return references.stream()
        .map(arm -> arm.name() + " has " + measure.show(arm.value(), decimals) + Wording.flags(arm))
        .collect(Collectors.joining("; ", " For comparison, ", "."));
  }

  private String floors() {
    List<String> each = new ArrayList<>();
    for (List<Arm> arms : Pivot.group(pivot.arms(), this::scale).values()) {
      Ranking ranking = ranking(arms.get(0));
      if (!measure.pooled() && ranking.optimum.isPresent()) {
        each.add(
            "%s on %s is %s"
                .formatted(ranking.optimumName(), ranking.system.label(), ranking.optimumText()));
      }
    }
    return each.isEmpty() || each.size() > Plot.MOST_TRACES
        ? ""
        : " The " + String.join("; the ", each) + ".";
  }

  /** Arms can be compared if they have the same scale. */
  private String scale(Arm arm) {
    return measure.pooled() ? "" : arm.trial().system();
  }

  private Ranking ranking(Arm arm) {
    return Objects.requireNonNull(rankings.get(arm.trial().system()));
  }

  static List<String> without(List<String> all, List<String> some) {
    return all.stream().filter(it -> !some.contains(it)).toList();
  }

  private static List<String> with(String first, List<String> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).distinct().toList();
  }
}
