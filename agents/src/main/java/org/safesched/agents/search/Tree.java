package org.safesched.agents.search;

import java.util.Arrays;
import org.safesched.env.ActionMask;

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

  /** What a guide expects of each edge. */
  double[] prior = new double[FIRST_SIZE];

  /** How much less a guide expects of each edge when its job finishes than when it does not. */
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
