package org.safesched.agents.internal.races;

import org.safesched.agents.Agent;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Tick;

/**
 * The challenger that takes one action and then follows a policy.
 *
 * <p>It can also <em>keep an order</em> of two actions for as long as both their jobs can finish.
 * Where events come thick and fast, one decision moves so little time that its effect is lost in
 * noise, and a kept order moves a whole job.
 */
public final class Detour implements Race.Challenger {
  private final Agent policy;
  private int ahead;
  private int behind;
  private boolean fresh;
  private boolean keeps;

  /** Takes a policy that has no memory. */
  public Detour(Agent policy) {
    this.policy = policy;
  }

  /** Prepares for one run, which starts with an action. */
  public Detour taking(int action) {
    ahead = action;
    fresh = true;
    keeps = false;
    return this;
  }

  /** The same, and the action stands in whenever the policy picks another. Either may be idling. */
  public Detour preferring(int action, int other) {
    taking(action);
    behind = other;
    keeps = true;
    return this;
  }

  /** Returns how much more a heat costs with one action kept ahead of another than the reverse. */
  public double excessInOrder(Race race, int heat, int action, int other) {
    return race.excess(heat, preferring(action, other))
        - race.excess(heat, preferring(other, action));
  }

  @Override
  public int act(State state, ActionMask allowed) {
    if (fresh) {
      fresh = false;
      return ahead;
    }
    boolean overrules = keeps && allowed.allows(ahead);
    int choice = policy.act(state, allowed);
    return overrules && choice == behind ? ahead : choice;
  }

  @Override
  public int holdFor(State state, int action) {
    return policy.holdFor(state, action);
  }

  @Override
  public void observe(Tick tick, State next) {
    keeps = keeps && lasts(ahead, tick, next) && lasts(behind, tick, next);
  }

  private static boolean lasts(int action, Tick tick, State next) {
    return action == next.size() || (next.canFinish(action) && !tick.arrived(action));
  }

  @Override
  public boolean strays() {
    return keeps;
  }
}
