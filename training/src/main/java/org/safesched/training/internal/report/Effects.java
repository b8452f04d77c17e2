package org.safesched.training.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.internal.Student;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.TextTable;
import org.safesched.training.Estimate;
import org.safesched.training.internal.plot.Plot;

/**
 * The main effect of each factor of a pivot: how a level changes the value from that of the
 * factor's first level, on average over the pairs of arms that differ in nothing else.
 *
 * <p>The pairs are averaged within each seed first, since arms of one seed met the same jobs. The
 * interval is then Student's over the seeds, or over the systems where scores are pooled.
 */
final class Effects {
  private record Effect(
      String system,
      String agent,
      String factor,
      String level,
      String baseline,
      int pairs,
      @Nullable Interval change) {}

  private final List<Effect> effects = new ArrayList<>();
  private final Measure measure;
  private final Map<String, Ranking> rankings;
  private boolean unsafeLeftOut;

  Effects(List<Pivot> pivots, Measure measure, Map<String, Ranking> rankings) {
    this.measure = measure;
    this.rankings = rankings;
    for (Pivot pivot : pivots) {
      Pivot.group(pivot.arms(), arm -> measure.pooled() ? "" : arm.trial().system())
          .forEach(
              (system, arms) -> {
                for (String factor :
                    PivotViews.without(pivot.all(), List.of(Factors.SYSTEM, Factors.AGENT))) {
                  add(pivot, system, arms, factor);
                }
              });
    }
  }

  boolean isEmpty() {
    return effects.isEmpty();
  }

  private void add(Pivot pivot, String system, List<Arm> arms, String factor) {
    List<String> others = PivotViews.without(pivot.all(), List.of(factor));
    var byLevel = new ArrayList<>(pivot.by(arms, List.of(factor)).entrySet());
    Map<List<String>, List<Arm>> baseline =
        Pivot.group(byLevel.get(0).getValue(), arm -> pivot.key(arm, others));
    for (var level : byLevel.subList(1, byLevel.size())) {
      List<List<Arm>> pairs = new ArrayList<>();
      for (Arm arm : level.getValue()) {
        for (Arm base : baseline.getOrDefault(pivot.key(arm, others), List.of())) {
          unsafeLeftOut |= arm.unsafe() || base.unsafe();
          if (!arm.unsafe() && !base.unsafe()) {
            pairs.add(List.of(arm, base));
          }
        }
      }
      // Only the seeds that every pair has keep the other factors balanced.
      Set<String> shared =
          new LinkedHashSet<>(pairs.isEmpty() ? Set.of() : pairs.get(0).get(0).samples().keySet());
      pairs.forEach(pair -> pair.forEach(arm -> shared.retainAll(arm.samples().keySet())));
      double[] means =
          shared.stream()
              .mapToDouble(
                  key ->
                      pairs.stream()
                          .mapToDouble(
                              pair ->
                                  pair.get(0).samples().getOrDefault(key, 0.0)
                                      - pair.get(1).samples().getOrDefault(key, 0.0))
                          .average()
                          .orElseThrow())
              .toArray();
      effects.add(
          new Effect(
              system,
              pivot.subject(),
              factor,
              level.getKey().get(0),
              byLevel.get(0).getKey().get(0),
              pairs.size(),
              means.length == 0 ? null : change(system, pairs, means)));
    }
  }

  private Interval change(String system, List<List<Arm>> pairs, double[] means) {
    double mean = Arrays.stream(means).average().orElseThrow();
    Ranking ranking = rankings.get(system);
    boolean spread = means.length > 1;
    double across = spread ? Student.ci95(means) : 0;
    if (ranking == null || (spread && !pairs.get(0).get(0).entries().get(0).sharesJobs())) {
      return Interval.of(new Estimate(mean, spread ? across : Double.POSITIVE_INFINITY));
    }
    // The seeds do not show the luck of these jobs. The mean of the pairs' half-widths covers it,
    // however the pairs are correlated.
    double luck =
        pairs.stream()
            .mapToDouble(
                pair -> pair.get(0).entries().get(0).luckAgainst(pair.get(1).entries().get(0)))
            .average()
            .orElseThrow();
    return Interval.of(new Estimate(mean, Math.hypot(across, luck * ranking.units.scale())));
  }

