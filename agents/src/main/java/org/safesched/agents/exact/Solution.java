package org.safesched.agents.exact;

/**
 * What the {@link Solver} found: a proven interval around the least mean cost per tick that a safe
 * scheduler can have.
 */
public final class Solution {
  private final double lower;
  private final double upper;
  private final boolean converged;
  private final long states;
  private final int sweeps;
  private final double seconds;

  Solution(double lower, double upper, boolean converged, long states, int sweeps, double seconds) {
    this.lower = lower;
    this.upper = upper;
    this.converged = converged;
    this.states = states;
    this.sweeps = sweeps;
    this.seconds = seconds;
  }

  /** Returns a cost that no scheduler under the shield beats. */
  public double lower() {
    return lower;
  }

  /** Returns a cost that some scheduler under the shield does not exceed. */
  public double upper() {
    return upper;
  }

  /** Returns whether the interval is as narrow as was asked. If not, it still holds. */
  public boolean converged() {
    return converged;
  }

  /**
   * Returns the middle of the interval.
   *
   * @throws IllegalStateException unless the solver {@link #converged}
   */
  public double optimum() {
    if (!converged) {
      throw new IllegalStateException(
          "unconverged: the optimum is between " + lower + " and " + upper);
    }
    return (lower + upper) / 2;
  }

  /** Returns the number of states that were valued. */
  public long states() {
    return states;
  }

  /** Returns how many sweeps over the states it took. */
  public int sweeps() {
    return sweeps;
  }

  /** Returns how long it took. */
  public double seconds() {
    return seconds;
  }
}
