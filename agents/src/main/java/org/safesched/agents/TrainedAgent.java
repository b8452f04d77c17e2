package org.safesched.agents;

import java.io.DataOutputStream;
import java.io.IOException;

/** An agent that took work to make, and that {@link Agents#save} can store. */
public interface TrainedAgent extends Agent {
  /** Returns how it was made. */
  Provenance provenance();

  /** Writes what {@link AgentFactory#load} needs beyond the provenance. */
  void write(DataOutputStream out) throws IOException;
}
