package org.safesched.agents.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Agents;
import org.safesched.agents.Provenance;
import org.safesched.agents.TrainedAgent;
import org.safesched.env.Feature;
import org.safesched.env.TaskSystem;

/** An agent's factory that can train one agent on several systems, and run it on others. */
public interface Portable {
  /** Returns whether an agent that was made like this plays systems that it never saw. */
  boolean playsAnySystem(Provenance provenance);

  /** Returns the provenance of an agent when it plays another system, or null if it cannot. */
  static @Nullable Provenance playing(Provenance made, TaskSystem system) {
    AgentFactory factory = Agents.factory(made.agent());
    if (!(factory instanceof Portable any && any.playsAnySystem(made))) {
      return null;
    }
    Feature.require("agent " + factory.name(), factory.handledFeatures(), system.structure());
    AgentContext context = made.context();
    context = context.withTrainingSystems(context.trainingSystems()).withSystem(system);
    return new Provenance(made.agent(), context, made.steps(), made.seconds(), made.hardMisses());
  }

  /** Returns a copy of an agent that plays another system, or null if it cannot. */
  static @Nullable TrainedAgent playing(TrainedAgent agent, TaskSystem system) {
    Provenance moved = playing(agent.provenance(), system);
    if (moved == null) {
      return null;
    }
    try {
      ByteArrayOutputStream weights = new ByteArrayOutputStream();
      agent.write(new DataOutputStream(weights));
      var in = new DataInputStream(new ByteArrayInputStream(weights.toByteArray()));
      return Agents.factory(moved.agent()).load(moved, in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
