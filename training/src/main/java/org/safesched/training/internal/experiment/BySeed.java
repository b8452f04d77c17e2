package org.safesched.training.internal.experiment;

import java.util.Map;
import java.util.Objects;
import org.safesched.agents.Agent;
import org.safesched.env.ActionMask;
import org.safesched.env.State;

/** Stands in a comparison for agents that were made beforehand, one for each of its seeds. */
public record BySeed(Map<Long, Agent> agents) implements Agent {
  /** Returns the agent that is to play a seed's trial. */
  static Agent of(Agent given, long seed) {
    return given instanceof BySeed each ? Objects.requireNonNull(each.agents.get(seed)) : given;
  }

  @Override
  public int act(State state, ActionMask allowed) {
    throw new IllegalStateException("only one seed's agent can play");
  }
}
