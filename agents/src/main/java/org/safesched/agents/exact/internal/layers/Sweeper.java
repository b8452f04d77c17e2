package org.safesched.agents.exact.internal.layers;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.exact.internal.slots.Backup;
import org.safesched.agents.exact.internal.slots.CellMoves;
import org.safesched.agents.exact.internal.slots.Cursor;
import org.safesched.agents.exact.internal.slots.Moves;
import org.safesched.agents.internal.Workers;
import org.safesched.env.internal.kernel.Edges;

/** Computes a layer's values from the next one's. No transition matrix is ever built. */
final class Sweeper {
  private final Layers layers;
  private final Workers workers;
  private final RowSweeper[] scratch;
  private final Edges outcomes;
  private final int idle;

  Sweeper(Layers layers, Workers workers) {
    this.layers = layers;
    this.workers = workers;
    outcomes = layers.hard.outcomes;
    idle = layers.system.size();
    scratch = new RowSweeper[workers.threads()];
    Arrays.setAll(scratch, id -> new RowSweeper());
  }

  /** Fills {@code out} with the greatest expected saving, less a constant. */
  void backUp(
      int time, double[][] next, double[][] out, double constant, @Nullable Actions record) {
    int rows = layers.rows(time);
    int cells = layers.row(time).size;
    workers.split(
        rows,
        (long) rows * cells,
        (id, part, from, to) -> scratch[id].decide(time, next, out, from, to, constant, record));
    int stride = 1;
    for (PhasedTask task : layers.outer) {
      if (task.mayArrive(time)) {
        averageRows(task, time, stride, out, rows, cells);
      }
      stride *= task.step(time).size;
    }
  }

  /** Takes the expectation over an outer task's arrival. */
  private void averageRows(
      PhasedTask task, int time, int stride, double[][] out, int rows, int cells) {
    int size = task.step(time).size;
    workers.split(
        rows / size,
        (long) rows / size * cells,
        (id, part, from, to) -> {
          for (int others = from; others < to; others++) {
            int arrived = others / stride * stride * size + others % stride;
            for (int k = 0; k < task.arrivalSlots.length; k++) {
              double[] row = out[arrived + task.arrivalSlots[k] * stride];
              Backup.first(row, task.arrivalChances[k], out[arrived], row, 0, cells);
            }
          }
        });
  }

  /** Takes the expectation over the inner tasks' arrivals. */
  private void averageCells(int time, Moves[] steps, double[] row, int cells) {
    int stride = 1;
    for (int i = 0; i < steps.length; i++) {
      PhasedTask task = layers.inner[i];
      int block = stride * steps[i].size;
      for (int k = task.mayArrive(time) ? task.arrivalSlots.length - 1 : -1; k >= 0; k--) {
        int offset = task.arrivalSlots[k] * stride;
        double chance = task.arrivalChances[k];
        for (int low = 0; low < stride; low++) {
          for (int arrived = low; arrived < cells; arrived += block) {
            row[arrived + offset] += chance * (row[arrived] - row[arrived + offset]);
          }
        }
      }
      stride = block;
    }
  }

  private final class RowSweeper {
    private final Backup backup = new Backup(layers.mostCells, idle);
    private final double[] one = new double[layers.mostCells];
    private final double[] other = new double[layers.mostCells];
    private double[][] next = new double[0][];
    private int nextOuter;
    private int nextCells;

    void decide(
        int time,
        double[][] following,
        double[][] out,
        int from,
        int to,
        double constant,
        @Nullable Actions record) {
      Moves[] steps = Layers.steps(layers.outer, time);
      Moves[] innerSteps = Layers.steps(layers.inner, time);
      CellMoves row = layers.row(time);
      next = following;
      nextOuter = Moves.nextProduct(steps);
      nextCells = row.nextSize;
      int outer = Moves.product(steps);
      Cursor cursor = new Cursor(steps, from % outer);
      int hard = from / outer;
      for (int index = from; index < to; index++) {
        backup.start(row, record != null);
        choose(time, hard, cursor, out[index], constant);
        if (record != null) {
          record.put(time, index, backup.chosen);
        }
        averageCells(time, innerSteps, out[index], row.size);
        hard += cursor.advance() ? 1 : 0;
      }
    }

    private void choose(int time, int hard, Cursor soft, double[] out, double constant) {
      int end = layers.hard.endOfChoices(time, hard);
      for (int choice = layers.hard.firstChoice(time, hard); choice < end; choice++) {
        int action = layers.hard.action(choice);
        if (action == idle) {
          for (int k = 0; k < soft.tasks(); k++) {
            if (soft.canRun(k)) {
              double[] finished = expected(choice, soft.finished(k), one);
              double[] unfinished = expected(choice, soft.unfinished(k), other);
              backup.offer(
                  soft.action(k), soft.chance(k), finished, unfinished, soft.expectedSaving(k));
            }
          }
          backup.finish(expected(choice, soft.waited(), one), out, constant);
          return;
        }
        double[] after = expected(choice, soft.waited(), one);
        backup.offer(action, 1, after, after, 0);
      }
      backup.finish(out, constant);
    }

    /** Returns a next row, averaged over what the hard tasks do after a choice. */
    private double[] expected(int choice, int outerIndex, double[] space) {
      int first = outcomes.start(choice);
      double[] mean = next[outcomes.targets[first] * nextOuter + outerIndex];
      double mass = outcomes.probabilities[first];
      for (int edge = first + 1; edge < outcomes.end(choice); edge++) {
        double probability = outcomes.probabilities[edge];
        if (probability > 0) {
          mass += probability;
          double[] row = next[outcomes.targets[edge] * nextOuter + outerIndex];
          Backup.first(space, probability / mass, row, mean, 0, nextCells);
          mean = space;
        }
      }
      return mean;
    }
  }
}
