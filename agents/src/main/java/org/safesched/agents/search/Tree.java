package org.safesched.agents.search;

import java.util.Arrays;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.State;

/**
 * A search tree in flat arrays. A node is found by a 64-bit key and is known by its first edge; its
 * edges, one per action, lie side by side. Chance outcomes need no nodes, since each leads to
 * another key.
 */
final class Tree {
  static final int ABSENT = -1;
  private static final int FIRST_SIZE = 1 << 10;

  private long[] keys = new long[FIRST_SIZE];
  private int[] nodes = new int[FIRST_SIZE];
  private int size;
  private int edges;

  /** At a node's first edge: the edge after its last. */
  int[] end = new int[FIRST_SIZE];

  int[] action = new int[FIRST_SIZE];
  int[] visits = new int[FIRST_SIZE];

  /** The sum of the costs that followed each visit. */
  double[] total = new double[FIRST_SIZE];

  /** By how many logits each edge trails the one that the advice likes best. */
  double[] prior = new double[FIRST_SIZE];

  /** How much less the advice expects of each edge when its job finishes than when it does not. */
  double[] luck = new double[FIRST_SIZE];

  int size() {
    return size;
  }

  void clear() {
    Arrays.fill(keys, 0);
    size = 0;
    edges = 0;
  }

  int find(long key) {
    int slot = slot(key | 1);
    return keys[slot] == 0 ? ABSENT : nodes[slot];
  }

  int add(long key, ActionMask actions) {
    if (2 * size >= keys.length) {
      growNodes();
    }
    if (edges + actions.count() > end.length) {
      growEdges(2 * (edges + actions.count()));
    }
    int node = edges;
    for (int next = actions.next(0); next >= 0; next = actions.next(next + 1)) {
      action[edges] = next;
      visits[edges] = 0;
      total[edges] = 0;
      edges++;
    }
    end[node] = edges;
    put(key | 1, node);
    size++;
    return node;
  }

  /** Orders a new node's edges by rising prior, and drops those whose prior is above a limit. */
  void sortByPrior(int node, double limit) {
    for (int edge = node + 1; edge < end[node]; edge++) {
      int moved = action[edge];
      double lag = prior[edge];
      int at = edge;
      for (; at > node && prior[at - 1] > lag; at--) {
        action[at] = action[at - 1];
        prior[at] = prior[at - 1];
      }
      action[at] = moved;
      prior[at] = lag;
    }
    while (prior[end[node] - 1] > limit) {
      end[node]--;
    }
  }

  /** Returns the edge that UCB1 picks among the first so many of a node. */
  int select(int node, int width, double exploration, Rng rng) {
    int last = node + Math.min(width, end[node] - node);
    int sum = 0;
    for (int edge = node; edge < last; edge++) {
      sum += visits[edge];
    }
    double spread = exploration * Math.sqrt(StrictMath.log(sum));
    int best = node;
    double least = Double.POSITIVE_INFINITY;
    for (int edge = node; edge < last; edge++) {
      // Untried actions come first, in random order.
      double hope =
          visits[edge] == 0
              ? -Double.MAX_VALUE * rng.nextDouble()
              : mean(edge) - spread / Math.sqrt(visits[edge]);
      if (hope < least) {
        least = hope;
        best = edge;
      }
    }
    return best;
  }

  double mean(int edge) {
    return total[edge] / visits[edge];
  }

  /** Returns a hash of a whole state. */
  static long key(State state) {
    long key = 0;
    for (int task = 0; task < state.size(); task++) {
      key = mix(key, state.age(task), state.work(task));
    }
    if (!state.structure().basic()) {
      for (int task = 0; task < state.size(); task++) {
        key = mix(key, state.history(task), state.awaitsRelease(task) ? 1 : 0);
      }
      key = mix(mix(key, state.loaded(), state.holder()), state.dispatchLeft(), state.lateWork());
    }
    return Rng.derive(key, 0);
  }

  /** Adds two numbers to a hash. */
  private static long mix(long key, int high, int low) {
    return (key ^ (key >>> 29)) * 0x9e3779b97f4a7c15L + ((long) high << 32) + low + 2;
  }

  private void put(long key, int node) {
    int slot = slot(key);
    keys[slot] = key;
    nodes[slot] = node;
  }

  private int slot(long key) {
    int slot = (int) (key >>> 32) & (keys.length - 1);
    while (keys[slot] != 0 && keys[slot] != key) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }

  private void growNodes() {
    long[] oldKeys = keys;
    int[] oldNodes = nodes;
    keys = new long[2 * oldKeys.length];
    nodes = new int[keys.length];
    for (int slot = 0; slot < oldKeys.length; slot++) {
      if (oldKeys[slot] != 0) {
        put(oldKeys[slot], oldNodes[slot]);
      }
    }
  }

  private void growEdges(int capacity) {
    end = Arrays.copyOf(end, capacity);
    action = Arrays.copyOf(action, capacity);
    visits = Arrays.copyOf(visits, capacity);
    total = Arrays.copyOf(total, capacity);
    prior = Arrays.copyOf(prior, capacity);
    luck = Arrays.copyOf(luck, capacity);
  }
}
