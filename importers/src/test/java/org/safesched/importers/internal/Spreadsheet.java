package org.safesched.importers.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A sheet that tests change cell by cell, and save as CSV, .xlsx or .ods. */
final class Spreadsheet {
  /** What a cell shows, and how it is stored. */
  static final class Cell {
    String shown;

    /** The number behind it, or nothing for text. */
    String stored;

    String format = "General";
    int divisor = 1;
    String formula = "";
    String comment = "";
    boolean struck;
    int rows = 1;
    int columns = 1;

    Cell(String shown) {
      this.shown = shown;
      stored = shown.matches("[\\d.]+") ? shown : "";
    }

    void clear() {
      shown = "";
      stored = "";
      format = "General";
    }
  }

  final List<List<Cell>> rows = new ArrayList<>();
  final List<String> otherSheet = new ArrayList<>();
  int hiddenRow = -1;
  int hiddenColumn = -1;
  String textBox = "";

  /** Reads rows that end in {@code ~}, of cells that end in a comma. */
  Spreadsheet(String text) {
    for (String line : text.split("~", -1)) {
      insert(rows.size(), line.split(",", -1));
    }
  }

  void insert(int at, String... cells) {
    rows.add(at, new ArrayList<>(List.of(cells).stream().map(Cell::new).toList()));
  }

  Cell cell(int row, int column) {
    while (rows.get(row).size() <= column) {
      rows.get(row).add(new Cell(""));
    }
    return rows.get(row).get(column);
  }

  byte[] as(String type) {
    return switch (type) {
      case "xlsx" -> xlsx();
      case "ods" -> ods();
      default ->
          rows.stream()
              .map(
                  row ->
                      row.stream().map(c -> '"' + c.shown + '"').collect(Collectors.joining(",")))
              .collect(Collectors.joining("\n"))
              .getBytes(StandardCharsets.UTF_8);
    };
  }

  private byte[] xlsx() {
    StringBuilder data = new StringBuilder();
    StringBuilder formats = new StringBuilder();
    StringBuilder styles = new StringBuilder("<xf/>");
    StringBuilder merges = new StringBuilder();
    StringBuilder comments = new StringBuilder();
    int style = 0;
    for (int r = 0; r < rows.size(); r++) {
      data.append("<row r='%s' hidden='%s'>".formatted(r + 1, r == hiddenRow));
      for (int c = 0; c < rows.get(r).size(); c++) {
        Cell cell = cell(r, c);
        style++;
        formats.append(
            "<numFmt numFmtId='%s' formatCode='%s'/>".formatted(200 + style, escape(cell.format)));
        styles.append(
            "<xf numFmtId='%s' fontId='%s'/>".formatted(200 + style, cell.struck ? 1 : 0));
        String content =
            !cell.formula.isEmpty()
                ? "><f>" + cell.formula + "</f>"
                : cell.stored.isEmpty()
                    ? " t='inlineStr'><is><t>" + escape(cell.shown) + "</t></is>"
                    : "><v>" + cell.stored + "</v>";
        data.append("<c r='%s' s='%s'%s</c>".formatted(place(r, c), style, content));
        if (cell.rows * cell.columns > 1) {
          merges.append(
              "<mergeCell ref='%s:%s'/>"
                  .formatted(place(r, c), place(r + cell.rows - 1, c + cell.columns - 1)));
        }
        if (!cell.comment.isEmpty()) {
          comments.append(
              "<comment ref='%s'><text><t>%s</t></text></comment>"
                  .formatted(place(r, c), escape(cell.comment)));
        }
      }
      data.append("</row>");
    }
    Map<String, String> parts = new HashMap<>();
    parts.put("[Content_Types].xml", "<Types/>");
    parts.put(
        "xl/workbook.xml",
        "<workbook><sheets><sheet name='Tasks' r:id='a.xml'/><sheet name='Cover' r:id='b.xml'/></sheets></workbook>");
    parts.put(
        "xl/_rels/workbook.xml.rels",
        links("worksheet", "a.xml", "worksheet", "b.xml", "styles", "s.xml"));
    parts.put("xl/_rels/a.xml.rels", links("comments", "c.xml", "drawing", "d.xml"));
    parts.put(
        "xl/a.xml",
        "<worksheet><cols><col min='%s' max='%1$s' hidden='%s'/></cols><sheetData>%s</sheetData><mergeCells>%s</mergeCells></worksheet>"
            .formatted(hiddenColumn + 1, hiddenColumn >= 0, data, merges));
    parts.put(
        "xl/b.xml",
        "<worksheet>"
            + otherRows("<row><c t='inlineStr'><is><t>%s</t></is></c></row>")
            + "</worksheet>");
    parts.put(
        "xl/s.xml",
        "<styleSheet><numFmts>%s</numFmts><fonts><font/><font><strike/></font></fonts><cellXfs>%s</cellXfs></styleSheet>"
            .formatted(formats, styles));
    parts.put("xl/c.xml", "<comments>" + comments + "</comments>");
    parts.put(
        "xl/d.xml",
        "<x:sp><x:txBody><a:p><a:t>" + escape(textBox) + "</a:t></a:p></x:txBody></x:sp>");
    return zip(parts);
  }

