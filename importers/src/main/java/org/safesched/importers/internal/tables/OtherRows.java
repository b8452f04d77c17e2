package org.safesched.importers.internal.tables;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.Unit;

/** Finds and accounts for the rows of a table that are no task and no job. */
final class OtherRows {
  private static final Pattern NUMBER_CELL = Pattern.compile("[,;\\t|] ?\\d");
  private static final Pattern RULE = Pattern.compile("[-=_+|:*~` \u2013\u2014\u2500-\u257F]*");

  /** These label a fact about the document, and no task. */
  private static final String ABOUT =
      "notes?|remarks?|comments?|legend|author|owner|date|project|rev|revision|version|page"
          + "|document(?: no)?|(?:last )?(?:prepared|exported|generated|created|printed|updated|modified"
          + "|approved|reviewed|checked)";

  private static final Pattern LABEL = Pattern.compile("(?i)(" + ABOUT + ")( (by|on|at))?\\W*");

  /** Text in the column of names is a task, unless it looks like this. */
  private static final Pattern CAPTION =
      Pattern.compile(
          String.join(
              "|",
              "(?is)\\W*(notes?|remarks?|comments?|legend|end|confidential|draft)\\W*",
              "\\W*(source|target|" + ABOUT + ")\\b(:.*|\\W+(by|on|at|of|from|\\d).*)",
              "\\W*(end of (the )?(table|list|file|data|report)|copyright|\u00A9|all times|project ).*",
              ".*\\b(tasks|threads|task (set|list)|table \\d+|section|analysis|timing budget)\\b.*",
              ".*\\b(group( \\w)?|(task|wcet|timing) table|\\d+ (rows|records)|v\\d+(\\.\\d+)+)\\W*",
              ".*:|[-=*\\[]{2}.*|(\\S+ ){4}.*\\."));

  private final Header header;
  private final int[] timeCells;
  private final Ledger ledger;
  private final Draft draft;
  private final Notes notes;
  private final int names;
  private final int work;
  private final int periods;

  OtherRows(Header header, int[] timeCells, Ledger ledger, Draft draft) {
    this.header = header;
    this.timeCells = timeCells.clone();
    this.ledger = ledger;
    this.draft = draft;
    notes = draft.notes;
    names = header.index(Column.NAME);
    work = header.index(header.firstOf(Column.LONGEST, Column.COMPUTATION, Column.MEAN));
    periods = header.index(header.periods());
  }

  /** Returns whether one cell is a whole row, written with another delimiter. */
  static boolean isRowOfNumbers(String cell) {
    return NUMBER_CELL.matcher(cell).results().limit(2).count() == 2;
  }

