package org.safesched.agents.search;

import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Choices;
import org.safesched.agents.internal.Guide;
import org.safesched.env.ActionMask;
import org.safesched.env.Distribution;
import org.safesched.env.Reward;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.Tick;

/**
 * Refines a guide's close calls by looking ahead.
 *
 * <p>The differences at stake are far below the noise of a simulation, so the noise is cancelled.
 * The root's contenders race on common futures, which cancels the arrivals. And whenever a job may
 * finish, the luck that the guide sees in the outcome is taken off the cost, which has mean zero
 * however wrong the guide is. Nodes are keyed by state, so the tree serves later decisions too.
 */
final class GuidedSearch extends TreeSearch {
  private static final Reward EARLY = Reward.named("early");
  private static final int MOST_NODES_KEPT = 1 << 14;
  private static final int FUTURES_PER_ROUND = 16;

  /** A contender leaves the race once it is this many standard errors behind. */
  private static final double DECISIVE = 3;

  /** The guide's typical error in a difference, as a share of the margin. */
  private static final double GUIDE_ERROR = 0.15;

  private final SearchFactory.Options options;
  private final Guide guide;
  private final Distribution[] computations;
  private final double hardPenalty;
  private final double[] costs;

  // Per contender: its edge, and the sums of its cost less the favourite's and of their squares.
  private final int[] contenders;
  private final double[] sums;
  private final double[] squares;
  private int racing;
  private int futures;
  private long visited;

  /** How far the guide's difference between two actions tends to be off, squared. */
  private final double guideVariance;

  GuidedSearch(AgentContext context, SearchFactory.Options options, Guide guide) {
    super(context, options.horizon(), options.hold());
    this.options = options;
    this.guide = guide;
    computations =
        context.system().tasks().stream().map(Task::computation).toArray(Distribution[]::new);
    hardPenalty = context.system().structure().hardMissPenalty();
    costs = new double[computations.length + 1];
    contenders = new int[costs.length];
    sums = new double[costs.length];
    squares = new double[costs.length];
    guideVariance = Math.pow(options.margin() * GUIDE_ERROR, 2);
  }

  @Override
  int decide(State state, ActionMask actions) {
    long deadline = System.nanoTime() + (long) (options.milliseconds() * 1e6);
    if (tree.size() > MOST_NODES_KEPT) {
      tree.clear();
    }
    simulator.imagine(state, 0);
    int root = tree.find(stateKey());
    if (root == Tree.ABSENT) {
      root = tree.add(stateKey(), actions);
      consult(root, actions);
    }
    enter(root);
    visited = 0;
    while (racing > 1
        && (options.milliseconds() > 0
            ? System.nanoTime() - deadline < 0
            : visited < options.nodes())) {
      race(state, rng.nextLong());
      if (futures % FUTURES_PER_ROUND == 0) {
        dropLosers();
      }
    }
    return tree.action[contenders[leader()]];
  }

  /** Lines up the guide's favourite first, then the actions within the margin of it. */
  private void enter(int root) {
    int favourite = select(root);
    contenders[0] = favourite;
    racing = 1;
    futures = 0;
    for (int edge = root; edge < tree.end[root]; edge++) {
      if (edge != favourite
          && tree.prior[edge] <= tree.prior[favourite] + options.margin() / options.hold()) {
        sums[racing] = 0;
        squares[racing] = 0;
        contenders[racing++] = edge;
      }
    }
  }

  private void race(State state, long future) {
    simulator.imagine(state, future);
    double favourite = trial(contenders[0]);
    for (int k = 1; k < racing; k++) {
      simulator.imagine(state, future);
      double difference = trial(contenders[k]) - favourite;
      sums[k] += difference;
      squares[k] += difference * difference;
    }
    futures++;
  }

  private void dropLosers() {
    int leader = leader();
    double best = estimate(leader);
    for (int k = racing - 1; k > 0; k--) {
      double error = Math.sqrt(1 / (1 / noise(k) + 1 / guideVariance));
      if (estimate(k) - best > DECISIVE * error
          || (futures > FUTURES_PER_ROUND && squares[k] < 1e-9 * guideVariance)) {
        racing--;
        contenders[k] = contenders[racing];
        sums[k] = sums[racing];
        squares[k] = squares[racing];
      }
    }
  }

  private int leader() {
    int leader = 0;
    for (int k = 1; k < racing; k++) {
      leader = estimate(k) < estimate(leader) ? k : leader;
    }
    return leader;
  }

  /** Returns a contender's cost less the favourite's: guide and trials, weighted by precision. */
  private double estimate(int k) {
    if (k == 0) {
      return 0;
    }
    double prior = (tree.prior[contenders[k]] - tree.prior[contenders[0]]) * options.hold();
    return futures == 0
        ? prior
        : prior + (sums[k] / futures - prior) * guideVariance / (guideVariance + noise(k));
  }

  /** Returns the variance of a contender's mean. One made-up trial keeps a short race modest. */
  private double noise(int k) {
    double spread =
        Math.max(0, squares[k] - sums[k] * sums[k] / futures)
            + 4 * options.margin() * options.margin();
    return spread / futures / futures + Double.MIN_NORMAL;
  }

  @Override
  void narrow(State state, ActionMask actions) {
    Choices.prune(state, actions);
  }

  @Override
  int select(int node) {
    visited++;
    int best = node;
    for (int edge = node + 1; edge < tree.end[node]; edge++) {
      best = tree.prior[edge] < tree.prior[best] ? edge : best;
    }
    return best;
  }

  @Override
  long keyAfter(int edge) {
    return stateKey();
  }

  @Override
  boolean expanded(int node) {
    consult(node, mask);
    return true;
  }

  private void consult(int node, ActionMask actions) {
    State state = simulator.state();
    guide.costs(state, actions, costs);
    // The guide counts lost jobs as paid for, but trials pay at the deadline.
    double lost = -EARLY.potential(state);
    for (int edge = node; edge < tree.end[node]; edge++) {
      int action = tree.action[edge];
      tree.prior[edge] = lost + costs[action];
      tree.luck[edge] = options.hold() == 1 ? guide.finishingLess(action) : 0;
    }
  }

  @Override
  double leafCost(int node, int ticksLeft) {
    return tree.prior[select(node)];
  }

  @Override
  double play(int edge) {
    int action = tree.action[edge];
    Tick tick = simulator.step(action);
    double cost = tick.cost() + hardPenalty * tick.hardMisses();
    if (tree.luck[edge] != 0) {
      cost +=
          tree.luck[edge] * ((tick.finished() ? 1 : 0) - computations[action].hazard(tick.work()));
    }
    return cost;
  }
}
