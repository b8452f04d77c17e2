package org.safesched.agents.embedded.internal;

import static org.safesched.agents.embedded.internal.LookupTables.LANES;

import java.util.Arrays;
import java.util.List;
import org.safesched.env.Rng;

/**
 * The rows of one task, or of the CPU, as they are learnt. A row is the sum of a part of its own
 * and of parts that it shares with the rows of the same task, level and age, so that a rare row
 * starts from what its neighbours know. Sums are rounded into the tables after every update, and
 * gradients pass straight through the rounding. So every decision in training is one that a device
 * would make.
 */
final class RowParts {
  /** An entry of a vector is stored times this. */
  static final float STEPS = 32;

  // A part is what it gives, what it takes, and its bias.
  private static final int TAKES = LANES;
  private static final int BIAS = 2 * LANES;
  private static final int SIZE = BIAS + 1;

  private static final float MOMENTUM = 0.9f;
  private static final float MEMORY = 0.99f;

  /** Keeps the moments of a row that is never seen away from the slow, subnormal numbers. */
  private static final float TINY = 1e-20f;

  private final LookupTables tables;
  private final int owner;
  private final int rows;

  /** What the context is multiplied by, so that its spread does not grow with the system. */
  private final float scale;

  /** Large for Adam, so that a row which is seldom seen moves in proportion to its evidence. */
  private final float epsilon;

  /** By row, where its shared parts begin. The rows' own parts come first, in order. */
  private final int[][] shared;

  private final float[] parts;
  private final float[] gradient;
  private final float[] mean;
  private final float[] square;
  private final boolean[] seen;
  private final float[] sum = new float[SIZE];

  /** Starts with every score at 0, and with random vectors given. */
  RowParts(LookupTables tables, int owner, Rng rng) {
    this.tables = tables;
    this.owner = owner;
    rows = tables.rows(owner);
    scale = scale(tables);
    epsilon = 0.01f / Math.max(10, tables.axes.length);
    shared = new int[rows][];
    int count = owner < tables.axes.length ? share(tables.axes[owner]) : shareAmongLoaded();
    parts = new float[count * SIZE];
    gradient = new float[parts.length];
    mean = new float[parts.length];
    square = new float[parts.length];
    seen = new boolean[rows];
    if (owner < tables.axes.length) {
      for (int lane = 0; lane < tables.width; lane++) {
        parts[shared[0][0] + lane] = 0.3f * scale * (float) rng.nextDouble();
        for (int[] of : shared) {
          parts[of[1] + lane] = 0.6f * (float) rng.nextDouble() - 0.3f;
        }
      }
    }
  }

  private static float scale(LookupTables tables) {
    return (float) (2 / Math.sqrt(tables.axes.length));
  }

  /** Returns what 1 in a score of the tables is in log-odds. */
  static float scoreUnit(LookupTables tables) {
    return scale(tables) / (STEPS * STEPS);
  }

  /** Assigns the shared parts, and returns the number of all parts. */
  private int share(TaskAxes axes) {
    int levels = rows / axes.ages / axes.standings;
    int byAge = rows + 1 + levels;
    int byStanding = byAge + 2 * axes.ages;
    for (int row = 0; row < rows; row++) {
      int level = SIZE * (rows + 1 + row / axes.ages / axes.standings);
      int age = SIZE * (byAge + row % axes.ages + (row < axes.vacantRows ? 0 : axes.ages));
      int standing = SIZE * (byStanding + row / axes.ages % axes.standings);
      shared[row] =
          axes.standings == 1
              ? new int[] {SIZE * rows, level, age}
              : new int[] {SIZE * rows, level, age, standing};
    }
    return byStanding + axes.standings;
  }

  /** Idling has one row, and so is given several parts to move as fast as a task's rows do. */
  private int shareAmongLoaded() {
    for (int row = 0; row < rows; row++) {
      int at = SIZE * (rows + (row == 0 ? 0 : 2));
      shared[row] = new int[] {at, at + SIZE};
    }
    return rows + 4;
  }

  /** Sets the bias of a row of new parts, in log-odds. */
  void setBias(int row, double bias) {
    parts[row * SIZE + BIAS] = (float) bias;
  }

