package org.safesched.training.internal.report;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.safesched.training.internal.experiment.Outcome;
import org.safesched.training.internal.experiment.Trial;
import org.safesched.training.internal.plot.Plot;

/**
 * One agent with one choice of settings and shield: a cell of a table, and a mark of a figure. Its
 * value is its mean cost on one system, or its mean normalised score over several.
 *
 * @param entries one for each of its systems
 * @param samples the independent values that the mean is of: by seed, or else by system
 */
record Arm(List<Entry> entries, String name, Interval value, Map<String, Double> samples) {
  /** Returns an entry's cost in the unit that is shown. */
  static Arm of(Ranking ranking, Entry entry, Factors factors) {
    Map<String, Double> samples = new LinkedHashMap<>();
    entry
        .costsBySeed()
        .forEach((seed, cost) -> samples.put(seed.toString(), cost * ranking.units.scale()));
    return new Arm(
        List.of(entry),
        entry.brief(factors),
        Interval.of(ranking.units.shown(entry.comparableMean())),
        samples);
  }

  Trial trial() {
    return entries.get(0).first;
  }

  Entry.Safety safety() {
    return Collections.max(entries.stream().map(entry -> entry.safety).toList());
  }

  boolean unsafe() {
    return safety() == Entry.Safety.UNSAFE;
  }

  double mean(ToDoubleFunction<Outcome> measure) {
    return entries.stream().flatMap(Entry::outcomes).mapToDouble(measure).average().orElseThrow();
  }

  Plot.Mark at(double place) {
    return value.at(place, unsafe());
  }
}
