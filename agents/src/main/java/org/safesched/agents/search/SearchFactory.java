package org.safesched.agents.search;

import java.util.Set;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Agents;
import org.safesched.agents.Setting;
import org.safesched.agents.Settings;
import org.safesched.agents.internal.Commitment;
import org.safesched.env.Feature;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;

/**
 * Makes the {@code search} agent, which improves on a learnt agent by trying actions on the same
 * imagined futures. This class is public only so that Java's service loader finds it: pass the name
 * to {@link org.safesched.agents.Agents#create}.
 */
public final class SearchFactory implements AgentFactory {
  /** The nodes that an evaluation may visit by default, which is about 15 s of work. */
  private static final double NODES_PER_EVALUATION = 1.5e8;

  private static final String GENERALIST = "generalist";

  record Options(
      @Setting(
              "the name of an agent, or the folder of a saved one; if empty, tables are trained first")
          String guide,
      @Setting("ticks that those tables train for; 0 for their own default") long steps,
      @Setting(value = "most nodes visited for one decision", min = 1, max = 1e9) int nodes,
      @Setting("if above 0, the time for one decision instead; runs then differ")
          double milliseconds,
      @Setting(value = "ticks played out at most", min = 1, max = 1e8) int horizon,
      @Setting(
              "the size of a close call: with learnt values, actions further behind are not searched")
          double margin,
      @Setting(Commitment.SETTING) int hold) {}

  @Override
  public String name() {
    return "search";
  }

  @Override
  public String description() {
    return "Improves on a learnt agent by comparing actions on common futures.";
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Feature.VERSION_3;
  }

  @Override
  public Options settings(AgentContext context) {
    TaskSystem system = context.system();
    Structure structure = system.structure();
    // Larger systems have dearer nodes, and revisit fewer of them.
    int nodes = (int) Math.max(100, 6000 / Math.max(1, Math.pow(structure.size() / 8.0, 2)));
    Options byValues =
        new Options(
            "",
            0,
            nodes,
            0,
            structure.timeScale(),
            structure.costScale() / 16,
            Commitment.suggestedHold(context.system()));
    Options asked = context.settings().applyTo(byValues);
    Source.check(asked.guide());
    if (usesValues(context, asked)) {
      return asked;
    }
    Settings byRollouts =
        Settings.NONE
            .with(
                "nodes",
                (int) Math.max(1, Math.min(5_000, Budget.affordableSteps(system, dearness(asked)))))
            .with("horizon", RolloutSearch.horizon(system))
            .with("margin", structure.costScale() / 64);
    return context.settings().applyTo(byRollouts.applyTo(byValues));
  }

  /** Learnt values are sharp enough to end a trial only tick by tick, in the basic model. */
  private static boolean usesValues(AgentContext context, Options options) {
    return options.hold() == 1
        && context.system().structure().basic()
        && !options.guide().equals(GENERALIST);
  }

  /** Returns about how many times as long as one of {@code density} a step of the guide takes. */
  private static double dearness(Options options) {
    return options.guide().equals(GENERALIST) ? 8 : 2;
  }

  private static RolloutSearch.Plan plan(AgentContext context, Options options) {
    return new RolloutSearch.Plan(
        new Budget(options.nodes(), options.milliseconds()),
        1,
        options.horizon(),
        options.hold(),
        options.margin(),
        Selection.RACING,
        0,
        Double.NaN,
        context.system().structure().hardMissPenalty());
  }

  @Override
  public Agent create(AgentContext context) {
    Options options = settings(context);
    Settings training =
        options.steps() > 0 ? Settings.NONE.with("steps", options.steps()) : Settings.NONE;
    Agent guide =
        options.guide().isEmpty()
            ? Agents.create("tables", context.withSettings(training))
            : Source.obtain(options.guide(), context);
    Source source =
        usesValues(context, options) ? Source.of(guide, context, 1) : Source.ofPlay(guide);
    Counsel counsel = source.counsel();
    Counsel value = counsel != null && counsel.hasValues() ? counsel : null;
    return new RolloutSearch(
        context, new RolloutSearch.Advice(source.player(), counsel, value), plan(context, options));
  }

  @Override
  public long suggestedTicks(AgentContext context) {
    Options options = settings(context);
    if (!usesValues(context, options)) {
      return plan(context, options)
          .budget()
          .affordableTicks(context.system(), options.hold(), dearness(options));
    }
    int timeScale = context.system().structure().timeScale();
    double nodes =
        options.milliseconds() > 0
            ? 6000 * options.milliseconds()
            : Math.max(6000, options.nodes());
    return (long) Math.max(16.0 * timeScale, 2 * NODES_PER_EVALUATION / nodes);
  }
}
