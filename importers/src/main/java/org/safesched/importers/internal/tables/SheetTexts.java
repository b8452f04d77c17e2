package org.safesched.importers.internal.tables;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.safesched.env.InputException;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Unit;

/** Collects the sheets of a workbook as CSV, one line for each row, within the limit on text. */
final class SheetTexts {
  /** Stands for a cell that holds a date. */
  static final String DATE = "(a date)";

  private static final int MOST_SHEETS = 256;

  private final String source;
  private final Map<String, StringBuilder> sheets = new LinkedHashMap<>();
  private StringBuilder current = new StringBuilder();
  private long lastRow;
  private long size;

  SheetTexts(String source) {
    this.source = source;
  }

  /** Writes a number with any unit that its format shows, so that it is never read as thousands. */
  static String number(BigDecimal value, String shown) {
    BigDecimal number = value.stripTrailingZeros();
    String digits = Math.abs(number.scale()) > 40 ? number.toString() : number.toPlainString();
    return digits
        + (number.scale() == 3 ? "0" : "")
        + Unit.find(shown).map(unit -> " " + unit.symbol).orElse("");
  }

  void start(String name) {
    spend(Text.MAX_CHARACTERS / MOST_SHEETS / 8);
    current = new StringBuilder();
    sheets.put(name, current);
    lastRow = 0;
  }

  long lastRow() {
    return lastRow;
  }

  /** Adds a row by its number, from 1. */
  void add(long row, List<String> cells) {
    spend(1 + cells.size());
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    long skipped = Math.max(0, row - lastRow - 1);
    spend(skipped);
    current.append("\n".repeat((int) skipped));
    for (int i = 0; i < width; i++) {
      String cell = cells.get(i).replace('\n', ' ').replace('\r', ' ');
      spend(cell.length());
      boolean quoted = cell.chars().anyMatch(c -> c == ',' || c == '"' || c == ';');
      current
          .append(i > 0 ? "," : "")
          .append(quoted ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
    }
    current.append('\n');
    lastRow += skipped + 1;
  }

  /** Counts characters against the limit, before they are made. */
  void spend(long characters) {
    size += characters;
    if (size > Text.MAX_CHARACTERS) {
      throw new InputException(
          "%s: the workbook is past the limit of %s characters. Save the sheet as CSV."
              .formatted(source, Text.MAX_CHARACTERS));
    }
  }

  Map<String, String> all() {
    Map<String, String> texts = new LinkedHashMap<>();
    sheets.forEach((name, text) -> texts.put(name, text.toString()));
    return texts;
  }
}
