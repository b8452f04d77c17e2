package org.safesched.agents.search;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Adviser;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Settings;
import org.safesched.agents.dqn.NetworkFactory;
import org.safesched.agents.generalist.internal.Generalist;
import org.safesched.agents.generalist.internal.Ranker;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.agents.internal.Searcher;
import org.safesched.env.InputException;
import org.safesched.env.Observation;

/**
 * An agent that advises a search.
 *
 * @param player plays trials out
 * @param counsel its scores and any values; a rule has neither
 */
record Source(Agent player, @Nullable Counsel counsel) {
  /** The name of an {@link Adviser} that was handed over as a plugin. */
  static final String PLUGIN = "plugin";

  /** Returns the advice of a plugin, a saved agent or a kind of agent. */
  static Source named(String name, AgentContext context, int hold) {
    return name.equals(PLUGIN)
        ? advisedBy(context.plugin(Adviser.class).orElseThrow(), context, hold)
        : of(obtain(name, context), context, hold);
  }

  /** Takes only the choices of an agent. */
  static Source ofPlay(Agent agent) {
    return new Source(agent, null);
  }

  /** Takes all the advice that an agent has, for a search that decides with a hold. */
  static Source of(Agent agent, AgentContext context, int hold) {
    if (agent instanceof Generalist generalist) {
      return new Source(agent, new Counsel(context, scores(generalist.ranker()), hold));
    }
    Adviser adviser =
        agent instanceof Adviser own
            ? own
            : agent instanceof GreedyAgent learnt ? new LearntAdviser(learnt, context) : null;
    return adviser == null ? ofPlay(agent) : advisedBy(adviser, context, hold);
  }

  private static Source advisedBy(Adviser adviser, AgentContext context, int hold) {
    Counsel counsel = new Counsel(context, adviser, hold);
    return new Source(counsel, counsel);
  }

  private static Adviser scores(Ranker ranker) {
    return (state, actions, logits) -> {
      Arrays.fill(logits, Double.NEGATIVE_INFINITY);
      ranker.rank(state, actions);
      for (int k = 0; k < ranker.candidates(); k++) {
        logits[ranker.candidate(k)] = ranker.score(k);
      }
      return Double.NaN;
    };
  }

  /** Checks, quickly, that a setting is empty, or names a saved agent or a kind of agent. */
  static void check(String name) {
    if (!name.isEmpty() && !saved(name)) {
      try {
        Agents.factory(name);
      } catch (InputException unknown) {
        throw unknown.at("no agent is saved in " + name);
      }
    }
  }

  /** Loads a saved agent, or makes one by name at its defaults, training it first if it learns. */
  static Agent obtain(String name, AgentContext context) {
    Agent agent =
        saved(name)
            ? Agents.load(Path.of(name), context.system(), stored -> lend(context, stored))
            : Agents.create(name, context.withSettings(Settings.NONE));
    if (agent instanceof Searcher) {
      throw new InputException(
          name
              + " is too slow to advise a search. Use a trained agent, or a rule such as density.");
    }
    return agent;
  }

  private static AgentContext lend(AgentContext from, AgentContext to) {
    AgentContext lent = to;
    for (Class<?> type : List.of(Observation.class, NetworkFactory.class)) {
      lent = from.plugin(type).map(lent::withPlugin).orElse(lent);
    }
    return lent;
  }

  private static boolean saved(String name) {
    try {
      return Agents.isSaved(Path.of(name));
    } catch (InvalidPathException noPath) {
      return false;
    }
  }
}
