package org.safesched.agents.generalist.internal;

import java.util.Arrays;

/**
 * The forward pass of a {@link Network}, in plain Java and without allocating. Each inner loop is
 * one that the JIT turns into vector code: it has no branch, and adds at most four rows at once.
 * Most units of the first layer are 0, and their rows of the second are skipped.
 */
final class ForwardPass {
  private static final int STRIDE = 4;

  private final Network network;
  private final int inputs;
  private final float[][] hidden;
  private final float[] pooled;
  private final float[] shared;
  private final float[] units;

  /** The units that are above 0 for any candidate, and for the one in hand. */
  private final int[] live;

  private final int[] active;

  /** Creates the pass for rows whose features are all 0 from {@code inputs} on. */
  ForwardPass(Network network, int inputs) {
    this.network = network;
    this.inputs = Math.min(JobFeatures.WIDTH, (inputs + STRIDE - 1) / STRIDE * STRIDE);
    hidden = new float[network.shortlist + 1][network.first];
    pooled = new float[network.first];
    shared = new float[network.second];
    units = new float[network.second];
    live = new int[network.first];
    active = new int[network.first];
  }

  /** Scores some actions from their rows. */
  void score(float[] rows, int[] actions, int count, float[] scores) {
    Arrays.fill(pooled, 0);
    for (int k = 0; k < count; k++) {
      System.arraycopy(network.inputBias[0], 0, hidden[k], 0, network.first);
      if (network.offsets.length > 0) {
        addRow(hidden[k], network.offsets[actions[k]], 1);
      }
      addInputs(rows, k * JobFeatures.WIDTH, hidden[k]);
      rectifyAndPool(hidden[k], pooled);
    }
    int lives = 0;
    for (int unit = 0; unit < pooled.length; unit++) {
      live[lives] = unit;
      lives += positive(pooled[unit]);
    }
    System.arraycopy(network.hiddenBias[0], 0, shared, 0, shared.length);
    addUnits(pooled, live, lives, network.peers, shared);
    for (int k = 0; k < count; k++) {
      int actives = 0;
      for (int i = 0; i < lives; i++) {
        active[actives] = live[i];
        actives += positive(hidden[k][live[i]]);
      }
      System.arraycopy(shared, 0, units, 0, units.length);
      addUnits(hidden[k], active, actives, network.own, units);
      scores[k] = output(units, network.output[0]);
    }
  }

  /** Returns 1 for a unit above 0 and 0 for one at 0, with no branch. */
  private static int positive(float unit) {
    return -Float.floatToRawIntBits(unit) >>> 31;
  }

  /** The greater of a and b is (a + b + |a - b|) / 2, which is quicker than {@code Math.max}. */
  private static void rectifyAndPool(float[] h, float[] pool) {
    for (int j = 0; j < h.length; j++) {
      float unit = 0.5f * (h[j] + Math.abs(h[j]));
      h[j] = unit;
      pool[j] = 0.5f * (pool[j] + unit + Math.abs(pool[j] - unit));
    }
  }

  private static float output(float[] units, float[] weights) {
    float twice = 0;
    for (int j = 0; j < units.length; j++) {
      twice += weights[j] * (units[j] + Math.abs(units[j]));
    }
    return twice / 2;
  }

  private void addInputs(float[] x, int from, float[] sum) {
    float[][] w = network.input;
    for (int i = 0, at = from; i < inputs; i += STRIDE, at += STRIDE) {
      addRows(sum, w[i], x[at], w[i + 1], x[at + 1], w[i + 2], x[at + 2], w[i + 3], x[at + 3]);
    }
  }

  /** Adds the rows of the listed units. The last few are filled up to four with factors of 0. */
  private static void addUnits(float[] x, int[] listed, int count, float[][] w, float[] sum) {
    int last = count - 1;
    for (int i = 0; i < count; i += STRIDE) {
      int a = listed[i];
      int b = listed[Math.min(i + 1, last)];
      int c = listed[Math.min(i + 2, last)];
      int d = listed[Math.min(i + 3, last)];
      addRows(
          sum, w[a], x[a], w[b], b > a ? x[b] : 0, w[c], c > b ? x[c] : 0, w[d], d > c ? x[d] : 0);
    }
  }

  private static void addRow(float[] sum, float[] row, float factor) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += row[j] * factor;
    }
  }

  private static void addRows(
      float[] sum, float[] a, float p, float[] b, float q, float[] c, float r, float[] d, float s) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += (a[j] * p + b[j] * q) + (c[j] * r + d[j] * s);
    }
  }
}
