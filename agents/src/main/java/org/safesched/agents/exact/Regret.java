package org.safesched.agents.exact;

import java.util.function.Function;
import org.safesched.env.State;

/**
 * What each decision costs beyond the best one, if every later decision is optimal.
 *
 * <p>Its mean over the ticks of a run is the scheduler's gap to the optimum. The luck of the jobs
 * cancels out of it, so it shows gaps that are far too small to see in simulated costs.
 */
public final class Regret {
  private final Function<State, double[]> regrets;
  private final Solution solution;

  Regret(Function<State, double[]> regrets, Solution solution) {
    this.regrets = regrets;
    this.solution = solution;
  }

  /** Returns the interval that holds the optimum. */
  public Solution solution() {
    return solution;
  }

  /**
   * Returns each action's regret in a state: infinite if the shield forbids it, and that of idling
   * for a soft task without a job. In the paper's model all are 0 until every task has started.
   */
  public synchronized double[] in(State state) {
    return regrets.apply(state);
  }
}