  /** Takes on the rows of tables that are cut alike. */
  void adopt(LookupTables other) {
    Arrays.fill(parts, 0);
    for (int row = 0; row < rows; row++) {
      for (int lane = 0; lane < tables.width; lane++) {
        long gives = (other.gives(owner, row) >>> (8 * lane)) & 0xff;
        parts[row * SIZE + lane] = (float) (gives - other.zero) / STEPS;
        parts[row * SIZE + TAKES + lane] = other.takes(owner, row, lane) / STEPS;
      }
      setBias(row, (other.bias(owner, row) << LookupTables.BIAS_SHIFT) * scoreUnit(other));
    }
  }

  /** Takes one step of Adam (Kingma and Ba, 2015). The step size has its bias corrected already. */
  void update(List<Pushes> batch, float stepSize, float squareCorrection) {
    for (Pushes pushes : batch) {
      gather(pushes);
    }
    for (int row = 0; row < rows; row++) {
      if (seen[row]) {
        seen[row] = false;
        for (int part : shared[row]) {
          for (int k = 0; k < SIZE; k++) {
            gradient[part + k] += gradient[row * SIZE + k];
          }
        }
      }
    }
    for (int k = 0; k < parts.length; k++) {
      mean[k] = MOMENTUM * mean[k] + (1 - MOMENTUM) * gradient[k] + TINY;
    }
    for (int k = 0; k < parts.length; k++) {
      square[k] = MEMORY * square[k] + (1 - MEMORY) * gradient[k] * gradient[k] + TINY;
    }
    for (int k = 0; k < parts.length; k++) {
      parts[k] -= stepSize * mean[k] / ((float) Math.sqrt(square[k] * squareCorrection) + epsilon);
    }
    Arrays.fill(gradient, 0);
    round();
  }

  static double momentumCorrection(long updates) {
    return 1 / (1 - StrictMath.pow(MOMENTUM, (double) updates));
  }

  static double squareCorrection(long updates) {
    return 1 / (1 - StrictMath.pow(MEMORY, (double) updates));
  }

  private void gather(Pushes pushes) {
    float unit = scale / STEPS;
    for (int decision = 0; decision < pushes.count; decision++) {
      int row = pushes.rows[decision * pushes.owners + owner] - tables.first[owner];
      float slope = pushes.slopes[decision * pushes.owners + owner];
      seen[row] = true;
      for (int lane = 0; lane < LANES; lane++) {
        gradient[row * SIZE + lane] += unit * pushes.contextSlopes[decision * LANES + lane];
      }
      if (slope != 0) {
        gradient[row * SIZE + BIAS] += slope;
        for (int lane = 0; lane < LANES; lane++) {
          gradient[row * SIZE + TAKES + lane] +=
              slope * unit * (float) pushes.contexts[decision * LANES + lane];
        }
      }
    }
  }

  /** Writes the sums of the parts into the tables. */
  void round() {
    float perBias = 1 / (scoreUnit(tables) * (1 << LookupTables.BIAS_SHIFT));
    for (int row = 0; row < rows; row++) {
      int own = row * SIZE;
      int[] others = shared[row];
      int task = others[0];
      int level = others[1];
      for (int k = 0; k < SIZE; k++) {
        sum[k] = parts[own + k] + parts[task + k] + parts[level + k];
      }
      for (int other = 2; other < others.length; other++) {
        int part = others[other];
        for (int k = 0; k < SIZE; k++) {
          sum[k] += parts[part + k];
        }
      }
      int at = tables.first[owner] + row;
      long gives = 0;
      for (int lane = 0; lane < LANES; lane++) {
        gives |= (long) (whole(own, lane, STEPS, tables.zero) + tables.zero) << (8 * lane);
        tables.takes[at * LANES + lane] = (byte) whole(own, TAKES + lane, STEPS, 128);
      }
      tables.gives[at] = gives;
      tables.biases[at] = (short) whole(own, BIAS, perBias, 1 << 15);
    }
  }

  /** Rounds an entry of the sum. What is out of range is taken off the row's own part. */
  private int whole(int own, int entry, float factor, int limit) {
    // Adding this leaves the nearest whole number in the low bits.
    float magic = 0x1.8p23f;
    int value =
        Float.floatToRawIntBits(sum[entry] * factor + magic) - Float.floatToRawIntBits(magic);
    if (value < -limit || value >= limit) {
      value = value < 0 ? -limit : limit - 1;
      parts[own + entry] -= sum[entry] - (float) value / factor;
    }
    return value;
  }
}
