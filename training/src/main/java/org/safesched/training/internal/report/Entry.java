package org.safesched.training.internal.report;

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
import org.safesched.training.internal.experiment.Outcome;
import org.safesched.training.internal.experiment.Trial;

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

  /** The learning curve over all seeds, by steps of training. */
  final NavigableMap<Long, Estimate> curve;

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
    curve = curve(seeds);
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

  /** Seeds report at slightly different steps, so each curve is read at those of the first. */
  private NavigableMap<Long, Estimate> curve(AcrossSeeds seeds) {
    var curves = outcomes().map(outcome -> outcome.training().curve()).toList();
    NavigableMap<Long, Estimate> band = new TreeMap<>();
    if (curves.stream().noneMatch(List::isEmpty)) {
      double[][] samples =
          curves.get(0).stream()
              .map(at -> curves.stream().mapToDouble(one -> costAt(one, at.steps())).toArray())
              .toArray(double[][]::new);
      var estimates = seeds.of(samples).iterator();
      curves.get(0).forEach(at -> band.put(at.steps(), estimates.next()));
    }
    return band;
  }

  private static double costAt(List<Outcome.Point> points, long steps) {
    Outcome.Point before = points.get(0);
    for (Outcome.Point after : points) {
      if (after.steps() >= steps && steps > before.steps()) {
        double share =
            (double) (steps - before.steps()) / (double) (after.steps() - before.steps());
        return before.meanCost() + share * (after.meanCost() - before.meanCost());
      }
      before = after.steps() < steps ? after : before;
    }
    return before.meanCost();
  }
}
