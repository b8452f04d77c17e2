package org.safesched.importers.internal.workbooks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.workbooks.Worksheet.Place;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.AttributesImpl;

/** Streams the sheets of an OpenDocument spreadsheet (ODF 1.3, part 3, section 9.1). */
final class OpenDocumentCells extends PartHandler {
  private static final int COLUMNS = 16_384;
  private static final Set<String> CELLS = Set.of("table-cell", "covered-table-cell");

  private final Archive archive;
  private final OpenDocumentStyles styles = new OpenDocumentStyles();
  private final List<Worksheet> worksheets = new ArrayList<>();
  private final List<String> margins = new ArrayList<>();
  private final NavigableMap<Integer, String> columnStyles = new TreeMap<>();
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder comment = new StringBuilder();
  private final StringBuilder aside = new StringBuilder();
  private @Nullable Worksheet worksheet;
  private Attributes rowAttributes = new AttributesImpl();
  private Attributes cell = new AttributesImpl();
  private int row;
  private int column;
  private int depth;
  private int cellDepth = -1;
  private boolean inComment;
  private boolean struck;

  /** Where the text of the open paragraph goes, and how deep that paragraph is. */
  private @Nullable StringBuilder paragraph;

  private int paragraphDepth;

  OpenDocumentCells(Archive archive) {
    super(archive);
    this.archive = archive;
  }

  /** Returns the sheets in their order. */
  List<Worksheet> read() throws IOException {
    if (archive.has("styles.xml")) {
      archive.read("styles.xml", this);
    }
    archive.read("content.xml", this);
    worksheets.forEach(sheet -> margins.forEach(margin -> sheet.aside("page margin", margin)));
    return worksheets;
  }

  @Override
  void start(String name, Attributes attributes, String before) {
    depth++;
    if (paragraph != null) {
      paragraph.append(before).append(name.matches("s|tab|line-break") ? " " : "");
      if (name.equals("span") && paragraphDepth == cellDepth + 1) {
        struck |= styles.isStruck(attribute(attributes, "style-name"));
        // A footnote's raised number must not become one more digit.
        paragraph.append(styles.isRaised(attribute(attributes, "style-name")) ? "^" : "");
      }
    } else if (name.equals("p") || name.equals("h")) {
      paragraph = depth == cellDepth + 1 ? text : inComment ? comment : aside;
      paragraphDepth = depth;
    } else if (name.equals("table") && worksheet == null) {
      worksheet = new Worksheet(attribute(attributes, "name"), archive);
      worksheets.add(worksheet);
      columnStyles.clear();
      row = 0;
      column = 0;
    } else if (worksheet == null) {
      styles.start(name, attributes);
    } else if (name.equals("annotation")) {
      inComment = true;
    } else if (cellDepth < 0) {
      startInSheet(name, attributes, worksheet);
    }
  }

  private void startInSheet(String name, Attributes attributes, Worksheet sheet) {
    if (name.equals("table-column")) {
      columnStyles.put(column, attribute(attributes, "default-cell-style-name"));
      int end = Math.addExact(column, count(attributes, "number-columns-repeated"));
      if (isHidden(attributes) && column < COLUMNS) {
        sheet.hiddenColumns.set(column, Math.min(end, COLUMNS));
      }
      column = end;
    } else if (name.equals("table-row")) {
      rowAttributes = new AttributesImpl(attributes);
      column = 0;
    } else if (CELLS.contains(name)) {
      cell = new AttributesImpl(attributes);
      cellDepth = depth;
      struck = false;
    }
  }

  @Override
  void end(String name, String before) {
    if (paragraph != null) {
      paragraph.append(before).append(depth == paragraphDepth ? " " : "");
      paragraph = depth == paragraphDepth ? null : paragraph;
    } else if (name.equals("annotation")) {
      inComment = false;
    } else if (worksheet != null && depth == cellDepth) {
      endCell(worksheet);
    } else if (name.equals("table-row") && cellDepth < 0) {
      row = Math.addExact(row, count(rowAttributes, "number-rows-repeated"));
    } else if (!aside.isEmpty()) {
      if (worksheet == null) {
        margins.add(take(aside));
      } else {
        worksheet.aside("text box", take(aside));
      }
    }
    worksheet = name.equals("table") && cellDepth < 0 ? null : worksheet;
    depth--;
  }

  private void endCell(Worksheet sheet) {
    cellDepth = -1;
    String shown = take(text);
    String note = take(comment);
    int repeats = count(cell, "number-columns-repeated");
    int rows = count(cell, "number-rows-spanned");
    int columns = count(cell, "number-columns-spanned");
    // Empty cells and rows run on to the edge of the sheet.
    boolean filled = !shown.isEmpty() || !(value("value-type") + value("formula")).isEmpty();
    int rowRepeats = filled ? count(rowAttributes, "number-rows-repeated") : 0;
    archive.spend((long) rowRepeats * repeats);
    for (int i = 0; i < repeats && filled; i++) {
      String style = style(column + i);
      String content = content(shown, style);
      for (int k = 0; k < rowRepeats; k++) {
        Place place = new Place(row + k, column + i);
        sheet.put(place, content, struck || styles.isStruck(style), isHidden(rowAttributes));
        if (rows > 1 || columns > 1) {
          sheet.merge(place, new Place(place.row() + rows - 1, place.column() + columns - 1));
        }
      }
    }
    if (!note.isEmpty()) {
      sheet.comment(new Place(row, column), note);
    }
    column = Math.addExact(column, repeats);
  }

  private String style(int at) {
    String ofRow = attribute(rowAttributes, "default-cell-style-name");
    Map.Entry<Integer, String> ofColumn = columnStyles.floorEntry(at);
    if (!value("style-name").isEmpty()) {
      return value("style-name");
    }
    return ofRow.isEmpty() && ofColumn != null ? ofColumn.getValue() : ofRow;
  }

  private String content(String shown, String style) {
    String type = value("value-type");
    // A formula that was never calculated must not pass for an empty cell.
    if (shown.isEmpty() && !type.equals("string") && value("value").isEmpty()) {
      if (!value("formula").isEmpty() && !type.matches("time|date|boolean")) {
        return "=" + value("formula");
      }
    }
    return switch (type) {
      case "float", "currency" ->
          ShownNumbers.number(value("value"), shown, styles.divisors(style));
      case "percentage" -> shown.isEmpty() ? FormatCode.UNCLEAR : shown;
      case "time" -> ShownNumbers.duration(value("time-value"), shown);
      case "date" -> FormatCode.DATE;
      case "boolean" -> value("boolean-value");
      default -> shown.isEmpty() ? value("string-value") : shown;
    };
  }

  private String value(String name) {
    return attribute(cell, name);
  }

  private static String take(StringBuilder collected) {
    String taken = Text.strip(collected.toString());
    collected.setLength(0);
    return taken;
  }

  private static boolean isHidden(Attributes attributes) {
    return attribute(attributes, "visibility").matches("collapse|filter");
  }

  private static int count(Attributes attributes, String name) {
    return Math.max(1, number(attributes, name, 1));
  }
}
