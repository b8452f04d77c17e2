package org.safesched.agents.dqn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Runs;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;

class NetworkTest {
  private static Weights randomWeights(int inputs, int actions, DqnSettings settings) {
    Torch.configure();
    Weights weights = new Weights(inputs, actions, settings);
    Rng rng = new Rng(1);
    for (float[] array : weights.arrays) {
      for (int i = 0; i < array.length; i++) {
        array[i] = (float) (rng.nextDouble() - 0.45);
      }
    }
    return weights;
  }

  @ParameterizedTest
  @ValueSource(strings = {"one-hot", "nn-as"})
  void javaAndPyTorchComputeTheSameOutputs(String observation) {
    AgentContext context =
        Runs.context("3H6S", Map.of("observation", observation, "width", 24, "layers", 3));
    DqnSettings settings = DqnSettings.of(context);
    Inputs inputs = new Inputs(context.system().structure(), settings);
    Weights weights = randomWeights(inputs.size(), 10, settings);
    DirectNetwork direct = new DirectNetwork(context.system().structure(), settings, weights);
    Simulator simulator = new Simulator(context.system(), 1);
    try (TorchNetwork torch = new TorchNetwork(weights, 1)) {
      for (int t = 0; t < 200; t++) {
        simulator.step(t % 10);
        assertThat(direct.outputs(simulator.state()))
            .containsExactly(torch.online(inputs.of(1, row -> simulator.state())), within(1e-4f));
      }
    }
  }

  /** Adam's first step moves each weight by the step size, against the sign of its gradient. */
  @Test
  void theBackwardPassAgreesWithFiniteDifferences() {
    DqnSettings settings = DqnSettings.of(Runs.context("example1", Map.of("width", 5)));
    Weights before = randomWeights(3, 3, settings);
    Weights after = randomWeights(3, 3, settings);
    float[] rows = {1, -0.5f, 0.25f, 0.3f, 0, -1};
    float[] slope = {1, 0, -2, 0.5f, 0, 3, 1, -1};
    SparseRows batch = new SparseRows(2, 3);
    batch.add(Arrays.copyOfRange(rows, 0, 3));
    batch.add(Arrays.copyOfRange(rows, 3, 6));
    try (TorchNetwork torch = new TorchNetwork(before, 2);
        TorchNetwork.Update update = torch.new Update(0.01)) {
      update.predict(batch);
      update.differentiate(outputs -> slope);
      update.moveFirstMatrix();
      update.moveTheRest();
      torch.export(after);
    }
    int moved = 0;
    for (int k = 0; k < before.arrays.length; k++) {
      for (int i = 0; i < before.arrays[k].length; i++) {
        double gradient =
            loss(before, k, i, 1e-3f, rows, slope) - loss(before, k, i, -1e-3f, rows, slope);
        double expected = Math.abs(gradient) < 1e-7 ? 0 : -0.01 * Math.signum(gradient);
        assertThat((double) after.arrays[k][i] - before.arrays[k][i])
            .isCloseTo(expected, within(1e-4));
        moved += expected == 0 ? 0 : 1;
      }
    }
    assertThat(moved).isGreaterThan(30);
  }

  private static double loss(
      Weights weights, int array, int index, float nudge, float[] rows, float[] slope) {
    float original = weights.arrays[array][index];
    weights.arrays[array][index] += nudge;
    double loss = 0;
    for (int row = 0; row < 2; row++) {
      double[] units = {rows[3 * row], rows[3 * row + 1], rows[3 * row + 2]};
      for (int k = 0; k < weights.layers(); k++) {
        double[] next = new double[weights.sizes[k + 1]];
        for (int j = 0; j < next.length; j++) {
          next[j] = weights.arrays[2 * k + 1][j];
          for (int i = 0; i < units.length; i++) {
            next[j] +=
                (k == 0 ? units[i] : Math.max(0, units[i]))
                    * weights.arrays[2 * k][i * next.length + j];
          }
        }
        units = next;
      }
      for (int j = 0; j < units.length; j++) {
        loss += slope[row * units.length + j] * units[j];
      }
    }
    weights.arrays[array][index] = original;
    return loss;
  }
}
