package org.safesched.agents.dqn;

import java.util.Arrays;

/**
 * A batch of inputs without its zeros, which are nearly all of a one-hot observation, and its
 * products with a {@link Perceptron}'s first matrix. A matrix has an array for each input: the JIT
 * vectorises only loops that share an index.
 */
final class SparseRows {
  /** In a row up to this long, searching for the next value costs more than looking at each. */
  private static final int SHORT_ROW = 160;

  private int[] starts = new int[1];
  private float[] zeros = new float[0];
  private int[] places = new int[0];
  private float[] values = new float[0];
  private int rows;

  int rows() {
    return rows;
  }

  void clear() {
    rows = 0;
  }

  void add(float[] row) {
    int count = starts[rows];
    if (rows + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
    }
    if (zeros.length < row.length) {
      zeros = new float[row.length];
    }
    if (places.length - count < row.length) {
      places = Arrays.copyOf(places, Math.addExact(count + count / 2, row.length));
      values = Arrays.copyOf(values, places.length);
    }
    boolean skips = row.length > SHORT_ROW;
    for (int place = skips ? nonZero(row, 0) : 0;
        place < row.length;
        place = skips ? nonZero(row, place + 1) : place + 1) {
      places[count] = place;
      values[count] = row[place];
      count += row[place] != 0 ? 1 : 0;
    }
    starts[++rows] = count;
  }

  private int nonZero(float[] row, int from) {
    if (from == row.length || row[from] != 0) {
      return from;
    }
    int skipped = Arrays.mismatch(row, from, row.length, zeros, from, row.length);
    return skipped < 0 ? row.length : from + skipped;
  }

  /** Returns the most values in a row. */
  int longest() {
    int most = 0;
    for (int row = 0; row < rows; row++) {
      most = Math.max(most, starts[row + 1] - starts[row]);
    }
    return most;
  }

  /** Writes the rows with their zeros, one after another. */
  void writeDense(int width, float[] out) {
    Arrays.fill(out, 0, rows * width, 0);
    for (int row = 0; row < rows; row++) {
      for (int i = starts[row]; i < starts[row + 1]; i++) {
        out[row * width + places[i]] = values[i];
      }
    }
  }

  /** Writes so many places and values for each row. A shorter row is filled up with zeros. */
  void writePadded(int length, long[] placesOut, float[] valuesOut) {
    for (int row = 0, at = 0; row < rows; row++) {
      for (int i = starts[row]; i < starts[row] + length; i++, at++) {
        boolean real = i < starts[row + 1];
        placesOut[at] = real ? places[i] : 0;
        valuesOut[at] = real ? values[i] : 0;
      }
    }
  }

  void addProduct(int row, float[][] matrix, float[] sum) {
    int i = starts[row];
    // Four at a time, since starting a short loop takes longer than running it.
    for (; i + 4 <= starts[row + 1]; i += 4) {
      float[] a = matrix[places[i]];
      float[] b = matrix[places[i + 1]];
      float[] c = matrix[places[i + 2]];
      float[] d = matrix[places[i + 3]];
      float p = values[i];
      float q = values[i + 1];
      float r = values[i + 2];
      float s = values[i + 3];
      for (int j = 0; j < sum.length; j++) {
        sum[j] = sum[j] + p * a[j] + q * b[j] + r * c[j] + s * d[j];
      }
    }
    for (; i < starts[row + 1]; i++) {
      addScaled(sum, matrix[places[i]], values[i]);
    }
  }

  void addOuterProduct(int row, float[] other, float[][] sum) {
    for (int i = starts[row]; i < starts[row + 1]; i++) {
      addScaled(sum[places[i]], other, values[i]);
    }
  }

  static void addScaled(float[] sum, float[] row, float factor) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += factor * row[j];
    }
  }
}
