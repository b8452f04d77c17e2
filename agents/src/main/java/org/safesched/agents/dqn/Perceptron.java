package org.safesched.agents.dqn;

import java.util.Arrays;

/**
 * The built-in network laid out for plain Java, one input at a time. For one state that is quicker
 * than a call into PyTorch, since most inputs and hidden units are zero.
 */
final class Perceptron {
  /** Per layer: a row for each input, and last the bias. */
  final float[][][] layers;

  private final int[] sizes;
  private final Architecture form;

  /** Creates a perceptron of zeros. */
  Perceptron(Architecture form) {
    this.form = form;
    sizes = form.sizes().stream().mapToInt(size -> size).toArray();
    layers = new float[sizes.length - 1][][];
    Arrays.setAll(layers, k -> new float[sizes[k] + 1][sizes[k + 1]]);
  }

  Perceptron(Architecture form, float[][] weights) {
    this(form);
    copyFrom(weights);
  }

  /** Returns room for each layer's outputs. */
  float[][] newUnits() {
    return Arrays.stream(sizes).skip(1).mapToObj(float[]::new).toArray(float[][]::new);
  }

  /** Writes and returns the outputs of all rows. Their units take turns in the room given. */
  float[] outputs(SparseRows inputs, float[][][] room, float[] out) {
    for (int row = 0; row < inputs.rows(); row++) {
      float[] last = forward(inputs, row, room[row % room.length]);
      System.arraycopy(last, 0, out, row * last.length, last.length);
    }
    return out;
  }

  /** Fills in the units for one row of inputs, and returns the last layer's. */
  private float[] forward(SparseRows inputs, int row, float[][] units) {
    for (int k = 0; k < layers.length; k++) {
      System.arraycopy(layers[k][sizes[k]], 0, units[k], 0, sizes[k + 1]);
      if (k == 0) {
        inputs.addProduct(row, layers[0], units[0]);
        continue;
      }
      for (int i = 0; i < sizes[k]; i++) {
        float unit = form.activation().of(units[k - 1][i]);
        units[k - 1][i] = unit;
        if (unit != 0) {
          SparseRows.addScaled(units[k], layers[k][i], unit);
        }
      }
    }
    return units[layers.length - 1];
  }

  void copyFrom(float[][] weights) {
    for (int k = 0; k < layers.length; k++) {
      int width = sizes[k + 1];
      for (int i = 0; i < sizes[k]; i++) {
        System.arraycopy(weights[2 * k], i * width, layers[k][i], 0, width);
      }
      System.arraycopy(weights[2 * k + 1], 0, layers[k][sizes[k]], 0, width);
    }
  }

  float[][] toArrays() {
    float[][] weights = form.zeros();
    for (int k = 0; k < layers.length; k++) {
      int width = sizes[k + 1];
      for (int i = 0; i < sizes[k]; i++) {
        System.arraycopy(layers[k][i], 0, weights[2 * k], i * width, width);
      }
      System.arraycopy(layers[k][sizes[k]], 0, weights[2 * k + 1], 0, width);
    }
    return weights;
  }
}
