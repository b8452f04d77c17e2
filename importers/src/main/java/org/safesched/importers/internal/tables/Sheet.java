package org.safesched.importers.internal.tables;

import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Clock;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.Unit;
import org.safesched.importers.internal.tables.Rows.Row;

/** The data rows of a table or a trace, and their cells as names, numbers and times. */
public final class Sheet {
  private static final Set<String> NOTHING =
      Set.of("", "-", "\u2013", "\u2014", "n/a", "na", "none", "null");
  private static final Pattern NUMBER_CELL = Pattern.compile("[,;\\t|] ?\\d");

  /** No clock reads so finely, so more decimals than these are the dust of binary arithmetic. */
  private static final int CLOCK_DECIMALS = 10;

  final Header header;

  private final TableStart layout;
  private final Rows rows;
  private final Draft draft;
  private final DecimalMark mark;
  private final Map<Column, Unit> units = new EnumMap<>(Column.class);
  private final Set<Integer> setAside = new HashSet<>();
  private final int[] timeCells;
  private UnreadColumns unread;
  private BigDecimal step = BigDecimal.ONE;

  /** Finds the table in a file, given the file and its first lines. */
  public Sheet(Reader in, String head, Draft draft) throws IOException {
    this.draft = draft;
    Optional<DecimalMark> given = draft.options.get("decimal").map(Sheet::mark);
    Map<String, Column> overrides = Header.overrides(draft.options.all("column"));
    layout =
        TableStart.find(
            head, draft.source, overrides, given.equals(Optional.of(DecimalMark.COMMA)));
    header = layout.header();
    for (int i = 0; i < header.cells().size(); i++) {
      Heading heading = header.heading(i);
      if (Stream.of(heading.text(), heading.stem(), "column " + (i + 1))
          .anyMatch(draft.notes::ignores)) {
        setAside.add(i);
        draft.notes.add(
            Caveat.Kind.IGNORED,
            "Columns set aside by --ignore: %s.",
            heading.text().isEmpty() ? "column " + (i + 1) : Text.quote(heading.text()));
      }
    }
    header.choose(setAside);
    rows = new Rows(in, draft.source, layout.delimiter());
    unread = new UnreadColumns(draft, false);
    timeCells =
        Arrays.stream(Column.values())
            .filter(column -> column.holdsTimes() && header.has(column))
            .mapToInt(header::index)
            .toArray();
    mark = given.orElseGet(this::markInSample);
    try {
      header.refuseRepeats(setAside);
    } catch (InputException e) {
      throw e.at(draft.place(layout.line()));
    }
  }

  /** Returns how many columns of times the start of a file has, or 0 if it shows no table. */
  public static int timeColumns(String head) throws IOException {
    try {
      Header header = TableStart.find(head, "", Map.of(), false).header();
      return (int)
          Arrays.stream(Column.values()).filter(c -> c.holdsTimes() && header.has(c)).count();
    } catch (InputException e) {
      return 0;
    }
  }

  private static DecimalMark mark(String option) {
    return switch (Names.canonical(option)) {
      case "point", "dot", "." -> DecimalMark.POINT;
      case "comma", "," -> DecimalMark.COMMA;
      default -> throw Names.unknown("decimal mark", option, List.of("point", "comma"));
    };
  }

  private DecimalMark markInSample() {
    return DecimalMark.shownBy(
        layout.sample().stream()
            .filter(row -> !row.commented())
            .flatMap(row -> Arrays.stream(timeCells).mapToObj(row::cell))
            .flatMap(cell -> Arrays.stream(cell.split("/", 4)))
            .map(Clock::numberIn));
  }

  /**
   * Returns whether each row is a job, not a task. Tasks mistaken for the jobs of one would seem
   * far lighter than they are, so a table that has periods must show that it is a trace.
   */
  public boolean looksLikeTrace() {
    List<Row> sample =
        layout.sample().stream().filter(row -> !row.commented() && hasTimes(row)).toList();
    long names = sample.stream().map(this::name).distinct().count();
    boolean named = header.has(Column.NAME);
    if (named
        && (names * 2 < sample.size() || (header.has(Column.JOBS) && names < sample.size()))) {
      // With a second column of names, the rows are the runnables of each task, and they add up.
      boolean parts =
          !header.has(Column.RELEASE, Column.START)
              && IntStream.range(0, header.cells().size())
                      .filter(
                          i -> header.heading(i).column() == Column.NAME && !setAside.contains(i))
                      .count()
                  > 1;
      return !parts && !header.has(Column.MEAN, Column.SHORTEST) && !name(sample.get(0)).isEmpty();
    }
    if (!header.hasPeriods()) {
      return header.has(Column.RELEASE, Column.START)
          || (header.score() == (header.has(Column.JOBS) ? 2 : 1)
              && header.hasWork()
              && !header.has(Column.MEAN));
    }
    return header.has(Column.RELEASE, Column.START)
        && names < sample.size()
        && keepsToPeriods(sample);
  }

