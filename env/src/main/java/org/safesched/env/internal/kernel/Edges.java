package org.safesched.env.internal.kernel;

import java.util.Arrays;

/** A growing list of distributions, each over some numbered targets. */
public final class Edges {
  private int[] ends = new int[16];
  private int lists;
  public int[] targets = new int[16];
  public double[] probabilities = new double[16];
  public int size;

  /** Adds to the open distribution. */
  public void add(int target, double probability) {
    if (size == targets.length) {
      targets = Arrays.copyOf(targets, size + size / 2);
      probabilities = Arrays.copyOf(probabilities, targets.length);
    }
    targets[size] = target;
    probabilities[size++] = probability;
  }

  /** Ends the open distribution, and opens the next. */
  public void close() {
    if (++lists == ends.length) {
      ends = Arrays.copyOf(ends, lists + lists / 2);
    }
    ends[lists] = size;
  }

  public int lists() {
    return lists;
  }

  public int start(int list) {
    return ends[list];
  }

  public int end(int list) {
    return ends[list + 1];
  }
}
