package org.safesched.training.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.TextTable;
import org.safesched.training.internal.experiment.Floor;
import org.safesched.training.internal.experiment.Trial;
import org.safesched.training.internal.plot.Plot;

/**
 * Scores the agents over all systems. A run's normalised score is 0 if every soft job misses, and 1
 * at the least cost known: the optimum or the bound, or else that of the cheapest safe agent.
 */
final class AcrossSystems {
  private static final int THRESHOLDS = 60;

  /** With at most so many agents every two are compared, and else the best with each other. */
  private static final int MOST_FOR_ALL_PAIRS = 6;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared or changed.
  private record Scored(Arm arm, double[][] scores, List<Interval> aggregates) {}

  private record Duel(Arm one, Arm other, Interval chance) {}

  final List<String> notes = new ArrayList<>();

  private final List<Ranking> systems;
  private final List<Scored> inOrder = new ArrayList<>();
  private final List<Scored> ranked;
  private final List<Duel> duels = new ArrayList<>();
  private final Map<Integer, StratifiedBootstrap> bootstraps = new HashMap<>();
  private final List<ObjectNode> runRows = new ArrayList<>();
  private final Map<String, List<Interval>> profiles = new LinkedHashMap<>();
  private final double[] thresholds;
  private boolean resample = true;

  /** Takes the rankings' entries in the order of the experiment. */
  AcrossSystems(List<Ranking> rankings, List<Entry> entries, Factors factors) {
    systems = rankings.stream().filter(it -> worst(it) - least(it) > 1e-9 * worst(it)).toList();
    note(
        rankings.stream().filter(it -> !systems.contains(it)).map(it -> it.system.name()).toList(),
        "The scores leave out the systems on which no agent can save any cost: ");
    Set<String> names = systems.stream().map(it -> it.system.name()).collect(Collectors.toSet());
    List<String> partial = new ArrayList<>();
    for (List<Entry> own :
        Pivot.group(
                entries.stream().filter(it -> names.contains(it.first.system())).toList(),
                it -> List.of(it.first.label(), it.first.shield()))
            .values()) {
      if (own.size() == systems.size()) {
        inOrder.add(score(own, factors));
      } else {
        partial.add(own.get(0).name);
      }
    }
    note(partial, "The scores leave out the agents that have no result on some systems: ");
    ranked =
        inOrder.stream()
            .sorted(
                Comparator.<Scored, Entry.Safety>comparing(it -> it.arm.safety())
                    .thenComparingDouble(it -> -it.aggregates.get(1).value()))
            .toList();
    for (int i = 0; i < (ranked.size() <= MOST_FOR_ALL_PAIRS ? ranked.size() : 1); i++) {
      Scored one = ranked.get(i);
      for (Scored other : ranked.subList(i + 1, ranked.size())) {
        duels.add(
            new Duel(
                one.arm,
                other.arm,
                bootstrap(one.scores)
                    .improvement(one.scores, other.scores, bootstrap(other.scores))));
      }
    }
    var range =
        inOrder.stream()
            .flatMap(it -> Arrays.stream(it.scores))
            .flatMapToDouble(Arrays::stream)
            .summaryStatistics();
    double span = Math.max(1e-6, range.getMax() - range.getMin());
    thresholds =
        IntStream.rangeClosed(-1, THRESHOLDS)
            .mapToDouble(k -> range.getMin() + span * k / THRESHOLDS)
            .toArray();
    ranked.forEach(
        it -> profiles.put(marked(it.arm), bootstrap(it.scores).profile(it.scores, thresholds)));
  }

  /** Returns whether there is anything to compare. */
  boolean exists() {
    return systems.size() > 1 && !inOrder.isEmpty();
  }

  /** Returns the agents with their mean scores, in the order of the experiment. */
  List<Arm> arms() {
    return inOrder.stream().map(Scored::arm).toList();
  }

