package org.safesched.agents;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.Optional;
import org.safesched.env.FeatureAware;
import org.safesched.env.InputException;

/**
 * Makes one kind of agent. List your own in {@code
 * META-INF/services/org.safesched.agents.AgentFactory}, and commands and experiments know its name.
 */
public interface AgentFactory extends FeatureAware {
  /** Returns the name that users type: lower case, with dashes. */
  String name();

  /** Returns one sentence on what the agent does. */
  String description();

  /** Makes an agent that is ready to run, training it first if it learns. */
  Agent create(AgentContext context);

  /** Makes the agent that {@code train} saves. One that ships trained tunes itself here. */
  default Agent train(AgentContext context) {
    return create(context);
  }

  /**
   * Returns, quickly, why the agent cannot take the context's system or shield, if there is a
   * reason besides its {@link #handledFeatures}.
   */
  default Optional<String> refusal(AgentContext context) {
    return Optional.empty();
  }

  /**
   * Checks the context's settings, quickly, and returns all of them with their defaults. An agent
   * with settings returns {@code context.settings().applyTo(defaults)}.
   *
   * @throws InputException for an unknown setting or a bad value
   */
  default Record settings(AgentContext context) {
    return context.settings().applyTo(new Settings.Empty());
  }

  /** Returns how many ticks of evaluation the agent affords in some tens of seconds at most. */
  default long suggestedTicks(AgentContext context) {
    long ticks = 2_000L * context.system().structure().timeScale();
    return Math.max(1_000_000, Math.min(ticks, 20_000_000));
  }

  /** Reads what {@link TrainedAgent#write} wrote. Its checksum has been verified. */
  default TrainedAgent load(Provenance provenance, DataInputStream in) throws IOException {
    throw new InputException("agent \"" + name() + "\" is never saved. Use it by its name.");
  }
}
