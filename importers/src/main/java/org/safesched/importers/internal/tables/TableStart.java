package org.safesched.importers.internal.tables;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.safesched.env.InputException;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Notes;

/**
 * Where the table is in a file, as far as its start shows.
 *
 * @param delimiter what divides the cells
 * @param line the line of the headings
 * @param lastLine the same, or the next if the headings take two rows
 * @param commented whether that line is a comment, as NumPy writes it
 * @param header the headings
 * @param sample the first rows after them
 * @param titles the rows before them
 * @param remarks what an upper row of headings says beyond them
 */
record TableStart(
    char delimiter,
    long line,
    long lastLine,
    boolean commented,
    Header header,
    List<Row> sample,
    List<Row> titles,
    List<Remark> remarks) {
  private static final int MAX_TITLE_ROWS = 200;
  private static final Pattern SAMPLE = Pattern.compile("[\\d.,]++([eE][-+]?\\d++)? ?\\p{L}{0,4}");

  /** Takes the first row of enough known headings, and failing that the one with the most. */
  static TableStart find(
      String head, String source, Map<String, Column> overrides, boolean decimalComma)
      throws IOException {
    List<Row> lines = rows(head, source, ';').stream().filter(row -> !row.commented()).toList();
    if (!lines.isEmpty() && lines.stream().allMatch(row -> isSample(row, decimalComma))) {
      return new TableStart(
          ';',
          0,
          0,
          false,
          new Header(List.of("computation"), Map.of()),
          lines,
          List.of(),
          List.of());
    }
    List<TableStart> candidates = new ArrayList<>();
    for (char delimiter : new char[] {',', ';', '\t', '|', Rows.SPACES}) {
      List<Row> rows = rows(head, source, delimiter);
      for (int i = 0; i < Math.min(rows.size(), MAX_TITLE_ROWS); i++) {
        Row row = rows.get(i);
        Optional<StackedHeadings> stacked =
            delimiter != Rows.SPACES && i + 1 < rows.size()
                ? StackedHeadings.of(row, rows.get(i + 1), overrides)
                : Optional.empty();
        int last = stacked.isPresent() ? i + 1 : i;
        Header header =
            new Header(stacked.map(StackedHeadings::cells).orElse(row.cells()), overrides);
        candidates.add(
            new TableStart(
                delimiter,
                row.line(),
                rows.get(last).line(),
                row.commented(),
                header,
                rows.subList(last + 1, rows.size()),
                rows.subList(0, i),
                stacked.map(StackedHeadings::remarks).orElse(List.of())));
        if (header.isComplete() && !row.commented() && delimiter != Rows.SPACES) {
          break;
        }
      }
      if (candidates.stream().anyMatch(c -> c.header.isComplete() && !c.commented)) {
        break;
      }
    }
    // A title can hold words such as "period", but numbers do not follow it as they do headings.
    TableStart best =
        candidates.stream()
            .filter(candidate -> candidate.delimiter != Rows.SPACES || candidate.fitsNextRow())
            .max(
                Comparator.comparing((TableStart candidate) -> candidate.header.isComplete())
                    .thenComparing(c -> c.header.isComplete() && !c.commented)
                    .thenComparing(candidate -> candidate.header.score())
                    .thenComparing(candidate -> candidate.header.cells().size()))
            .orElseThrow(() -> new InputException(source + ": the file is empty. Check the path."));
    for (String wanted : overrides.keySet()) {
      if (best.header.cells().stream().noneMatch(c -> Notes.squash(c).startsWith(wanted))) {
        throw best.lacks(
            source, "the heading " + Text.quote(wanted) + " of --column", "Use one of them");
      }
    }
    return best;
  }

  /** A comma may as well part two columns that have no headings. */
  private static boolean isSample(Row row, boolean decimalComma) {
    return row.cells().size() == 1
        && SAMPLE.matcher(row.cell(0)).matches()
        && (decimalComma || !row.cell(0).contains(","));
  }

  /** Returns the error for a column that the headings do not have. */
  InputException lacks(String source, String what, String fix) {
    String found =
        header.cells().stream().limit(12).map(Text::quote).collect(Collectors.joining(", "));
    return new InputException(
        "%s:%s: cannot find %s. The headings seem to be %s. %s."
            .formatted(source, line, what, found, fix));
  }

  private boolean fitsNextRow() {
    return !sample.isEmpty()
        && sample.get(0).cells().size() == header.cells().size()
        && sample.stream().limit(2).anyMatch(row -> row.cells().toString().matches(".*\\d.*"));
  }

  private static List<Row> rows(String head, String source, char delimiter) throws IOException {
    List<Row> rows = new ArrayList<>();
    Rows reader = new Rows(new StringReader(head), source, delimiter);
    try {
      for (Row row = reader.next(); row != null; row = reader.next()) {
        rows.add(row);
      }
    } catch (InputException e) {
      // The head may end inside quotes. A real fault comes up again when the file is read.
      if (rows.isEmpty()) {
        throw e;
      }
    }
    return rows;
  }
}
