package org.safesched.training.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safesched.shields.ShieldKind;
import org.safesched.training.Estimate;
import org.safesched.training.experiment.Outcome;
import org.safesched.training.experiment.Trial;

/** One agent under one shield on one system: its runs, and its place among the others. */
final class Entry {
  /** In the order of the ranking. */
  enum Safety {
    /** Shielded, or on a system with no hard task. */
    SAFE,
    /** It missed no hard deadline in these runs, but nothing keeps it from doing so. */
    UNSHIELDED,
    UNSAFE
  }

  final List<Run> runs;
  final Trial first;
  final Estimate cost;
  final Safety safety;

  /** The label, with the shield where the system's entries have several. */
  final String name;

  /** The cost with the luck of a short run taken out. */
  Estimate adjusted;

  /** Equal for a tie; 0 for an unsafe agent. */
  int rank;

  boolean tied;

  /** Its cost less the leader's on the same jobs; null for the leader, or with no shared seed. */
  @Nullable Estimate behind;

  Entry(List<Run> runs, boolean hardTasks, boolean nameShield, AcrossSeeds seeds) {
    this.runs = runs;
    first = runs.get(0).trial();
    name = first.label() + (nameShield ? " / " + first.shield() : "");
    cost = seeds.combine(outcomes().map(it -> new Estimate(it.meanCost(), it.ci95())).toList());
    adjusted = cost;
    boolean exposed = hardTasks && ShieldKind.named(first.shield()) == ShieldKind.NONE;
    safety = hardMisses() > 0 ? Safety.UNSAFE : (exposed ? Safety.UNSHIELDED : Safety.SAFE);
  }

  Stream<Outcome> outcomes() {
    return runs.stream().map(Run::outcome);
  }

  long hardMisses() {
    return outcomes().mapToLong(Outcome::hardMisses).sum();
  }

  long trainingHardMisses() {
    return outcomes().mapToLong(outcome -> outcome.training().hardMisses()).sum();
  }

  double secondsPerDecision() {
    return outcomes().mapToDouble(Outcome::secondsPerDecision).average().orElseThrow();
  }

  /** Returns how often a task misses, per tick. */
  double missRate(int task) {
    return outcomes()
        .mapToDouble(it -> (double) it.misses().get(task) / (double) it.ticks())
        .average()
        .orElseThrow();
  }

  /** Returns this cost less another's, seed by seed on the ticks that both ran. */
  Optional<Estimate> minus(Entry other, AcrossSeeds seeds) {
    Map<Long, Outcome> theirs = new HashMap<>();
    other.runs.forEach(run -> theirs.put(run.trial().seed(), run.outcome()));
    List<Estimate> differences = new ArrayList<>();
    for (Run run : runs) {
      Outcome twin = theirs.get(run.trial().seed());
      if (twin != null) {
        differences.add(run.outcome().costs().minus(twin.costs()));
      }
    }
    return differences.isEmpty() ? Optional.empty() : Optional.of(seeds.combine(differences));
  }

  /** Returns the cost at each length of training that every seed reported. */
  NavigableMap<Long, Estimate> curve(AcrossSeeds seeds) {
    NavigableMap<Long, List<Double>> costs = new TreeMap<>();
    outcomes()
        .flatMap(outcome -> outcome.training().curve().stream())
        .forEach(p -> costs.computeIfAbsent(p.steps(), k -> new ArrayList<>()).add(p.meanCost()));
    costs.values().removeIf(sample -> sample.size() < runs.size());
    NavigableMap<Long, Estimate> curve = new TreeMap<>();
    if (!costs.isEmpty()) {
      double[][] samples =
          costs.values().stream()
              .map(sample -> sample.stream().mapToDouble(x -> x).toArray())
              .toArray(double[][]::new);
      var estimates = seeds.of(samples).iterator();
      costs.keySet().forEach(steps -> curve.put(steps, estimates.next()));
    }
    return curve;
  }
}
