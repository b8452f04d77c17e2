package org.safesched.agents.search;

import org.safesched.agents.AgentContext;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.State;

/**
 * UCT (Kocsis and Szepesvári, 2006) over a receding horizon, as the paper uses it: a fresh tree for
 * each decision, one new node per trial, and uniform simulations to value that node.
 */
final class Uct extends TreeSearch {
  private final MctsFactory.Options options;
  private final Simulations simulations;

  Uct(AgentContext context, MctsFactory.Options options) {
    super(context, options.horizon(), options.hold());
    this.options = options;
    simulations = new Simulations(context, shield, options);
  }

  @Override
  int decide(State state, ActionMask actions) {
    tree.clear();
    int root = tree.add(0, actions);
    simulations.open();
    try {
      for (int trial = 0; trial < options.nodes(); trial++) {
        simulator.imagine(state, rng.nextLong());
        trial(select(root));
      }
    } finally {
      simulations.close();
    }
    int best = root;
    for (int edge = root; edge < tree.end[root]; edge++) {
      if (tree.visits[edge] > 0 && (tree.visits[best] == 0 || mean(edge) < mean(best))) {
        best = edge;
      }
    }
    return tree.action[best];
  }

  @Override
  void narrow(State state, ActionMask actions) {}

  @Override
  int select(int node) {
    int visits = 0;
    for (int edge = node; edge < tree.end[node]; edge++) {
      visits += tree.visits[edge];
    }
    double spread = options.exploration() * Math.sqrt(StrictMath.log(visits));
    int best = node;
    double least = Double.POSITIVE_INFINITY;
    for (int edge = node; edge < tree.end[node]; edge++) {
      // Untried actions come first, in random order.
      double hope =
          tree.visits[edge] == 0
              ? -Double.MAX_VALUE * rng.nextDouble()
              : mean(edge) - spread / Math.sqrt(tree.visits[edge]);
      if (hope < least) {
        least = hope;
        best = edge;
      }
    }
    return best;
  }

  @Override
  long keyAfter(int edge) {
    return Rng.derive(stateKey(), edge);
  }

  @Override
  boolean expanded(int node) {
    return false;
  }

  @Override
  double leafCost(int node, int ticksLeft) {
    return ticksLeft == 0 ? 0 : simulations.meanCost(simulator.state(), ticksLeft, rng.nextLong());
  }

  @Override
  double play(int edge) {
    var tick = simulator.step(tree.action[edge]);
    return tick.cost() + options.hardPenalty() * tick.hardMisses();
  }

  private double mean(int edge) {
    return tree.total[edge] / tree.visits[edge];
  }
}
