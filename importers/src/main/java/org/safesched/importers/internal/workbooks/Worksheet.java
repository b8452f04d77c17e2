package org.safesched.importers.internal.workbooks;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.safesched.env.Caveat;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.tables.Remark;

/** One sheet: the text that each cell shows, and all that lies on or beside the cells. */
final class Worksheet {
  /** What a sheet costs against the limit on text, which so bounds their number too. */
  private static final int SHEET = 4000;

  /** The least that a cell costs, which bounds the memory that many short ones take. */
  private static final int CELL = 8;

  /** Headings lie within so many rows. They are padded, so that a note beside them has a column. */
  private static final int PADDED_ROWS = 200;

  /** Both count from 0. */
  record Place(int row, int column) {
    @Override
    public String toString() {
      return letters(column) + (row + 1);
    }
  }

  private record Cell(String text, boolean struck) {}

  private record Merge(Place first, Place last) {}

  final String name;
  final BitSet hiddenColumns = new BitSet();

  private final Archive archive;
  private final NavigableMap<Integer, NavigableMap<Integer, Cell>> rows = new TreeMap<>();
  private final NavigableSet<Integer> columns = new TreeSet<>();
  private final NavigableSet<Integer> hiddenRows = new TreeSet<>();
  private final List<Merge> merges = new ArrayList<>();
  private final List<Remark> asides = new ArrayList<>();
  private final Map<String, String> doubts = new TreeMap<>();

  Worksheet(String name, Archive archive) {
    this.name = name;
    this.archive = archive;
    archive.spend(SHEET);
  }

  private static String letters(int column) {
    return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
  }

  void put(Place place, String shown, boolean struck, boolean hiddenRow) {
    String text = Text.strip(shown.replace('\n', ' ').replace('\r', ' '));
    if (!text.isEmpty()) {
      archive.spend(Math.max(CELL, text.length()));
      rows.computeIfAbsent(place.row, row -> new TreeMap<>())
          .put(place.column, new Cell(text, struck));
      columns.add(place.column);
      if (hiddenRow) {
        hiddenRows.add(place.row);
      }
    }
  }

  void merge(Place first, Place last) {
    archive.spend(4);
    merges.add(new Merge(first, last));
  }

  /** Adds a comment on a cell that is already there. */
  void comment(Place place, String text) {
    Cell cell = rows.getOrDefault(place.row, new TreeMap<>()).get(place.column);
    boolean onNumber = cell != null && Character.isDigit(cell.text.charAt(0));
    aside("comment " + place, "The comment on " + place, text, onNumber);
  }

  /** Adds text that belongs to no cell, by the name that {@code --ignore} has for it. */
  void aside(String what, String text) {
    aside(what, "The " + what, text, false);
  }

  private void aside(String what, String where, String text, boolean onNumber) {
    archive.spend(text.length() + 4L);
    asides.add(
        new Remark(what, where, List.of(Text.strip(text.replaceAll("\\s+", " "))), onNumber));
  }

  /** Records why the cells may not be what their owner sees. */
  void doubt(String what, String remedy) {
    doubts.put(what, remedy);
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  /**
   * Gives a merged cell's text to each row and column that it spans, if that has text of its own.
   */
  void spreadMerges() {
    for (Merge merge : merges) {
      NavigableMap<Integer, Cell> top = rows.get(merge.first.row);
      Cell cell = top == null ? null : top.get(merge.first.column);
      if (top == null || cell == null) {
        continue;
      }
      var spanned = columns.subSet(merge.first.column, true, merge.last.column, true);
      if (top.size() == 1 && merge.first.column == columns.first() && spanned.size() > 1) {
        // A banner across the table is a title or a caption, which delimited text marks so.
        top.clear();
        top.put(0, new Cell("# " + cell.text, cell.struck));
        continue;
      }
      for (var row : rows.subMap(merge.first.row, true, merge.last.row, true).values()) {
        archive.spend((long) Math.max(CELL, cell.text.length()) * spanned.size());
        spanned.forEach(column -> row.put(column, cell));
      }
    }
  }

  /** Returns the cells as CSV, with each row on the line of its number. */
  String text() {
    StringBuilder text = new StringBuilder();
    int line = 0;
    int padded = 0;
    for (var row : rows.entrySet()) {
      int last = padded++ < PADDED_ROWS ? columns.last() : row.getValue().lastKey();
      archive.spend((long) row.getKey() - line + last);
      text.append("\n".repeat(row.getKey() - line));
      line = row.getKey();
      for (int column = 0; column <= last; column++) {
        Cell cell = row.getValue().get(column);
        text.append(column > 0 ? "," : "").append(cell == null ? "" : quoted(cell.text));
      }
    }
    return text.append('\n').toString();
  }

  private static String quoted(String cell) {
    return cell.chars().anyMatch(c -> c == ',' || c == '"' || c == ';')
        ? '"' + cell.replace("\"", "\"\"") + '"'
        : cell;
  }

  /** Accounts for all but the cells' text, when this is the sheet to read. */
  List<Remark> account(Notes notes) {
    hiddenRows.forEach(
        row ->
            notes.add(
                Caveat.Kind.ASSUMED,
                "Hidden rows were read like the others: %s.",
                Integer.toString(row + 1)));
    columns.stream()
        .filter(hiddenColumns::get)
        .forEach(
            column ->
                notes.add(
                    Caveat.Kind.ASSUMED,
                    "Hidden columns were read like the others: %s.",
                    letters(column)));
    rows.forEach((row, cells) -> accountForStrikes(row, cells, notes));
    doubts.forEach((what, remedy) -> notes.unread(what, "The sheet's " + what, remedy));
    List<Remark> remarks = new ArrayList<>(asides);
    remarks.add(new Remark("sheet name", "The sheet's name", List.of(name), false));
    return remarks;
  }

  /** One more task errs on the safe side. One value that no longer holds may err on either. */
  private static void accountForStrikes(int row, Map<Integer, Cell> cells, Notes notes) {
    if (cells.values().stream().allMatch(Cell::struck)) {
      notes.add(
          Caveat.Kind.ASSUMED,
          "Rows that are struck through were read like the others: %s. --skip leaves a task out.",
          Integer.toString(row + 1));
      return;
    }
    cells.forEach(
        (column, cell) -> {
          if (cell.struck) {
            notes.unread(
                "strike-through",
                "The strike-through in %s, %s,"
                    .formatted(new Place(row, column), Text.quote(cell.text)),
                "Delete what no longer holds.");
          }
        });
  }

  /** Returns all of its text as remarks, when another sheet is read. */
  List<Remark> asRemarks() {
    String what = "sheet " + name;
    String where = "The sheet " + Text.quote(name);
    List<Remark> remarks = new ArrayList<>();
    rows.forEach(
        (row, cells) ->
            remarks.add(
                new Remark(
                    what,
                    where + " at row " + (row + 1),
                    cells.values().stream().map(Cell::text).toList(),
                    false)));
    asides.forEach(aside -> remarks.add(new Remark(what, where, aside.cells(), aside.onNumber())));
    return remarks;
  }
}
