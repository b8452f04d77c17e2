package org.safesched.agents.embedded.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.safesched.agents.internal.baselines.UrgentDensity;
import org.safesched.env.Rng;
import org.safesched.env.TaskStructure;

/** Tables that are being learnt. Each task's rows are updated apart, so any threads agree. */
final class TableLearner {
  /** Even a rule that ignores the time left breaks its ties by it. */
  private static final double LEAST_POWER = 0.02;

  /** The worth that a job with no chance, or no cost, is given. */
  private static final double LEAST_WORTH = 1e-3;

  final LookupTables tables;
  private final RowParts[] parts;
  private long updates;

  /** Starts on a copy of some tables' cuts, with every score at 0. */
  TableLearner(LookupTables cuts, long seed) {
    tables = cuts.copy();
    Rng rng = new Rng(seed);
    parts = new RowParts[tables.axes.length + 1];
    Arrays.setAll(parts, owner -> new RowParts(tables, owner, rng));
  }

  /** Takes on the rows of tables that are cut alike. */
  TableLearner adopting(LookupTables other) {
    for (RowParts owner : parts) {
      owner.adopt(other);
      owner.round();
    }
    return this;
  }

  /** Makes each score the logarithm of a rule's. Idling starts just below every fresh job. */
  TableLearner following(UrgentDensity rule) {
    int size = tables.axes.length;
    int switchTime = tables.structure.switchTime();
    double idling = Double.POSITIVE_INFINITY;
    for (int task = 0; task < size; task++) {
      TaskAxes axes = tables.axes[task];
      TaskAxes.Span[] spans = axes.spans();
      int perLevel = axes.standings * axes.ages;
      // A level of several spans is valued at the start of its first.
      for (int k = spans.length - 1; k >= 0; k--) {
        int work = k == 0 ? 0 : spans[k - 1].below();
        for (int row = 0; row < perLevel; row++) {
          double bias = logScore(rule, task, work, spans[k].outcome() - work, row);
          parts[task].setBias(axes.vacantRows + spans[k].level() * perLevel + row, bias);
          idling = k == 0 && row % axes.ages == 0 ? Math.min(idling, bias - 1) : idling;
        }
      }
      if (tables.rows(size) > 1) {
        parts[size].setBias(1 + task, StrictMath.log1p(2.0 * switchTime / spans[0].outcome()));
      }
    }
    parts[size].setBias(0, idling);
    Arrays.stream(parts).forEach(RowParts::round);
    return this;
  }

  private double logScore(UrgentDensity rule, int task, int work, int toOutcome, int row) {
    TaskAxes axes = tables.axes[task];
    TaskStructure own = axes.task;
    int switchTime = tables.structure.switchTime();
    double left = own.deadline() - axes.middleAge(row % axes.ages);
    boolean bound = own.hard() || (axes.standings > 1 && row < axes.ages);
    double worth = rule.worth(task, work, Math.max((int) left - switchTime, toOutcome), bound);
    double working = bound ? 1.1 : toOutcome / (double) (toOutcome + switchTime);
    return StrictMath.log(Math.max(0, worth) * working + LEAST_WORTH)
        - Math.max(rule.power(), LEAST_POWER) * StrictMath.log(left / tables.structure.timeScale());
  }

  /** Returns the number of owners of rows: the tasks, and the CPU. */
  int owners() {
    return parts.length;
  }

  /** Returns one step down the slopes of a batch, which is to be taken once for each owner. */
  IntConsumer step(List<Pushes> batch, double rate) {
    updates++;
    float stepSize = (float) (rate * RowParts.momentumCorrection(updates));
    float correction = (float) RowParts.squareCorrection(updates);
    return owner -> parts[owner].update(batch, stepSize, correction);
  }
}
