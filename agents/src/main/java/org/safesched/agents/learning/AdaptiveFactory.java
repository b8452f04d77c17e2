package org.safesched.agents.learning;

import java.util.Set;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Agents;
import org.safesched.agents.Setting;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.generalist.internal.Network;
import org.safesched.agents.generalist.internal.Pretrained;
import org.safesched.agents.generalist.internal.Ranker;
import org.safesched.agents.generalist.internal.SystemProfile;
import org.safesched.env.Feature;
import org.safesched.env.internal.Features;

/**
 * Makes the {@code adaptive} agent, which learns a system's probabilities while it schedules, and
 * plans anew as they change. This class is public only so that Java's service loader finds it: pass
 * the name to {@link org.safesched.agents.Agents#create}.
 */
public final class AdaptiveFactory implements AgentFactory {
  private static final long STEPS = 1_000_000;

  enum Planner {
    AUTO,
    OPTIMAL,
    GENERALIST,
    TABLES,
    DENSITY
  }

  record Options(
      @Setting(
              "auto (optimal on a small system, else generalist, or tables if steps is changed), optimal, generalist, tables or density")
          Planner planner,
      @Setting(value = "simulated ticks for each plan by tables", min = 1) long steps,
      @Setting(value = "ticks before the first plan, in which it plays density", min = 1)
          long firstPlan,
      @Setting(
              value = "factor by which the time grows between plans, at most",
              min = 1.1,
              max = 1000)
          double growth,
      @Setting("jobs of each task after which a count has faded; 0 never forgets") long memory) {}

  /** Creates the factory. */
  public AdaptiveFactory() {}

  @Override
  public String name() {
    return "adaptive";
  }

  @Override
  public String description() {
    return "Starts from the structure alone, learns as it schedules, and follows a change of load.";
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Features.HANDLED_BY_DEFAULT;
  }

  @Override
  public Record settings(AgentContext context) {
    return options(context);
  }

  private static Options options(AgentContext context) {
    long first = 10L * context.system().structure().timeScale();
    return context.settings().applyTo(new Options(Planner.AUTO, STEPS, first, 3, 2000));
  }

  @Override
  public Agent create(AgentContext given) {
    Options options = options(given);
    AgentContext blind =
        Learning.prior(
            AgentContext.of(given.system())
                .withShield(given.shieldFactory())
                .withThreads(given.threads()));
    Planner planner = choose(options, blind);
    Network network = Pretrained.named(Pretrained.STANDARD);
    return new AdaptiveAgent(
        blind.system().structure(),
        blind.newShield(),
        options,
        (model, seed) -> {
          AgentContext context = blind.withSystem(model).withSeed(seed);
          return switch (planner) {
            case TABLES -> Agents.create("tables", context.withSetting("steps", options.steps()));
            case GENERALIST -> new Ranker(new SystemProfile(model), network);
            case DENSITY -> Agents.create("density", context);
            default -> Solver.of(context).policy();
          };
        });
  }

  private static Planner choose(Options options, AgentContext context) {
    Planner asked = options.planner();
    Planner otherwise = options.steps() == STEPS ? Planner.GENERALIST : Planner.TABLES;
    if (asked == Planner.OPTIMAL) {
      Solver.of(context);
    }
    if (asked != Planner.AUTO) {
      return asked;
    }
    return Solver.ifSmall(context).isPresent() ? Planner.OPTIMAL : otherwise;
  }
}
