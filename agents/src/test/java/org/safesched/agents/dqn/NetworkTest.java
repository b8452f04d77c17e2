package org.safesched.agents.dqn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Runs;
import org.safesched.agents.internal.Torch;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;

class NetworkTest {
  private static Weights randomWeights(int... sizes) {
    Torch.configure();
    Weights weights = new Weights(sizes);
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
    Inputs inputs = Inputs.of(context.system().structure(), settings);
    Weights weights = randomWeights(Weights.of(inputs, settings).sizes);
    DirectNetwork direct =
        new DirectNetwork(Inputs.of(context.system().structure(), settings), settings, weights);
    Simulator simulator = new Simulator(context.system(), 1);
    try (TorchNetwork torch = new TorchNetwork(weights, 1)) {
      for (int t = 0; t < 200; t++) {
        simulator.step(t % 10);
        assertThat(direct.outputs(simulator.state()))
            .containsExactly(torch.online(inputs.of(1, row -> simulator.state())), within(1e-4f));
      }
    }
  }

  /**
   * After its first step, Adam's running mean is a tenth of the gradient, and is in a checkpoint.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theGradientsAgreeWithFiniteDifferences(boolean plain) throws IOException {
    Weights before = randomWeights(3, 5, 5, 4);
    float[] rows = {1, -0.5f, 0.25f, 0.3f, 0, -1};
    float[] slope = {1, 0, -2, 0.5f, 0, 3, 1, -1};
    SparseRows batch = new SparseRows();
    batch.add(Arrays.copyOfRange(rows, 0, 3));
    batch.add(Arrays.copyOfRange(rows, 3, 6));
    var bytes = new ByteArrayOutputStream();
    try (QNetwork network = plain ? new PlainNetwork(before, 2) : new TorchNetwork(before, 2)) {
      step(network, batch, outputs -> slope);
      network.write(new DataOutputStream(bytes));
    }
    var in = new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()));
    assertThat(in.readLong()).isEqualTo(1);
    Weights means = new Weights(before.sizes);
    for (int part = 0; part < 3; part++) {
      means.read(in);
    }
    int steep = 0;
    for (int k = 0; k < before.arrays.length; k++) {
      for (int i = 0; i < before.arrays[k].length; i++) {
        double rise =
            loss(before, k, i, 1e-3f, rows, slope) - loss(before, k, i, -1e-3f, rows, slope);
        assertThat(10.0 * means.arrays[k][i]).isCloseTo(rise / 2e-3, within(1e-4));
        steep += Math.abs(rise / 2e-3) > 0.01 ? 1 : 0;
      }
    }
    assertThat(steep).isGreaterThan(30);
  }

  @Test
  void eitherEngineGoesOnFromTheOthersCheckpointToTheSameNetwork() throws IOException {
    Weights initial = randomWeights(3, 6, 5, 2);
    SparseRows batch = new SparseRows();
    batch.add(new float[] {1, -0.5f, 0.25f});
    batch.add(new float[] {0.3f, 0, -1});
    try (QNetwork plain = new PlainNetwork(initial, 2);
        QNetwork torch = new TorchNetwork(new Weights(initial.sizes), 2)) {
      step(plain, batch, outputs -> outputs);
      plain.copyToTarget();
      var bytes = new ByteArrayOutputStream();
      plain.write(new DataOutputStream(bytes));
      torch.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
      for (int k = 0; k < 20; k++) {
        step(plain, batch, outputs -> outputs);
        step(torch, batch, outputs -> outputs);
      }
      assertThat(plain.online(batch)).containsExactly(torch.online(batch), within(1e-5f));
      assertThat(plain.target(batch)).containsExactly(torch.target(batch), within(1e-5f));
      assertThat(plain.online(batch)).isNotEqualTo(plain.target(batch));
    }
  }

  private static void step(QNetwork network, SparseRows batch, UnaryOperator<float[]> loss) {
    try (QNetwork.Update update = network.update(0.01)) {
      update.predict(batch);
      update.differentiate(loss);
      update.moveFirstMatrix();
      update.moveTheRest();
    }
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
