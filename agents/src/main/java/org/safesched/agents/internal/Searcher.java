package org.safesched.agents.internal;

import java.util.Optional;
import org.safesched.agents.Agent;

/** An agent that searches, and can tell what that came to since its run started. */
public interface Searcher extends Agent {
  /** Returns the mean work of a decision among several actions, in the unit of its budget. */
  double nodesPerDecision();

  /** Returns a warning if the budget was too small for the search to have a say. */
  Optional<String> shortfall();
}
