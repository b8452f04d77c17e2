package org.safesched.importers.internal.tables;

import java.util.List;

/**
 * Text beside a table's data: a title, a caption, a comment, or a row of another sheet.
 *
 * @param name what {@code --ignore} calls it
 * @param where the start of a sentence, which says where it is
 * @param cells its text
 * @param onNumber whether it is attached to a number, so that any number in it may be a correction
 */
public record Remark(String name, String where, List<String> cells, boolean onNumber) {
  static Remark of(Row row) {
    return of(row, row.cells(), false);
  }

  static Remark of(Row row, List<String> cells, boolean onNumber) {
    return new Remark("line " + row.line(), "Line " + row.line(), cells, onNumber);
  }

  /** Returns the cells that hold something. A merged cell counts once. */
  List<String> filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).distinct().toList();
  }

  String text() {
    return String.join(", ", filled());
  }
}
