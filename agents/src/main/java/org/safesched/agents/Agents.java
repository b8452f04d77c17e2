package org.safesched.agents;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.safesched.agents.internal.baselines.Baselines;
import org.safesched.env.Feature;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Plugins;

/** Makes, saves and loads agents. */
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
    return Feature.refusal(factory.handledFeatures(), context.system().structure())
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
    return AgentFolder.load(folder);
  }

  /** Loads a saved agent to run on a system, and refuses one made for another structure. */
  public static TrainedAgent load(Path folder, TaskSystem system) {
    TrainedAgent agent = load(folder);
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
