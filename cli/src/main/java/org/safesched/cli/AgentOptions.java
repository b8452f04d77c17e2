package org.safesched.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Settings;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.training.internal.experiment.Lineup;
import picocli.CommandLine.Option;

/** The options that choose an agent, its settings, and the model that it believes. */
final class AgentOptions {
  @Option(
      names = "--agent",
      required = true,
      paramLabel = "NAME|DIR",
      description = "An agent's name (see 'safesched list'), or the folder of a saved one.")
  String name;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "A system of the same structure for the agent to plan or train on.")
  private @Nullable String model;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Any setting of the agent (see 'safesched list AGENT'). Repeatable.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Ticks of training, or the decisions of generalist and embedded.")
  private @Nullable String steps;

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description = "A named set of settings, such as paper.")
  private @Nullable String preset;

  @Option(names = "--observation", paramLabel = "NAME", description = "What a DQN sees.")
  private @Nullable String observation;

  @Option(names = "--reward", paramLabel = "NAME", description = "What a DQN learns from.")
  private @Nullable String reward;

  @Option(names = "--nodes", paramLabel = "N", description = "A search's budget per decision.")
  private @Nullable String nodes;

  /** Returns the choice of an agent with no further options. */
  static AgentOptions naming(String name) {
    AgentOptions options = new AgentOptions();
    options.name = name;
    return options;
  }

  /** Returns the context with the chosen settings, and with the model in place of its system. */
  AgentContext apply(AgentContext context, Output output) {
    Map<String, @Nullable String> all = new LinkedHashMap<>();
    all.put("steps", steps);
    all.put("preset", preset);
    all.put("observation", observation);
    all.put("reward", reward);
    all.put("nodes", nodes);
    all.values().removeIf(value -> value == null);
    all.putAll(settings);
    AgentContext chosen = context.withSettings(Settings.of(all));
    if (model == null) {
      return chosen;
    }
    TaskSystem believed = TaskSystems.load(model, output::warn);
    var difference = believed.structure().differenceFrom(context.system().structure());
    if (difference.isPresent()) {
      throw new InputException(
          "%s: not a model of %s: %s. A model may differ in its probabilities only."
              .formatted(model, context.system().name(), difference.get()));
    }
    return chosen.withSystem(believed);
  }

  /** A name wins over a folder of that name, which {@code ./name} reaches. */
  boolean isFolder() {
    return isFolder(name);
  }

  static boolean isFolder(String name) {
    return Lineup.isFolder(name);
  }

  /** Loads the agent or makes it, in a context that {@link #apply} returned. */
  Agent obtain(AgentContext context) {
    if (!isFolder()) {
      return Agents.create(name, context);
    }
    if (model != null || !context.settings().asMap().isEmpty()) {
      throw new InputException(
          name + ": a saved agent keeps its own settings and model. Leave those options out.");
    }
    return Agents.load(Path.of(name), context.system());
  }
}
