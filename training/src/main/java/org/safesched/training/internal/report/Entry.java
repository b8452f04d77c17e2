package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldKind;
import org.safesched.training.Estimate;
import org.safesched.training.internal.experiment.Outcome;
import org.safesched.training.internal.experiment.TaskFigures;
import org.safesched.training.internal.experiment.Trial;

/** One agent under one shield on one system: its runs, and its place among the others. */
final class Entry {
  /** In the order of the ranking. */
  enum Safety {
    /** Shielded, or on a system with no hard task. */
    SAFE,
    /** Shielded, but on a system that may differ from its source in ways that bear on timing. */
    UNPROVEN,
    /** It missed no hard deadline in these runs, but nothing keeps it from doing so. */
    UNSHIELDED,
    UNSAFE
  }

  /** Exact costs that differ by less than this share are equal. */
  private static final double ROUNDING = 1e-6;

  final List<Run> runs;
  final Trial first;

  /** The interquartile mean over the seeds, which under four seeds is their mean. */
  final Estimate cost;

  /** The arithmetic mean over the seeds, in which a seed that went badly counts in full. */
  final Estimate mean;

  final Safety safety;

  /** The learning curve over all seeds, by steps of training. */
  final NavigableMap<Long, Estimate> curve;

  /** The arithmetic mean of the seeds' curves, at the same steps. */
  final NavigableMap<Long, Double> meanCurve = new TreeMap<>();

  /** The label, with the shield where the system's entries have several. */
  final String name;

  /** The cost with the luck of a short run taken out. */
  Estimate adjusted;

  /** Equal for a tie; 0 for an unsafe agent. */
  int rank;

  boolean tied;

  /** Whether it shares its rank only because the runs were too short for an interval. */
  boolean undecided;

  /** Its cost less the leader's on the same jobs; null for the leader, or with no shared seed. */
  @Nullable Estimate behind;

  Entry(
      List<Run> runs, boolean hardTasks, boolean withheld, boolean nameShield, AcrossSeeds seeds) {
    this.runs = runs;
    first = runs.get(0).trial();
    name = first.label() + (nameShield ? " / " + first.shield() : "");
    List<Estimate> each = outcomes().map(it -> new Estimate(it.meanCost(), it.ci95())).toList();
    cost = withSharedLuck(seeds.combine(each), each);
    mean = withSharedLuck(AcrossSeeds.mean(each), each);
    adjusted = cost;
    curve = curve(seeds);
    if (outcomes().anyMatch(Outcome::unsafe)) {
      safety = Safety.UNSAFE;
    } else if (hardTasks && first.shield().equals(ShieldKind.NONE.toString())) {
      safety = Safety.UNSHIELDED;
    } else {
      safety = withheld ? Safety.UNPROVEN : Safety.SAFE;
    }
  }

  /** Returns the ticks of its first run, which are fewer than planned if it was cut short. */
  long ticks() {
    return runs.get(0).outcome().ticks();
  }

  /** Returns what each task met over all seeds; nothing for runs that the first release stored. */
  List<TaskFigures> tasks() {
    return outcomes().anyMatch(it -> it.tasks().isEmpty())
        ? List.of()
        : IntStream.range(0, runs.get(0).outcome().tasks().size())
            .mapToObj(
                i ->
                    outcomes().map(it -> it.tasks().get(i)).reduce(TaskFigures::plus).orElseThrow())
            .toList();
  }

  Stream<Outcome> outcomes() {
    return runs.stream().map(Run::outcome);
  }

  long hardMisses() {
    return outcomes().mapToLong(Outcome::hardMisses).sum();
  }

  /** Returns whether {@link #cost} leaves out the cheapest and the dearest seeds. */
  boolean trimmed() {
    return AcrossSeeds.trims(runs.size());
  }

  /** Returns the ticks in which the shield played another action than the agent chose. */
  long interventions() {
    return outcomes().mapToLong(Outcome::interventions).sum();
  }

  double interventionShare() {
    return (double) interventions() / runs.stream().mapToDouble(Run::ticks).sum();
  }

  /** Returns the name, without the names of the settings whose values speak for themselves. */
  String brief(Factors factors) {
    return factors.brief(first) + name.substring(first.label().length());
  }

