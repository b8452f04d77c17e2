package org.safesched.env;

/** Where a shield stands relative to an agent. Each placement is equally safe. */
public enum Placement {
  /** Before the agent, which is offered only the safe actions. */
  MASK,
  /** After the agent. An unsafe choice becomes idling if that is safe, else the most urgent job. */
  REPLACE_IDLE,
  /** After the agent. An unsafe choice becomes a uniform draw from the safe actions. */
  REPLACE_RANDOM
}
