package org.safesched.agents.exact;

import java.util.Arrays;

/** A growing list of distributions, each over some numbered targets. */
final class Edges {
  private int[] ends = new int[16];
  private int lists;
  int[] targets = new int[16];
  double[] probabilities = new double[16];
  int size;

  /** Adds to the open distribution. */
  void add(int target, double probability) {
    if (size == targets.length) {
      targets = Arrays.copyOf(targets, size + size / 2);
      probabilities = Arrays.copyOf(probabilities, targets.length);
    }
    targets[size] = target;
    probabilities[size++] = probability;
  }

  /** Ends the open distribution, and opens the next. */
  void close() {
    if (++lists == ends.length) {
      ends = Arrays.copyOf(ends, lists + lists / 2);
    }
    ends[lists] = size;
  }

  int lists() {
    return lists;
  }

  int start(int list) {
    return ends[list];
  }

  int end(int list) {
    return ends[list + 1];
  }
}
