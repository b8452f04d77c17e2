package org.safesched.training.internal.suite;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.TextTable;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.experiment.Outcome;
import org.safesched.training.internal.experiment.ResultFolder;
import org.safesched.training.internal.experiment.Trial;

/**
 * Scores the agents of a benchmark's folder. An agent's ratio on a system is its cost over that of
 * {@code density}, from their paired difference, and its score is the mean of its ratios.
 */
public final class Scoreboard {
  /** The agent whose cost is 1. */
  public static final String REFERENCE = "density";

  /** The agent that gaps are taken to, on the small systems. */
  public static final String OPTIMAL = "optimal";

  private record Row(Family family, String system, String agent, Outcome outcome, Estimate ratio) {}

  private final List<Row> rows = new ArrayList<>();
  private final Map<String, Family> families;
  private final List<String> agents;

  /** Reads the finished trials of some agents, on the systems of the given names. */
  public Scoreboard(ResultFolder folder, Map<String, Family> families, List<String> agents) {
    this.families = families;
    Map<String, Outcome> references = new HashMap<>();
    List<Trial> trials = folder.experiment().trials();
    for (Trial trial : trials) {
      if (trial.label().equals(REFERENCE)) {
        folder.outcome(trial).ifPresent(outcome -> references.put(trial.system(), outcome));
      }
    }
    for (Trial trial : trials) {
      Outcome base = references.get(trial.system());
      Family family = families.get(trial.system());
      Optional<Outcome> outcome = folder.outcome(trial);
      if (base != null && family != null && outcome.isPresent()) {
        Estimate more = outcome.get().costs().minus(base.costs());
        rows.add(
            new Row(
                family,
                trial.system(),
                trial.label(),
                outcome.get(),
                new Estimate(1 + more.mean() / base.meanCost(), more.ci95() / base.meanCost())));
      }
    }
    this.agents =
        agents.stream()
            .sorted(
                Comparator.comparingDouble(
                    agent -> score(agent).map(Estimate::mean).orElse(Double.MAX_VALUE)))
            .toList();
  }

  /** Returns an agent's score, if it has a result on every system. */
  public Optional<Estimate> score(String agent) {
    return mean(of(agent), families.size());
  }

  private Optional<Estimate> score(String agent, Family family) {
    return mean(
        of(agent).stream().filter(row -> row.family == family).toList(),
        families.values().stream().filter(family::equals).count());
  }

  /** The systems' runs are independent, so their variances add. */
  private static Optional<Estimate> mean(List<Row> some, long expected) {
    double sum = some.stream().mapToDouble(row -> row.ratio.mean()).sum();
    double squares = some.stream().mapToDouble(row -> Math.pow(row.ratio.ci95(), 2)).sum();
    return some.size() < expected
        ? Optional.empty()
        : Optional.of(new Estimate(sum / some.size(), Math.sqrt(squares) / some.size()));
  }

  private List<Row> of(String agent) {
    return rows.stream().filter(row -> row.agent.equals(agent)).toList();
  }

  /** Counts the systems on which every other agent that was asked for costs more. */
  private long wins(String agent) {
    return of(agent).stream()
        .filter(
            own ->
                rows.stream()
                    .noneMatch(
                        other ->
                            other.system.equals(own.system)
                                && !other.agent.equals(agent)
                                && agents.contains(other.agent)
                                && other.ratio.mean() <= own.ratio.mean()))
        .count();
  }

  /** Returns the median, over the small systems, of the share by which it exceeds the optimum. */
  private Optional<Double> gap(String agent) {
    Map<String, Double> least =
        of(OPTIMAL).stream().collect(Collectors.toMap(Row::system, row -> row.ratio.mean()));
    double[] gaps =
        of(agent).stream()
            .filter(row -> row.family == Family.SMALL && least.containsKey(row.system))
            .mapToDouble(row -> row.ratio.mean() / least.getOrDefault(row.system, 1.0) - 1)
            .toArray();
    return gaps.length == 0 ? Optional.empty() : Optional.of(new Median().evaluate(gaps));
  }

  /** Returns the hard misses of an agent. */
  public long hardMisses(String agent) {
    return of(agent).stream().mapToLong(row -> row.outcome.hardMisses()).sum();
  }

  private long interventions(String agent) {
    return of(agent).stream().mapToLong(row -> row.outcome.interventions()).sum();
  }

  private List<Family> shown() {
    return families.values().stream().distinct().sorted().toList();
  }

  /** Returns one row for each agent, the best first. */
  public TextTable table() {
    List<String> header = new ArrayList<>(List.of("agent", "score"));
    shown().forEach(family -> header.add(family.id()));
    header.addAll(List.of("best on", "median gap", "hard misses", "shield interventions"));
    TextTable table = TextTable.of(header.toArray(String[]::new));
    for (String agent : agents) {
      List<String> cells =
          new ArrayList<>(
              List.of(
                  agent,
                  agent.equals(REFERENCE)
                      ? "1"
                      : score(agent).map(Figures::interval).orElse("incomplete")));
      shown()
          .forEach(
              family ->
                  cells.add(
                      score(agent, family)
                          .map(score -> Figures.fixed(score.mean(), 3))
                          .orElse("")));
      cells.addAll(
          List.of(
              wins(agent) + " of " + families.size(),
              gap(agent).map(gap -> Figures.fixed(100 * gap, 1) + "%").orElse(""),
              Figures.count(hardMisses(agent)),
              Figures.count(interventions(agent))));
      table.add(cells.toArray(String[]::new));
    }
    return table;
  }

  /** Returns the scores, and each result behind them. */
  public ObjectNode json() {
    ObjectNode json =
        Json.MAPPER
            .createObjectNode()
            .put("suite_version", Family.VERSION)
            .put("systems", families.size());
    ArrayNode scores = json.putArray("scores");
    for (String agent : agents) {
      ObjectNode item = put(scores.addObject().put("agent", agent), "score", score(agent));
      item.put("best_on", wins(agent))
          .put("median_gap", gap(agent).orElse(null))
          .put("hard_misses", hardMisses(agent))
          .put("interventions", interventions(agent));
      ObjectNode byFamily = item.putObject("families");
      shown()
          .forEach(
              family ->
                  byFamily.put(family.id(), score(agent, family).map(Estimate::mean).orElse(null)));
    }
    ArrayNode results = json.putArray("results");
    for (Row row : rows) {
      ObjectNode item =
          results
              .addObject()
              .put("family", row.family.id())
              .put("system", row.system)
              .put("agent", row.agent);
      put(item, "ratio", Optional.of(row.ratio))
          .put("mean_cost", row.outcome.meanCost())
          .put("ticks", row.outcome.ticks())
          .put("hard_misses", row.outcome.hardMisses())
          .put("interventions", row.outcome.interventions());
    }
    return json;
  }

  private static ObjectNode put(ObjectNode json, String name, Optional<Estimate> value) {
    return json.put(name, value.map(Estimate::mean).orElse(null))
        .put(name + "_ci95", value.map(Estimate::ci95).filter(Double::isFinite).orElse(null));
  }
}
