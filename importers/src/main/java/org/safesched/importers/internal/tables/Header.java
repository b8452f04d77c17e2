package org.safesched.importers.internal.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.safesched.env.InputException;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Notes;

/** The meaning of a row of headings. */
final class Header {
  private final List<String> cells;
  private final List<Heading> headings = new ArrayList<>();
  private final Map<Column, Integer> chosen = new EnumMap<>(Column.class);

  /** Reads headings. {@code overrides} gives the column of some, by their squashed text. */
  Header(List<String> cells, Map<String, Column> overrides) {
    this.cells = cells;
    cells.forEach(cell -> headings.add(Heading.of(cell, overrides)));
    choose(Set.of());
  }

  /** Gives each role to its likeliest heading, but for those at some positions. */
  void choose(Set<Integer> setAside) {
    chosen.clear();
    int burst = -1;
    for (int i = 0; i < headings.size(); i++) {
      Heading heading = headings.get(i);
      Column column = heading.column();
      if (column == null || setAside.contains(i)) {
        continue;
      }
      if (heading.stem().equals("burst")
          && heading.unit().isEmpty()
          && heading.rank() >= 0
          && burst < 0) {
        burst = i;
      } else {
        chosen.merge(column, i, (a, b) -> headings.get(a).rank() <= headings.get(b).rank() ? a : b);
      }
    }
    // "Burst" is a textbook's computation time, but beside another it counts an interrupt's
    // handlers.
    if (burst >= 0) {
      chosen.putIfAbsent(hasWork() ? Column.BURST : Column.COMPUTATION, burst);
    }
    // A bare "Min" is a computation time only beside a bare "Max" or "Mean".
    if (rank(Column.SHORTEST) == Heading.BARE
        && rank(Column.LONGEST) != Heading.BARE
        && rank(Column.MEAN) != Heading.BARE) {
      chosen.remove(Column.SHORTEST);
    }
  }

  /** Reads the values of {@code --column}. */
  static Map<String, Column> overrides(List<String> options) {
    List<String> roles =
        Arrays.stream(Column.values()).map(c -> Names.canonical(c.name())).toList();
    Map<String, Column> overrides = new HashMap<>();
    for (String option : options) {
      String[] parts = option.split("=", 2);
      if (parts.length < 2 || Notes.squash(parts[1]).isEmpty()) {
        throw new InputException(
            "--column %s names no heading. Write it as in computation=Laufzeit."
                .formatted(Text.quote(option)));
      }
      // The first release had a role for columns that were to be named and not read.
      if (!Names.canonical(parts[0]).equals("constraint")) {
        int role = roles.indexOf(Names.canonical(parts[0]));
        if (role < 0) {
          throw Names.unknown("role of a column", parts[0], roles);
        }
        overrides.put(Notes.squash(parts[1]), List.of(Column.values()).get(role));
      }
    }
    return overrides;
  }

  List<String> cells() {
    return cells;
  }

  Heading heading(int index) {
    return headings.get(index);
  }

  /** Returns how many different columns were recognised. */
  int score() {
    return chosen.size();
  }

  boolean has(Column... anyOf) {
    for (Column column : anyOf) {
      if (chosen.containsKey(column)) {
        return true;
      }
    }
    return false;
  }

  boolean hasPeriods() {
    return has(Column.PERIOD, Column.SHORTEST_GAP, Column.RATE);
  }

  /** Returns the first of some columns that is there, or else the last. */
  Column firstOf(Column... columns) {
    return Arrays.stream(columns).filter(this::has).findFirst().orElse(columns[columns.length - 1]);
  }

  /** Returns the column that says how soon one job follows another. */
  Column periods() {
    return firstOf(Column.SHORTEST_GAP, Column.PERIOD, Column.RATE);
  }

  /** Returns whether each row is a single job with a window for its arrival, and no period. */
  boolean isJobSet() {
    return has(Column.JOB)
        && !isComplete()
        && headings.stream().anyMatch(h -> h.stem().matches("(arrival|release)(min|max)"));
  }

  boolean hasWork() {
    return has(Column.COMPUTATION, Column.LONGEST, Column.MEAN);
  }

  /** Returns whether the columns are enough for a table or for a trace. */
  boolean isComplete() {
    return (hasWork() || has(Column.FINISH)) && (hasPeriods() || has(Column.RELEASE, Column.START));
  }

  /** Returns the position of a column, or -1. */
  int index(Column column) {
    return chosen.getOrDefault(column, -1);
  }

  /** Returns the heading of a column without its unit, squashed, or nothing. */
  String stem(Column column) {
    return has(column) ? headings.get(index(column)).stem() : "";
  }

  private int rank(Column column) {
    return has(column) ? headings.get(index(column)).rank() : 0;
  }

  /** Refuses a column that is headed twice in the same way, unless one was set aside. */
  void refuseRepeats(Set<Integer> setAside) {
    for (int i = 0; i < headings.size(); i++) {
      Heading heading = headings.get(i);
      Column column = heading.column();
      if (column != null
          && has(column)
          && index(column) != i
          && !setAside.contains(i)
          && heading.rank() == rank(column)
          && heading.rank() < Heading.BY_WORDS) {
        throw new InputException(
            "the headings %s and %s mean the same. Rename one, or add --ignore 'column %s'."
                .formatted(
                    Text.quote(cells.get(index(column))), Text.quote(heading.text()), i + 1));
      }
    }
  }
}
