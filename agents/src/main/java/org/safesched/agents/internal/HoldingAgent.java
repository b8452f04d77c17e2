package org.safesched.agents.internal;

import org.safesched.agents.Agent;
import org.safesched.agents.Policy;
import org.safesched.env.ActionMask;
import org.safesched.env.Placement;
import org.safesched.env.State;
import org.safesched.env.Tick;

/** Asks a policy only when there is a real choice, and no earlier one still stands. */
public class HoldingAgent implements Agent {
  private final Policy policy;
  private final boolean prune;
  private final int hold;
  private final Commitment commitment;

  /**
   * Wraps a policy.
   *
   * @param prune whether to leave out what {@link Choices#prune} does
   * @param hold as {@link Commitment} describes it
   */
  public HoldingAgent(Policy policy, boolean prune, int hold) {
    this.policy = policy;
    this.prune = prune;
    this.hold = hold;
    commitment = new Commitment(hold);
  }

  /** Leaves in a mask only the actions that this agent weighs. */
  public final void narrow(State state, ActionMask allowed) {
    if (prune) {
      Choices.prune(state, allowed, hold);
    }
  }

  @Override
  public int act(State state, ActionMask allowed) {
    narrow(state, allowed);
    if (allowed.count() == 1) {
      return allowed.next(0);
    }
    if (hold > 1 && commitment.stands(allowed)) {
      return commitment.action();
    }
    return commitment.to(policy.act(state, allowed));
  }

  @Override
  public int holdFor(State state, int action) {
    if (hold <= 1) {
      return Commitment.span(hold, state, action);
    }
    if (placement() != Placement.MASK) {
      return 1; // A replacement is drawn anew in every tick.
    }
    // A job that outlasts a computation time may be lost, and pruning then ends the commitment.
    int ticks = action < state.size() ? state.minRemaining(action) : UNTIL_EVENT;
    return commitment.left() > 0 ? Math.min(ticks, commitment.left()) : ticks;
  }

  @Override
  public void start(long seed) {
    commitment.end();
  }

  @Override
  public void observe(Tick tick, State next) {
    if (hold > 1) {
      commitment.observe(tick);
    }
  }
}
