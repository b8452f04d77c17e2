package org.safesched.agents.dqn;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Provenance;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.generalist.JobObservation;
import org.safesched.agents.internal.BatchObservation;
import org.safesched.agents.internal.BatchReward;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.agents.internal.NumberArrays;
import org.safesched.agents.internal.Portable;
import org.safesched.agents.internal.Torch;
import org.safesched.env.Contracts;
import org.safesched.env.Feature;
import org.safesched.env.Observation;
import org.safesched.env.Reward;
import org.safesched.env.TaskSystem;

/**
 * Makes the {@code dqn} agent, a deep Q-network that learns behind the shield with no model of the
 * system. This class is public only so that Java's service loader finds it: pass the name to {@link
 * org.safesched.agents.Agents#create}.
 */
public final class DqnFactory implements AgentFactory, Portable {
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
    DqnSettings asked = DqnSettings.of(context);
    Observation observation = Parts.observation(context, asked);
    Reward reward = Parts.reward(context, asked);
    for (TaskSystem system : context.trainingSystems()) {
      if (isUsers(observation)) {
        Contracts.check(observation, system);
      }
      if (isUsers(reward)) {
        Contracts.check(reward, system);
      }
    }
    DqnSettings settings =
        Settings.NONE.with("engine", asked.engine().resolve(asked)).applyTo(asked);
    try (Trainer trainer = new Trainer(context.withSettings(Settings.of(settings)), settings)) {
      return trainer.train();
    }
  }

  @Override
  public boolean playsAnySystem(Provenance provenance) {
    return provenance.settings().asMap().getOrDefault("portable", false).equals(true);
  }

  @Override
  public long suggestedTicks(AgentContext context) {
    // An agent that is already made has its plugins, which this context may lack.
    return DqnDefaults.under(context.settings(), context.trainingSystems()).hold()
            == Commitment.ON_EVENTS
        ? Commitment.evaluationTicks(context.system(), 4e6)
        : AgentFactory.super.suggestedTicks(context);
  }

  @Override
  public TrainedAgent load(Provenance provenance, DataInputStream in) throws IOException {
    DqnSettings settings = DqnSettings.of(provenance.context());
    Inputs inputs = inputs(provenance, settings);
    Architecture form = Architecture.of(provenance.context(), settings, inputs);
    if (form.own() != null) {
      Torch.load("the network " + settings.network());
      QValues.Network network = TorchPass.read(form, in);
      return agent(
          provenance, settings, new QValues(inputs, played(provenance, settings), network));
    }
    float[][] weights = form.zeros();
    NumberArrays.read(in, weights);
    return agent(provenance, settings, weights);
  }

  /** Our own shapes are checked by our tests, and not at the start of every training. */
  private static boolean isUsers(Object shape) {
    return !(shape.getClass().getPackageName().startsWith(Reward.class.getPackageName())
        || shape instanceof JobObservation
        || shape instanceof BatchObservation
        || shape instanceof BatchReward);
  }

  /** Returns the agent that plays the provenance's system with the given weights. */
  static TrainedAgent agent(Provenance provenance, DqnSettings settings, float[][] weights) {
    Inputs inputs = inputs(provenance, settings);
    Architecture form = Architecture.of(provenance.context(), settings, inputs);
    DqnSettings played = played(provenance, settings);
    return agent(
        provenance,
        settings,
        form.own() == null
            ? QValues.plain(inputs, played, form, weights)
            : new QValues(inputs, played, TorchPass.trained(form, weights)));
  }

  private static TrainedAgent agent(Provenance provenance, DqnSettings settings, QValues values) {
    var manner = new GreedyAgent.Manner(settings.prune(), settings.hold(), settings.placement());
    return GreedyAgent.of(values, manner, provenance);
  }

  private static Inputs inputs(Provenance provenance, DqnSettings settings) {
    Observation observation = Parts.observation(provenance.context(), settings);
    return Inputs.of(List.of(provenance.system()), observation, settings);
  }

  /** The settings are those of the first training system, and costs are those of the one played. */
  private static DqnSettings played(Provenance provenance, DqnSettings settings) {
    return settings.scaled(provenance.context().trainingSystems().get(0), provenance.system());
  }
}
