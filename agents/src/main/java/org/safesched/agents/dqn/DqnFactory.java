package org.safesched.agents.dqn;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.Set;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Provenance;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.env.Contracts;
import org.safesched.env.Feature;
import org.safesched.env.Observation;
import org.safesched.env.Reward;

/** The {@code dqn} agent. Public for the service loader: make one with {@code Agents.create}. */
public final class DqnFactory implements AgentFactory {
  static final String NAME = "dqn";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "A deep Q-network, trained behind the shield with no model of the system.";
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Feature.VERSION_3;
  }

  @Override
  public Record settings(AgentContext context) {
    return DqnSettings.of(context);
  }

  @Override
  public Agent create(AgentContext given) {
    AgentContext context = Checkpoint.withStoredHold(given);
    DqnSettings settings = DqnSettings.of(context);
    Observation observation = Observation.named(settings.observation());
    if (isUsers(observation)) {
      Contracts.check(observation, context.system());
    }
    Reward reward = Reward.named(settings.reward());
    if (isUsers(reward)) {
      Contracts.check(reward, context.system());
    }
    try (Trainer trainer = new Trainer(context.withSettings(Settings.of(settings)), settings)) {
      return trainer.train();
    }
  }

  @Override
  public long suggestedTicks(AgentContext context) {
    return DqnSettings.of(context).hold() == Commitment.ON_EVENTS
        ? Commitment.evaluationTicks(context.system(), 4e6)
        : AgentFactory.super.suggestedTicks(context);
  }

  @Override
  public TrainedAgent load(Provenance provenance, DataInputStream in) throws IOException {
    DqnSettings settings =
        DqnSettings.of(AgentContext.of(provenance.system()).withSettings(provenance.settings()));
    Inputs inputs = Inputs.of(provenance.system().structure(), settings);
    Weights weights = Weights.of(inputs, settings);
    weights.read(in);
    return agent(provenance, settings, inputs, weights);
  }

  /** The built-in shapes are checked by our tests, and not at the start of every training. */
  private static boolean isUsers(Object shape) {
    return !shape.getClass().getPackageName().startsWith(Reward.class.getPackageName());
  }

  static TrainedAgent agent(
      Provenance provenance, DqnSettings settings, Inputs inputs, Weights weights) {
    return GreedyAgent.of(
        new DirectNetwork(inputs, settings, weights),
        new GreedyAgent.Manner(settings.prune(), settings.hold(), settings.placement()),
        provenance);
  }
}
