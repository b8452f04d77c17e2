/**
 * Shielded deep Q-learning (Mnih et al., 2015). The built-in network trains on PyTorch, through the
 * Deep Java Library, or in plain Java, and always plays in plain Java. {@link
 * org.safesched.agents.dqn.NetworkFactory} gives the agent a network of your own.
 */
package org.safesched.agents.dqn;
