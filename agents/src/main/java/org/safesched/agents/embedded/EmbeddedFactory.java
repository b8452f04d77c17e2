package org.safesched.agents.embedded;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.Set;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Provenance;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.embedded.internal.EmbeddedAgent;
import org.safesched.agents.embedded.internal.EmbeddedSettings;
import org.safesched.agents.embedded.internal.EmbeddedTraining;
import org.safesched.agents.internal.Pace;
import org.safesched.env.Feature;

/**
 * The {@code embedded} agent. Public for the service loader: make one with {@code Agents.create}.
 */
public final class EmbeddedFactory implements AgentFactory {
  /** Creates the factory. */
  public EmbeddedFactory() {}

  @Override
  public String name() {
    return EmbeddedAgent.NAME;
  }

  @Override
  public String description() {
    return "Look-up tables that are trained for one system, and fit a microcontroller.";
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Feature.VERSION_3;
  }

  @Override
  public Record settings(AgentContext context) {
    return EmbeddedSettings.of(context);
  }

  @Override
  public Agent create(AgentContext context) {
    EmbeddedSettings settings = EmbeddedSettings.of(context);
    return new EmbeddedTraining(context.withSettings(Settings.of(settings)), settings).run();
  }

  @Override
  public long suggestedTicks(AgentContext context) {
    return Pace.evaluationTicks(context.system());
  }

  @Override
  public TrainedAgent load(Provenance provenance, DataInputStream in) throws IOException {
    return EmbeddedAgent.read(provenance, in);
  }
}
