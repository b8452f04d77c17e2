package org.safesched.training;

import org.safesched.env.State;
import org.safesched.env.Tick;

/** Watches an evaluation tick by tick, warm-up included. */
@FunctionalInterface
public interface TickListener {
  /**
   * Is called after each tick.
   *
   * @param chosen the agent's action; the shield intervened if {@code tick.action()} is another
   */
  void afterTick(int chosen, Tick tick, State next);
}
