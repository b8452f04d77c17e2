package org.safesched.agents;

import java.util.Arrays;
import org.safesched.env.ActionMask;
import org.safesched.env.State;

/** An agent that decides from the state alone, and so can be verified exhaustively. */
@FunctionalInterface
public interface Policy extends Agent {
  /** Fills in the probability of each action. A policy that draws its action overrides this. */
  default void probabilities(State state, ActionMask allowed, double[] out) {
    Arrays.fill(out, 0);
    int action = act(state, allowed);
    // An action that does not exist counts as idling, which a shield then replaces if it must.
    out[action >= 0 && action < out.length ? action : out.length - 1] = 1;
  }
}
