package org.safesched.agents.search;

import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Commitment;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Tick;

/**
 * What the searches share: a trial selects its way down the tree on an imagined future, expands
 * what is new, values the leaf, and backs the cost up. The shield limits every action on the way.
 */
abstract class TreeSearch implements Agent {
  final Tree tree = new Tree();
  final Rng rng = new Rng(0);
  final Simulator simulator;
  final ActionFilter shield;
  final ActionMask mask;
  final int horizon;

  private final Commitment played;
  private final Commitment imagined;
  private final int[] path;
  private final double[] pathCosts;

  TreeSearch(AgentContext context, int horizon, int hold) {
    simulator = new Simulator(context.system(), 0);
    shield = context.shield().create(context.system().structure());
    mask = new ActionMask(context.system().size());
    this.horizon = horizon;
    played = new Commitment(hold);
    imagined = new Commitment(hold);
    path = new int[horizon];
    pathCosts = new double[horizon];
  }

  /** Returns the best of at least two actions. */
  abstract int decide(State state, ActionMask actions);

  /** Narrows the safe actions to those worth searching. */
  abstract void narrow(State state, ActionMask actions);

  /** Returns the edge to follow from a node. */
  abstract int select(int node);

  /** Returns the key of the node that the simulator is at, after an edge. */
  abstract long keyAfter(int edge);

  /** Returns whether a trial goes on through a node that it has just added. */
  abstract boolean expanded(int node);

  /** Returns the cost from the simulator's state on, with so many ticks left to the horizon. */
  abstract double leafCost(int node, int ticksLeft);

  /** Plays an edge's action for one tick in the simulator, and returns its cost. */
  abstract double play(int edge);

  @Override
  public void start(long seed) {
    rng.reseed(seed);
    tree.clear();
    played.end();
  }

  @Override
  public final int act(State state, ActionMask allowed) {
    narrow(state, allowed);
    if (allowed.count() == 1) {
      return allowed.next(0);
    }
    return played.stands(allowed) ? played.action() : played.to(decide(state, allowed));
  }

  @Override
  public final void observe(Tick tick, State next) {
    played.observe(tick);
  }

  /**
   * Runs one trial from the simulator's state through an edge of the root, and returns its cost.
   */
  final double trial(int firstEdge) {
    int length = 0;
    int ticks = 0;
    int edge = firstEdge;
    int node;
    while (true) {
      path[length] = edge;
      pathCosts[length] = 0;
      imagined.to(tree.action[edge]);
      do {
        pathCosts[length] += play(edge);
        imagined.observe(simulator.lastTick());
      } while (++ticks < horizon && imagined.active() && imagined.stands(choices()));
      length++;

      long key = keyAfter(edge);
      node = tree.find(key);
      boolean goesOn = true;
      if (node == Tree.ABSENT) {
        node = tree.add(key, choices());
        goesOn = expanded(node);
      }
      if (!goesOn || ticks == horizon) {
        break;
      }
      edge = select(node);
    }
    return backUp(length, leafCost(node, horizon - ticks));
  }

  private double backUp(int length, double leafCost) {
    double cost = leafCost;
    for (int k = length - 1; k >= 0; k--) {
      cost += pathCosts[k];
      tree.visits[path[k]]++;
      tree.total[path[k]] += cost;
    }
    return cost;
  }

  private ActionMask choices() {
    shield.allowed(simulator.state(), mask);
    narrow(simulator.state(), mask);
    return mask;
  }

  /** Returns a hash of the simulator's state. */
  final long stateKey() {
    State state = simulator.state();
    long key = 0;
    for (int task = 0; task < state.size(); task++) {
      key =
          (key ^ (key >>> 29)) * 0x9e3779b97f4a7c15L
              + ((long) state.age(task) << 32)
              + state.work(task);
    }
    return Rng.derive(key, 0);
  }
}