  /** Returns whether most rows of a name follow the one before at about that one's period. */
  private boolean keepsToPeriods(List<Row> sample) {
    Column releases = header.has(Column.RELEASE) ? Column.RELEASE : Column.START;
    Column periods = header.has(Column.PERIOD) ? Column.PERIOD : Column.RATE;
    takeUnits(Set.of(releases, periods));
    Map<String, Row> last = new HashMap<>();
    int votes = 0;
    for (Row row : sample.subList(0, Math.min(sample.size(), 200))) {
      Row before = last.put(name(row), row);
      if (before != null) {
        try {
          double gap = instant(row, releases).subtract(instant(before, releases)).doubleValue();
          double period = time(required(before, periods), periods).doubleValue();
          double next = time(required(row, periods), periods).doubleValue();
          votes += gap >= 0.75 * period && Math.abs(next - period) <= 0.25 * period ? 1 : -1;
        } catch (InputException e) {
          votes--; // The fault comes up again when the row is read.
        }
      }
    }
    return votes > 0;
  }

  /** Refuses the file unless it has one of some columns. */
  void require(String what, Column... columns) {
    if (Arrays.stream(columns).noneMatch(header::has)) {
      throw layout.lacks(
          draft.source,
          "a column of " + what,
          "Head one \"%s\", or add --column %s=HEADING"
              .formatted(columns[0].headings.get(0), Names.canonical(columns[0].name())));
    }
  }

  /** Takes the units of the columns that will be read, and watches those that will not. */
  void use(Set<Column> used, boolean mayNameTasks) {
    takeUnits(used);
    unread = new UnreadColumns(draft, mayNameTasks);
    for (int i = 0; i < header.cells().size(); i++) {
      Heading heading = header.heading(i);
      Column column = heading.column();
      if (column == null || !used.contains(column) || header.index(column) != i) {
        if (!setAside.contains(i)) {
          unread.watch(i, heading);
        }
      } else if (heading.rank() == Heading.MISSPELT) {
        draft.notes.add(
            Caveat.Kind.ASSUMED,
            "Headings that were read as misspellings: %s.",
            Text.quote(heading.text()) + " for " + Names.canonical(column.name()));
      }
    }
  }

  private void takeUnits(Set<Column> columns) {
    for (Column column : Column.values()) {
      String unit = header.has(column) ? header.heading(header.index(column)).unit() : "";
      if (columns.contains(column) && column.holdsTimes() && !unit.isEmpty()) {
        try {
          units.put(column, Unit.of(unit));
        } catch (InputException e) {
          throw e.at(draft.place(layout.line()) + ": heading " + Text.quote(word(column)));
        }
      }
    }
  }

