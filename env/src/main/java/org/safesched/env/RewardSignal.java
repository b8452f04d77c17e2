package org.safesched.env;

import org.safesched.env.internal.Shaping;

/** Adds up one environment's reward from its parts. */
final class RewardSignal {
  private final Reward reward;
  private final double hardPenalty;
  private final double interventionPenalty;
  private final double shaping;
  private final double centre;
  private final double scale;
  private double potential;

  RewardSignal(EnvironmentBuilder parts) {
    reward = parts.reward;
    hardPenalty = parts.hardPenalty;
    interventionPenalty = parts.interventionPenalty;
    shaping = parts.shaping;
    centre = parts.rewardCentre;
    scale = parts.rewardScale;
  }

  void start(State state) {
    potential = potential(state);
  }

  double of(Tick tick, State next, boolean replaced) {
    double before = potential;
    potential = potential(next);
    double penalties = hardPenalty * tick.hardMisses() + (replaced ? interventionPenalty : 0);
    return scale * (reward.of(tick, next) + potential - before - penalties + centre * tick.ticks());
  }

  private double potential(State state) {
    double sum = reward.potential(state);
    return shaping > 0 ? Shaping.added(sum, state, shaping) : sum;
  }
}