  Measure measure() {
    long floors = systems.stream().filter(it -> it.optimum.isPresent()).count();
    String top =
        floors == systems.size()
            ? "the system's optimum or lower bound"
            : floors == 0
                ? "the cost of the system's cheapest safe agent"
                : "the system's optimum or lower bound, or where there is none at the cost of its cheapest safe agent";
    var runs = inOrder.stream().mapToInt(it -> it.scores[0].length).summaryStatistics();
    String seeds =
        runs.getMin() == runs.getMax()
            ? "" + runs.getMax()
            : runs.getMin() + " to " + runs.getMax();
    String method =
        "A score is 0 if every soft job misses and 1 at %s, so higher is better. There are %s systems with %s seed%s each."
            .formatted(top, systems.size(), seeds, runs.getMax() == 1 ? "" : "s");
    if (resample) {
      method +=
          runs.getMax() == 1
              ? " Intervals are 95%, from a bootstrap over the systems."
              : " Intervals are 95%%, from a bootstrap of the seeds that is stratified by system%s."
                  .formatted(
                      runs.getMin() == 1 ? ", or over the systems for an agent with one seed" : "");
      method +=
          runs.getMax() > 1 && runs.getMin() < 5 ? " With so few seeds they are too narrow." : "";
    }
    return new Measure("mean normalised score", true, method);
  }

  List<Exhibit> tables() {
    TextTable scores = TextTable.of("agent", "median", "IQM", "mean", "optimality gap");
    int decimals =
        Math.min(5, Interval.decimals(ranked.stream().map(it -> it.aggregates.get(1)).toList()));
    for (Scored it : ranked) {
      scores.add(
          Stream.concat(
                  Stream.of(it.arm.name() + Wording.flags(it.arm)),
                  it.aggregates.stream().map(value -> value.bracketed(decimals)))
              .toArray(String[]::new));
    }
    List<Exhibit> tables = new ArrayList<>();
    tables.add(
        new Exhibit(
            "scores",
            "Normalised scores over " + systems.size() + " systems",
            scoresCaption() + Wording.flagsExplained(arms()),
            scores,
            1));
    TextTable chances = TextTable.of("agent", "against", "probability of improvement");
    duels.forEach(it -> chances.add(marked(it.one), marked(it.other), it.chance.bracketed(2)));
    if (!duels.isEmpty()) {
      tables.add(
          new Exhibit("improvement", "Probability of improvement", duelsCaption(), chances, 2));
    }
    return tables;
  }

  List<Picture> pictures() {
    List<Plot.Panel> scores = new ArrayList<>();
    for (List<Scored> part : Plot.parts(ranked, 40)) {
      for (int k = 0; k < 3; k++) {
        int measure = k;
        List<Plot.Mark> marks =
            IntStream.range(0, part.size())
                .mapToObj(i -> part.get(i).aggregates.get(measure).at(i, part.get(i).arm.unsafe()))
                .toList();
        scores.add(
            new Plot.Panel(
                List.of("median", "IQM", "mean").get(k),
                part.stream().map(it -> it.arm.name()).toList(),
                List.of(new Plot.Trace("", marks)),
                List.of()));
      }
    }
    List<Plot.Trace> lines = new ArrayList<>();
    profiles.forEach(
        (name, shares) ->
            lines.add(
                new Plot.Trace(
                    name,
                    IntStream.range(0, thresholds.length)
                        .mapToObj(k -> shares.get(k).at(thresholds[k], false))
                        .toList())));
    List<Plot.Panel> chances = new ArrayList<>();
    for (List<Duel> part : Plot.parts(duels, 40)) {
      boolean one = duels.stream().map(it -> it.one.name()).distinct().count() == 1;
      List<Plot.Mark> marks =
          IntStream.range(0, part.size())
              .mapToObj(
                  i ->
                      part.get(i)
                          .chance
                          .at(i, part.get(i).one.unsafe() || part.get(i).other.unsafe()))
              .toList();
      List<String> names =
          part.stream()
              .map(it -> (one ? "" : it.one.name() + " ") + "against " + it.other.name())
              .toList();
      chances.add(
          new Plot.Panel(
              one ? part.get(0).one.name() : "",
              names,
              List.of(new Plot.Trace("", marks)),
              List.of(new Plot.Level("even odds", 0.5))));
    }
    List<Picture> pictures = new ArrayList<>();
    pictures.add(
        new Picture(
            "scores",
            scoresCaption(),
            new Plot(Plot.Kind.DOTS, "normalised score", "", "", false, scores)));
    pictures.add(
        new Picture(
            "profiles",
            "Performance profiles: the share of all runs that score above a threshold. "
                + measure().method(),
            new Plot(
                Plot.Kind.BANDS,
                "normalised score",
                "share of runs above it",
                "",
                false,
                Plot.parts(lines, Plot.MOST_TRACES).stream()
                    .map(part -> new Plot.Panel("", List.of(), part, List.of()))
                    .toList())));
    pictures.add(
        new Picture(
            "improvement",
            duelsCaption(),
            new Plot(Plot.Kind.DOTS, "probability of improvement", "", "", false, chances)));
    return pictures;
  }

