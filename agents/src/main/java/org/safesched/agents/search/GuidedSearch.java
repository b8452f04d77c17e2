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
 * Refines a guide's close calls by looking ahead, tick by tick in the basic model.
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

  private final Contest contest;
  private final Budget budget;
  private long visited;

  GuidedSearch(AgentContext context, SearchFactory.Options options, Guide guide) {
    super(context, options.horizon());
    this.options = options;
    this.guide = guide;
    computations =
        context.system().tasks().stream().map(Task::computation).toArray(Distribution[]::new);
    hardPenalty = context.system().structure().hardMissPenalty();
    costs = new double[computations.length + 1];
    contest =
        new Contest(costs.length, GUIDE_ERROR * options.margin(), 2 * options.margin(), DECISIVE);
    budget = new Budget(options.nodes(), options.milliseconds());
  }

  @Override
  int decide(State state, ActionMask actions) {
    long end = budget.end(visited);
    if (tree.size() > MOST_NODES_KEPT) {
      tree.clear();
    }
    simulator.imagine(state, 0);
    int root = tree.find(Tree.key(simulator.state()));
    if (root == Tree.ABSENT) {
      root = tree.add(Tree.key(simulator.state()), actions);
      consult(root, actions);
    }
    int favourite = select(root);
    contest.start(favourite);
    for (int edge = root; edge < tree.end[root]; edge++) {
      if (edge != favourite && tree.prior[edge] <= tree.prior[favourite] + options.margin()) {
        contest.enter(edge, tree.prior[edge] - tree.prior[favourite]);
      }
    }
    while (contest.open() && budget.lasts(end, visited)) {
      long future = rng.nextLong();
      simulator.imagine(state, future);
      double cost = trial(favourite);
      for (int k = 1; k < contest.size(); k++) {
        simulator.imagine(state, future);
        contest.record(k, trial(contest.contender(k)) - cost);
      }
      contest.endFuture(FUTURES_PER_ROUND);
    }
    return tree.action[contest.winner()];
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
    return Tree.key(simulator.state());
  }

  @Override
  boolean expanded(int node, ActionMask actions) {
    consult(node, actions);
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
      tree.luck[edge] = guide.finishingLess(action);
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
