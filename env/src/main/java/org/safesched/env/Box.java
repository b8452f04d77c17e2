package org.safesched.env;

import java.util.Arrays;

/**
 * The size and the bounds of an observation, like Gymnasium's {@code Box}: each place of the vector
 * has a least and a greatest value.
 */
public final class Box {
  private final float[] low;
  private final float[] high;

  /** Creates a space from its bounds, which are inclusive. */
  public Box(float[] low, float[] high) {
    if (low.length != high.length || low.length == 0) {
      throw new InputException(
          "a space needs as many upper bounds as lower ones, and at least one.");
    }
    this.low = low.clone();
    this.high = high.clone();
  }

  /** Returns the space with the same bounds in every place. */
  public static Box of(int size, float low, float high) {
    float[] lows = new float[size];
    float[] highs = new float[size];
    Arrays.fill(lows, low);
    Arrays.fill(highs, high);
    return new Box(lows, highs);
  }

  /** Returns the length of an observation. */
  public int size() {
    return low.length;
  }

  /** Returns the least value in each place. */
  public float[] low() {
    return low.clone();
  }

  /** Returns the greatest value in each place. */
  public float[] high() {
    return high.clone();
  }
}
