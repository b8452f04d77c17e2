package org.safesched.device.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.safesched.agents.generalist.internal.JobFeatures;
import org.safesched.agents.generalist.internal.Network;

/**
 * The generalist's weights as whole numbers. Each layer gets the finest scale, a power of two, at
 * which nothing can overflow, for any features from -1 to 1.
 */
final class QuantisedNetwork {
  /** A feature of 1 is 2 to this power. */
  static final int FEATURE_BITS = 8;

  /** The C code works out so many units at once. A layer is filled up with units that are 0. */
  private static final int BLOCK = 4;

  /** Two weights of the first layer share a word, this far apart. A unit's sum fits in between. */
  private static final int LANE_BITS = 22;

  /** The feature that is constant in a system. In C, the last feature takes its place. */
  private static final int LOAD = 28;

  private final Network network;
  private final float[][] input;
  private final double load;
  private final int first;
  private final int second;

  /** Takes the number of features that C passes in, and the value of the constant one. */
  QuantisedNetwork(Network network, int inputs, double load) {
    this.network = network;
    this.load = load;
    input = Arrays.copyOf(network.input, inputs);
    input[LOAD] = network.input[JobFeatures.WIDTH - 1];
    first = filledUp(network.first);
    second = filledUp(network.second);
  }

  private static int filledUp(int units) {
    return (units + BLOCK - 1) / BLOCK * BLOCK;
  }

  /** Returns the multiplications for scoring so many choices. */
  long multiplications(int choices) {
    return (long) choices * (input.length * first / 2 + (first + 1) * second)
        + (long) first * second;
  }

  /** Returns the definitions. */
  String source() {
    List<double[]> biases = biases();
    double[] firstBounds = new double[network.first];
    for (int unit = 0; unit < network.first; unit++) {
      for (double[] bias : biases) {
        firstBounds[unit] = Math.max(firstBounds[unit], Math.abs(bias[unit]));
      }
      for (float[] row : input) {
        firstBounds[unit] += Math.abs(row[unit]);
      }
    }
    double[] secondBounds = new double[network.second];
    double scoreBound = 0;
    for (int unit = 0; unit < network.second; unit++) {
      secondBounds[unit] = Math.abs(network.hiddenBias[0][unit]);
      for (int k = 0; k < network.first; k++) {
        secondBounds[unit] +=
            firstBounds[k] * (Math.abs(network.own[k][unit]) + Math.abs(network.peers[k][unit]));
      }
      scoreBound += secondBounds[unit] * Math.abs(network.output[0][unit]);
    }
    Scale one = firstScale(firstBounds);
    Scale two = scale(one.unitBits, secondBounds, network.own, network.peers);
    Scale last = scale(two.unitBits, new double[] {scoreBound}, network.output);
    return CText.fill(
            """

            #define FEATURES %d
            #define INPUTS %d
            #define FIRST %d
            #define SECOND %d
            #define FIRST_SHIFT %d
            #define SECOND_SHIFT %d
            #define LANE_BITS %d
            #define TUNED %d
            """,
            JobFeatures.WIDTH - 1,
            input.length,
            first,
            second,
            one.sumBits - one.unitBits,
            two.sumBits - two.unitBits,
            LANE_BITS,
            ShieldConstants.flag(biases.size() > 1))
        + CText.array(
            "static const int32_t input_weights[]",
            paired(blocks(input, input.length, first, one.weightBits)))
        + CText.table(
            "static const int32_t input_biases[][FIRST]",
            biases.stream()
                .map(
                    bias ->
                        CText.braces(
                            rounded(bias, first, one.sumBits).stream()
                                .map(value -> value - (1 << (LANE_BITS - 1)))
                                .toArray()))
                .toList())
        + CText.array(
            "static const int16_t own_weights[]",
            blocks(network.own, first, second, two.weightBits))
        + CText.array(
            "static const int16_t peer_weights[]",
            blocks(network.peers, first, second, two.weightBits))
        + CText.array(
            "static const int32_t hidden_biases[SECOND]",
            rounded(doubles(network.hiddenBias[0]), second, two.sumBits))
        + CText.array(
            "static const int16_t output_weights[SECOND]",
            rounded(doubles(network.output[0]), second, last.weightBits));
  }

  /** Returns the first layer's bias: one for all, or if tuned one for idling and then each task. */
  private List<double[]> biases() {
    int actions = network.offsets.length;
    List<double[]> biases = new ArrayList<>();
    for (int k = 0; k < Math.max(1, actions); k++) {
      double[] bias = doubles(network.inputBias[0]);
      for (int unit = 0; unit < bias.length; unit++) {
        bias[unit] += load * network.input[LOAD][unit];
        bias[unit] += actions > 0 ? network.offsets[(k + actions - 1) % actions][unit] : 0;
      }
      biases.add(bias);
    }
    return biases;
  }

  /** The binary places of a layer's weights, its sums and its units. */
  private record Scale(int weightBits, int sumBits, int unitBits) {}

  /** A unit's sum must stay within half a lane, and a weight within what a word has left. */
  private Scale firstScale(double[] bounds) {
    double bound = Arrays.stream(bounds).max().orElse(0);
    int weightBits =
        Math.min(
            bitsWithin(largest(input) * 1.01, 31 - LANE_BITS),
            bitsWithin(bound * 1.01, LANE_BITS - 1) - FEATURE_BITS);
    int sumBits = weightBits + FEATURE_BITS;
    return new Scale(weightBits, sumBits, Math.min(sumBits, bitsWithin(bound, 14)));
  }

  private static double largest(float[][]... matrices) {
    return Arrays.stream(matrices)
        .flatMap(Arrays::stream)
        .flatMapToDouble(row -> Arrays.stream(doubles(row)))
        .map(Math::abs)
        .max()
        .orElse(0);
  }

  /** Each limit leaves a bit or more for what rounding the weights can add. */
  private static Scale scale(int inputBits, double[] bounds, float[][]... matrices) {
    double bound = Arrays.stream(bounds).max().orElse(0);
    int weightBits = Math.min(bitsWithin(largest(matrices), 14), bitsWithin(bound, 30) - inputBits);
    int sumBits = weightBits + inputBits;
    return new Scale(weightBits, sumBits, Math.min(sumBits, bitsWithin(bound, 14)));
  }

  /** Returns the most binary places with which a value stays below a power of two. */
  private static int bitsWithin(double value, int bits) {
    return bits - 1 - Math.getExponent(Math.max(value, 0x1p-10));
  }

  private static double[] doubles(float[] row) {
    return IntStream.range(0, row.length).mapToDouble(k -> row[k]).toArray();
  }

  private static List<Long> rounded(double[] values, int length, int bits) {
    return IntStream.range(0, length)
        .mapToObj(k -> k < values.length ? Math.round(Math.scalb(values[k], bits)) : 0L)
        .toList();
  }

  private static List<Long> blocks(float[][] matrix, int rows, int units, int bits) {
    List<Long> weights = new ArrayList<>();
    for (int unit = 0; unit < units; unit += BLOCK) {
      for (int row = 0; row < rows; row++) {
        double[] values = row < matrix.length ? doubles(matrix[row]) : new double[0];
        weights.addAll(rounded(values, units, bits).subList(unit, unit + BLOCK));
      }
    }
    return weights;
  }

  private static List<Long> paired(List<Long> weights) {
    return IntStream.range(0, weights.size() / 2)
        .mapToObj(k -> weights.get(2 * k) + (weights.get(2 * k + 1) << LANE_BITS))
        .toList();
  }
}
