package org.safesched.cli.python;

import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.TrainedAgent;
import org.safesched.env.ActionMask;
import org.safesched.env.Environment;
import org.safesched.env.InputException;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.Structure;

/** Asks an agent what it would do in an environment that Python steps. */
public final class Adviser {
  private final Agent agent;
  private final Structure structure;
  private final long seed;
  private final ActionMask scratch;
  private @Nullable State followed;
  private long revision;
  private long runs;

  /** Wraps an agent that was made for a structure. */
  public Adviser(Agent agent, Structure structure, long seed) {
    this.agent = agent;
    this.structure = structure;
    this.seed = seed;
    scratch = new ActionMask(structure.size());
  }

  /** Returns the agent's action. It learns of the last step if it saw the state before it. */
  public int act(Environment environment) {
    State state = checked(environment);
    long ticks = state.equals(followed) ? state.revision() - revision : -1;
    if (ticks > 0 && ticks == environment.stepTicks()) {
      agent.observe(environment.lastTick(), state);
    } else if (ticks != 0) {
      agent.start(Rng.derive(seed + runs++, "agent"));
    }
    followed = state;
    revision = state.revision();
    scratch.copyFrom(environment.actionMask());
    return agent.act(state, scratch);
  }

  /** Returns what the agent, which must have a network, would give that now. */
  public NetworkInputs inputs(Environment environment) {
    State state = checked(environment);
    scratch.copyFrom(environment.actionMask());
    return new NetworkInputs((TrainedAgent) agent, state, scratch);
  }

  private State checked(Environment environment) {
    State state = environment.state();
    if (!state.equals(followed)) {
      var difference = state.structure().differenceFrom(structure);
      if (difference.isPresent()) {
        throw new InputException(
            "the environment is of another system than the agent's: " + difference.get() + ".");
      }
    }
    return state;
  }

  /** Returns the agent for another user, after which it is started afresh here. */
  public Agent lend() {
    followed = null;
    return agent;
  }
}
