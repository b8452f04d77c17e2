package org.safesched.training.internal.importing;

import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Text;
import org.safesched.training.internal.importing.Rows.Row;

/** The data rows of a table or a trace, and their cells as names, numbers and times. */
final class Sheet {
  private static final Set<String> NOTHING =
      Set.of("", "-", "\u2013", "\u2014", "n/a", "na", "none", "null");
  private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|sum)\\b");
  private static final Pattern NUMBER_CELL = Pattern.compile("[,;\\t|] ?\\d");

  final Header header;

  private final Layout layout;
  private final Rows rows;
  private final String source;
  private final Clock clock;
  private final Notes notes;
  private final DecimalMark mark;
  private final Map<Column, Unit> units = new EnumMap<>(Column.class);
  private final int[] timeCells;

  Sheet(Reader in, Layout layout, String source, ImportOptions options, Clock clock, Notes notes) {
    this.layout = layout;
    this.source = source;
    this.clock = clock;
    this.notes = notes;
    header = layout.header();
    rows = new Rows(in, source, layout.delimiter());
    timeCells =
        Arrays.stream(Column.values())
            .filter(column -> column.holdsTimes() && header.has(column))
            .mapToInt(header::index)
            .toArray();
    mark = options.decimal == null ? markInSample() : mark(options.decimal);
    try {
      header.refuseRepeats();
    } catch (InputException e) {
      throw e.at(source + ":" + layout.line());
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
            .map(Clock::numberIn));
  }

  /** Returns whether each row is a job, not a task. */
  boolean looksLikeTrace() {
    if (!header.hasPeriods()) {
      return header.has(Column.RELEASE) || header.has(Column.START) || header.score() == 1;
    }
    List<String> names =
        layout.sample().stream().filter(row -> !row.commented()).map(this::name).toList();
    boolean repeats =
        header.has(Column.NAME) && names.stream().distinct().count() * 2 < names.size();
    return (header.has(Column.RELEASE) || header.has(Column.START))
        && (repeats || header.has(Column.JOB));
  }

  /** Refuses the file unless it has one of some columns. */
  void require(String what, Column... columns) {
    if (Arrays.stream(columns).noneMatch(header::has)) {
      throw layout.lacks(
          source,
          "a column of " + what,
          "Head one \"%s\", or add --column %s=HEADING"
              .formatted(columns[0].headings.get(0), Names.canonical(columns[0].name())));
    }
  }

  /** Takes the units of the columns that will be read, and names each column that will not. */
  void use(Set<Column> used) {
    for (int i = 0; i < header.cells().size(); i++) {
      Column column = header.meaning(i).orElse(null);
      String heading = Text.quote(header.cells().get(i));
      if (column != null && used.contains(column) && header.index(column) == i) {
        if (column.holdsTimes() && !header.unit(column).isEmpty()) {
          try {
            units.put(column, Unit.of(header.unit(column)));
          } catch (InputException e) {
            throw e.at(source + ":" + layout.line() + ": heading " + heading);
          }
        }
      } else if (column == Column.CONSTRAINT) {
        notes.add(
            "Outside the model, and not read: the column %s. Tasks are taken as independent and"
                + " preemptive; add any blocking to the computation times.",
            heading);
      } else if (column == Column.PRIORITY) {
        notes.add("Not read, since the scheduler chooses the order: the column %s.", heading);
      } else if (!header.cells().get(i).isEmpty()) {
        notes.add("Columns not read: %s.", heading);
      }
    }
  }

  /** Returns the next row of data, or null at the end. */
  @Nullable Row next() throws IOException {
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (row.line() == layout.line()) {
        continue;
      }
      if (row.commented()) {
        if (hasTimes(row)) {
          notes.add("Commented out, and not read: line %s.", Long.toString(row.line()));
        }
      } else if (row.line() < layout.line()) {
        notes.add("Above the headings, and not read: line %s.", Long.toString(row.line()));
      } else if (isTotal(row)) {
        notes.add("Totals, not read: line %s.", Long.toString(row.line()));
      } else if (hasTimes(row) || !isDecoration(row)) {
        checkWidth(row);
        return row;
      }
    }
    return null;
  }

  private boolean isTotal(Row row) {
    String label = "";
    for (int i = 0; label.isEmpty(); i++) {
      label = row.cell(i);
    }
    if (!TOTAL.matcher(label).lookingAt()) {
      return false;
    }
    // A task may be named "sum" or "total energy", but then it has a period.
    return (header.hasPeriods()
            && text(row, Column.PERIOD).isEmpty()
            && text(row, Column.RATE).isEmpty())
        || label.matches("(?i)(grand )?totals?:?");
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
        Unit.find(Header.squash(row.cell(header.index(column))))
            .ifPresent(u -> given.put(column, u));
      }
    }
    units.putAll(given);
    // One cell full of numbers is a row with another delimiter, and must not pass for a caption.
    boolean caption =
        filled.size() == 1 && NUMBER_CELL.matcher(filled.get(0)).results().count() < 2;
    if (given.isEmpty() && caption) {
      notes.add(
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
                .formatted(place(row), row.cells().size(), width));
      }
    }
  }

  String place(Row row) {
    return source + ":" + row.line();
  }

  /** Returns the name in a row on one line, which may be empty. */
  String name(Row row) {
    String name = Normalizer.normalize(row.cell(header.index(Column.NAME)), Normalizer.Form.NFC);
    return name.indexOf('\n') < 0 && name.indexOf('\t') < 0 ? name : name.replaceAll("\\s+", " ");
  }

  /** Returns a cell without its trailing comment, unless it is empty or says that it is. */
  Optional<String> text(Row row, Column column) {
    String cell = Text.narrow(row.cell(header.index(column)));
    int comment = cell.indexOf(" #");
    cell = comment < 0 ? cell : Text.strip(cell.substring(0, comment));
    boolean empty = cell.length() <= 4 && NOTHING.contains(cell.toLowerCase(Locale.ROOT));
    return empty ? Optional.empty() : Optional.of(cell);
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
          "%s %s is in %s. Correct its unit.".formatted(what, Text.quote(text), unit.symbol()));
    }
    return clock.seconds(what, number(what, Clock.numberIn(text)), unit);
  }

  BigDecimal number(String what, String text) {
    return mark.read(what, text, layout.delimiter() != ';');
  }

  /** Returns the user's word for a column: its heading. */
  String word(Column column) {
    int index = header.index(column);
    return index < 0 ? Names.canonical(column.name()) : header.cells().get(index);
  }
}
