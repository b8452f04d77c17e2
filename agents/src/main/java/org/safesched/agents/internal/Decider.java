package org.safesched.agents.internal;

import org.safesched.agents.Agent;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Tick;
import org.safesched.env.internal.Guard;

/**
 * The rule for holds: when an agent is asked, and for how long its answer stands. A choice stands
 * for as many ticks as both the agent and the shield allow, and ends at any event. Ticks that
 * overheads steal do not count, so they cause no extra call. Only a choice for a single tick ends
 * with that tick.
 */
public final class Decider {
  private final State state;
  private final Guard guard;

  private int chosen;
  private int action;
  private int stands;
  private boolean single;

  /** Whether a choice has ever been held. Until then an agent may expect to observe each tick. */
  private boolean spans;

  private long decisions;

  /** Creates one for a live state, with no choice standing. */
  public Decider(State state, Guard guard) {
    this.state = state;
    this.guard = guard;
    action = state.size();
  }

  /** Makes a new choice: the agent's, or to go on while the CPU is held. */
  public void decide(Agent agent) {
    ActionMask offered = offer();
    if (state.held()) {
      choose(state.holder(), spans ? Agent.UNTIL_EVENT : 1);
    } else {
      int choice = agent.act(state, offered);
      choose(choice, agent.holdFor(state, choice));
    }
  }

  /** Returns the actions on offer, for a caller that then {@linkplain #choose chooses} itself. */
  public ActionMask offer() {
    ActionMask offered = guard.offer(state);
    decisions += (1 - offered.count()) >>> 31;
    return offered;
  }

  /** Takes a choice among the last {@link #offer}, to hold for at most so many ticks. */
  public void choose(int choice, int hold) {
    chosen = choice;
    action = guard.admit(state, choice);
    stands = 1;
    single = hold <= 1;
    if (hold > 1) {
      stands = guard.span(state, action, hold);
      spans = true;
    }
  }

  /** Takes note of a step of the choice. */
  public void passed(Tick tick) {
    stands = single || tick.endedAtEvent() ? 0 : stands - tick.ticks() + tick.stolenTicks();
  }

  /** Drops the choice that stands. */
  public void forget() {
    stands = 0;
  }

  /** Returns the ticks for which the choice still stands, or 0 if a new one is due. */
  public int stands() {
    return stands;
  }

  /** Returns whether the choice was made for a single tick. */
  public boolean single() {
    return single;
  }

  /** Returns whether no choice stands, and none has ever been held beyond its tick. */
  public boolean tickByTick() {
    return !spans && stands == 0;
  }

  /** Returns what the agent asked for. */
  public int chosen() {
    return chosen;
  }

  /** Returns the safe action that is played for it. */
  public int action() {
    return action;
  }

  /** Returns how many offers have held more than one action. */
  public long decisions() {
    return decisions;
  }
}