  boolean hasTimes(Row row) {
    for (int index : timeCells) {
      String cell = row.cell(index);
      for (int i = 0; i < cell.length(); i++) {
        if (Character.isDigit(cell.charAt(i))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Accounts for a row above the headings. */
  void settleTitle(Row row) {
    if (row.commented()) {
      settleComment(row);
    } else {
      notes.add("Above the headings, and not read: line %s.", Long.toString(row.line()));
      ledger.settle(Remark.of(row));
    }
  }

  /**
   * Accounts for a row below the headings, unless it is data. A row of units adds to those given.
   */
  boolean settles(Row row, Map<Column, Unit> units) {
    boolean timed = hasTimes(row);
    // "#1" is a name, but not a time.
    if (row.commented() || (isNumbered(row.cell(0)) && (!timed || isTime(0)))) {
      settleComment(row);
      return true;
    }
    if (isAboutDocument(row)) {
      notes.add("About the document, and not read: line %s.", Long.toString(row.line()));
      ledger.settle(Remark.of(row));
      return true;
    }
    if (isTotal(row)) {
      takeTotal(row);
      ledger.settle(row);
      return true;
    }
    return !timed && (isDecoration(row) || settlesUnits(row, units) || settlesText(row));
  }

  /** Finds a footer such as "Revision, 4". A task of that name would have a period. */
  private boolean isAboutDocument(Row row) {
    return periods >= 0
        && row.cell(0).length() < 24
        && !Sheet.isNothing(row.cell(1))
        && LABEL.matcher(row.cell(0)).matches()
        && row.cells().stream().skip(2).noneMatch(Prose::holdsNumber);
  }

  /** A comment with a number under each time is a task that its owner took out. */
  private void settleComment(Row row) {
    boolean task =
        hasTimes(row)
            && row.cells().size() > 1
            && Arrays.stream(timeCells)
                .mapToObj(row::cell)
                .allMatch(
                    cell ->
                        Sheet.isNothing(cell)
                            || cell.matches(
                                "[#/ ]*[\\d.][^\\p{L}]*(\\p{L}{1,3}\\b[^\\p{L}]*){0,9}"))
            && Arrays.stream(timeCells).filter(i -> !row.cell(i).isEmpty()).count() > 1;
    String name = row.cell(names).replaceFirst("^[#/ ]*", "");
    if (!task
        || (name.contains(" ") && (Prose.namesParameter(name) || Prose.bearsOnTiming(name)))) {
      ledger.settle(Remark.of(row, List.of(Remark.of(row).text()), false));
      return;
    }
    if (names == 0 && name.matches("\\d+\\W+\\p{L}.*")) {
      notes.unread(
          "line " + row.line(),
          "Line %s, %s,".formatted(row.line(), Text.quote(row.cell(0))),
          "If it is a task, remove the # from its name.");
    } else {
      notes.add("Commented out, and not read: line %s.", Long.toString(row.line()));
    }
  }

  /** Finds the totals that could not be read as tasks. {@link TotalRows} finds the others. */
  private boolean isTotal(Row row) {
    int first = 0;
    while (row.cell(first).isEmpty()) {
      first++;
    }
    String label = row.cell(first);
    if (Character.isDigit(label.charAt(0))) {
      return false;
    }
    boolean noPeriod = periods >= 0 && Sheet.isNothing(row.cell(periods));
    // A program that writes a workbook leaves its formulas without values.
    boolean summed = isSum(row.cell(work)) && (noPeriod || isSum(row.cell(periods)));
    boolean noWork =
        work >= 0 && (Sheet.isNothing(row.cell(work)) || row.cell(work).endsWith("%") || summed);
    if (!noWork && !noPeriod && !isTime(first) && hasTimes(row)) {
      return false;
    }
    return TotalRows.isSummary(label)
        || (TotalRows.isWord(label) && (noWork || isTime(first) || names < 0 || !hasTimes(row)));
  }

  private static boolean isSum(String cell) {
    return cell.startsWith("=SUM(") || cell.startsWith("=SUBTOTAL(");
  }

  /** Takes the numbers of a row of totals, and judges its label. */
  void takeTotal(Row row) {
    notes.add("Totals, not read: line %s.", Long.toString(row.line()));
    ledger.checkShares(row);
    for (int i = 0; i < row.cells().size(); i++) {
      String cell = row.take(i);
      if (!cell.isEmpty() && !Character.isDigit(cell.charAt(0)) && !cell.startsWith("=")) {
        String label = cell.replaceFirst("(?i)[(\\[]\\S{1,3}[)\\]]$", "");
        ledger.settle(Remark.of(row, List.of(label), false));
      }
    }
  }

  private boolean isDecoration(Row row) {
    return row.cells().equals(header.cells())
        || RULE.matcher(String.join("", row.cells())).matches();
  }

  private boolean settlesUnits(Row row, Map<Column, Unit> units) {
    Map<Column, Unit> given = new EnumMap<>(Column.class);
    for (Column column : Column.values()) {
      if (column.holdsTimes()) {
        Unit.find(Notes.squash(row.cell(header.index(column))))
            .ifPresent(unit -> given.put(column, unit));
      }
    }
    if (given.isEmpty()) {
      return false;
    }
    units.putAll(given);
    for (int i = 0; i < row.cells().size(); i++) {
      String cell = row.cell(i);
      boolean repeated = i < header.cells().size() && cell.equals(header.cells().get(i));
      if (repeated
          || Unit.find(Notes.squash(cell)).isPresent()
          || (!isTime(i) && cell.matches("[(\\[].{0,9}[)\\]]|%|\\p{Sc}"))) {
        row.take(i);
      }
    }
    ledger.settle(row);
    return true;
  }

  /** A row with no times is a caption, a note, or a task whose times are missing. */
  private boolean settlesText(Row row) {
    List<Integer> filled =
        IntStream.range(0, row.cells().size()).filter(i -> !row.cell(i).isEmpty()).boxed().toList();
    String first = row.cell(filled.get(0));
    if (filled.size() == 1
        ? isRowOfNumbers(first)
        : filled.stream().anyMatch(i -> isTime(i) && !Sheet.isNothing(row.cell(i)))) {
      return false; // The reader names the cell that it cannot read.
    }
    String name = row.cell(names);
    boolean caption = filled.size() == 1 && (name.isEmpty() || CAPTION.matcher(name).matches());
    if (caption && first.chars().anyMatch(Character::isLetter)) {
      notes.add(
          "Rows without times, not read: %s.", Text.quote(first) + " (line " + row.line() + ")");
      ledger.settle(Remark.of(row));
    } else if (name.isEmpty() && !first.matches("[.\u2026?]+")) {
      ledger.settle(row);
    } else if (name.isEmpty() || draft.overrides.takes(name, "")) {
      notes.unread(
          "line " + row.line(),
          "Line %s, %s,".formatted(row.line(), Text.quote(name.isEmpty() ? first : name)),
          "It seems to be a task whose times are missing. Fill them in, or put # before a caption.");
    }
    return true;
  }

  private static boolean isNumbered(String cell) {
    return cell.length() > 1 && cell.charAt(0) == '#' && Character.isDigit(cell.charAt(1));
  }

  private boolean isTime(int index) {
    for (int time : timeCells) {
      if (time == index) {
        return true;
      }
    }
    return false;
  }
}
