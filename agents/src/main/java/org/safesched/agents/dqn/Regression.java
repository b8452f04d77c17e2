package org.safesched.agents.dqn;

import java.util.Arrays;

/**
 * What an update asks of a network. Each row has a prediction, which is a weighted sum of some of
 * the network's outputs, and a target for it. The loss is the mean Huber loss of their differences.
 */
final class Regression {
  /** The most outputs in a prediction. Unused terms have a factor of 0. */
  final int terms;

  final float huber;
  final long[] places;
  final float[] factors;
  final float[] targets;
  int rows;
  private int next;

  Regression(int mostRows, int terms, double huber) {
    this.terms = terms;
    this.huber = (float) huber;
    places = new long[mostRows * terms];
    factors = new float[mostRows * terms];
    targets = new float[mostRows];
  }

  void clear() {
    Arrays.fill(places, 0);
    Arrays.fill(factors, 0);
    rows = 0;
    next = 0;
  }

  /** Adds an output to the prediction that is being built. A place of -1 stands for none. */
  void add(int place, float factor) {
    if (place >= 0) {
      places[next] = place;
      factors[next++] = factor;
    }
  }

  /** Ends that prediction with its target. */
  void aimAt(double target) {
    targets[rows++] = (float) target;
    next = rows * terms;
  }

  /** Returns a row's prediction less its target. */
  double error(int row, float[] outputs) {
    double error = -targets[row];
    for (int term = row * terms; term < (row + 1) * terms; term++) {
      error += factors[term] * outputs[(int) places[term]];
    }
    return error;
  }

  /** Returns the derivative of the Huber loss at an error. */
  double slope(double error) {
    return Math.max(-huber, Math.min(huber, error));
  }
}