  /** Returns each seed's cost, with the luck of a short run taken out as in {@link #adjusted}. */
  Map<Long, Double> costsBySeed() {
    Map<Long, Double> costs = new LinkedHashMap<>();
    runs.forEach(
        run ->
            costs.put(
                run.trial().seed(), run.outcome().meanCost() + adjusted.mean() - cost.mean()));
    return costs;
  }

  /** Returns the mean of {@link #costsBySeed}. */
  Estimate comparableMean() {
    return adjusted.equals(cost)
        ? mean
        : new Estimate(mean.mean() + adjusted.mean() - cost.mean(), adjusted.ci95());
  }

  /**
   * Returns whether its seeds all met the same jobs, so that their spread hides those jobs' luck.
   */
  boolean sharesJobs() {
    return !first.evaluationSeed().isEmpty();
  }

  /** Returns whether every seed's cost is the true one. */
  boolean exact() {
    return outcomes().allMatch(Outcome::exact);
  }

  /** Returns how many evaluations there were, over all seeds. */
  int evaluations() {
    return runs.stream().mapToInt(Run::evaluations).sum();
  }

  /** Luck that all seeds share does not average out, so it is added to their spread. */
  private Estimate withSharedLuck(Estimate across, List<Estimate> each) {
    double luck = each.stream().mapToDouble(Estimate::ci95).average().orElseThrow();
    return sharesJobs() && each.size() > 1
        ? new Estimate(across.mean(), Math.hypot(across.ci95(), luck))
        : across;
  }

  /**
   * Returns the half-width that the luck of the jobs gives one seed's difference from another
   * entry.
   */
  double luckAgainst(Entry other) {
    return differences(other).stream()
        .mapToDouble(Estimate::ci95)
        .average()
        .orElse(Double.POSITIVE_INFINITY);
  }

  long trainingHardMisses() {
    return outcomes().mapToLong(outcome -> outcome.training().hardMisses()).sum();
  }

  double secondsPerDecision() {
    return outcomes().mapToDouble(Outcome::secondsPerDecision).average().orElseThrow();
  }

  /** Returns what a task's misses cost per tick, in the simulated runs of all seeds. */
  double cost(TaskSystem system, int task) {
    double misses = (double) outcomes().mapToLong(it -> it.misses().get(task)).sum();
    return system.task(task).cost() * misses / runs.stream().mapToDouble(Run::ticks).sum();
  }

  /** Returns the share of a task's jobs that miss. Where jobs were not counted, it expects them. */
  double missShare(TaskSystem system, int task) {
    double period = system.task(task).interarrival().mean();
    double jobs =
        outcomes()
            .mapToDouble(
                it ->
                    it.tasks().isEmpty()
                        ? (double) it.ticks() / period
                        : (double) it.tasks().get(task).jobs())
            .sum();
    return Math.min(
        1, (double) outcomes().mapToLong(it -> it.misses().get(task)).sum() / Math.max(1, jobs));
  }

  /** Returns this cost less another's, seed by seed on the ticks that both ran. */
  Optional<Estimate> minus(Entry other, AcrossSeeds seeds) {
    List<Estimate> differences = differences(other);
    return differences.isEmpty()
        ? Optional.empty()
        : Optional.of(withSharedLuck(seeds.combine(differences), differences));
  }

  private static Estimate difference(Outcome one, Outcome other) {
    if (!one.exact() || !other.exact()) {
      return one.costs().minus(other.costs());
    }
    double difference = one.meanCost() - other.meanCost();
    return new Estimate(
        Math.abs(difference) > ROUNDING * Math.max(one.meanCost(), other.meanCost())
            ? difference
            : 0,
        0);
  }

  private List<Estimate> differences(Entry other) {
    Map<Long, Outcome> theirs = new HashMap<>();
    other.runs.forEach(run -> theirs.put(run.trial().seed(), run.outcome()));
    List<Estimate> differences = new ArrayList<>();
    for (Run run : runs) {
      Outcome twin = theirs.get(run.trial().seed());
      if (twin != null) {
        differences.add(difference(run.outcome(), twin));
      }
    }
    return differences;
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
      for (int i = 0; i < samples.length; i++) {
        long steps = curves.get(0).get(i).steps();
        band.put(steps, estimates.next());
        meanCurve.put(steps, Arrays.stream(samples[i]).average().orElseThrow());
      }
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
