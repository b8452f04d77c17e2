package org.safesched.agents.internal;

import org.safesched.agents.Provenance;

/** An agent's factory that can train one agent on several systems, and run it on others. */
public interface Portable {
  /** Returns whether an agent that was made like this plays systems that it never saw. */
  boolean playsAnySystem(Provenance provenance);
}
