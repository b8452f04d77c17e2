package org.safesched.agents.dqn;

import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Function;
import org.safesched.agents.internal.DenseLayers;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.agents.internal.NumberArrays;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.internal.Names;

/** The values of a trained network, as costs. */
class QValues implements GreedyAgent.Learnt {
  /** A network's weights, and what gives its outputs for one state until the next call. */
  static final class Network {
    private final float[][] weights;
    private final Function<SparseRows, float[]> outputs;

    Network(float[][] weights, Function<SparseRows, float[]> outputs) {
      this.weights = weights;
      this.outputs = outputs;
    }
  }

  final Inputs inputs;
  final float[][] weights;
  private final Network network;
  private final double rewardScale;
  private final boolean centred;

  QValues(Inputs inputs, DqnSettings settings, Network network) {
    this.inputs = inputs;
    this.network = network;
    weights = network.weights;
    rewardScale = settings.rewardScale();
    centred = settings.centresAdvantages();
  }

  /** Returns the values of the built-in network, which runs in plain Java. */
  static QValues plain(Inputs inputs, DqnSettings settings, Architecture form, float[][] weights) {
    Perceptron perceptron = new Perceptron(form, weights);
    float[][][] units = {perceptron.newUnits()};
    float[] outputs = new float[inputs.mostRowsPerState() * inputs.outputs()];
    return new Layered(
        inputs, settings, new Network(weights, rows -> perceptron.outputs(rows, units, outputs)));
  }

  @Override
  public void costs(State state, ActionMask actions, double[] out) {
    float[] outputs = network.outputs.apply(inputs.of(state));
    double least = Double.POSITIVE_INFINITY;
    for (int action = actions.next(0); action >= 0; action = actions.next(action + 1)) {
      out[action] = -inputs.value(outputs, 0, action) / rewardScale;
      least = Math.min(least, out[action]);
    }
    if (centred) {
      double shift = -inputs.stateValue(outputs, 0) / rewardScale - least;
      for (int action = actions.next(0); action >= 0; action = actions.next(action + 1)) {
        out[action] += shift;
      }
    }
  }

  @Override
  public void write(DataOutputStream out) throws IOException {
    NumberArrays.write(out, weights);
  }

  private static final class Layered extends QValues implements DenseLayers {
    private final Nonlinearity activation;

    Layered(Inputs inputs, DqnSettings settings, Network network) {
      super(inputs, settings, network);
      activation = settings.activation();
    }

    @Override
    public float[] inputScales() {
      return inputs.scales();
    }

    @Override
    public float[][] arrays() {
      return Arrays.stream(weights).map(float[]::clone).toArray(float[][]::new);
    }

    @Override
    public String activation() {
      return Names.canonical(activation.name());
    }
  }
}
