package org.safesched.agents.search;

import java.util.function.IntToDoubleFunction;

/**
 * PUCT (Rosin, 2011), with MuZero's constant: each future goes to the action with the best sum of
 * its mean and a bonus, its prior times the root of all visits over one more than its own. The most
 * visited action wins. The favourite costs 0 by definition, so its visits take no trial.
 */
final class Puct implements Root {
  private static final double EXPLORATION = 1.25;

  /** So many visits of the favourite in a row settle the matter. */
  private static final int PATIENCE = 1000;

  /** The difference in cost that counts as 1, in logits. */
  private static final double RANGE = 32;

  private final double costOfLogit;
  private final int[] actions;
  private final double[] priors;
  private final double[] sums;
  private final int[] visits;
  private int size;
  private int allVisits;
  private double allPriors;
  private boolean settled;

  Puct(int most, double costOfLogit) {
    this.costOfLogit = costOfLogit;
    actions = new int[most];
    priors = new double[most];
    sums = new double[most];
    visits = new int[most];
  }

  @Override
  public void start(int favourite) {
    size = 0;
    allVisits = 1;
    allPriors = 0;
    settled = false;
    enter(favourite, 0);
  }

  @Override
  public void enter(int contender, double prior) {
    actions[size] = contender;
    priors[size] = StrictMath.exp(Math.min(100, -prior / costOfLogit));
    allPriors += priors[size];
    sums[size] = 0;
    visits[size++] = 0;
  }

  @Override
  public boolean open() {
    return size > 1 && !settled;
  }

  @Override
  public void play(IntToDoubleFunction trial, double spent) {
    for (int wait = 0; wait < PATIENCE; wait++) {
      int best = 0;
      for (int k = 1; k < size; k++) {
        best = score(k) > score(best) ? k : best;
      }
      allVisits++;
      visits[best]++;
      if (best > 0) {
        sums[best] += trial.applyAsDouble(actions[best]);
        return;
      }
    }
    settled = true;
  }

  private double score(int k) {
    double bonus = EXPLORATION * priors[k] / allPriors * Math.sqrt(allVisits) / (1 + visits[k]);
    return bonus - sums[k] / Math.max(1, visits[k]) / (RANGE * costOfLogit);
  }

  @Override
  public int winner() {
    int best = 0;
    for (int k = 1; k < size; k++) {
      best = visits[k] > visits[best] ? k : best;
    }
    return actions[best];
  }
}
