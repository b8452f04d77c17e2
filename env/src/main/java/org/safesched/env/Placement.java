package org.safesched.env;

/**
 * Whether a shield acts before the agent chooses, by masking the unsafe actions, or afterwards, by
 * replacing an unsafe choice. Each placement is equally safe.
 */
public enum Placement {
  /** Before the agent, which is offered only the safe actions. */
  MASK,
  /** After the agent. An unsafe choice becomes idling if that is safe, else the most urgent job. */
  REPLACE_IDLE,
  /** After the agent. An unsafe choice becomes a uniform draw from the safe actions. */
  REPLACE_RANDOM
}
