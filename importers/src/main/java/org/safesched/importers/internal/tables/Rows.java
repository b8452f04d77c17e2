package org.safesched.importers.internal.tables;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Lines;

/** Streams the rows of delimited text, in constant memory. */
final class Rows {
  /** The delimiter of columns that are lined up with runs of spaces. */
  static final char SPACES = ' ';

  private static final int MAX_LINES_IN_A_ROW = 50;
  private static final Pattern NO_COMMENT =
      Pattern.compile("#(\\d|\\p{Lu}{3,9}(/0)?[!?]|N/A|NV\\b|#{3,}[,;\t])");
  private static final Pattern MARKDOWN = Pattern.compile("(\\*\\*|`)([^*`]++)\\1");
  private static final CsvFactory CSV = new CsvFactory().enable(CsvParser.Feature.TRIM_SPACES);

  private final Lines lines;
  private final String source;
  private final char delimiter;

  Rows(Reader in, String source, char delimiter) {
    lines = new Lines(in, source);
    this.source = source;
    this.delimiter = delimiter;
  }

  /** Returns the next row that is not empty, or null at the end. */
  @Nullable Row next() throws IOException {
    for (String text = lines.next(); text != null; text = lines.next()) {
      long start = lines.number();
      String stripped = Text.strip(text);
      boolean commented = isComment(stripped);
      // A comment's quotes need not balance.
      List<String> cells = commented || text.indexOf('"') < 0 ? split(text) : unquote(text);
      for (String cell : cells) {
        if (!cell.isEmpty()) {
          return new Row(start, commented || isComment(cells.get(0)), cells);
        }
      }
    }
    return null;
  }

  /** A spreadsheet's error value and a name such as "#1" start like a comment, and are none. */
  static boolean isComment(String text) {
    return text.startsWith("//") || (text.startsWith("#") && !NO_COMMENT.matcher(text).lookingAt());
  }

  private List<String> split(String text) {
    List<String> cells = new ArrayList<>();
    for (int start = 0; start <= text.length(); ) {
      int end = text.indexOf(delimiter, start);
      end = end < 0 ? text.length() : end;
      add(cells, text.substring(start, end));
      start = end + 1;
    }
    return cells;
  }

  private void add(List<String> cells, String raw) {
    String cell = Text.strip(raw);
    if (delimiter == '|') {
      Matcher marked = MARKDOWN.matcher(cell);
      cells.add(marked.matches() ? marked.group(2) : cell);
    } else if (delimiter != SPACES) {
      cells.add(cell);
    } else if (!cells.isEmpty() && cell.matches("[(\\[].*|[mun\u00B5\u03BC]s|k?Hz")) {
      cells.set(cells.size() - 1, cells.get(cells.size() - 1) + " " + cell); // A unit.
    } else if (!cell.isEmpty() && !(cells.isEmpty() && cell.equals("#"))) {
      cells.add(cell);
    }
  }

  private List<String> unquote(String first) throws IOException {
    long start = lines.number();
    String text = first;
    while (true) {
      try (JsonParser parser = CSV.createParser(text)) {
        parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(delimiter));
        List<String> cells = new ArrayList<>();
        parser.nextToken();
        while (parser.nextToken() == JsonToken.VALUE_STRING) {
          add(cells, parser.getText());
        }
        return cells;
      } catch (JsonProcessingException e) {
        if (!e.getOriginalMessage().contains("closing quote")) {
          return split(text); // Text goes on after the quotes, so they are only part of it.
        }
        String more = lines.number() - start < MAX_LINES_IN_A_ROW ? lines.next() : null;
        if (more == null) {
          throw new InputException(
              "%s:%s: a quote is never closed. Close it, or remove it.".formatted(source, start),
              e);
        }
        text = text + "\n" + more;
      }
    }
  }
}