  /** Returns tidy rows by the names of their files. */
  Map<String, List<ObjectNode>> sheets() {
    List<ObjectNode> scores = new ArrayList<>();
    List<ObjectNode> shares = new ArrayList<>();
    for (Scored it : ranked) {
      ObjectNode row = row(it.arm.trial()).put("safety", Names.canonical(it.arm.safety().name()));
      IntStream.range(0, it.aggregates.size())
          .forEach(k -> it.aggregates.get(k).put(row, StratifiedBootstrap.AGGREGATES.get(k)));
      scores.add(row);
      List<Interval> profile = profiles.getOrDefault(marked(it.arm), List.of());
      IntStream.range(0, profile.size())
          .forEach(
              k ->
                  shares.add(
                      profile
                          .get(k)
                          .put(row(it.arm.trial()).put("threshold", thresholds[k]), "share")));
    }
    List<ObjectNode> chances =
        duels.stream()
            .map(
                it ->
                    it.chance.put(
                        row(it.one.trial())
                            .put("against", it.other.trial().label())
                            .put("against_shield", it.other.trial().shield()),
                        "probability"))
            .toList();
    return Map.of(
        "scores", scores, "run-scores", runRows, "profiles", shares, "improvement", chances);
  }

  private Scored score(List<Entry> own, Factors factors) {
    // An experiment that is under way has more seeds on some systems than on others.
    int runs = own.stream().mapToInt(it -> it.runs.size()).min().orElseThrow();
    double[][] scores = new double[own.size()][];
    Map<String, Double> means = new LinkedHashMap<>();
    for (int s = 0; s < own.size(); s++) {
      double worst = worst(systems.get(s));
      double range = worst - least(systems.get(s));
      var costs = List.copyOf(own.get(s).costsBySeed().entrySet()).subList(0, runs);
      scores[s] = costs.stream().mapToDouble(it -> (worst - it.getValue()) / range).toArray();
      means.put(own.get(s).first.system(), Arrays.stream(scores[s]).average().orElseThrow());
      for (int r = 0; r < runs; r++) {
        runRows.add(
            row(own.get(s).first)
                .put("system", own.get(s).first.system())
                .put("seed", costs.get(r).getKey())
                .put("score", scores[s][r]));
      }
    }
    List<Interval> aggregates = bootstrap(scores).aggregates(scores);
    return new Scored(
        new Arm(own, own.get(0).brief(factors), aggregates.get(2), means), scores, aggregates);
  }

  private StratifiedBootstrap bootstrap(double[][] scores) {
    try {
      return bootstraps.computeIfAbsent(
          scores[0].length, runs -> new StratifiedBootstrap(scores.length, runs, resample));
    } catch (LinkageError e) {
      resample = false;
      notes.add(
          "The scores have no intervals, since ND4J did not load. Put org.nd4j:nd4j-native on the class path.");
      return bootstrap(scores);
    }
  }

  private String scoresCaption() {
    return "Normalised scores. The median is that of the systems' means, IQM is the interquartile mean of all runs, and the optimality gap is the mean shortfall from 1. "
        + measure().method();
  }

  private String duelsCaption() {
    return "The probability that a run of one agent costs less than a run of the other, on a system drawn at random. A tie counts half. It says how often, not by how much. "
        + measure().method();
  }

  private void note(List<String> names, String start) {
    if (!names.isEmpty()) {
      notes.add(
          start
              + String.join(", ", names.subList(0, Math.min(10, names.size())))
              + (names.size() > 10 ? " and " + (names.size() - 10) + " more." : "."));
    }
  }

  private static ObjectNode row(Trial trial) {
    return Json.MAPPER
        .createObjectNode()
        .put("agent", trial.agent())
        .put("label", trial.label())
        .put("shield", trial.shield());
  }

  private static String marked(Arm arm) {
    return (arm.unsafe() ? "UNSAFE " : "") + arm.name();
  }

  private static double worst(Ranking ranking) {
    return ranking.system.tasks().stream()
        .mapToDouble(task -> task.cost() / task.interarrival().mean())
        .sum();
  }

  private static double least(Ranking ranking) {
    return ranking
        .optimum
        .map(Floor::value)
        .orElseGet(
            () ->
                ranking.entries.stream()
                    .filter(it -> it.safety == ranking.leader.safety)
                    .mapToDouble(it -> it.comparableMean().mean())
                    .min()
                    .orElseThrow());
  }
}
