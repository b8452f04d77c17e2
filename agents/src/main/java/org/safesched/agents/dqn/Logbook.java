package org.safesched.agents.dqn;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** Gathers the figures of a training's log. Each row covers the stretch since the row before. */
final class Logbook {
  private static final int ROWS = 40;

  private int rows;
  private long startNanos = System.nanoTime();

  // The actors' totals at the last row.
  private long ticks;
  private long hardMisses;
  private long interventions;
  private double cost;

  // Sums over the updates since then. A checkpoint follows a row, and so need not hold them.
  private long updates;
  private double loss;
  private double values;
  private double errors;
  private double gradientNorm;

  /** Returns whether a row is due when a share of the training is done. */
  boolean due(double done) {
    return done * ROWS >= rows + 1;
  }

  double seconds() {
    return (System.nanoTime() - startNanos) * 1e-9;
  }

  void addUpdate(double itsLoss, Targets targets) {
    updates++;
    loss += itsLoss;
    values += targets.predicted;
    errors += targets.errorSize;
  }

  void noteGradient(float[][] gradient) {
    double squares = 0;
    for (float[] part : gradient) {
      for (float slope : part) {
        squares += (double) slope * slope;
      }
    }
    gradientNorm = Math.sqrt(squares);
  }

  /** Returns the figures of the stretch that ends here, and starts the next one. */
  Map<String, Double> row(
      double done, Actors actors, double exploration, double stepSize, long allUpdates) {
    Map<String, Double> row = new LinkedHashMap<>();
    row.put("rollout/exploration_rate", exploration);
    row.put("rollout/hard_misses", (double) (actors.hardMisses - hardMisses));
    row.put("rollout/interventions", (double) (actors.interventions - interventions));
    row.put("rollout/mean_cost", (actors.totalCost - cost) / (double) (actors.ticks - ticks));
    row.put("time/fps", (double) actors.ticks / seconds());
    row.put("time/progress", done);
    if (updates > 0) {
      row.put("train/learning_rate", stepSize);
      row.put("train/loss", loss / (double) updates);
      row.put("train/q_value", values / (double) updates);
      row.put("train/td_error", errors / (double) updates);
      row.put("train/gradient_norm", gradientNorm);
      row.put("train/n_updates", (double) allUpdates);
    }
    rows = (int) (done * ROWS);
    startStretch(actors);
    return row;
  }

  void startStretch(Actors actors) {
    ticks = actors.ticks;
    hardMisses = actors.hardMisses;
    interventions = actors.interventions;
    cost = actors.totalCost;
    updates = 0;
    loss = 0;
    values = 0;
    errors = 0;
  }

  void write(DataOutputStream out) throws IOException {
    out.writeInt(rows);
    out.writeLong(System.nanoTime() - startNanos);
  }

  void read(DataInputStream in) throws IOException {
    rows = in.readInt();
    startNanos -= in.readLong();
  }
}
