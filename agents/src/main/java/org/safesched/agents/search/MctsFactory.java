package org.safesched.agents.search;

import java.util.List;
import java.util.Set;
import org.safesched.agents.Adviser;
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
import org.safesched.env.InputException;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;

/**
 * Makes the {@code mcts} agent, which plans each decision by Monte Carlo tree search. This class is
 * public only so that Java's service loader finds it: pass the name to {@link
 * org.safesched.agents.Agents#create}.
 */
public final class MctsFactory implements AgentFactory {
  /** The ticks that an evaluation may imagine by default, which is about 40 s of work. */
  private static final double IMAGINED_TICKS = 1.5e9;

  /** About how many times as long as a step of {@code density} a node of advice takes. */
  private static final double ADVICE_DEARNESS = 12;

  /** Tick by tick, an action that trails by more logits than this is not tried. */
  private static final double CLOSE_CALL = 4;

  record Options(
      @Setting(value = "nodes explored for each decision", min = 1, max = 1e7) int nodes,
      @Setting(value = "if above 0, the time for one decision instead; runs then differ", max = 1e7)
          double milliseconds,
      @Setting(value = "ticks looked ahead", min = 1, max = 1e8) int horizon,
      @Setting(value = "simulations that value a new node, without advice", min = 1, max = 1e6)
          int simulations,
      @Setting("the UCT constant") double exploration,
      @Setting("cost of a hard miss, which only a run without a shield can meet")
          double hardPenalty,
      @Setting(Commitment.SETTING) int hold,
      @Setting("the agent that says which actions to try: a name, or a saved agent's folder")
          String prior,
      @Setting("the agent that values the node at which a trial ends") String value,
      @Setting("the agent that gives the prior and the value, where those are not set")
          String guide,
      @Setting("how trials are shared out, with advice or on events: racing, gumbel or puct")
          Selection selection,
      @Setting(
              value = "scale of the Gumbel noise; 1 samples the prior, and 0 takes its best",
              max = 100)
          double noise) {
    String priorAgent() {
      return prior.isEmpty() ? guide : prior;
    }

    String valueAgent() {
      return value.isEmpty() ? guide : value;
    }

    boolean advised() {
      return !priorAgent().isEmpty() || !valueAgent().isEmpty();
    }

    /** Returns whether this is the paper's search. */
    boolean uniform() {
      return hold == 1 && !advised();
    }
  }

  @Override
  public String name() {
    return "mcts";
  }

  @Override
  public String description() {
    return "The paper's Monte Carlo tree search, advised by the shield, and by a learnt agent if you name one.";
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Feature.VERSION_3;
  }

  /** The paper's settings. With advice or on events, trials are longer and single. */
  @Override
  public Options settings(AgentContext context) {
    TaskSystem system = context.system();
    Structure structure = system.structure();
    boolean plugin = context.plugin(Adviser.class).isPresent();
    Options paper =
        new Options(
            500,
            0,
            30,
            100,
            structure.costScale() / 2,
            structure.hardMissPenalty(),
            Commitment.suggestedHold(system),
            "",
            "",
            plugin ? Source.PLUGIN : "",
            Selection.RACING,
            0);
    Options asked = context.settings().applyTo(paper);
    for (String name : List.of(asked.prior(), asked.value(), asked.guide())) {
      if (!(plugin && name.equals(Source.PLUGIN))) {
        Source.check(name);
      }
    }
    if (asked.uniform() && asked.selection() != paper.selection()) {
      throw new InputException(
          "selection needs advice, since the paper's search selects by UCT. Set prior or value.");
    }
    if (asked.uniform()) {
      return asked;
    }
    int horizon = RolloutSearch.horizon(system);
    double affordable =
        asked.advised()
            ? Math.min(paper.nodes(), Budget.affordableSteps(system, ADVICE_DEARNESS))
            : Math.min(
                200, Budget.affordableSteps(system, 1) / (horizon * Pace.jobsPerTick(system)));
    // On events, learnt values are too blunt to end a trial early.
    boolean valued = asked.hold() == 1 && !asked.valueAgent().isEmpty();
    Settings racing =
        Settings.NONE
            .with("nodes", (int) Math.max(1, affordable))
            .with("simulations", 1)
            .with("horizon", valued ? structure.timeScale() : horizon)
            .with(
                "selection",
                asked.advised() && asked.hold() == 1 ? Selection.GUMBEL : paper.selection());
    return context.settings().applyTo(racing.applyTo(paper));
  }

  @Override
  public Agent create(AgentContext context) {
    Options options = settings(context);
    if (options.uniform()) {
      return new Uct(context, options);
    }
    RolloutSearch.Advice advice = advice(context, options);
    if (advice.value() == null && !options.valueAgent().isEmpty()) {
      int horizon = Math.max(options.horizon(), RolloutSearch.horizon(context.system()));
      options = Settings.NONE.with("horizon", horizon).applyTo(options);
    }
    return new RolloutSearch(context, advice, plan(context, options, advice.prior() != null));
  }

  /** An agent that has no values gives a node's value by playing on from it. */
  private static RolloutSearch.Advice advice(AgentContext context, Options options) {
    Source prior = source(options.priorAgent(), context, options);
    Source value =
        options.valueAgent().isEmpty() || options.valueAgent().equals(options.priorAgent())
            ? prior
            : source(options.valueAgent(), context, options);
    Counsel values = options.valueAgent().isEmpty() ? null : value.counsel();
    return values != null && values.hasValues()
        ? new RolloutSearch.Advice(prior.player(), prior.counsel(), values)
        : new RolloutSearch.Advice(value.player(), prior.counsel(), null);
  }

  private static Source source(String name, AgentContext context, Options options) {
    return name.isEmpty()
        ? Source.ofPlay(new HoldingAgent(new Density(context.system()), true, Commitment.ON_EVENTS))
        : Source.named(name, context, options.hold());
  }

  /** Without advice, a node is a trial, which is allowed a step for each job of the horizon. */
  private static RolloutSearch.Plan plan(AgentContext context, Options options, boolean scored) {
    double steps = options.simulations() * (options.horizon() * Pace.jobsPerTick(context.system()));
    long work = options.advised() ? options.nodes() : (long) Math.ceil(options.nodes() * steps);
    return new RolloutSearch.Plan(
        new Budget(work, options.milliseconds()),
        options.advised() ? RolloutSearch.Plan.NEW_STATES : steps,
        options.horizon(),
        options.hold(),
        Counsel.costOfLogit(context) * (scored && options.hold() == 1 ? CLOSE_CALL : 1),
        options.selection(),
        options.noise(),
        options.exploration(),
        options.hardPenalty());
  }

  @Override
  public long suggestedTicks(AgentContext context) {
    Options options = settings(context);
    if (!options.uniform() || options.milliseconds() > 0) {
      return plan(context, options, false)
          .budget()
          .affordableTicks(
              context.system(), options.hold(), options.advised() ? ADVICE_DEARNESS : 1);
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
