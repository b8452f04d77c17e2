package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.importers.internal.verdict.Assessment;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.ShortRuns;
import org.safesched.training.internal.Units;
import org.safesched.training.internal.experiment.Floor;
import org.safesched.training.internal.experiment.Trial;

/**
 * The agents of one system, best first. Safety comes before cost.
 *
 * <p>A slow agent sees only a prefix of the jobs, which may be an easy one. So it is placed by its
 * paired difference from the best agent that ran longest, and never by its bare mean.
 */
final class Ranking {
  /** Below this share of what idling costs, an optimum counts as 0, and a gap is no share of it. */
  private static final double NEGLIGIBLE = 2.5e-4;

  /** A run counts as long if the longest is at most so many times its length. */
  private static final int LONG_SHARE = 16;

  /** An exact cost counts as a run of so many ticks. */
  private static final double ENDLESS = 1e18;

  final TaskSystem system;
  final List<Entry> entries = new ArrayList<>();
  final Optional<Floor> optimum;
  final Units units;

  /** Why neither an optimum nor a bound was found. */
  final Optional<String> noOptimum;

  /** Whether the system may differ from its source so much that nothing may be called safe. */
  final boolean withheld;

  /** Of the agents in first place, the one that ran longest; the others are measured against it. */
  final Entry leader;

  private final AcrossSeeds seeds;
  private @Nullable List<String> starvation;
  private @Nullable String schedulability;

  Ranking(TaskSystem system, List<Run> runs, Optional<Floor> optimum, AcrossSeeds seeds) {
    this.system = system;
    this.optimum = optimum.filter(best -> best.refusal().isEmpty());
    noOptimum = optimum.map(Floor::refusal).filter(why -> !why.isEmpty());
    units = Units.of(system);
    withheld = !system.caveats().isEmpty() && Assessment.of(system).withheld();
    this.seeds = seeds;
    Map<List<String>, List<Run>> groups = new LinkedHashMap<>();
    for (Run run : runs) {
      var key = List.of(run.trial().label(), run.trial().shield());
      groups.computeIfAbsent(key, k -> new ArrayList<>()).add(run);
    }
    boolean shields =
        runs.stream()
                .map(Run::trial)
                .filter(it -> !it.current())
                .map(Trial::shield)
                .distinct()
                .count()
            > 1;
    boolean hard = system.structure().tasks().stream().anyMatch(TaskStructure::critical);
    groups.values().forEach(group -> entries.add(new Entry(group, hard, withheld, shields, seeds)));
    order();
    leader = assignRanks();
    for (Entry entry : entries) {
      entry.behind = entry == leader ? null : entry.minus(leader, seeds).orElse(null);
    }
  }

  /** Returns warnings of runs that a budget cut short, and of those that saw too few jobs. */
  List<String> shortRuns() {
    List<String> warnings = new ArrayList<>();
    List<Entry> cut = withRun(run -> run.outcome().ticks() < run.trial().ticks());
    if (!cut.isEmpty()) {
      warnings.add(
          "To save time, the runs of %s were cut short, so their intervals are wider."
              .formatted(names(cut)));
    }
    List<Entry> brief =
        withRun(run -> ShortRuns.problem(system, run.outcome().ticks()).isPresent());
    brief.stream()
        .flatMap(entry -> entry.runs.stream())
        .map(run -> run.outcome().ticks())
        .min(Long::compare)
        .flatMap(ticks -> ShortRuns.problem(system, ticks))
        .ifPresent(why -> warnings.add("The runs of %s are %s".formatted(names(brief), why)));
    return warnings;
  }

  private List<Entry> withRun(Predicate<Run> test) {
    return entries.stream().filter(entry -> entry.runs.stream().anyMatch(test)).toList();
  }

  private String names(List<Entry> some) {
    return some.size() == entries.size() && some.size() > 2
        ? "all agents"
        : String.join(", ", some.stream().map(entry -> entry.name).toList());
  }

  /** Returns how far an entry is above the optimum or the bound. */
  Optional<Estimate> gap(Entry entry) {
    return optimum
        .filter(best -> entry.safety != Entry.Safety.UNSAFE)
        .map(
            best ->
                new Estimate(
                    entry.adjusted.mean() - best.value(),
                    Math.hypot(entry.adjusted.ci95(), best.ci95())));
  }

  String gapText(Entry entry) {
    double base = optimum.map(Floor::value).orElse(0.0);
    return gap(entry)
        .map(
            gap -> negligible(base) ? Figures.signed(units.shown(gap)) : Figures.percent(gap, base))
        .orElse("");
  }

  /** Returns whether any cost here is an interquartile mean. */
  boolean trimmed() {
    return entries.stream().anyMatch(Entry::trimmed);
  }

  String optimumName() {
    return optimum.map(best -> best.exact() ? "optimum" : "lower bound").orElse("optimum");
  }

