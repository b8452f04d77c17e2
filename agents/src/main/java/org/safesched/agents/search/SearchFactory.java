package org.safesched.agents.search;

import java.nio.file.Path;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Agents;
import org.safesched.agents.Setting;
import org.safesched.agents.Settings;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.env.InputException;
import org.safesched.env.Structure;

/** The {@code search} agent. Public for the service loader: make one with {@code Agents.create}. */
public final class SearchFactory implements AgentFactory {
  /** The nodes that an evaluation may visit by default, which is about 15 s of work. */
  private static final double NODES_PER_EVALUATION = 1.5e8;

  record Options(
      @Setting("the folder of a saved tables or dqn agent; if empty, tables are trained first")
          String guide,
      @Setting("ticks that those tables train for; 0 for their own default") long steps,
      @Setting(value = "most nodes visited for one decision", min = 1, max = 1e9) int nodes,
      @Setting("if above 0, the time for one decision instead; runs then differ")
          double milliseconds,
      @Setting(value = "ticks played out before the guide values a leaf", min = 1, max = 1e7)
          int horizon,
      @Setting("actions that the guide puts further than this behind its best are not searched")
          double margin,
      @Setting(value = "most ticks for which a choice stands while nothing happens", min = 1)
          int hold) {}

  @Override
  public String name() {
    return "search";
  }

  @Override
  public String description() {
    return "Tree search guided by learnt values, which compares actions on common futures.";
  }

  @Override
  public Options settings(AgentContext context) {
    Structure structure = context.system().structure();
    int hold = Commitment.suggestedHold(structure);
    // Larger systems have dearer nodes, and revisit fewer of them.
    double dearness = Math.max(1, Math.pow(structure.size() / 8.0, 2)) * Math.min(hold, 4);
    int nodes = (int) Math.max(100, 6000 / dearness);
    return context
        .settings()
        .applyTo(
            new Options(
                "",
                0,
                nodes,
                0,
                Math.min(structure.timeScale(), 10_000_000),
                structure.costScale() / 16,
                hold));
  }

  @Override
  public Agent create(AgentContext context) {
    Options options = settings(context);
    Settings training =
        options.steps() > 0 ? Settings.NONE.with("steps", options.steps()) : Settings.NONE;
    Agent guide =
        options.guide().isEmpty()
            ? Agents.create("tables", context.withSettings(training))
            : Agents.load(Path.of(options.guide()), context.system());
    if (!(guide instanceof GreedyAgent learnt)) {
      throw new InputException(
          options.guide()
              + ": this agent has no learnt values to guide a search. Use tables or dqn.");
    }
    var made = learnt.provenance().settings().asMap();
    if (!made.getOrDefault("reward", "early").equals("early")
        || !made.getOrDefault("shaping", 0.0).equals(0.0)) {
      throw new InputException(
          options.guide()
              + ": its values are not costs to come. Train a guide with reward early and no shaping.");
    }
    return new GuidedSearch(context, options, learnt.guide());
  }

  @Override
  public long suggestedTicks(AgentContext context) {
    Options options = settings(context);
    int timeScale = context.system().structure().timeScale();
    double nodes =
        options.milliseconds() > 0
            ? 6000 * options.milliseconds()
            : Math.max(6000, options.nodes());
    return (long) Math.max(16.0 * timeScale, 2 * NODES_PER_EVALUATION / nodes * options.hold());
  }
}
