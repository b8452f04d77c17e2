package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Units;

/**
 * The costs of a partitioned machine: each agent's sum over the CPUs, per tick of the first CPU.
 *
 * <p>The CPUs share their seeds, so their luck may be correlated. The half-widths of their
 * intervals are therefore added, which holds under any correlation.
 */
final class Totals {
  private static final String BEST = "best of each CPU";

  /**
   * One choice of agent per CPU.
   *
   * @param mean the sum of the arithmetic means over the seeds
   * @param behind its cost less that of the best agent of each CPU, on the same jobs
   */
  record Sum(
      String name,
      String agent,
      boolean current,
      Entry.Safety safety,
      Estimate cost,
      Estimate mean,
      Estimate behind,
      long hardMisses,
      long interventions) {}

  final Units units;

  /** The safe ones first, and then by cost. */
  final List<Sum> sums = new ArrayList<>();

  private final List<Ranking> cpus;
  private final List<Entry> best;
  private final Sum leader;

  Totals(List<Ranking> cpus) {
    this.cpus = cpus;
    units = cpus.get(0).units;
    best = cpus.stream().map(cpu -> cpu.challenger().orElse(cpu.leader)).toList();
    boolean mixed = best.stream().map(entry -> entry.name).distinct().count() > 1;
    leader = sum(mixed ? BEST : best.get(0).name, best);
    sums.add(leader);
    for (Entry entry : cpus.get(0).entries) {
      if (!entry.first.current() && !entry.name.equals(leader.name)) {
        onEach(other -> other.name.equals(entry.name))
            .ifPresent(each -> sums.add(sum(entry.name, each)));
      }
    }
    current().ifPresent(each -> sums.add(sum(agentsOf(each) + " (current)", each)));
    sums.sort(
        Comparator.comparing(Sum::safety)
            .thenComparing(sum -> !leads(sum))
            .thenComparingDouble(sum -> sum.behind.mean()));
  }

  Optional<Verdicts.Gain> gain() {
    return sums.stream()
        .filter(sum -> sum.current && !leads(sum) && leader.safety != Entry.Safety.UNSAFE)
        .findFirst()
        .map(
            own ->
                new Verdicts.Gain(
                    leader.name, own.agent, own.behind, own.cost.mean(), own.hardMisses));
  }

  String verdict() {
    String text =
        leader.safety == Entry.Safety.UNSAFE
            ? "On at least one CPU no agent is safe: each missed a hard deadline."
            : "Summed over %s CPU%s, %s costs %s %s.%s"
                .formatted(
                    cpus.size(),
                    cpus.size() == 1 ? "" : "s",
                    leader.name,
                    units.cost(leader.cost),
                    units.costUnit() + (trimmed() ? " (a sum of interquartile means)" : ""),
                    leader.safety == Entry.Safety.UNSHIELDED
                        ? " It has no shield, so it may yet miss a hard deadline."
                        : "");
    return (cpus.stream().anyMatch(cpu -> cpu.withheld) ? Verdicts.WITHHELD : "")
        + gain().map(gain -> gain.describe(units) + " ").orElse("")
        + text;
  }

  boolean trimmed() {
    return cpus.stream().anyMatch(Ranking::trimmed);
  }

  boolean leads(Sum sum) {
    return sum.name.equals(leader.name);
  }

  private Optional<List<Entry>> current() {
    return onEach(entry -> entry.first.current());
  }

  private Optional<List<Entry>> onEach(Predicate<Entry> wanted) {
    List<Entry> each =
        cpus.stream().flatMap(cpu -> cpu.entries.stream().filter(wanted).limit(1)).toList();
    return each.size() == cpus.size() ? Optional.of(each) : Optional.empty();
  }

  private Sum sum(String name, List<Entry> each) {
    return new Sum(
        name,
        name.equals(BEST) ? BEST : agentsOf(each),
        each.get(0).first.current(),
        Collections.max(each.stream().map(entry -> entry.safety).toList()),
        add(i -> each.get(i).adjusted),
        add(i -> each.get(i).mean),
        add(
            i ->
                each.get(i) == best.get(i)
                    ? new Estimate(0, 0)
                    : cpus.get(i).difference(each.get(i), best.get(i))),
        each.stream().mapToLong(Entry::hardMisses).sum(),
        each.stream().mapToLong(Entry::interventions).sum());
  }

  private static String agentsOf(List<Entry> each) {
    return each.stream()
        .map(entry -> entry.first.agent())
        .distinct()
        .collect(Collectors.joining(", "));
  }

  private Estimate add(IntFunction<Estimate> perCpu) {
    double mean = 0;
    double ci95 = 0;
    for (int i = 0; i < cpus.size(); i++) {
      Estimate shown = cpus.get(i).units.shown(perCpu.apply(i));
      mean += shown.mean() / units.scale();
      ci95 += shown.ci95() / units.scale();
    }
    return new Estimate(mean, ci95);
  }
}
