package org.safesched.agents.search;

import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Setting;
import org.safesched.agents.internal.Commitment;
import org.safesched.env.Structure;

/** The {@code mcts} agent. Public for the service loader: make one with {@code Agents.create}. */
public final class MctsFactory implements AgentFactory {
  /** The ticks that an evaluation may imagine by default, which is about 40 s of work. */
  private static final double IMAGINED_TICKS = 1.5e9;

  record Options(
      @Setting(value = "nodes explored for each decision", min = 1, max = 1e7) int nodes,
      @Setting(value = "ticks looked ahead", min = 1, max = 1e7) int horizon,
      @Setting(value = "uniform simulations that value a new node", min = 1, max = 1e6)
          int simulations,
      @Setting("the UCT constant") double exploration,
      @Setting("cost of a hard miss, which only a run without a shield can meet")
          double hardPenalty,
      @Setting(value = "most ticks for which a choice stands while nothing happens", min = 1)
          int hold) {}

  @Override
  public String name() {
    return "mcts";
  }

  @Override
  public String description() {
    return "The paper's Monte Carlo tree search, advised by the shield.";
  }

  /** The paper's settings; on a long time scale, a longer horizon for fewer simulations. */
  @Override
  public Options settings(AgentContext context) {
    Structure structure = context.system().structure();
    int hold = Commitment.suggestedHold(structure);
    return context
        .settings()
        .applyTo(
            new Options(
                Math.max(50, 500 / hold),
                (int) Math.min(30L * hold, 10_000_000),
                Math.max(1, 100 / hold / hold),
                structure.costScale() / 2,
                structure.hardMissPenalty(),
                hold));
  }

  @Override
  public Agent create(AgentContext context) {
    return new Uct(context, settings(context));
  }

  @Override
  public long suggestedTicks(AgentContext context) {
    Options options = settings(context);
    double perDecision = (double) options.nodes() * options.simulations() * options.horizon();
    // A tick costs more with more tasks, and long time scales are too large for the shield's cache.
    double slowness = Math.max(1, context.system().size() / 8.0) * Math.min(options.hold(), 4);
    double ticks = IMAGINED_TICKS / perDecision / slowness * options.hold();
    long fewest = 8L * Long.highestOneBit(2L * context.system().structure().timeScale() - 1);
    return (long) Math.max((double) fewest, Math.min(1.25 * ticks, 1e6));
  }
}