  /** Returns the next row of data, or null at the end. */
  @Nullable Row next() throws IOException {
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (row.line() == layout.line() || row.line() == layout.lastLine()) {
        continue;
      }
      if (row.commented()) {
        if (hasTimes(row)) {
          draft.notes.add("Commented out, and not read: line %s.", Long.toString(row.line()));
        } else {
          unread.seeRemark(row);
        }
      } else if (row.line() < layout.line()) {
        draft.notes.add("Above the headings, and not read: line %s.", Long.toString(row.line()));
        unread.seeRemark(row);
      } else if (isPlainTotal(row)) {
        noteTotal(row);
      } else if (hasTimes(row) || !isDecoration(row)) {
        checkWidth(row);
        unread.see(row);
        return row;
      }
    }
    unread.finish();
    return null;
  }

  void noteTotal(Row row) {
    draft.notes.add("Totals, not read: line %s.", Long.toString(row.line()));
  }

  /** Finds the totals that could not be read as tasks. {@link TotalRows} finds the others. */
  private boolean isPlainTotal(Row row) {
    String label = "";
    for (int i = 0; label.isEmpty(); i++) {
      label = row.cell(i);
    }
    if (!hasTimes(row)) {
      return TotalRows.isWord(label)
          || (header.has(Column.NAME) && name(row).isEmpty() && Character.isDigit(label.charAt(0)));
    }
    // A task may be named "sum" or "total energy", but then it has a period.
    boolean inTimes =
        !Character.isDigit(label.charAt(0)) && Arrays.stream(timeCells).anyMatch(i -> i == 0);
    return (inTimes
            || (header.hasPeriods()
                && text(row, Column.PERIOD).isEmpty()
                && text(row, Column.RATE).isEmpty()))
        && TotalRows.isWord(label);
  }

  private boolean hasTimes(Row row) {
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

  /** Passes over a rule, repeated headings, a row of units or a caption. */
  private boolean isDecoration(Row row) {
    List<String> filled = row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    if (row.cells().equals(header.cells()) || String.join("", filled).matches("[^\\p{L}\\p{N}]+")) {
      return true;
    }
    Map<Column, Unit> given = new EnumMap<>(Column.class);
    for (Column column : Column.values()) {
      if (column.holdsTimes()) {
        Unit.find(Notes.squash(row.cell(header.index(column))))
            .ifPresent(u -> given.put(column, u));
      }
    }
    units.putAll(given);
    // One cell full of numbers is a row with another delimiter, and must not pass for a caption.
    boolean caption =
        filled.size() == 1 && NUMBER_CELL.matcher(filled.get(0)).results().count() < 2;
    if (given.isEmpty() && caption) {
      unread.seeRemark(row);
      draft.notes.add(
          "Rows without times, not read: %s.",
          Text.quote(filled.get(0)) + " (line " + row.line() + ")");
    }
    return !given.isEmpty() || caption;
  }

  private void checkWidth(Row row) {
    int width = header.cells().size();
    for (int i = width; i < row.cells().size() && !Rows.isComment(row.cell(i)); i++) {
      if (!row.cell(i).isEmpty()) {
        throw new InputException(
            "%s: the row has %s cells under %s headings. Put quotes around a cell that holds the delimiter, such as a decimal comma."
                .formatted(draft.place(row.line()), row.cells().size(), width));
      }
    }
  }

  /** Returns the name in a row on one line, which may be empty. */
  String name(Row row) {
    String name = Normalizer.normalize(row.cell(header.index(Column.NAME)), Normalizer.Form.NFC);
    return name.indexOf('\n') < 0 && name.indexOf('\t') < 0 ? name : name.replaceAll("\\s+", " ");
  }

  /** Returns a cell without its trailing comment, unless it is empty or says that it is. */
  Optional<String> text(Row row, Column column) {
    int index = header.index(column);
    if (index < 0) {
      return Optional.empty();
    }
    String cell = Text.narrow(row.cell(index));
    int comment = cell.indexOf(" #");
    cell = comment < 0 ? cell : Text.strip(cell.substring(0, comment));
    return isNothing(cell) ? Optional.empty() : Optional.of(cell);
  }

  static boolean isNothing(String cell) {
    return cell.length() <= 4 && NOTHING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Returns a cell that must hold something. */
  String required(Row row, Column column) {
    return text(row, column)
        .orElseThrow(() -> new InputException(word(column) + " is empty. Fill it in."));
  }

  Optional<BigDecimal> time(Row row, Column column) {
    return text(row, column).map(text -> time(text, column));
  }

  /**
   * Reads a time in seconds. The unit in the cell goes before the column's, and that before --unit.
   */
  BigDecimal time(String text, Column column) {
    String what = word(column);
    Unit unit = Clock.unitIn(what, text).orElse(units.get(column));
    if (column == Column.RATE && unit == null) {
      unit = Unit.HERTZ;
    }
    if (unit != null && column != Column.PERIOD && unit.isRate() != (column == Column.RATE)) {
      throw new InputException(
          "%s %s is in %s. Correct its unit.".formatted(what, Text.quote(text), unit.symbol));
    }
    return draft.clock.seconds(what, number(what, Clock.numberIn(text)), unit);
  }

  /** Reads a clock's reading in seconds. It may be negative, and keeps all its digits. */
  BigDecimal instant(Row row, Column column) {
    String what = word(column);
    String text = required(row, column);
    Unit unit = Clock.unitIn(what, text).orElse(units.get(column));
    BigDecimal number = number(what, Clock.numberIn(text));
    if ((unit != null && unit.isRate())
        || number.precision() - number.scale() > 25
        || number.scale() > 40) {
      throw new InputException(
          "%s %s is not a time. Check it and its unit.".formatted(what, Text.quote(text)));
    }
    step = draft.clock.size(what, number, unit);
    return (number.scale() > CLOCK_DECIMALS ? Numbers.withoutDust(number) : number).multiply(step);
  }

  /** Returns the seconds in the unit of the last {@link #instant}. */
  BigDecimal step() {
    return step;
  }

  BigDecimal number(String what, String text) {
    return mark.read(what, text, layout.delimiter() != ';' || layout.line() == 0);
  }

  /** Returns the user's word for a column: its heading. */
  String word(Column column) {
    int index = header.index(column);
    return index < 0 ? Names.canonical(column.name()) : header.cells().get(index);
  }
}
