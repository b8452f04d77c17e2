/**
 * Monte Carlo tree search behind a shield: the paper's {@code mcts}, and {@code search}, which
 * learnt values guide. Both play trials through one tree.
 */
package org.safesched.agents.search;
