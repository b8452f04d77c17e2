package org.safesched.agents.search;

/** The kinds of {@link Root} that users can name. */
enum Selection {
  RACING,
  GUMBEL,
  PUCT
}
