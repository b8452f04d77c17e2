package org.safesched.training;

/**
 * A measured figure with its 95% confidence interval.
 *
 * @param mean the estimate
 * @param ci95 the half-width of its 95% interval; infinite if the run was too short to tell
 */
public record Estimate(double mean, double ci95) {
  /** Returns whether the interval leaves out 0. For a difference, that means it is no tie. */
  public boolean significant() {
    return Math.abs(mean) > ci95;
  }
}
