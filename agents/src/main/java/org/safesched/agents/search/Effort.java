package org.safesched.agents.search;

import java.util.Locale;
import java.util.Optional;

/** Counts what a search did in a run. */
final class Effort {
  /** With fewer trials of each contender, a search can hardly tell them apart. */
  private static final double ENOUGH_TRIALS = 4;

  long decisions;
  double nodes;

  /** The decisions that the search was to settle, and its trials of each contender in them. */
  long contested;

  double trials;

  /** The decisions in which it overruled its advice. */
  long changed;

  void clear() {
    decisions = 0;
    nodes = 0;
    contested = 0;
    trials = 0;
    changed = 0;
  }

  double nodesPerDecision() {
    return nodes / (double) Math.max(1, decisions);
  }

  /** A search that has no advice counts each of its choices as changed. */
  Optional<String> shortfall(Budget budget) {
    double each = trials / (double) Math.max(1, contested);
    if (contested == 0 || each >= (changed == 0 ? ENOUGH_TRIALS : 1)) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "the search's budget is too small to %s: it afforded %.2f trials of an action in a decision. Raise %s.",
            changed == 0 ? "change any choice" : "compare the actions in most decisions",
            each,
            budget.milliseconds() > 0 ? "milliseconds" : "nodes"));
  }
}
