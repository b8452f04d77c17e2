package org.safesched.agents.search;

import org.jspecify.annotations.Nullable;
import org.safesched.agents.Adviser;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Choices;
import org.safesched.agents.internal.Commitment;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.InputException;
import org.safesched.env.Placement;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.internal.Guard;

/**
 * An adviser's answers, each asked for once: a node for each state, which serves later trials and
 * decisions too. As an agent, it plays the action that the prior likes best.
 */
final class Counsel implements Agent {
  private static final int MOST_NODES_KEPT = 1 << 14;

  /** An edge's prior is its logit's lag behind the best. A node's total is its state's value. */
  private final Tree tree = new Tree();

  private final Adviser adviser;
  private final int hold;
  private final Guard guard;
  private final double[] logits;
  private final ActionMask pruned;
  private final ActionMask asked;
  private final boolean values;
  private long added;

  // A step asks several things of one state.
  private @Nullable State lastState;
  private long lastRevision;
  private int lastNode;

  Counsel(AgentContext context, Adviser adviser, int hold) {
    this.adviser = adviser;
    this.hold = hold;
    int tasks = context.system().size();
    guard = new Guard(tasks, context.newShield(), Placement.MASK, 0);
    logits = new double[tasks + 1];
    pruned = new ActionMask(tasks);
    asked = new ActionMask(tasks);
    State start = new Dynamics(context.system().structure()).state();
    values = !Double.isNaN(value(start));
  }

  /** Returns the difference in cost that a lead of one logit stands for. */
  static double costOfLogit(AgentContext context) {
    return context.system().structure().costScale() / 64;
  }

  boolean hasValues() {
    return values;
  }

  /** Returns how many nodes have ever been added. */
  long added() {
    return added;
  }

  /** Starts a decision. It forgets all nodes, or does so only if they are many. */
  void forget(boolean always) {
    lastState = null;
    if (always || tree.size() > MOST_NODES_KEPT) {
      tree.clear();
    }
  }

  @Override
  public int act(State state, ActionMask allowed) {
    Choices.prune(state, allowed, hold);
    if (allowed.count() == 1) {
      return allowed.next(0);
    }
    int edge = node(state, allowed);
    while (tree.prior[edge] > 0) {
      edge++;
    }
    return tree.action[edge];
  }

  @Override
  public int holdFor(State state, int action) {
    return Commitment.span(hold, state, action);
  }

  double value(State state) {
    int node = node(state, guard.offer(state));
    if (values && !Double.isFinite(tree.total[node])) {
      throw new InputException(
          "the adviser gave the value %s in %s. Give a finite one in every state, or NaN in all."
              .formatted(tree.total[node], state));
    }
    return tree.total[node];
  }

  /** Returns by how many logits an action trails the best; infinity if it is not worth a trial. */
  double lag(State state, ActionMask allowed, int action) {
    int edge = edge(state, allowed, action);
    return edge < 0 ? Double.POSITIVE_INFINITY : tree.prior[edge];
  }

  /** Returns how much less an action comes to if its job finishes in this tick, or 0. */
  double finishingLess(State state, ActionMask allowed, int action) {
    int edge = edge(state, allowed, action);
    return edge < 0 ? 0 : tree.luck[edge];
  }

  /** Returns whether it knows what a job's finishing is worth, as tables do. */
  boolean knowsLuck() {
    return adviser instanceof LearntAdviser learnt && learnt.knowsLuck();
  }

  private int edge(State state, ActionMask allowed, int action) {
    int node = node(state, allowed);
    for (int edge = node; edge < tree.end[node]; edge++) {
      if (tree.action[edge] == action) {
        return edge;
      }
    }
    return -1;
  }

  @SuppressWarnings("ReferenceEquality") // The same live view at the same revision is unchanged.
  private int node(State state, ActionMask allowed) {
    if (state == lastState && state.revision() == lastRevision) {
      return lastNode;
    }
    pruned.copyFrom(allowed);
    Choices.prune(state, pruned, hold);
    long key = Rng.derive(Tree.key(state), pruned.bits(0));
    int node = tree.find(key);
    lastNode = node == Tree.ABSENT ? expand(state, key) : node;
    lastState = state;
    lastRevision = state.revision();
    return lastNode;
  }

  private int expand(State state, long key) {
    added++;
    asked.copyFrom(pruned);
    double value = adviser.advise(state, asked, logits);
    int node = tree.add(key, pruned);
    double best = Double.NEGATIVE_INFINITY;
    for (int edge = node; edge < tree.end[node]; edge++) {
      best = Math.max(best, logits[tree.action[edge]]);
    }
    if (Double.isNaN(best) || best == Double.POSITIVE_INFINITY) {
      forget(true);
      throw new InputException(
          "the adviser gave the logit %s in %s. Give a finite one for each action."
              .formatted(best, state));
    }
    for (int edge = node; edge < tree.end[node]; edge++) {
      int action = tree.action[edge];
      tree.prior[edge] = logits[action] == best ? 0 : best - logits[action];
      tree.luck[edge] = adviser instanceof LearntAdviser learnt ? learnt.finishingLess(action) : 0;
    }
    tree.total[node] = value;
    return node;
  }
}
