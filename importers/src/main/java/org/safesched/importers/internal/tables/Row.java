package org.safesched.importers.internal.tables;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safesched.importers.internal.draft.RealTask;

/** A row that holds something. It knows which cells were read, for the {@link Ledger}. */
final class Row {
  /** The task that was made of it, against which the rest of the row is checked. */
  @Nullable RealTask task;

  private final long line;
  private final boolean commented;
  private final List<String> cells;
  private final boolean[] taken;

  Row(long line, boolean commented, List<String> cells) {
    this.line = line;
    this.commented = commented;
    this.cells = cells;
    taken = new boolean[cells.size()];
  }

  /** Returns the line where it starts. */
  long line() {
    return line;
  }

  /** Returns whether it starts with {@code #} or {@code //}. */
  boolean commented() {
    return commented;
  }

  /** Returns the cells, without the spaces around them. */
  List<String> cells() {
    return cells;
  }

  /** Looks at a cell, which is empty if the row or the header does not have it. */
  String cell(int index) {
    return index < 0 || index >= cells.size() ? "" : cells.get(index);
  }

  /** Returns a cell, and answers for it: the caller reads it, or knows it to be harmless. */
  String take(int index) {
    if (index >= 0 && index < taken.length) {
      taken[index] = true;
    }
    return cell(index);
  }

  boolean isTaken(int index) {
    return taken[index];
  }
}
