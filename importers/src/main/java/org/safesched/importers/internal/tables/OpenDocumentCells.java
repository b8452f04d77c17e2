package org.safesched.importers.internal.tables;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Clock;
import org.safesched.importers.internal.draft.XmlHandler;
import org.xml.sax.Attributes;

/**
 * Streams the cells of an OpenDocument spreadsheet (ODF 1.3, part 3, section 9.1). A few bytes can
 * repeat a cell a billion times, which a library that builds the whole sheet does not survive.
 */
final class OpenDocumentCells extends XmlHandler {
  private final SheetTexts sheets;
  private final List<String> cells = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private String type = "";
  private String value = "";
  private long row;
  private long rowRepeats;
  private long cellRepeats;
  private long emptyCells;
  private boolean inCell;
  private int inAnnotation;

  OpenDocumentCells(String source, SheetTexts sheets) {
    super(source);
    this.sheets = sheets;
  }

  @Override
  protected void open(String tag, Attributes attributes) {
    switch (tag) {
      case "table:table" -> {
        sheets.start(attribute(attributes, "table:name"));
        row = 0;
      }
      case "table:table-row" -> {
        rowRepeats = count(attributes, "table:number-rows-repeated");
        cells.clear();
        emptyCells = 0;
      }
      case "table:table-cell", "table:covered-table-cell" -> {
        cellRepeats = count(attributes, "table:number-columns-repeated");
        type = attribute(attributes, "office:value-type");
        value =
            attribute(attributes, type.equals("boolean") ? "office:boolean-value" : "office:value");
        text.setLength(0);
        inCell = true;
      }
      case "office:annotation" -> inAnnotation++;
      case "text:p", "text:s", "text:tab", "text:line-break" -> text.append(' ');
      default -> {}
    }
  }

  @Override
  public void characters(char[] characters, int start, int length) {
    if (inCell && inAnnotation == 0) {
      sheets.spend(length);
      text.append(characters, start, length);
    }
  }

  @Override
  protected void close(String tag) {
    switch (tag) {
      case "office:annotation" -> inAnnotation--;
      case "table:table-cell", "table:covered-table-cell" -> {
        inCell = false;
        String cell = cell(Text.strip(text.toString()));
        // Empty cells and rows run on to the edge of the sheet, so they count only once passed.
        if (cell.isEmpty()) {
          emptyCells += cellRepeats;
        } else {
          sheets.spend(emptyCells + cellRepeats);
          cells.addAll(Collections.nCopies((int) emptyCells, ""));
          cells.addAll(Collections.nCopies((int) cellRepeats, cell));
          emptyCells = 0;
        }
      }
      case "table:table-row" -> {
        for (long i = 1; i <= rowRepeats && !cells.isEmpty(); i++) {
          sheets.add(row + i, cells);
        }
        row += rowRepeats;
      }
      default -> {}
    }
  }

  private String cell(String shown) {
    return switch (type) {
      case "float", "currency" ->
          shown.startsWith("#") || shown.startsWith("Err:") || value.isEmpty()
              ? shown
              : SheetTexts.number(
                  new BigDecimal(value), shown.substring(Clock.numberIn(shown).length()));
      case "date", "time" -> SheetTexts.DATE;
      case "boolean" -> value;
      default -> shown;
    };
  }

  private static String attribute(Attributes attributes, String name) {
    return Objects.requireNonNullElse(attributes.getValue(name), "");
  }

  private static long count(Attributes attributes, String name) {
    String text = attribute(attributes, name);
    return text.isEmpty() ? 1 : Math.max(1, Integer.parseInt(text));
  }
}
