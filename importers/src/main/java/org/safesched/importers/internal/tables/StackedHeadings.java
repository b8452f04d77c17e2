package org.safesched.importers.internal.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Headings in two rows, of which an upper one spans the columns under it.
 *
 * @param cells one heading for each column
 * @param remarks the upper headings that only group columns, and so are in none of those
 */
record StackedHeadings(List<String> cells, List<Remark> remarks) {
  private static final Pattern QUALIFIER =
      Pattern.compile("(?i)(min|max|avg|average|mean|typ|best|worst)[^\\d]{0,16}");

  /** Joins two rows, if both are headings. */
  static Optional<StackedHeadings> of(Row above, Row below, Map<String, Column> overrides) {
    if (!areHeadings(above, below, overrides)) {
      return Optional.empty();
    }
    List<String> cells = new ArrayList<>();
    List<Remark> remarks = new ArrayList<>();
    String upper = "";
    for (int i = 0; i < Math.max(above.cells().size(), below.cells().size()); i++) {
      String lower = below.cell(i);
      boolean spans = above.cell(i).isEmpty() && !lower.isEmpty();
      upper = spans ? upper : above.cell(i);
      if (upper.isEmpty() || lower.isEmpty() || lower.equals(upper)) {
        cells.add(lower.isEmpty() ? upper : lower);
        continue;
      }
      Heading top = Heading.of(upper, overrides);
      Heading own = Heading.of(lower, overrides);
      // The lower heading's unit is the nearer one.
      String both = lower + " " + (own.unit().isEmpty() ? upper : withoutUnit(top));
      Column column = own.column();
      boolean times = column != null && column.holdsTimes();
      if (Heading.of(both, overrides).column() != null
          || own.rank() == Heading.BARE
          || (top.column() != null && !times && !spans)) {
        cells.add(both);
      } else {
        // Only a guess says how far a heading spans over empty cells, and one with a role ends
        // here.
        boolean inherits = times && own.unit().isEmpty() && !(spans && top.column() != null);
        cells.add(inherits && !top.unit().isEmpty() ? lower + " [" + top.unit() + "]" : lower);
        remarks.add(Remark.of(above, List.of(withoutUnit(top)), false));
      }
    }
    return Optional.of(new StackedHeadings(cells, remarks));
  }

  private static boolean areHeadings(Row above, Row below, Map<String, Column> overrides) {
    if (above.commented() || below.commented() || hasNumber(above) || hasNumber(below)) {
      return false;
    }
    long known =
        below.cells().stream()
            .filter(
                c -> QUALIFIER.matcher(c).matches() || Heading.of(c, overrides).column() != null)
            .count();
    // A title stands alone, over the first column.
    return known > 1
        && below.line() == above.line() + 1
        && (above.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1
            || firstFilled(above) > firstFilled(below))
        && above.cells().size() >= below.cells().size() - 1;
  }

  private static boolean hasNumber(Row row) {
    return row.cells().stream().anyMatch(c -> !c.isEmpty() && Character.isDigit(c.charAt(0)));
  }

  private static int firstFilled(Row row) {
    return (int) row.cells().stream().takeWhile(String::isEmpty).count();
  }

  private static String withoutUnit(Heading heading) {
    return heading.unit().isEmpty() || !Heading.isUnit(heading.unit())
        ? heading.text()
        : heading
            .text()
            .replaceAll("[\u00B5\u03BC]", "u")
            .replaceFirst("(?i)[ _]*[(\\[]?(in )?" + heading.unit() + "[)\\]]?$", "");
  }
}
