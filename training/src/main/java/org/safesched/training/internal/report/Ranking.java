package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.safesched.env.TaskSystem;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.experiment.Floor;

/**
 * The agents of one system, best first. Safety comes before cost.
 *
 * <p>A slow agent sees only a prefix of the jobs, which may be an easy one. So it is placed by its
 * paired difference from the best agent that ran longest, and never by its bare mean.
 */
final class Ranking {
  /** Below this an optimum counts as 0, and a gap is not given as a share of it. */
  private static final double NEGLIGIBLE = 1e-3;

  private static final int MOST_NAMED = 4;

  final TaskSystem system;
  final List<Entry> entries = new ArrayList<>();
  final Optional<Floor> optimum;

  /** Of the agents in first place, the one that ran longest; the others are measured against it. */
  final Entry leader;

  private final AcrossSeeds seeds;

  Ranking(TaskSystem system, List<Run> runs, Optional<Floor> optimum, AcrossSeeds seeds) {
    this.system = system;
    this.optimum = optimum;
    this.seeds = seeds;
    Map<List<String>, List<Run>> groups = new LinkedHashMap<>();
    for (Run run : runs) {
      var key = List.of(run.trial().label(), run.trial().shield());
      groups.computeIfAbsent(key, k -> new ArrayList<>()).add(run);
    }
    boolean shields = runs.stream().map(run -> run.trial().shield()).distinct().count() > 1;
    boolean hard = system.structure().hardTasks().length > 0;
    groups.values().forEach(group -> entries.add(new Entry(group, hard, shields, seeds)));
    order();
    leader = assignRanks();
    for (Entry entry : entries) {
      entry.behind = entry == leader ? null : entry.minus(leader, seeds).orElse(null);
    }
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
        .map(gap -> base < NEGLIGIBLE ? Figures.signed(gap) : Figures.percent(gap, base))
        .orElse("");
  }

  String optimumName() {
    return optimum.map(best -> best.exact() ? "optimum" : "lower bound").orElse("optimum");
  }

  String optimumText() {
    return optimum
        .map(
            best ->
                best.exact()
                    ? Figures.fixed(best.value(), 6)
                    : Figures.interval(new Estimate(best.value(), best.ci95())))
        .orElse("");
  }

  /** Returns the names in first place, the leader's first. */
  String winners() {
    List<String> names =
        entries.stream()
            .filter(entry -> entry.rank == 1)
            .sorted(Comparator.comparing(entry -> entry != leader))
            .map(entry -> entry.name)
            .toList();
    int shown = Math.min(names.size(), MOST_NAMED);
    return String.join(", ", names.subList(0, shown))
        + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
  }

  /** Returns the answer in a sentence or two. */
  String verdict() {
    if (leader.safety == Entry.Safety.UNSAFE) {
      return "No agent is safe on %s: each missed a hard deadline.".formatted(system.label());
    }
    String cost = Figures.interval(leader.cost);
    String text =
        leader.tied
            ? "Tied for first on %s: %s. %s costs %s per tick."
                .formatted(system.label(), winners(), leader.name, cost)
            : "%s is best on %s, at %s per tick.".formatted(leader.name, system.label(), cost);
    if (optimum.isPresent()) {
      text +=
          " Its gap to the %s, %s, is %s.".formatted(optimumName(), optimumText(), gapText(leader));
    }
    return leader.safety == Entry.Safety.UNSHIELDED
        ? text + " It has no shield, so it may yet miss a hard deadline."
        : text;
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
      if (volume(entry) < volume(anchor)) {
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
        entry.tied = true;
        head.tied = true;
        longest = volume(entry) > volume(longest) ? entry : longest;
      } else {
        entry.rank = i + 1;
        head = entry;
        longest = entry;
      }
      best = entry.rank == 1 ? longest : best;
    }
    return best;
  }

  private boolean beats(Entry better, Entry worse) {
    Estimate unpaired =
        new Estimate(
            worse.cost.mean() - better.cost.mean(),
            Math.hypot(worse.cost.ci95(), better.cost.ci95()));
    Estimate difference = worse.minus(better, seeds).orElse(unpaired);
    return difference.mean() > difference.ci95();
  }

  private static double volume(Entry entry) {
    return (double) entry.first.ticks() * entry.runs.size();
  }
}
