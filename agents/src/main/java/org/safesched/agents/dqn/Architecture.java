package org.safesched.agents.dqn;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.AgentContext;
import org.safesched.env.Rng;

/**
 * The form of a Q-network. The built-in one is a multilayer perceptron: in its weights, layer k has
 * a matrix at {@code 2k}, one row per input, and a bias at {@code 2k + 1}.
 *
 * @param sizes the number of inputs, and then of each layer's units
 * @param own a user's network, for which only the first and last size count
 */
record Architecture(List<Integer> sizes, Nonlinearity activation, @Nullable NetworkFactory own) {
  static Architecture of(AgentContext context, DqnSettings settings, Inputs inputs) {
    IntStream.Builder sizes = IntStream.builder().add(inputs.size());
    settings.hiddenWidths().forEach(sizes::add);
    return new Architecture(
        sizes.add(inputs.outputs()).build().boxed().toList(),
        settings.activation(),
        Parts.network(context, settings));
  }

  int layers() {
    return sizes.size() - 1;
  }

  int inputs() {
    return sizes.get(0);
  }

  int outputs() {
    return sizes.get(layers());
  }

  long weightCount() {
    return IntStream.range(0, layers())
        .mapToLong(k -> (sizes.get(k) + 1L) * sizes.get(k + 1))
        .sum();
  }

  /** Returns the built-in network's weights, all zero. */
  float[][] zeros() {
    float[][] weights = new float[2 * layers()][];
    for (int k = 0; k < layers(); k++) {
      weights[2 * k] = new float[Math.multiplyExact(sizes.get(k), sizes.get(k + 1))];
      weights[2 * k + 1] = new float[sizes.get(k + 1)];
    }
    return weights;
  }

  /** Returns its first weights, from our own generator, so that both engines start alike. */
  float[][] random(Rng rng) {
    float[][] weights = zeros();
    for (int k = 0; k < layers(); k++) {
      double glorot = Math.sqrt(6.0 / (sizes.get(k) + sizes.get(k + 1)));
      double bound = glorot * (k == layers() - 1 ? 0.1 : 1);
      for (int i = 0; i < weights[2 * k].length; i++) {
        weights[2 * k][i] = (float) (bound * (2 * rng.nextDouble() - 1));
      }
    }
    return weights;
  }
}