  List<ObjectNode> rows() {
    List<ObjectNode> rows = new ArrayList<>();
    for (Effect it : effects) {
      Ranking ranking = rankings.get(it.system);
      double scale = ranking == null ? 1 : ranking.units.scale();
      ObjectNode row =
          Json.MAPPER.createObjectNode().put("system", it.system).put("agent", it.agent);
      row.put("factor", it.factor).put("level", it.level).put("baseline", it.baseline);
      row.put("measure", measure.pooled() ? "score" : "mean_cost").put("pairs", it.pairs);
      Interval change = it.change;
      row.put("effect", change == null ? null : Double.valueOf(change.value() / scale));
      rows.add(
          row.put(
              "ci95",
              change == null || !change.known()
                  ? null
                  : Double.valueOf((change.high() - change.value()) / scale)));
    }
    return rows;
  }

  Exhibit table() {
    boolean systems = effects.stream().map(Effect::system).distinct().count() > 1;
    boolean agents = effects.stream().map(Effect::agent).distinct().count() > 1;
    TextTable table =
        TextTable.of(
            "system", "agent", "factor", "change", "effect", "pairs", "interval leaves out 0");
    for (Effect it : effects) {
      Interval change = it.change;
      table.add(
          systems ? it.system : "",
          agents ? (it.agent.isEmpty() ? "all" : it.agent) : "",
          it.factor,
          it.baseline + " to " + it.level,
          change == null
              ? "no pair to compare"
              : (change.value() > 0 ? "+" : "")
                  + change.plusMinus(Interval.decimals(List.of(change))),
          Integer.toString(it.pairs),
          change == null || !change.known()
              ? "?"
              : change.low() > 0 || change.high() < 0 ? "yes" : "no");
    }
    return new Exhibit(
        "effects",
        title(),
        caption(),
        table.withoutEmptyColumns(),
        2 + (systems ? 1 : 0) + (agents ? 1 : 0));
  }

  Picture picture() {
    List<Plot.Panel> panels = new ArrayList<>();
    Pivot.group(
            effects.stream().filter(it -> it.change != null).toList(),
            it ->
                it.agent.isEmpty() || it.system.isEmpty()
                    ? it.agent + it.system
                    : it.agent + " on " + it.system)
        .forEach(
            (title, all) -> {
              for (List<Effect> some : Plot.parts(all, 30)) {
                List<Plot.Mark> marks =
                    IntStream.range(0, some.size())
                        .mapToObj(i -> Objects.requireNonNull(some.get(i).change).at(i, false))
                        .toList();
                List<String> names =
                    some.stream()
                        .map(it -> "%s: %s to %s".formatted(it.factor, it.baseline, it.level))
                        .toList();
                panels.add(
                    new Plot.Panel(
                        title,
                        names,
                        List.of(new Plot.Trace("", marks)),
                        List.of(new Plot.Level("no effect", 0))));
              }
            });
    return new Picture(
        "effects",
        caption(),
        new Plot(Plot.Kind.DOTS, "effect on " + measure.name(), "", "", false, panels));
  }

  private String title() {
    return "Effect of each factor on the " + measure.name();
  }

  private String caption() {
    return title()
        + ". An effect is the mean difference within the pairs of agents that differ in that factor alone, and a "
        + (measure.pooled()
            ? "positive one is a gain. Its 95% interval is over the systems"
            : "negative one is a saving. Its 95% interval is from runs that are paired by seed")
        + ", and is not corrected for multiple comparisons."
        + (unsafeLeftOut ? " Pairs with an unsafe agent are left out." : "");
  }
}