  String optimumText() {
    return optimum
        .map(
            best ->
                best.exact()
                    ? Figures.fixed(best.value() * units.scale(), units.tick().isPresent() ? 3 : 6)
                    : units.cost(new Estimate(best.value(), best.ci95())))
        .orElse("");
  }

  /** Returns the scheduler that the system runs today, if it was run. */
  Optional<Entry> current() {
    return entries.stream().filter(entry -> entry.first.current()).findFirst();
  }

  /** Returns the best agent that missed no hard deadline, the current scheduler aside. */
  Optional<Entry> challenger() {
    return Stream.concat(Stream.of(leader), entries.stream())
        .filter(entry -> !entry.first.current() && entry.rank > 0)
        .findFirst();
  }

  /** Returns one cost less another: on the same jobs if they share a seed, and else unpaired. */
  Estimate difference(Entry one, Entry other) {
    return one.minus(other, seeds)
        .orElseGet(
            () ->
                new Estimate(
                    one.cost.mean() - other.cost.mean(),
                    Math.hypot(one.cost.ci95(), other.cost.ci95())));
  }

  /** Returns warnings of the tasks that the leader starves. */
  List<String> starvation() {
    if (starvation == null) {
      starvation = leader.rank == 0 ? List.of() : Starvation.warnings(system, leader);
    }
    return starvation;
  }

  private boolean negligible(double cost) {
    return cost
        <= NEGLIGIBLE
            * system.tasks().stream()
                .mapToDouble(task -> task.cost() / task.interarrival().mean())
                .sum();
  }

  private void order() {
    Entry anchor =
        Collections.min(
            entries,
            Comparator.<Entry, Entry.Safety>comparing(entry -> entry.safety)
                .thenComparingDouble(entry -> -volume(entry))
                .thenComparingDouble(entry -> entry.cost.mean()));
    // Pairing cancels most with an agent that behaves alike, so pair again with the best long run.
    Entry partner = anchor;
    adjustTo(anchor);
    for (Entry entry : entries) {
      if (entry.safety == anchor.safety
          && volume(entry) * LONG_SHARE >= volume(anchor)
          && entry.adjusted.mean() + entry.adjusted.ci95()
              < partner.adjusted.mean() + partner.adjusted.ci95()) {
        partner = entry;
      }
    }
    if (partner != anchor) {
      adjustTo(partner);
    }
    entries.sort(
        Comparator.<Entry, Entry.Safety>comparing(entry -> entry.safety)
            .thenComparingDouble(entry -> entry.adjusted.mean()));
  }

  private void adjustTo(Entry anchor) {
    for (Entry entry : entries) {
      if (volume(entry) < volume(anchor) && !entry.exact()) {
        entry
            .minus(anchor, seeds)
            .ifPresent(
                difference ->
                    entry.adjusted =
                        new Estimate(
                            anchor.adjusted.mean() + difference.mean(),
                            Math.hypot(anchor.adjusted.ci95(), difference.ci95())));
      }
    }
  }

  /** An entry ties with the group above unless that group's first or longest run beats it. */
  private Entry assignRanks() {
    Entry head = entries.get(0);
    Entry longest = head;
    Entry best = head;
    for (int i = 0; i < entries.size() && entries.get(i).safety != Entry.Safety.UNSAFE; i++) {
      Entry entry = entries.get(i);
      if (i > 0 && entry.safety == head.safety && !beats(head, entry) && !beats(longest, entry)) {
        entry.rank = head.rank;

        longest = volume(entry) > volume(longest) ? entry : longest;
      } else {
        entry.rank = i + 1;
        head = entry;
        longest = entry;
      }
      best = entry.rank == 1 ? longest : best;
    }
    entries.stream()
        .filter(entry -> entry.rank > 0)
        .collect(Collectors.groupingBy(entry -> entry.rank))
        .values()
        .forEach(this::markTies);
    return best;
  }

  /** A difference with no interval is no tie: nothing is known of it. */
  private void markTies(List<Entry> group) {
    Entry longest = Collections.max(group, Comparator.comparingDouble(Ranking::volume));
    for (Entry entry : group) {
      if (entry != longest) {
        entry.tied = Double.isFinite(difference(entry, longest).ci95());
        entry.undecided = !entry.tied;
        longest.tied |= entry.tied;
      }
    }
    longest.undecided = group.size() > 1 && !longest.tied;
  }

  private boolean beats(Entry better, Entry worse) {
    Estimate difference = difference(worse, better);
    return difference.mean() > difference.ci95();
  }

  private static double volume(Entry entry) {
    return (entry.exact() ? ENDLESS : (double) entry.ticks()) * entry.evaluations();
  }

  /** Returns whether the system is schedulable, and why, as a sentence. */
  String schedulability() {
    if (schedulability == null) {
      String explanation = Assessment.of(system).explanation();
      schedulability = Character.toUpperCase(explanation.charAt(0)) + explanation.substring(1);
    }
    return schedulability;
  }
}
