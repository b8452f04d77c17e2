package org.safesched.agents.internal;

import org.safesched.agents.Agent;
import org.safesched.agents.Policy;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Tick;

/** Asks a policy only when there is a real choice, and no earlier one still stands. */
public class HoldingAgent implements Agent {
  private final Policy policy;
  private final boolean prune;
  private final boolean holds;
  private final Commitment commitment;

  /**
   * Wraps a policy.
   *
   * @param prune whether to leave out what {@link Choices#prune} does
   * @param hold the longest {@link Commitment}
   */
  public HoldingAgent(Policy policy, boolean prune, int hold) {
    this.policy = policy;
    this.prune = prune;
    holds = hold > 1;
    commitment = new Commitment(hold);
  }

  @Override
  public int act(State state, ActionMask allowed) {
    if (prune) {
      Choices.prune(state, allowed);
    }
    if (allowed.count() == 1) {
      return allowed.next(0);
    }
    if (holds && commitment.stands(allowed)) {
      return commitment.action();
    }
    return commitment.to(policy.act(state, allowed));
  }

  @Override
  public void start(long seed) {
    commitment.end();
  }

  @Override
  public void observe(Tick tick, State next) {
    commitment.observe(tick);
  }
}
