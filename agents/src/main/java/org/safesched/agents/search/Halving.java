package org.safesched.agents.search;

import java.util.function.IntToDoubleFunction;
import org.safesched.env.Rng;

/**
 * Gumbel search (Danihelka et al., 2022). The actions with the highest sums of a logit and Gumbel
 * noise are a sample of the prior without replacement. Sequential halving gives each round an equal
 * share of the budget, and then drops the worse half, until two are left.
 *
 * <p>An action's score is that sum less its mean cost times a weight that grows with the visits, as
 * in mctx. But costs are not rescaled to their range, which with two actions would make any
 * difference, however small and noisy, count as the greatest.
 */
final class Halving implements Root {
  private static final int MOST_CONSIDERED = 16;

  /** After so many futures, the trials weigh as much as the prior. */
  private static final double FUTURES_OF_PRIOR = 64;

  private final double costOfLogit;
  private final double noise;
  private final Rng rng;
  private final int[] actions;
  private final double[] priors;
  private final double[] sums;
  private int favourite;
  private int size;
  private int futures;
  private int round;
  private int rounds;

  /** Creates a search. A noise of 1 samples the prior, and one of 0 takes its best actions. */
  Halving(int most, double costOfLogit, double noise, Rng rng) {
    this.costOfLogit = costOfLogit;
    this.noise = noise;
    this.rng = rng;
    actions = new int[most];
    priors = new double[most];
    sums = new double[most];
  }

  @Override
  public void start(int action) {
    favourite = action;
    size = 0;
    futures = 0;
    round = 0;
    enter(action, 0);
  }

  @Override
  public void enter(int contender, double prior) {
    double gumbel = noise == 0 ? 0 : -StrictMath.log(-StrictMath.log(rng.nextDouble() + 0x1p-60));
    actions[size] = contender;
    priors[size] = prior - noise * gumbel * costOfLogit;
    sums[size++] = 0;
  }

  @Override
  public boolean open() {
    return size > 1;
  }

  @Override
  public void play(IntToDoubleFunction trial, double spent) {
    if (futures == 0) {
      keepBest(Math.min(size, MOST_CONSIDERED));
      rounds = Integer.SIZE - Integer.numberOfLeadingZeros(size - 1);
    } else if (spent * rounds >= round + 1) {
      round++;
      keepBest(Math.max(2, size / 2));
    }
    for (int k = 0; k < size; k++) {
      sums[k] += actions[k] == favourite ? 0 : trial.applyAsDouble(actions[k]);
    }
    futures++;
  }

  private void keepBest(int count) {
    while (size > count) {
      int worst = 0;
      for (int k = 1; k < size; k++) {
        worst = loss(k) >= loss(worst) ? k : worst;
      }
      size--;
      actions[worst] = actions[size];
      priors[worst] = priors[size];
      sums[worst] = sums[size];
    }
  }

  /** Returns minus the score, in costs. */
  private double loss(int k) {
    return priors[k] + sums[k] / FUTURES_OF_PRIOR;
  }

  @Override
  public int winner() {
    int best = 0;
    for (int k = 1; k < size; k++) {
      best = loss(k) < loss(best) ? k : best;
    }
    return actions[best];
  }
}
