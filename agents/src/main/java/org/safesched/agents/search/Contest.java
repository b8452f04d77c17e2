package org.safesched.agents.search;

/**
 * Compares contenders with a favourite, contender 0, by their paired differences on common futures,
 * and drops those that are clearly beaten. An estimate is a prior and the trials' mean, each
 * weighted by its precision.
 */
final class Contest {
  private final double priorVariance;
  private final double madeUp;
  private final double decisive;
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
   */
  Contest(int most, double priorError, double spread, double decisive) {
    priorVariance = priorError * priorError;
    madeUp = spread * spread;
    this.decisive = decisive;
    contenders = new int[most];
    priors = new double[most];
    sums = new double[most];
    squares = new double[most];
  }

  void start(int favourite) {
    size = 0;
    futures = 0;
    enter(favourite, 0);
  }

  /** Adds a contender, which is thought to cost so much more than the favourite. */
  void enter(int contender, double prior) {
    priors[size] = prior;
    sums[size] = 0;
    squares[size] = 0;
    contenders[size++] = contender;
  }

  int size() {
    return size;
  }

  int contender(int k) {
    return contenders[k];
  }

  /** Takes how much more a contender cost than the favourite in the current future. */
  void record(int k, double difference) {
    sums[k] += difference;
    squares[k] += difference * difference;
  }

  /** Ends a future, and after every so many drops the beaten, and those that never differ. */
  void endFuture(int perRound) {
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

  /** Returns whether more futures could still change the winner. */
  boolean open() {
    return size > 2 || (size == 2 && (futures == 0 || estimate(1) > -decisive * error(1)));
  }

  int winner() {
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
