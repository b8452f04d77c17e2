package org.safesched.agents.search;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Adviser;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Choices;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.agents.internal.Guide;
import org.safesched.agents.internal.Runner;
import org.safesched.agents.internal.races.Race;
import org.safesched.env.ActionMask;
import org.safesched.env.Reward;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Tick;
import org.safesched.env.internal.Shaping;

/**
 * Advises by the values that a DQN or tables have learnt, turned into true costs.
 *
 * <p>A learnt value includes the potential of its reward and of any shaping, which is taken out. A
 * reward that charges a miss at the next arrival leaves a debt that depends on the ages alone, as
 * far as a state shows, so it cancels between states of one instant. A user's own reward has a unit
 * of its own, whose worth in costs is measured.
 */
final class LearntAdviser implements Adviser {
  private static final Reward EARLY = Reward.named("early");
  private static final Set<String> IN_COSTS = Set.of("early", "deadline", "arrival");
  private static final int MEASURED_STEPS = 60_000;

  /** The worth of values that foretell no cost. It keeps their order. */
  private static final double LEAST_WORTH = 1e-9;

  private final Guide guide;
  private final @Nullable Reward reward;
  private final double shaping;
  private final double worth;
  private final double logit;
  private final boolean tables;

  LearntAdviser(GreedyAgent agent, AgentContext context) {
    guide = agent.guide();
    Map<String, Object> made = agent.provenance().settings().asMap();
    String name = made.getOrDefault("reward", EARLY.name()).toString();
    reward = Reward.all().stream().filter(own -> own.name().equals(name)).findAny().orElse(null);
    shaping = Double.parseDouble(made.getOrDefault("shaping", 0).toString());
    worth = IN_COSTS.contains(name) ? 1 : measureWorth(agent, context);
    tables = agent.provenance().agent().equals("tables");
    // Advantage learning widens the gaps between actions, by 1 / (1 - advantage).
    double advantage = Double.parseDouble(made.getOrDefault("advantage", 0).toString());
    logit = Counsel.costOfLogit(context) / (1 - advantage);
  }

  @Override
  public double advise(State state, ActionMask actions, double[] logits) {
    guide.costs(state, actions, logits);
    double value = logits[Choices.least(actions, logits)];
    for (int action = actions.next(0); action >= 0; action = actions.next(action + 1)) {
      logits[action] = worth * (value - logits[action]) / logit;
    }
    double potential = reward == null ? 0 : reward.potential(state);
    potential = shaping > 0 ? Shaping.added(potential, state, shaping) : potential;
    return worth * (value - potential) + EARLY.potential(state);
  }

  boolean knowsLuck() {
    return tables;
  }

  /** Returns {@link Guide#finishingLess} for the state last advised on. */
  double finishingLess(int action) {
    return worth * guide.finishingLess(action);
  }

  /** Races random actions against the agent's own, and sets what they cost against what it said. */
  private static double measureWorth(GreedyAgent agent, AgentContext context) {
    Race race = RolloutSearch.race(context, agent, null, context.system().structure().costScale());
    Runner run = new Runner(new Simulator(context.system(), 0), context.newShield());
    State state = run.simulator().state();
    double[] costs = new double[state.size() + 1];
    Rng rng = new Rng(0);
    double foretold = 0;
    double paid = 0;
    for (int step = 0; step + race.steps() < MEASURED_STEPS; step++) {
      ActionMask actions = run.offer();
      Choices.prune(state, actions);
      agent.guide().costs(state, actions, costs);
      int best = Choices.least(actions, costs);
      int rival = actions.sample(rng);
      if (rival != best) {
        foretold += costs[rival] - costs[best];
        race.imagine(state, rng.nextLong());
        race.open(RolloutSearch.horizon(context.system()));
        paid += race.excess(0, new Detour(rival, agent));
      }
      run.forget();
      run.advance(agent, Integer.MAX_VALUE);
    }
    return foretold > 0 ? Math.max(LEAST_WORTH, paid / foretold) : LEAST_WORTH;
  }

  /** Takes one action, and then plays as an agent does. */
  private static final class Detour implements Race.Challenger {
    private final Agent agent;
    private int first;

    Detour(int first, Agent agent) {
      this.first = first;
      this.agent = agent;
    }

    @Override
    public int act(State state, ActionMask allowed) {
      int action = first < 0 ? agent.act(state, allowed) : first;
      first = -1;
      return action;
    }

    @Override
    public int holdFor(State state, int action) {
      return agent.holdFor(state, action);
    }

    @Override
    public void observe(Tick tick, State next) {
      agent.observe(tick, next);
    }
  }
}
