package org.safesched.agents;

import java.util.Map;

/**
 * Receives a training's figures as it goes, for logs and learning curves. Give it to {@link
 * AgentContext#withListener}. It cannot change the result.
 */
@FunctionalInterface
public interface TrainingListener {
  /** Follows nothing. */
  TrainingListener NONE = (steps, metrics, current) -> {};

  /**
   * Is called at even intervals, a few dozen times in a training, and last at its end.
   *
   * @param steps the ticks of experience so far
   * @param metrics figures such as {@code train/loss}, under Stable-Baselines3's names
   * @param current the greedy agent as it stands, which may be evaluated during this call only
   */
  void report(long steps, Map<String, Double> metrics, Agent current);
}
