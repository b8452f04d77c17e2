package org.safesched.agents.dqn;

import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Structure;

/**
 * Evaluates a network on one state in plain Java. That is faster than a call into PyTorch, since
 * most inputs and hidden units are zero, and it needs no native library.
 */
final class DirectNetwork implements GreedyAgent.Learnt {
  private final DqnSettings settings;
  private final Weights weights;
  private final Inputs inputs;

  private final float[][][] rows;
  private final float[][] units;

  DirectNetwork(Structure structure, DqnSettings settings, Weights weights) {
    this.settings = settings;
    this.weights = weights;
    inputs = new Inputs(structure, settings);
    rows = new float[weights.layers()][][];
    for (int k = 0; k < rows.length; k++) {
      float[] matrix = weights.arrays[2 * k];
      int width = weights.sizes[k + 1];
      rows[k] = new float[weights.sizes[k]][];
      Arrays.setAll(rows[k], i -> Arrays.copyOfRange(matrix, i * width, (i + 1) * width));
    }
    units = Arrays.stream(weights.sizes).mapToObj(float[]::new).toArray(float[][]::new);
  }

  /** Returns the outputs, until the next call. */
  float[] outputs(State state) {
    units[0] = inputs.of(state);
    for (int k = 0; k < rows.length; k++) {
      float[] in = units[k];
      float[] out = units[k + 1];
      System.arraycopy(weights.arrays[2 * k + 1], 0, out, 0, out.length);
      for (int i = 0; i < in.length; i++) {
        if (k == 0 ? in[i] != 0 : in[i] > 0) {
          SparseRows.addScaled(out, rows[k][i], in[i]);
        }
      }
    }
    return units[rows.length];
  }

  @Override
  public void costs(State state, ActionMask actions, double[] out) {
    float[] outputs = outputs(state);
    for (int action = actions.next(0); action >= 0; action = actions.next(action + 1)) {
      out[action] = -weights.value(outputs, 0, action) / settings.rewardScale();
    }
  }

  @Override
  public void write(DataOutputStream out) throws IOException {
    weights.write(out);
  }
}
