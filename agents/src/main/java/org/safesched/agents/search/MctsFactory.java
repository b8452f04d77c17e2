package org.safesched.agents.search;

import java.util.Set;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Setting;
import org.safesched.agents.Settings;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.Density;
import org.safesched.agents.internal.HoldingAgent;
import org.safesched.agents.internal.Pace;
import org.safesched.env.Feature;
import org.safesched.env.Structure;

/** The {@code mcts} agent. Public for the service loader: make one with {@code Agents.create}. */
public final class MctsFactory implements AgentFactory {
  /** The ticks that an evaluation may imagine by default, which is about 40 s of work. */
  private static final double IMAGINED_TICKS = 1.5e9;

  record Options(
      @Setting(value = "nodes explored for each decision", min = 1, max = 1e7) int nodes,
      @Setting(value = "ticks looked ahead", min = 1, max = 1e8) int horizon,
      @Setting(value = "simulations that value a new node", min = 1, max = 1e6) int simulations,
      @Setting("the UCT constant") double exploration,
      @Setting("cost of a hard miss, which only a run without a shield can meet")
          double hardPenalty,
      @Setting(Commitment.SETTING) int hold) {}

  @Override
  public String name() {
    return "mcts";
  }

  @Override
  public String description() {
    return "The paper's Monte Carlo tree search, advised by the shield.";
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Feature.VERSION_3;
  }

  /** The paper's settings; on events, a horizon in jobs and one simulation for each node. */
  @Override
  public Options settings(AgentContext context) {
    Structure structure = context.system().structure();
    Options paper =
        new Options(
            500,
            30,
            100,
            structure.costScale() / 2,
            structure.hardMissPenalty(),
            Commitment.suggestedHold(context.system()));
    Options asked = context.settings().applyTo(paper);
    if (asked.hold() == 1) {
      return asked;
    }
    int horizon = RolloutSearch.horizon(context.system());
    double jobs = horizon * Pace.jobsPerTick(context.system());
    Settings onEvents =
        Settings.NONE
            .with(
                "nodes",
                (int)
                    Math.max(1, Math.min(200, Budget.affordableSteps(context.system(), 1) / jobs)))
            .with("simulations", 1)
            .with("horizon", horizon);
    return context.settings().applyTo(onEvents.applyTo(paper));
  }

  @Override
  public Agent create(AgentContext context) {
    Options options = settings(context);
    return options.hold() == 1
        ? new Uct(context, options)
        : new RolloutSearch(
            context,
            new HoldingAgent(new Density(context.system()), true, Commitment.ON_EVENTS),
            plan(context, options));
  }

  /** A trial is allowed a step for each job of the horizon; most meet the base run sooner. */
  private static RolloutSearch.Plan plan(AgentContext context, Options options) {
    double jobs = options.horizon() * Pace.jobsPerTick(context.system());
    Budget budget =
        new Budget((long) Math.ceil((double) options.nodes() * options.simulations() * jobs), 0);
    return new RolloutSearch.Plan(
        budget,
        options.horizon(),
        options.hold(),
        context.system().structure().costScale() / 64,
        options.exploration(),
        options.hardPenalty());
  }

  @Override
  public long suggestedTicks(AgentContext context) {
    Options options = settings(context);
    if (options.hold() != 1) {
      return plan(context, options).budget().affordableTicks(context.system(), options.hold(), 1);
    }
    Structure structure = context.system().structure();
    double perDecision = (double) options.nodes() * options.simulations() * options.horizon();
    double slowness =
        Math.max(1, structure.size() / 8.0) * (TabulatedRollouts.fits(structure) ? 1 : 3);
    long fewest = 8L * Long.highestOneBit(2L * Math.min(structure.timeScale(), 64) - 1);
    return (long)
        Math.max((double) fewest, Math.min(1.25 * IMAGINED_TICKS / perDecision / slowness, 1e6));
  }
}
