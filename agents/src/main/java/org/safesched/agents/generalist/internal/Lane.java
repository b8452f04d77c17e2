package org.safesched.agents.generalist.internal;

import org.jspecify.annotations.Nullable;
import org.safesched.agents.exact.Regret;
import org.safesched.agents.internal.Runner;
import org.safesched.env.State;
import org.safesched.env.Tick;

/**
 * One run of a {@link Racetrack}, and what it has paid. On a system that is solved, it pays each
 * tick's {@linkplain Regret regret} in place of its misses. That is a control variate: two lanes
 * differ by as much on average, and the luck of the jobs drops out.
 */
final class Lane {
  /** With no shield a hard miss can happen. It counts as so many of the dearest soft one. */
  private static final double HARD_MISS = 1e3;

  final Runner runner;
  final State state;
  private final double costScale;
  private final @Nullable Regret regret;
  private double regrets;

  Lane(Runner runner, @Nullable Regret regret) {
    this.runner = runner;
    this.regret = regret;
    state = runner.simulator().state();
    costScale = state.structure().costScale();
  }

  /** Takes one step, and asks the ranker if no choice stands. */
  Tick advance(Ranker ranker) {
    if (regret == null) {
      return runner.advance(ranker, Integer.MAX_VALUE);
    }
    double[] ofActions = regret.in(state);
    Tick tick = runner.advance(ranker, 1);
    regrets += Math.min(HARD_MISS, ofActions[tick.action()] / costScale);
    return tick;
  }

  /** Returns what it has paid so far, in units of the dearest soft miss. */
  double paid() {
    return regret == null ? cost() + HARD_MISS * (double) runner.hardMisses() : regrets;
  }

  /** Returns the cost of its soft misses, in the same units. */
  double cost() {
    return runner.cost() / costScale;
  }
}
