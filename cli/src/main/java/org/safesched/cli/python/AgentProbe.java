package org.safesched.cli.python;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.generalist.internal.Generalist;
import org.safesched.agents.generalist.internal.Ranker;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.Environment;
import org.safesched.env.InputException;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.internal.Shields;

/** Asks an agent what it would do in an environment that Python steps. */
public final class AgentProbe {
  private final Agent agent;
  private final Structure structure;
  private final ShieldFactory shield;
  private final long seed;
  private @Nullable ActionFilter filter;
  private final ActionMask scratch;
  private @Nullable State followed;
  private long revision;
  private long runs;

  /** Wraps an agent that was made for a structure and a shield. */
  public AgentProbe(Agent agent, Structure structure, ShieldFactory shield, long seed) {
    this.shield = shield;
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

  /** Returns the agent's action in each of some states, as if a run began there. */
  public int[] actions(StateRows rows) {
    followed = null;
    Dynamics reading = new Dynamics(structure);
    int[] actions = new int[rows.size()];
    for (int row = 0; row < actions.length; row++) {
      State state = offer(rows.read(row, reading));
      agent.start(Rng.derive(seed + runs++, "agent"));
      actions[row] = state.held() ? state.holder() : agent.act(state, scratch);
    }
    return actions;
  }

  /**
   * Returns, state after state, what each action is worth to the agent. Higher is better, and an
   * action that it does not weigh is worth minus infinity.
   */
  public double[] values(StateRows rows) {
    Dynamics reading = new Dynamics(structure);
    double[] own = new double[structure.size() + 1];
    double[] values = new double[rows.size() * own.length];
    Arrays.fill(values, Double.NEGATIVE_INFINITY);
    for (int row = 0, at = 0; row < rows.size(); row++, at += own.length) {
      State state = offer(rows.read(row, reading));
      if (agent instanceof GreedyAgent greedy) {
        greedy.narrow(state, scratch);
        greedy.guide().costs(state, scratch, own);
        for (int action = scratch.next(0); action >= 0; action = scratch.next(action + 1)) {
          values[at + action] = -own[action];
        }
      } else if (agent instanceof Generalist generalist) {
        Ranker ranker = generalist.ranker();
        ranker.rank(state, scratch);
        for (int k = 0; k < ranker.candidates(); k++) {
          // A lone candidate is not scored.
          values[at + ranker.candidate(k)] = ranker.candidates() == 1 ? 0 : ranker.score(k);
        }
      } else {
        throw new InputException("this agent has no values. Use dqn, tables or generalist.");
      }
    }
    return values;
  }

  /** Puts what the shield allows in a state into the mask. */
  private State offer(State state) {
    if (filter == null) {
      filter = Shields.of(shield, structure);
    }
    if (state.held()) {
      scratch.setToAvailable(state);
    } else {
      filter.allowed(state, scratch);
    }
    return state;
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
