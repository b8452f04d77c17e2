package org.safesched.agents.dqn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.safesched.agents.internal.Descent;
import org.safesched.agents.internal.Descent.Optimiser;
import org.safesched.agents.internal.Torch;
import org.safesched.env.Rng;

/** Holds both engines to a loss that is written out here in doubles. */
class NetworkTest {
  private static final float HUBER = 1;
  private static final float[][] ROWS = {{1, -0.5f, 0.25f}, {0.3f, 0, -1}};

  /** Two predictions over the 8 outputs. One error is within the Huber loss's square part. */
  private static final float[][] FACTORS = {
    {1, 0, -2, 0.5f, 0, 0, 0, 0}, {0, 0, 0, 0, 0, 3, 1, -1}
  };

  private static final double[] ERRORS = {0.4, -2.5};

  private static Architecture form(int inputs, Nonlinearity activation) {
    return new Architecture(List.of(inputs, 6, 5, 4), activation, null);
  }

  private static float[][] weights(Architecture form) {
    float[][] weights = form.zeros();
    Rng rng = new Rng(3);
    for (float[] array : weights) {
      for (int i = 0; i < array.length; i++) {
        array[i] = (float) (rng.nextDouble() - 0.45);
      }
    }
    return weights;
  }

  private static QNetwork network(
      boolean plain, Architecture form, Optimiser optimiser, float decay) {
    Torch.configure();
    QNetwork network =
        plain
            ? new PlainNetwork(form, ROWS.length)
            : new TorchNetwork(form, new Descent(optimiser, DqnSettings.BETA2, decay), 1);
    network.setWeights(weights(form));
    return network;
  }

  /** With 100 inputs the rows are sparse enough for PyTorch's other kind of first layer. */
  @ParameterizedTest
  @CsvSource({
    "true, 3, RELU",
    "true, 100, LEAKY_RELU",
    "true, 3, ELU",
    "true, 3, TANH",
    "false, 3, RELU",
    "false, 100, RELU",
    "false, 100, LEAKY_RELU",
    "false, 3, ELU",
    "false, 3, TANH"
  })
  void theLossAndItsGradientAgreeWithFiniteDifferences(
      boolean plain, int inputs, Nonlinearity activation) {
    Architecture form = form(inputs, activation);
    float[][] weights = weights(form);
    double[] targets = targets(form);
    try (QNetwork network = network(plain, form, Optimiser.ADAM, 0)) {
      assertThat(differentiate(network, form))
          .isCloseTo((0.4 * 0.4 / 2 + 2.5 - 0.5) / 2, within(1e-5));
      float[][] gradient = network.gradient();
      int steep = 0;
      for (int k = 0; k < weights.length; k++) {
        for (int i = 0; i < weights[k].length; i++) {
          float original = weights[k][i];
          weights[k][i] = original + 1e-3f;
          double above = loss(form, weights, targets);
          weights[k][i] = original - 1e-3f;
          double slope = (above - loss(form, weights, targets)) / 2e-3;
          weights[k][i] = original;
          assertThat((double) gradient[k][i]).isCloseTo(slope, within(1e-4));
          steep += Math.abs(slope) > 0.01 ? 1 : 0;
        }
      }
      assertThat(steep).isGreaterThan(20);
    }
  }

  @ParameterizedTest
  @EnumSource
  void eachOptimisersFirstStepIsTheTextbooks(Optimiser optimiser) {
    Architecture form = form(3, Nonlinearity.TANH);
    try (QNetwork network = network(false, form, optimiser, 0.5f)) {
      differentiate(network, form);
      double weight = weights(form)[2][7];
      double slope = network.gradient()[2][7];
      network.step(0.01);
      double move =
          switch (optimiser) {
            case ADAM -> Math.signum(slope + 0.5 * weight);
            case ADAMW -> Math.signum(slope) + 0.5 * weight;
            case SGD -> slope + 0.5 * weight;
          };
      assertThat((double) network.weights()[2][7]).isCloseTo(weight - 0.01 * move, within(1e-6));
    }
  }

  @Test
  void eitherEngineGoesOnFromTheOthersCheckpointToTheSameNetwork() throws IOException {
    Architecture form = form(3, Nonlinearity.RELU);
    try (QNetwork plain = network(true, form, Optimiser.ADAM, 0);
        QNetwork torch = network(false, form, Optimiser.ADAM, 0)) {
      train(plain, form, 1);
      plain.copyToTarget();
      for (QNetwork from : List.of(plain, torch)) {
        var bytes = new ByteArrayOutputStream();
        from.write(new DataOutputStream(bytes));
        QNetwork to = from.equals(plain) ? torch : plain;
        to.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
        train(plain, form, 5);
        train(torch, form, 5);
        assertThat(plain.online(batch())).containsExactly(torch.online(batch()), within(1e-4f));
        assertThat(plain.target(batch())).containsExactly(torch.target(batch()), within(1e-5f));
      }
      assertThat(plain.online(batch())).isNotEqualTo(plain.target(batch()));
    }
  }

  private static void train(QNetwork network, Architecture form, int steps) {
    for (int k = 0; k < steps; k++) {
      differentiate(network, form);
      network.step(0.01);
    }
  }

  private static SparseRows batch() {
    SparseRows batch = new SparseRows();
    for (float[] row : ROWS) {
      batch.add(row);
    }
    return batch;
  }

  private static double differentiate(QNetwork network, Architecture form) {
    Regression asked = new Regression(FACTORS.length, 4, HUBER);
    for (int row = 0; row < FACTORS.length; row++) {
      for (int place = 0; place < FACTORS[row].length; place++) {
        asked.add(FACTORS[row][place] == 0 ? -1 : place, FACTORS[row][place]);
      }
      asked.aimAt(targets(form)[row]);
    }
    return network.differentiate(batch(), outputs -> asked);
  }

  private static double[] targets(Architecture form) {
    return new double[] {
      predict(form, weights(form), 0) - ERRORS[0], predict(form, weights(form), 1) - ERRORS[1]
    };
  }

  private static double loss(Architecture form, float[][] weights, double[] targets) {
    double loss = 0;
    for (int row = 0; row < targets.length; row++) {
      double error = Math.abs(predict(form, weights, row) - targets[row]);
      loss += error <= HUBER ? error * error / 2 : HUBER * (error - HUBER / 2);
    }
    return loss / targets.length;
  }

  private static double predict(Architecture form, float[][] weights, int row) {
    double[] units = {ROWS[row][0], ROWS[row][1], ROWS[row][2]};
    for (int k = 0; k < form.layers(); k++) {
      double[] next = new double[form.sizes().get(k + 1)];
      for (int j = 0; j < next.length; j++) {
        next[j] = weights[2 * k + 1][j];
        for (int i = 0; i < units.length; i++) {
          next[j] +=
              (k == 0 ? units[i] : activate(form, units[i])) * weights[2 * k][i * next.length + j];
        }
      }
      units = next;
    }
    double sum = 0;
    for (int j = 0; j < units.length; j++) {
      sum += FACTORS[row][row * units.length + j] * units[j];
    }
    return sum;
  }

  private static double activate(Architecture form, double x) {
    return switch (form.activation()) {
      case RELU -> Math.max(0, x);
      case LEAKY_RELU -> Math.max(0.01 * x, x);
      case ELU -> x > 0 ? x : Math.exp(x) - 1;
      case TANH -> Math.tanh(x);
    };
  }
}
