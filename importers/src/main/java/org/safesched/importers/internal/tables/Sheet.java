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
import org.safesched.importers.internal.draft.Unit;

/**
 * The data rows of a table or a trace, and their cells as names, numbers and times. Every row goes
 * to the {@link Ledger} once its reader has moved on, so a cell is read or accounted for.
 */
public final class Sheet {
  private static final Set<String> NOTHING =
      Set.of("", "-", "\u2013", "\u2014", "n/a", "na", "none", "null");

  /** No clock reads so finely, so more decimals than these are the dust of binary arithmetic. */
  private static final int CLOCK_DECIMALS = 10;

  final Header header;

  private final TableStart layout;
  private final Rows rows;
  private final Draft draft;
  private final DecimalMark mark;

  /** The unit of each column that states one, as it is written. */
  private final Map<Column, String> written = new EnumMap<>(Column.class);

  private final Map<Column, Unit> units = new EnumMap<>(Column.class);
  private final Set<Integer> setAside = new HashSet<>();
  private final int[] timeCells;
  private final Ledger ledger;
  private final OtherRows others;
  private final List<Remark> remarks;
  private final @Nullable Unit titleUnit;
  private @Nullable Row current;
  private @Nullable Row ahead;
  private boolean ended;
  private BigDecimal step = BigDecimal.ONE;

