package org.safesched.agents;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.safesched.agents.internal.Portable;
import org.safesched.agents.internal.baselines.Baselines;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Features;
import org.safesched.env.internal.Plugins;

/**
 * Makes agents by name, and saves and loads the trained ones. The names and their settings are
 * those that {@code safesched list} shows.
 *
 * <pre>{@code
 * TaskSystem system = TaskSystems.load("1H2S");
 * AgentContext context = AgentContext.of(system).withSeed(7).withSetting("steps", 100_000);
 * TrainedAgent tables = (TrainedAgent) Agents.create("tables", context);
 * Agents.save(tables, Path.of("runs/tables"));
 *
 * Agent loaded = Agents.load(Path.of("runs/tables"), system);
 * System.out.println(Evaluator.of(system).withTicks(10_000).evaluate(loaded).meanCost());
 * }</pre>
 */
public final class Agents {
  private Agents() {}

  /** Returns every kind of agent on the class path. */
  public static List<AgentFactory> factories() {
    return Plugins.all(AgentFactory.class, Baselines.factories(), AgentFactory::name);
  }

  /** Returns the factory of a name, or throws an {@link InputException} that lists the names. */
  public static AgentFactory factory(String name) {
    return Plugins.named("agent", name, factories(), AgentFactory::name);
  }

  /**
   * Makes the agent of a name, training it first if it learns.
   *
   * @throws RefusedException before any work, if the agent cannot take the system
   */
  public static Agent create(String name, AgentContext context) {
    return checked(name, context).create(context);
  }

  /** Does what {@link #create} does, but also tunes an agent that ships trained. */
  public static Agent train(String name, AgentContext context) {
    return checked(name, context).train(context);
  }

  private static AgentFactory checked(String name, AgentContext context) {
    AgentFactory factory = factory(name);
    try {
      factory.settings(context);
    } catch (InputException e) {
      throw e.at("agent " + factory.name());
    }
    var refusal = refusal(factory, context);
    if (refusal.isPresent()) {
      throw new RefusedException("agent " + factory.name() + ": " + refusal.get());
    }
    return factory;
  }

  /**
   * Returns, quickly, why an agent cannot take the context's system or shield, if it cannot: a
   * feature that it does not name, or a reason of its own.
   */
  public static Optional<String> refusal(AgentFactory factory, AgentContext context) {
    if (context.trainingSystems().size() > 1 && !(factory instanceof Portable)) {
      return Optional.of("it trains on one system at a time. Give one, or train a dqn.");
    }
    return Stream.concat(Stream.of(context.system()), context.trainingSystems().stream())
        .flatMap(system -> Features.refusal(factory.handledFeatures(), system.structure()).stream())
        .findFirst()
        .or(() -> factory.refusal(context));
  }

  /** Stores an agent in a folder, replacing any agent that is there. */
  public static void save(TrainedAgent agent, Path folder) {
    AgentFolder.save(agent, folder);
  }

  /** Returns whether a folder holds a saved agent. */
  public static boolean isSaved(Path folder) {
    return Files.exists(folder.resolve(AgentFolder.MANIFEST));
  }

  /** Loads a saved agent. The files hold numbers and names only: no code in them is ever run. */
  public static TrainedAgent load(Path folder) {
    return load(folder, UnaryOperator.identity());
  }

  /**
   * Loads a saved agent that was made with {@linkplain AgentContext#withPlugin plugins}, which are
   * given again: {@code Agents.load(folder, saved -> saved.withPlugin(network))}.
   */
  public static TrainedAgent load(Path folder, UnaryOperator<AgentContext> plugins) {
    return AgentFolder.load(folder, null, plugins);
  }

  /**
   * Loads a saved agent to run on a system. One that was made for another structure is refused,
   * unless it plays any system.
   */
  public static TrainedAgent load(Path folder, TaskSystem system) {
    return load(folder, system, UnaryOperator.identity());
  }

  /** Loads a saved agent to run on a system, with its plugins given again. */
  public static TrainedAgent load(
      Path folder, TaskSystem system, UnaryOperator<AgentContext> plugins) {
    TrainedAgent agent = AgentFolder.load(folder, system, plugins);
    TaskSystem own = agent.provenance().system();
    var difference = own.structure().differenceFrom(system.structure());
    if (difference.isPresent()) {
      String made =
          own.name().equals(system.name())
              ? "another version of %s: %s. Train one on this version."
                  .formatted(own.name(), difference.get())
              : "%s, not %s: %s. Train one on %2$s."
                  .formatted(own.name(), system.name(), difference.get());
      throw new InputException(folder + ": this agent was made for " + made);
    }
    return agent;
  }
}
