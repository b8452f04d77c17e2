package org.safesched.agents.search;

import java.util.Optional;
import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Searcher;
import org.safesched.agents.internal.Workers;
import org.safesched.env.ActionMask;
import org.safesched.env.Placement;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Tick;
import org.safesched.env.internal.Guard;

/**
 * UCT (Kocsis and Szepesvári, 2006) over a receding horizon, as the paper uses it: a fresh tree for
 * each decision, one new node per trial, and uniform simulations to value that node. The shield
 * limits every action on the way.
 */
final class Uct implements Searcher {
  private static final int MOST_PARTS = 16;
  private static final int FEWEST_PER_PART = 25;

  private final AgentContext context;
  private final MctsFactory.Options options;
  private final Budget budget;
  private final Tree tree = new Tree();
  private final Rng rng = new Rng(0);
  private final Simulator simulator;
  private final Guard guard;
  private final int[] path;
  private final double[] pathCosts;
  private final Workers workers;
  private final Effort effort = new Effort();

  /** By worker. Each makes its own, which keeps them off each other's cache lines. */
  private final Rollouts[] rollouts;

  /** By part of a node's simulations. The parts are fixed, so any number of threads agree. */
  private final double[] sums;

  Uct(AgentContext context, MctsFactory.Options options) {
    this.options = options;
    this.context = context;
    budget = new Budget(options.nodes(), options.milliseconds());
    simulator = new Simulator(context.system(), 0);
    guard = new Guard(context.system().size(), context.newShield(), Placement.MASK, 0);
    path = new int[options.horizon()];
    pathCosts = new double[options.horizon()];
    sums = new double[Math.max(1, Math.min(MOST_PARTS, options.simulations() / FEWEST_PER_PART))];
    workers = new Workers(Math.min(context.threads(), sums.length));
    rollouts = new Rollouts[workers.threads()];
  }

  @Override
  public void start(long seed) {
    rng.reseed(seed);
    effort.clear();
  }

  @Override
  public int act(State state, ActionMask allowed) {
    if (allowed.count() == 1) {
      return allowed.next(0);
    }
    Budget.Meter meter = budget.start(0, 0);
    tree.clear();
    int root = tree.add(0, allowed);
    int trials = 0;
    do {
      simulator.imagine(state, rng.nextLong());
      trial(root);
    } while (meter.spent(++trials) < 1);
    effort.decisions++;
    effort.contested++;
    effort.nodes += trials;
    effort.trials += (double) trials / allowed.count();
    effort.changed += trials > 1 ? 1 : 0;
    int best = root;
    for (int edge = root; edge < tree.end[root]; edge++) {
      if (tree.visits[edge] > 0 && (tree.visits[best] == 0 || tree.mean(edge) < tree.mean(best))) {
        best = edge;
      }
    }
    return tree.action[best];
  }

  /** Selects a way down the tree, expands the first new state, simulates from it, and backs up. */
  private void trial(int root) {
    int length = 0;
    int node = root;
    while (node != Tree.ABSENT && length < path.length) {
      int edge = tree.select(node, Integer.MAX_VALUE, options.exploration(), rng);
      Tick tick = simulator.step(tree.action[edge]);
      path[length] = edge;
      pathCosts[length++] = tick.cost() + options.hardPenalty() * tick.hardMisses();
      long key = Rng.derive(Tree.key(simulator.state()), edge);
      node = tree.find(key);
      if (node == Tree.ABSENT) {
        tree.add(key, guard.offer(simulator.state()));
      }
    }
    double cost = simulate(path.length - length);
    for (int k = length - 1; k >= 0; k--) {
      cost += pathCosts[k];
      tree.visits[path[k]]++;
      tree.total[path[k]] += cost;
    }
  }

  /** Returns the mean cost of some ticks from the simulator's state on. */
  private double simulate(int ticks) {
    if (ticks == 0) {
      return 0;
    }
    long seed = rng.nextLong();
    workers.split(
        sums.length,
        Long.MAX_VALUE,
        (worker, part, from, to) -> {
          if (rollouts[worker] == null) {
            rollouts[worker] = Rollouts.of(context, options.hardPenalty());
          }
          int count = (options.simulations() + part) / sums.length;
          sums[part] =
              rollouts[worker].totalCost(simulator.state(), ticks, count, Rng.derive(seed, part));
        });
    double sum = 0;
    for (double part : sums) {
      sum += part;
    }
    return sum / options.simulations();
  }

  @Override
  public double nodesPerDecision() {
    return effort.nodesPerDecision();
  }

  @Override
  public Optional<String> shortfall() {
    return effort.shortfall(budget);
  }
}
