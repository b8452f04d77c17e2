package org.safesched.agents.search;

import java.util.function.IntToDoubleFunction;

/**
 * Decides which of a decision's actions to try on each future, and which to play. A trial tells how
 * much more an action cost than the favourite on the same future.
 */
interface Root {
  void start(int favourite);

  /** Adds a contender, which is thought to cost so much more than the favourite. */
  void enter(int contender, double prior);

  /** Returns whether more futures could still change the winner. */
  boolean open();

  /** Runs the trials of one more future, with a share of the budget spent before it. */
  void play(IntToDoubleFunction trial, double spent);

  int winner();
}
