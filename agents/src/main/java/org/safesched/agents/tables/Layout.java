package org.safesched.agents.tables;

import org.safesched.env.TaskSystem;

/** Which tables a system gets, and where they lie in one array of weights. Immutable. */
final class Layout {
  final TaskSystem system;
  final TaskCells[] cells;
  final Tuples tuples;

  Layout(TaskSystem system, int arity) {
    this.system = system;
    cells = system.tasks().stream().map(TaskCells::new).toArray(TaskCells[]::new);
    tuples = new Tuples(cells, arity);
  }

  /** Returns whether every afterstate of every task has a cell to itself. */
  static boolean isExact(TaskSystem system) {
    return system.tasks().stream().allMatch(TaskCells::isExact);
  }
}
