package org.safesched.agents.embedded;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.Set;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Provenance;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.embedded.internal.EmbeddedAgent;
import org.safesched.agents.embedded.internal.EmbeddedSettings;
import org.safesched.agents.embedded.internal.EmbeddedTraining;
import org.safesched.agents.internal.Pace;
import org.safesched.env.Feature;

/**
 * Makes the {@code embedded} agent, whose look-up tables are trained for one system and fit a
 * microcontroller. This class is public only so that Java's service loader finds it: pass the name
 * to {@link org.safesched.agents.Agents#create}.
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
    return new EmbeddedTraining(context).run();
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
