package org.safesched.agents.embedded.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Agents;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.env.InputException;
import org.safesched.env.internal.Names;

/**
 * An agent that the tables start from.
 *
 * @param ticks the most that it affords to play, once to be watched and once to be compared
 */
record Teacher(String name, Agent agent, long ticks) {
  /** Returns a context without the training's settings, listener and checkpoint. */
  static AgentContext plain(AgentContext training) {
    return AgentContext.of(training.system())
        .withShield(training.shieldFactory())
        .withSeed(training.seed())
        .withThreads(training.threads())
        .withProgress(training.progress());
  }

  /** Makes the agent of a name with some settings, or loads that of a folder. A name wins. */
  static Teacher of(String from, Settings settings, AgentContext training) {
    AgentContext context = plain(training).withSettings(settings);
    List<String> names = Agents.factories().stream().map(AgentFactory::name).toList();
    if (names.contains(Names.canonical(from))) {
      AgentFactory factory = Agents.factory(from);
      return new Teacher(
          factory.name(), Agents.create(from, context), factory.suggestedTicks(context));
    }
    if (!from.contains("/") && !Files.exists(Path.of(from))) {
      throw Names.unknown("agent", from, names).at("from");
    }
    try {
      TrainedAgent saved = Agents.load(Path.of(from), context.system());
      AgentContext own = context.withSettings(saved.provenance().settings());
      return new Teacher(
          from, saved, Agents.factory(saved.provenance().agent()).suggestedTicks(own));
    } catch (InputException e) {
      throw e.at("from");
    }
  }
}