  private byte[] ods() {
    StringBuilder styles = new StringBuilder();
    StringBuilder data = new StringBuilder();
    for (int c = 0; c <= hiddenColumn; c++) {
      data.append(
          "<table:table-column table:visibility='%s'/>"
              .formatted(c == hiddenColumn ? "collapse" : "visible"));
    }
    for (int r = 0; r < rows.size(); r++) {
      data.append(
          "<table:table-row table:visibility='%s'>"
              .formatted(r == hiddenRow ? "collapse" : "visible"));
      for (int c = 0; c < rows.get(r).size(); c++) {
        Cell cell = cell(r, c);
        styles.append(
            ("<number:number-style style:name='N%s'><number:number number:display-factor='%s'/></number:number-style>"
                    + "<style:style style:name='%1$s' style:data-style-name='N%1$s'><style:text-properties style:text-line-through-style='%s'/></style:style>")
                .formatted(place(r, c), cell.divisor, cell.struck ? "solid" : "none"));
        data.append(
            "<table:table-cell table:style-name='%s' table:number-rows-spanned='%s' table:number-columns-spanned='%s' %s>"
                .formatted(place(r, c), cell.rows, cell.columns, value(cell)));
        if (!cell.comment.isEmpty()) {
          data.append(
              "<office:annotation><text:p>"
                  + escape(cell.comment)
                  + "</text:p></office:annotation>");
        }
        data.append(
            "<text:p>"
                + (cell.formula.isEmpty() ? escape(cell.shown) : "")
                + "</text:p></table:table-cell>");
      }
      data.append("</table:table-row>");
    }
    return zip(
        Map.of(
            "content.xml",
            ("<office:document-content>%s<table:table table:name='Tasks'><table:shapes><draw:frame><text:p>%s</text:p></draw:frame></table:shapes>%s</table:table>"
                    + "<table:table table:name='Cover'>%s</table:table></office:document-content>")
                .formatted(
                    styles,
                    escape(textBox),
                    data,
                    otherRows(
                        "<table:table-row><table:table-cell><text:p>%s</text:p></table:table-cell></table:table-row>"))));
  }

  private static String value(Cell cell) {
    if (!cell.formula.isEmpty()) {
      return "table:formula='" + cell.formula + "'";
    }
    if (cell.format.contains("ss")) {
      return "office:value-type='time' office:time-value='PT%sS'"
          .formatted(new BigDecimal(cell.shown));
    }
    return cell.stored.isEmpty()
        ? ""
        : "office:value-type='float' office:value='" + cell.stored + "'";
  }

  private String otherRows(String template) {
    return otherSheet.stream()
        .map(text -> template.formatted(escape(text)))
        .collect(Collectors.joining());
  }

  private static String links(String... typesAndTargets) {
    StringBuilder links = new StringBuilder("<Relationships>");
    for (int i = 0; i < typesAndTargets.length; i += 2) {
      links.append(
          "<Relationship Type='types/%s' Id='%s' Target='%2$s'/>"
              .formatted(typesAndTargets[i], typesAndTargets[i + 1]));
    }
    return links + "</Relationships>";
  }

  private static String place(int row, int column) {
    return "" + (char) ('A' + column) + (row + 1);
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace("'", "&apos;");
  }

  private static byte[] zip(Map<String, String> parts) {
    return archive(
        parts.entrySet().stream()
            .collect(
                Collectors.toMap(
                    Map.Entry::getKey, part -> part.getValue().getBytes(StandardCharsets.UTF_8))));
  }

  static byte[] archive(Map<String, byte[]> parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (var part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
