package org.safesched.training.internal.importing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safesched.env.InputException;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Text;

/** The meaning of a row of headings. */
final class Header {
  private static final int LONGEST_HEADING = 80;
  private static final Pattern BRACKETS =
      Pattern.compile("(.+?) *[(\\[] *(?:in )?([^()\\[\\]]*)[)\\]]");
  private static final Pattern SUFFIX =
      Pattern.compile("(.+?)(?:[ _/.,-]+(?:in[ _])?([a-z]+)|([mun]s|[mun]?sec|k?hz))");
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final Map<String, Column> ROLES = new HashMap<>();

  static {
    for (Column column : Column.values()) {
      column.headings.forEach(heading -> ROLES.put(heading, column));
    }
  }

  /**
   * One heading that means something.
   *
   * @param rank lower for a likelier heading of its column
   * @param unit the unit as it was written, or nothing
   */
  private record Heading(Column column, int index, int rank, String unit) {}

  private final List<String> cells;
  private final List<Heading> known = new ArrayList<>();
  private final Map<Column, Heading> chosen = new EnumMap<>(Column.class);

  /** Reads headings. {@code overrides} gives the column of some, by their squashed text. */
  Header(List<String> cells, Map<String, Column> overrides) {
    this.cells = cells;
    for (int i = 0; i < cells.size(); i++) {
      if (cells.get(i).length() <= LONGEST_HEADING) {
        heading(i, Unit.fold(cells.get(i)).replace('\n', ' '), overrides).ifPresent(known::add);
      }
    }
    known.forEach(h -> chosen.merge(h.column, h, (a, b) -> a.rank <= b.rank ? a : b));
  }

  /** Reads the values of {@code --column}. */
  static Map<String, Column> overrides(List<String> options) {
    List<String> roles =
        Arrays.stream(Column.values()).map(c -> Names.canonical(c.name())).toList();
    Map<String, Column> overrides = new HashMap<>();
    for (String option : options) {
      String[] parts = option.split("=", 2);
      if (parts.length < 2 || squash(parts[1]).isEmpty()) {
        throw new InputException(
            "--column %s names no heading. Write it as in computation=Laufzeit."
                .formatted(Text.quote(option)));
      }
      int role = roles.indexOf(Names.canonical(parts[0]));
      if (role < 0) {
        throw Names.unknown("role of a column", parts[0], roles);
      }
      overrides.put(squash(parts[1]), List.of(Column.values()).get(role));
    }
    return overrides;
  }

  private static Optional<Heading> heading(int index, String text, Map<String, Column> overrides) {
    String stem = text;
    String unit = "";
    Matcher brackets = BRACKETS.matcher(text);
    Matcher suffix = SUFFIX.matcher(text);
    if (brackets.matches()) {
      stem = brackets.group(1);
      unit = brackets.group(2).strip();
    } else if (!ROLES.containsKey(squash(text)) && suffix.matches()) {
      String last = suffix.group(2) != null ? suffix.group(2) : suffix.group(3);
      if (Unit.find(last).isPresent() || last.equals("cycles")) {
        stem = suffix.group(1);
        unit = last;
      }
    }
    Column forced = overrides.getOrDefault(squash(text), overrides.get(squash(stem)));
    Column column = forced != null ? forced : ROLES.get(squash(stem));
    if (column == null) {
      return Optional.empty();
    }
    // Brackets also hold symbols and remarks, as in "Period (T)".
    boolean remark =
        Unit.find(unit).isEmpty()
            && (column.headings.contains(squash(unit))
                || unit.matches("relative|worst.?case|max|optional"));
    int rank = forced != null ? -1 : column.headings.indexOf(squash(stem));
    return Optional.of(new Heading(column, index, rank, remark ? "" : unit));
  }

  static String squash(String text) {
    return PUNCTUATION.matcher(Unit.fold(text)).replaceAll("");
  }

  List<String> cells() {
    return cells;
  }

  /** Returns how many different columns were recognised. */
  int score() {
    return chosen.size();
  }

  boolean has(Column column) {
    return chosen.containsKey(column);
  }

  boolean hasPeriods() {
    return has(Column.PERIOD) || has(Column.RATE);
  }

  /** Returns whether the columns are enough for a table or for a trace. */
  boolean isComplete() {
    return (has(Column.COMPUTATION) || has(Column.FINISH))
        && (hasPeriods() || has(Column.RELEASE) || has(Column.START));
  }

  /** Returns the position of a column, or -1. */
  int index(Column column) {
    Heading heading = chosen.get(column);
    return heading == null ? -1 : heading.index;
  }

  /** Returns the unit in a column's heading as it was written, or nothing. */
  String unit(Column column) {
    Heading heading = chosen.get(column);
    return heading == null ? "" : heading.unit;
  }

  /** Returns what the heading at a position means, if anything. */
  Optional<Column> meaning(int index) {
    return known.stream().filter(h -> h.index == index).map(Heading::column).findFirst();
  }

  /** Refuses a column that is headed twice in the same way. */
  void refuseRepeats() {
    for (Heading heading : known) {
      Heading first = chosen.getOrDefault(heading.column, heading);
      if (first.index != heading.index && first.rank == heading.rank) {
        throw new InputException(
            "the headings %s and %s mean the same. Remove or rename one."
                .formatted(
                    Text.quote(cells.get(first.index)), Text.quote(cells.get(heading.index))));
      }
    }
  }
}
