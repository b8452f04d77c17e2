package org.safesched.training.internal.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.safesched.training.internal.experiment.Outcome;
import org.safesched.training.internal.experiment.TaskFigures;
import org.safesched.training.internal.experiment.Trial;

/**
 * A trial that has finished, or one agent's trials on all the evaluation seeds.
 *
 * @param evaluations how many trials the outcome combines. Its ticks and its costs over time are
 *     those of an average one, and its counts are sums.
 */
record Run(Trial trial, Outcome outcome, int evaluations) {
  Run(Trial trial, Outcome outcome) {
    this(trial, outcome, 1);
  }

  /**
   * Returns a run for each trained agent. Its evaluations are not independent samples of the
   * training, so they count as one. An agent that still lacks some is left out.
   */
  static List<Run> byAgent(List<Run> runs, List<Trial> planned) {
    long evaluations = planned.stream().map(Trial::evaluationSeed).distinct().count();
    return evaluations < 2
        ? runs
        : Pivot.group(runs, run -> List.of(run.trial.label(), run.trial.agentId()))
            .values()
            .stream()
            .filter(same -> same.size() == evaluations)
            .map(Run::combine)
            .toList();
  }

  /** Returns the ticks of all its evaluations. */
  double ticks() {
    return (double) outcome.ticks() * evaluations;
  }

  private static Run combine(List<Run> runs) {
    List<Outcome> all = runs.stream().map(Run::outcome).toList();
    // A budget of steps may cut the evaluations short at different ticks.
    Outcome first = all.get(0);
    Outcome shortest = Collections.min(all, Comparator.comparingLong(Outcome::ticks));
    int marks = shortest.totals().size();
    List<Double> totals =
        IntStream.range(0, marks)
            .mapToObj(
                k ->
                    all.stream()
                        .mapToDouble(
                            it ->
                                it.totals().get(k)
                                    * (k < marks - 1
                                        ? 1
                                        : (double) shortest.ticks()
                                            / (double) it.costs().marks()[k]))
                        .average()
                        .orElseThrow())
            .toList();
    IntFunction<TaskFigures> task =
        i -> all.stream().map(it -> it.tasks().get(i)).reduce(TaskFigures::plus).orElseThrow();
    List<TaskFigures> tasks = IntStream.range(0, first.tasks().size()).mapToObj(task).toList();
    return new Run(
        runs.get(0).trial,
        new Outcome(
            all.stream().mapToDouble(Outcome::meanCost).average().orElseThrow(),
            Math.sqrt(all.stream().mapToDouble(it -> it.ci95() * it.ci95()).sum()) / all.size(),
            all.stream().mapToLong(Outcome::hardMisses).sum(),
            all.stream().mapToLong(Outcome::interventions).sum(),
            all.stream().mapToLong(Outcome::decisions).sum(),
            shortest.ticks(),
            all.stream().mapToDouble(Outcome::seconds).sum(),
            first.timeScale(),
            totals,
            tasks.stream().map(TaskFigures::misses).toList(),
            tasks,
            first.training(),
            first.schedule(),
            first.origin(),
            all.stream().allMatch(Outcome::exact),
            first.whyNotExact(),
            all.stream().anyMatch(Outcome::canMiss)),
        all.size());
  }
}
