package org.safesched.env;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Map;
import java.util.StringJoiner;
import org.safesched.env.internal.kernel.AliasTable;

/**
 * The probabilities of a random time, such as a job's computation time, in whole ticks. Immutable.
 * A value with probability 0 is never drawn, but shields and planners still count it as possible,
 * so it can state a worst case that was never measured.
 *
 * <pre>{@code
 * Distribution computation = Distribution.of(Map.of(2, 0.75, 6, 0.25, 9, 0.0));
 * System.out.println(computation.mean() + ", at worst " + computation.support().max());
 * }</pre>
 */
public final class Distribution {
  private static final double TOLERANCE = 1e-9;

  /** The delay that is always 0. */
  public static final Distribution NO_DELAY = of(Support.NO_DELAY, 1);

  private final Support support;
  private final double[] probabilities;

  /** The probability of the value at an index or any later one. */
  private final double[] tail;

  final int[] aliasTable;

  private Distribution(Support support, double[] probabilities) {
    this.support = support;
    this.probabilities = probabilities;
    tail = new double[probabilities.length + 1];
    for (int i = probabilities.length - 1; i >= 0; i--) {
      if (!(probabilities[i] >= 0 && probabilities[i] <= 1)) {
        throw new InputException(
            "time %s has probability %s. Use a number from 0 to 1."
                .formatted(support.value(i), probabilities[i]));
      }
      tail[i] = tail[i + 1] + probabilities[i];
    }
    if (Math.abs(tail[0] - 1) > TOLERANCE) {
      BigDecimal sum = new BigDecimal(tail[0], new MathContext(10)).stripTrailingZeros();
      throw new InputException(
          "probabilities sum to %s. Change them so that they sum to 1."
              .formatted(sum.toPlainString()));
    }
    aliasTable = AliasTable.of(support, probabilities);
  }

  /** Returns the time that is always {@code ticks}. */
  public static Distribution fixed(int ticks) {
    return of(Support.of(ticks), 1);
  }

  /** Returns the distribution with the given probability for each time. */
  public static Distribution of(Map<Integer, Double> probabilities) {
    var sorted = probabilities.entrySet().stream().sorted(Map.Entry.comparingByKey()).toList();
    return new Distribution(
        Support.of(sorted.stream().mapToInt(Map.Entry::getKey).toArray()),
        sorted.stream().mapToDouble(Map.Entry::getValue).toArray());
  }

  /** Returns the distribution with one probability per possible value, in rising order of value. */
  public static Distribution of(Support support, double... probabilities) {
    if (probabilities.length != support.size()) {
      throw new InputException(
          "%s times have %s probabilities. Give one for each."
              .formatted(support.size(), probabilities.length));
    }
    return new Distribution(support, probabilities.clone());
  }

  /** Returns the possible values. */
  public Support support() {
    return support;
  }

  /** Returns the probability of the value at an index of the {@link #support}. */
  public double probabilityAt(int index) {
    return probabilities[index];
  }

  /** Returns the expected time. */
  public double mean() {
    double mean = 0;
    for (int i = 0; i < probabilities.length; i++) {
      mean += probabilities[i] * support.value(i);
    }
    return mean;
  }

  /**
   * Returns the probability that the time is exactly {@code ticks}, given that it is no shorter.
   * Where the rest of the distribution has probability 0, its values count as equally likely.
   */
  public double hazard(int ticks) {
    int index = support.indexAbove(ticks - 1);
    if (index == support.size() || support.value(index) != ticks) {
      return 0;
    }
    return tail[index] > 0 ? probabilities[index] / tail[index] : 1.0 / (support.size() - index);
  }

  /** Returns the quantile {@code unit} of the time, given that it exceeds {@code ticks}. */
  int drawAbove(int ticks, double unit) {
    int low = support.indexAbove(ticks);
    int high = support.size() - 1;
    if (tail[low] == 0) {
      return support.value(low + (int) (unit * (high - low + 1)));
    }
    double beyond = tail[low] * (1 - unit);
    while (low < high) {
      int middle = (low + high) >>> 1;
      boolean reached = tail[middle + 1] < beyond;
      high = reached ? middle : high;
      low = reached ? low : middle + 1;
    }
    return support.value(low);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Distribution that
        && support.equals(that.support)
        && Arrays.equals(probabilities, that.probabilities);
  }

  @Override
  public int hashCode() {
    return 31 * support.hashCode() + Arrays.hashCode(probabilities);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "{", "}");
    for (int i = 0; i < probabilities.length; i++) {
      text.add(support.value(i) + ": " + probabilities[i]);
    }
    return probabilities.length == 1 ? Integer.toString(support.min()) : text.toString();
  }
}
