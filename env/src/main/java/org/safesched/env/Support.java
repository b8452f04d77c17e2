package org.safesched.env;

import java.math.BigInteger;
import java.util.Arrays;

/** The possible values of a time, in ticks and in rising order, without their probabilities. */
public final class Support {
  /** The longest time that a system may hold. */
  public static final int MAX_TICKS = 100_000_000;

  /** The most values that one time may take. */
  public static final int MAX_VALUES = 100_000;

  private static final int LOOKUP_TICKS = 256;

  /** The delay that is always 0. */
  public static final Support NO_DELAY = ofDelays(0);

  private final int[] values;
  private final int[] indexAbove;

  // The first two values, or a number above any time for one that is missing.
  private final int first;
  private final int second;

  private Support(int[] values) {
    this.values = values;
    first = values[0];
    second = values.length > 1 ? values[1] : Integer.MAX_VALUE;
    indexAbove = new int[max() <= LOOKUP_TICKS ? max() : 0];
    Arrays.setAll(indexAbove, this::search);
  }

  /** Returns the support of the given distinct values, which may come in any order. */
  public static Support of(int... values) {
    return from(1, values);
  }

  /** Returns the support of a delay such as release jitter, whose values may include 0. */
  public static Support ofDelays(int... values) {
    return from(0, values);
  }

  private static Support from(int least, int[] values) {
    if (values.length == 0 || values.length > MAX_VALUES) {
      throw new InputException(
          "a time has %s possible values. Give between 1 and %s."
              .formatted(values.length, MAX_VALUES));
    }
    int[] sorted = values.clone();
    Arrays.sort(sorted);
    for (int i = 0; i < sorted.length; i++) {
      if (sorted[i] < least || sorted[i] > MAX_TICKS) {
        throw new InputException(
            "time %s is out of range. Use %s to %s ticks.".formatted(sorted[i], least, MAX_TICKS));
      }
      if (i > 0 && sorted[i] == sorted[i - 1]) {
        throw new InputException("time %s is listed twice. List it once.".formatted(sorted[i]));
      }
    }
    return new Support(sorted);
  }

  /** Returns the number of possible values. */
  public int size() {
    return values.length;
  }

  /** Returns the value at an index; 0 is the least. */
  public int value(int index) {
    return values[index];
  }

  /** Returns the least value. */
  public int min() {
    return values[0];
  }

  /** Returns the greatest value. */
  public int max() {
    return values[values.length - 1];
  }

  /** Returns the greatest common divisor of the values. */
  public int gcd() {
    return Arrays.stream(values)
        .mapToObj(BigInteger::valueOf)
        .reduce(BigInteger.ZERO, BigInteger::gcd)
        .intValue();
  }

  /** Returns whether the time can be exactly {@code ticks}. */
  public boolean contains(int ticks) {
    int index = indexAbove(ticks - 1);
    return index < values.length && values[index] == ticks;
  }

  /**
   * Returns the index of the least value above {@code ticks}, or {@link #size} if there is none.
   */
  public int indexAbove(int ticks) {
    if (values.length <= 2) {
      // The most common case takes no branch that differs from task to task.
      long key = Math.min(ticks, MAX_TICKS) + 1L;
      return (int) (((first - key) >>> 63) + ((second - key) >>> 63));
    }
    return ticks >= 0 && ticks < indexAbove.length ? indexAbove[ticks] : search(ticks);
  }

  /** Returns the least value above {@code ticks}, which must be below {@link #max}. */
  public int above(int ticks) {
    if (values.length <= 2) {
      return first + ((second - first) & ((first - 1 - ticks) >> 31));
    }
    return values[indexAbove(ticks)];
  }

  private int search(int ticks) {
    // A binary search by sign bits, since its comparisons are hard to predict.
    int key = Math.max(-1, ticks);
    int base = 0;
    for (int length = values.length; length > 1; length -= length >> 1) {
      base += (length >> 1) & ~((key - values[base + (length >> 1) - 1]) >> 31);
    }
    return base + 1 - ((key - values[base]) >>> 31);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Support that && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return Arrays.toString(values);
  }
}
