package org.safesched.importers.internal.workbooks;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.importers.internal.workbooks.ExcelStyles.Style;
import org.safesched.importers.internal.workbooks.ExcelText.Run;
import org.safesched.importers.internal.workbooks.Worksheet.Place;
import org.xml.sax.Attributes;

/** Streams one sheet of an Excel workbook (ECMA-376, part 1, section 18.3). */
final class ExcelCells extends PartHandler {
  private static final int COLUMNS = 16_384;
  private static final Pattern REFERENCE = Pattern.compile("([A-Z]{1,3})([1-9]\\d{0,6})");

  private final ExcelBook book;
  private final Worksheet worksheet;
  private final ExcelText inline = new ExcelText();
  private Place place = new Place(-1, -1);
  private boolean hiddenRow;
  private String type = "";
  private int style;
  private @Nullable String value;
  private @Nullable String formula;

  ExcelCells(ExcelBook book, Worksheet worksheet) {
    super(book.archive);
    this.book = book;
    this.worksheet = worksheet;
  }

  /** Reads a reference such as {@code B12}. */
  static Place place(String reference) {
    Matcher parts = REFERENCE.matcher(reference);
    if (!parts.matches()) {
      throw new IllegalArgumentException("not a cell: " + reference);
    }
    int column = parts.group(1).chars().reduce(0, (sum, letter) -> sum * 26 + letter - 'A' + 1);
    return new Place(Integer.parseInt(parts.group(2)) - 1, column - 1);
  }

  @Override
  void start(String name, Attributes attributes, String before) {
    switch (name) {
      case "row" -> {
        place = new Place(number(attributes, "r", place.row() + 2) - 1, -1);
        hiddenRow = isSet(attributes, "hidden");
      }
      case "c" -> {
        String reference = attribute(attributes, "r");
        place = reference.isEmpty() ? new Place(place.row(), place.column() + 1) : place(reference);
        type = attribute(attributes, "t");
        style = number(attributes, "s", 0);
        value = null;
        formula = null;
      }
      case "col" -> {
        if (isSet(attributes, "hidden")) {
          worksheet.hiddenColumns.set(
              number(attributes, "min", 1) - 1, Math.min(COLUMNS, number(attributes, "max", 1)));
        }
      }
      case "mergeCell" -> {
        String[] ends = attribute(attributes, "ref").split(":", 2);
        worksheet.merge(place(ends[0]), place(ends[ends.length - 1]));
      }
      case "cfRule" -> {
        if (book.styles.changesMeaning(number(attributes, "dxfId", -1))) {
          worksheet.doubt(
              "conditional format", "It strikes cells through, or changes their numbers.");
        }
      }
      default -> inline.start(name, attributes);
    }
  }

  @Override
  void end(String name, String before) {
    switch (name) {
      case "v" -> value = before;
      case "f" -> formula = before;
      case "c" -> {
        Style shown = book.styles.of(style);
        Run run = content(shown.format());
        worksheet.put(place, run.text(), run.struck() || shown.struck(), hiddenRow);
        if (formula != null && book.stale) {
          worksheet.doubt(
              "manual calculation", "Let it calculate its formulas, and save it again.");
        }
      }
      case "oddHeader", "oddFooter", "evenHeader", "evenFooter", "firstHeader", "firstFooter" ->
          worksheet.aside("page margin", before.replaceAll("&(\"[^\"]*\"|K\\w{6}|\\d+|.)", " "));
      default -> inline.end(name, before);
    }
  }

  private Run content(FormatCode format) {
    Run own = inline.take();
    String stored = value == null ? "" : value.strip();
    // A formula that was never calculated must not pass for an empty cell, or for a zero.
    boolean blank = stored.isEmpty() && (value == null || !type.equals("str"));
    if (formula != null && (blank || (book.uncalculated && stored.equals("0")))) {
      return new Run("=" + formula, false);
    }
    if (stored.isEmpty() || type.equals("s")) {
      Run run = stored.isEmpty() ? own : book.strings.get(Integer.parseInt(stored));
      return new Run(run.text().isEmpty() ? "" : format.show(run.text()), run.struck());
    }
    String text =
        switch (type) {
          case "b" -> Boolean.toString(stored.equals("1"));
          case "d" -> FormatCode.DATE;
          case "e" -> stored;
          case "str", "inlineStr" -> format.show(stored);
          default ->
              stored.length() > 100 ? FormatCode.UNCLEAR : format.show(new BigDecimal(stored));
        };
    return new Run(text, false);
  }
}
