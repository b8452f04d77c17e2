package org.safesched.agents.exact.internal.graph;

import java.util.Arrays;
import org.safesched.env.internal.kernel.Edges;

/**
 * The strongly connected components that state 0 of a chain reaches, by Tarjan's algorithm without
 * recursion. Transitions never lead to a component with a higher number.
 */
final class Components {
  /** Each state's component, or -1 if it is not reached. */
  final int[] of;

  int count;

  Components(Edges edges) {
    int states = edges.lists();
    of = new int[states];
    Arrays.fill(of, -1);
    int[] order = new int[states];
    int[] low = new int[states];
    int[] open = new int[states];
    int[] path = new int[states];
    int[] nextEdge = new int[states];
    int visited = 0;
    int opened = 0;
    int depth = 1;
    while (depth > 0) {
      int state = path[depth - 1];
      if (order[state] == 0) {
        order[state] = ++visited;
        low[state] = visited;
        open[opened++] = state;
        nextEdge[state] = edges.start(state);
      }
      if (nextEdge[state] < edges.end(state)) {
        int target = edges.targets[nextEdge[state]];
        if (order[target] == 0) {
          path[depth++] = target;
        } else {
          low[state] = of[target] < 0 ? Math.min(low[state], low[target]) : low[state];
          nextEdge[state]++;
        }
        continue;
      }
      depth--;
      if (low[state] == order[state]) {
        do {
          of[open[--opened]] = count;
        } while (open[opened] != state);
        count++;
      }
    }
  }

  /** Returns for each component whether no transition leaves it. */
  boolean[] closed(Edges edges) {
    boolean[] closed = new boolean[count];
    Arrays.fill(closed, true);
    for (int state = 0; state < of.length; state++) {
      for (int edge = edges.start(state); of[state] >= 0 && edge < edges.end(state); edge++) {
        closed[of[state]] &= of[edges.targets[edge]] == of[state];
      }
    }
    return closed;
  }
}
