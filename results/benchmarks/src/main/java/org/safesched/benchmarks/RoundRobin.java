package org.safesched.benchmarks;

import org.safesched.agents.Agent;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Tick;

/**
 * The paper's sampler for soft tasks: one job of each in turn, without preemption. It starts only a
 * job that is sure to finish, so that its samples are unbiased, and else waits for the next.
 */
final class RoundRobin implements Agent {
  private int turn;

  @Override
  public int act(State state, ActionMask allowed) {
    boolean sure = state.pending(turn) && state.maxRemaining(turn) <= state.timeLeft(turn);
    return sure ? turn : allowed.idle();
  }

  @Override
  public void observe(Tick tick, State next) {
    turn = tick.finished() ? (turn + 1) % next.size() : turn;
  }
}
