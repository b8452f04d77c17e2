package org.safesched.agents.search;

import java.util.function.IntToDoubleFunction;

/**
 * Racing: compares contenders with a favourite, contender 0, by their paired differences on common
 * futures, and drops those that are clearly beaten. An estimate is a prior and the trials' mean,
 * each weighted by its precision.
 */
final class Contest implements Root {
  private final double priorVariance;
  private final double madeUp;
  private final double decisive;
  private final int perRound;
  private final int[] contenders;
  private final double[] priors;
  private final double[] sums;
  private final double[] squares;
  private int size;
  private int futures;

  /**
   * Creates an empty contest.
   *
   * @param priorError how far a prior tends to be off
   * @param spread the size of one made-up difference, which keeps a short contest modest
   * @param decisive how many standard errors behind the leader a contender is dropped
   * @param perRound after every so many futures
   */
  private Contest(int most, double priorError, double spread, double decisive, int perRound) {
    this.perRound = perRound;
    priorVariance = priorError * priorError;
    madeUp = spread * spread;
    this.decisive = decisive;
    contenders = new int[most];
    priors = new double[most];
    sums = new double[most];
    squares = new double[most];
  }

  /** Returns a contest in which the priors are learnt differences of at most a margin. */
  static Contest ofCloseCalls(int most, double margin) {
    return new Contest(most, 0.15 * margin, 2 * margin, 3, 16);
  }

  /** Returns a contest in which a prior is only a handicap of about a margin. */
  static Contest ofAll(int most, double margin) {
    return new Contest(most, margin, 8 * margin, 2, 4);
  }

  @Override
  public void start(int favourite) {
    size = 0;
    futures = 0;
    enter(favourite, 0);
  }

  @Override
  public void enter(int contender, double prior) {
    priors[size] = prior;
    sums[size] = 0;
    squares[size] = 0;
    contenders[size++] = contender;
  }

  /** Tries every contender, and after a round drops the beaten, and those that never differ. */
  @Override
  public void play(IntToDoubleFunction trial, double spent) {
    for (int k = 1; k < size; k++) {
      double difference = trial.applyAsDouble(contenders[k]);
      sums[k] += difference;
      squares[k] += difference * difference;
    }
    if (++futures % perRound != 0) {
      return;
    }
    double best = estimate(leader());
    for (int k = size - 1; k > 0; k--) {
      if (estimate(k) - best > decisive * error(k)
          || (futures > perRound && squares[k] < 1e-9 * priorVariance)) {
        size--;
        contenders[k] = contenders[size];
        priors[k] = priors[size];
        sums[k] = sums[size];
        squares[k] = squares[size];
      }
    }
  }

  @Override
  public boolean open() {
    return size > 2 || (size == 2 && (futures == 0 || estimate(1) > -decisive * error(1)));
  }

  @Override
  public int winner() {
    return contenders[leader()];
  }

  private int leader() {
    int leader = 0;
    for (int k = 1; k < size; k++) {
      leader = estimate(k) < estimate(leader) ? k : leader;
    }
    return leader;
  }

  private double estimate(int k) {
    return k == 0 || futures == 0
        ? priors[k]
        : priors[k] + (sums[k] / futures - priors[k]) * priorVariance / (priorVariance + noise(k));
  }

  private double error(int k) {
    return Math.sqrt(1 / (1 / noise(k) + 1 / priorVariance));
  }

  /** Returns the variance of a contender's mean. */
  private double noise(int k) {
    double spread = Math.max(0, squares[k] - sums[k] * sums[k] / futures) + madeUp;
    return spread / futures / futures + Double.MIN_NORMAL;
  }
}