  /** Finds the table in a file, given the file, its first lines and any text beside it. */
  public Sheet(Reader in, String head, List<Remark> beside, Draft draft) throws IOException {
    this.draft = draft;
    Optional<DecimalMark> given = draft.options.get("decimal").map(Sheet::mark);
    Map<String, Column> overrides = Header.overrides(draft.options.all("column"));
    layout =
        TableStart.find(
            head, draft.source, overrides, given.equals(Optional.of(DecimalMark.COMMA)));
    header = layout.header();
    if (header.isJobSet()) {
      throw new InputException(
          draft.source
              + ": this is a set of single jobs, each with its own arrival window and absolute deadline, which is not read. Bring the table of tasks that it was made from, with the headings name, wcet (ms), period (ms) and deadline (ms).");
    }
    remarks = Stream.concat(layout.remarks().stream(), beside.stream()).toList();
    titleUnit =
        layout.titles().stream()
            .flatMap(row -> Prose.unitOfAll(Remark.of(row).text()).stream())
            .findFirst()
            .orElse(null);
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
    ledger = new Ledger(header, setAside, this::isUnitOfTable, draft.notes);
    timeCells =
        Arrays.stream(Column.values())
            .filter(column -> column.holdsTimes() && header.has(column))
            .mapToInt(header::index)
            .toArray();
    others = new OtherRows(header, timeCells, ledger, draft);
    takeUnits();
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

  /** Returns whether the start of a file has all the headings that a table or a trace needs. */
  public static boolean isTable(String head) throws IOException {
    try {
      return TableStart.find(head, "", Map.of(), false).header().isComplete();
    } catch (InputException e) {
      return false;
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
        layout.sample().stream().filter(row -> !row.commented() && others.hasTimes(row)).toList();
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
    Column releases = header.firstOf(Column.RELEASE, Column.START);
    Column periods = header.periods();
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

  private void takeUnits() {
    for (Column column : Column.values()) {
      if (!header.has(column)) {
        continue;
      }
      Heading heading = header.heading(header.index(column));
      if (column.holdsTimes() && !heading.unit().isEmpty()) {
        written.put(column, heading.unit());
        Unit.find(heading.unit()).ifPresent(unit -> units.put(column, unit));
      }
      if (heading.rank() == Heading.MISSPELT) {
        draft.notes.add(
            Caveat.Kind.ASSUMED,
            "Headings that were read as misspellings: %s.",
            Text.quote(heading.text()) + " for " + Names.canonical(column.name()));
      }
    }
  }

  /** Returns the unit that a column's heading, a row of units or the title gives it. */
  private @Nullable Unit unit(Column column) {
    Unit unit = units.get(column);
    String text = written.get(column);
    if (unit != null || text == null) {
      return unit != null ? unit : column == Column.RATE ? Unit.HERTZ : titleUnit;
    }
    try {
      return Unit.of(text);
    } catch (InputException e) {
      throw e.at("heading " + Text.quote(word(column)));
    }
  }

  /** Returns whether every time that has no unit of its own is read in some unit. */
  private boolean isUnitOfTable(Unit unit) {
    Unit byDefault =
        titleUnit != null ? titleUnit : draft.options.get("unit").map(Unit::of).orElse(null);
    return unit == byDefault
        || Arrays.stream(Column.values())
            .filter(column -> column.holdsTimes() && column != Column.RATE && header.has(column))
            .allMatch(
                column ->
                    units.get(column) == unit || (byDefault == null && !units.containsKey(column)));
  }

  /** Returns the next row of data, or null at the end, and settles the row before. */
  @Nullable Row next() throws IOException {
    Row row = following();
    if (current != null) {
      ledger.settle(current);
    }
    current = row;
    ahead = null;
    if (row == null) {
      remarks.forEach(ledger::settle);
      ledger.finish();
    }
    return row;
  }

  /** Returns the row that {@link #next} will. */
  @Nullable Row following() throws IOException {
    while (ahead == null && !ended) {
      Row row = rows.next();
      ended = row == null;
      if (row == null || row.line() == layout.line() || row.line() == layout.lastLine()) {
        continue;
      }
      if (row.line() < layout.line()) {
        others.settleTitle(row);
      } else if (!others.settles(row, units)) {
        checkWidth(row);
        ahead = row;
      }
    }
    return ahead;
  }

  /** Answers for a row of totals, whose numbers follow from the rows above. */
  void takeTotal(Row row) {
    others.takeTotal(row);
  }

  /** Hands back the part of a cell that its reader did not understand. */
  void leave(Row row, Column column, String rest) {
    ledger.settle(row, header.index(column), rest);
  }

  /** Says that text which varies from row to row may name a trace's tasks. */
  void watchForNames() {
    ledger.mayNameTasks = true;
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

  /** Takes the name in a row, and returns it on one line. It may be empty. */
  String name(Row row) {
    String name = Normalizer.normalize(row.take(header.index(Column.NAME)), Normalizer.Form.NFC);
    return name.indexOf('\n') < 0 && name.indexOf('\t') < 0 ? name : name.replaceAll("\\s+", " ");
  }

  /** Takes a cell, and returns it without its trailing comment, unless it says nothing. */
  Optional<String> text(Row row, Column column) {
    String cell = row.take(header.index(column));
    int comment = cell.indexOf(" #");
    if (comment >= 0) {
      ledger.settle(Remark.of(row, List.of(cell.substring(comment + 1)), column.holdsTimes()));
    }
    if (cell.startsWith("=")) {
      throw new InputException(
          "%s is the formula %s, with no value. Open the file in a spreadsheet, and save it again."
              .formatted(word(column), Text.quote(cell)));
    }
    return content(cell);
  }

  /** As {@link #text}, but the cell is still to be accounted for. */
  Optional<String> peek(Row row, Column column) {
    return content(row.cell(header.index(column)));
  }

  private static Optional<String> content(String typed) {
    String cell = Text.narrow(typed);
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
    Unit unit = Clock.unitIn(what, text).orElse(unit(column));
    if (unit != null && (unit.isRate() ? !column.holdsGaps() : column == Column.RATE)) {
      throw new InputException(
          "%s %s is in %s. Correct its unit.".formatted(what, Text.quote(text), unit.symbol));
    }
    return draft.clock.seconds(what, number(what, Clock.numberIn(text)), unit);
  }

  /** Reads a clock's reading in seconds. It may be negative, and keeps all its digits. */
  BigDecimal instant(Row row, Column column) {
    String what = word(column);
    String text = required(row, column);
    Unit unit = Clock.unitIn(what, text).orElse(unit(column));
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
