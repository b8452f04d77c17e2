package org.safesched.agents.dqn;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.safesched.agents.internal.Descent;
import org.safesched.agents.internal.NumberArrays;

/**
 * Trains the built-in network with Adam in plain Java. It serves where PyTorch cannot load, and is
 * the quicker engine for a tiny network.
 */
final class PlainNetwork implements QNetwork {
  private static final float BETA1 = Descent.MOMENTUM;
  private static final float BETA2 = DqnSettings.BETA2;

  private final Architecture form;
  private final Perceptron online;
  private final Perceptron target;
  private final Perceptron means;
  private final Perceptron variances;
  private final Perceptron gradient;

  /** By row of the batch, then by layer. */
  private final float[][][] units;

  private final float[][] slopes;
  private long updates;

  PlainNetwork(Architecture form, int mostRows) {
    this.form = form;
    online = new Perceptron(form);
    target = new Perceptron(form);
    means = new Perceptron(form);
    variances = new Perceptron(form);
    gradient = new Perceptron(form);
    units = new float[mostRows][][];
    Arrays.setAll(units, row -> online.newUnits());
    slopes = online.newUnits();
  }

  @Override
  public float[] online(SparseRows inputs) {
    return outputs(online, inputs, new float[][][] {online.newUnits()});
  }

  @Override
  public float[] target(SparseRows inputs) {
    return outputs(target, inputs, new float[][][] {target.newUnits()});
  }

  private float[] outputs(Perceptron perceptron, SparseRows inputs, float[][][] room) {
    return perceptron.outputs(inputs, room, new float[inputs.rows() * form.outputs()]);
  }

  @Override
  public double differentiate(SparseRows inputs, Function<float[], Regression> asked) {
    float[] outputs = outputs(online, inputs, units);
    Regression regression = asked.apply(outputs);
    float[] inOutputs = new float[outputs.length];
    double loss = 0;
    for (int row = 0, term = 0; row < regression.rows; row++) {
      double error = regression.error(row, outputs);
      double slope = regression.slope(error);
      loss += slope * (error - slope / 2) / regression.rows;
      for (; term < (row + 1) * regression.terms; term++) {
        inOutputs[(int) regression.places[term]] +=
            (float) (regression.factors[term] * slope / regression.rows);
      }
    }
    for (int row = 0; row < inputs.rows(); row++) {
      System.arraycopy(
          inOutputs, row * form.outputs(), slopes[slopes.length - 1], 0, form.outputs());
      backward(inputs, row);
    }
    return loss;
  }

  private void backward(SparseRows inputs, int row) {
    for (int k = form.layers() - 1; k > 0; k--) {
      float[] in = units[row][k - 1];
      for (int i = 0; i < in.length; i++) {
        float passed = form.activation().slopeAt(in[i]);
        slopes[k - 1][i] = passed == 0 ? 0 : passed * dot(online.layers[k][i], slopes[k]);
        if (in[i] != 0) {
          SparseRows.addScaled(gradient.layers[k][i], slopes[k], in[i]);
        }
      }
      SparseRows.addScaled(gradient.layers[k][in.length], slopes[k], 1);
    }
    inputs.addOuterProduct(row, slopes[0], gradient.layers[0]);
    SparseRows.addScaled(gradient.layers[0][form.inputs()], slopes[0], 1);
  }

  private static float dot(float[] these, float[] those) {
    float sum = 0;
    for (int j = 0; j < these.length; j++) {
      sum += these[j] * those[j];
    }
    return sum;
  }

  @Override
  public float[][] gradient() {
    return gradient.toArrays();
  }

  @Override
  public void step(double stepSize) {
    double count = (double) ++updates;
    float step =
        (float) (stepSize * Math.sqrt(1 - Math.pow(BETA2, count)) / (1 - Math.pow(BETA1, count)));
    for (int k = 0; k < form.layers(); k++) {
      for (int i = 0; i < online.layers[k].length; i++) {
        float[] slope = gradient.layers[k][i];
        adam(online.layers[k][i], slope, means.layers[k][i], variances.layers[k][i], step);
        Arrays.fill(slope, 0);
      }
    }
  }

  private static void adam(float[] row, float[] slope, float[] mean, float[] variance, float step) {
    for (int j = 0; j < row.length; j++) {
      // The tiny term keeps an unused weight's mean out of the subnormal numbers, which are slow.
      mean[j] = BETA1 * mean[j] + (1 - BETA1) * slope[j] + 1e-30f;
      variance[j] = BETA2 * variance[j] + (1 - BETA2) * slope[j] * slope[j];
      row[j] -= step * mean[j] / ((float) Math.sqrt(variance[j]) + Descent.EPSILON);
    }
  }

  @Override
  public long updates() {
    return updates;
  }

  @Override
  public void copyToTarget() {
    target.copyFrom(weights());
  }

  @Override
  public float[][] weights() {
    return online.toArrays();
  }

  @Override
  public void setWeights(float[][] weights) {
    online.copyFrom(weights);
    target.copyFrom(weights);
  }

  @Override
  public void write(DataOutputStream out) throws IOException {
    out.writeLong(updates);
    for (Perceptron part : List.of(online, target, means, variances)) {
      NumberArrays.write(out, part.toArrays());
    }
  }

  @Override
  public void read(DataInputStream in) throws IOException {
    updates = in.readLong();
    float[][] arrays = form.zeros();
    for (Perceptron part : List.of(online, target, means, variances)) {
      NumberArrays.read(in, arrays);
      part.copyFrom(arrays);
    }
  }
}
