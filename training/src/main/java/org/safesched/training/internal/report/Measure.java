package org.safesched.training.internal.report;

import java.util.Comparator;
import java.util.List;

/**
 * What the values of a report's arms are.
 *
 * @param name such as {@code mean cost per tick}
 * @param pooled whether they are normalised scores over all systems, of which higher is better
 * @param method sentences that say how a value and its interval were found
 */
record Measure(String name, boolean pooled, String method) {
  /** Describes the costs of some arms, each on one system. */
  static Measure ofCost(List<Ranking> rankings) {
    List<String> units = rankings.stream().map(it -> it.units.costUnit()).distinct().toList();
    List<Entry> entries = rankings.stream().flatMap(it -> it.entries.stream()).toList();
    var seeds = entries.stream().mapToInt(entry -> entry.runs.size()).summaryStatistics();
    String count =
        seeds.getMin() == seeds.getMax()
            ? "" + seeds.getMax()
            : seeds.getMin() + " to " + seeds.getMax();
    String method =
        seeds.getMax() == 1
            ? "Each figure is from one seed, with a 95% interval that covers the luck of the jobs but not that of a training."
            : "Each figure is the arithmetic mean of %s seeds, with its 95%% interval."
                .formatted(count);
    if (entries.stream().anyMatch(Entry::exact)) {
      method =
          seeds.getMax() == 1
              ? "Each figure is the exact cost of one agent, from one seed of training."
              : "Each figure is the arithmetic mean of the exact costs of %s seeds, with the 95%% interval that their spread gives."
                  .formatted(count);
      List<String> simulated =
          entries.stream()
              .filter(entry -> !entry.exact())
              .map(entry -> entry.first.agent())
              .distinct()
              .toList();
      method +=
          simulated.isEmpty()
              ? ""
              : " Some or all costs of %s had to be simulated.".formatted(Wording.list(simulated));
    }
    if (entries.stream().anyMatch(entry -> !entry.adjusted.equals(entry.cost))) {
      method +=
          " A shorter run is placed by its paired difference from a longer one on the same jobs.";
    }
    return new Measure(
        units.size() == 1
            ? "mean cost " + units.get(0)
            : "mean cost (per second if the system states its tick, else per tick)",
        false,
        "Lower is better. " + method);
  }

  String sentence() {
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  String show(Interval value, int decimals) {
    return pooled ? value.bracketed(decimals) : value.plusMinus(decimals);
  }

  /** Orders arms from the best on. */
  Comparator<Arm> bestFirst() {
    return Comparator.comparing(Arm::safety)
        .thenComparingDouble(arm -> pooled ? -arm.value().value() : arm.value().value());
  }
}
