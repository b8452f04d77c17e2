package org.safesched.importers.internal.workbooks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.xml.sax.Attributes;

/** The styles of an Excel workbook, as far as they change what a cell says. */
final class ExcelStyles extends PartHandler {
  /** How a cell is shown. */
  record Style(FormatCode format, boolean struck) {}

  private static final Style PLAIN = new Style(new FormatCode("General"), false);

  private final Map<Integer, String> codes = new HashMap<>();
  private final Map<Integer, FormatCode> formats = new HashMap<>();
  private final List<Boolean> struckFonts = new ArrayList<>();
  private final List<Style> styles = new ArrayList<>();
  private final List<Boolean> conditionals = new ArrayList<>();
  private String list = "";

  ExcelStyles(Archive archive) {
    super(archive);
  }

  /** Returns whether an element such as {@code strike} switches its property on. */
  static boolean isOn(Attributes attributes) {
    return !attribute(attributes, "val").matches("0|false");
  }

  /** Returns a cell's style. A workbook need have none. */
  Style of(int index) {
    return index == 0 && styles.isEmpty() ? PLAIN : styles.get(index);
  }

  /** Returns whether a conditional format strikes through, or has a number format of its own. */
  boolean changesMeaning(int conditional) {
    return conditional >= 0 && conditional < conditionals.size() && conditionals.get(conditional);
  }

  @Override
  void start(String name, Attributes attributes, String before) {
    switch (list + "/" + name) {
      case "/numFmts", "/fonts", "/cellXfs", "/dxfs" -> list = name;
      case "numFmts/numFmt" ->
          codes.put(number(attributes, "numFmtId", 0), attribute(attributes, "formatCode"));
      case "fonts/font" -> struckFonts.add(false);
      case "fonts/strike" -> struckFonts.set(struckFonts.size() - 1, isOn(attributes));
      case "cellXfs/xf" -> {
        int font = number(attributes, "fontId", 0);
        styles.add(
            new Style(
                formats.computeIfAbsent(
                    number(attributes, "numFmtId", 0),
                    id -> new FormatCode(codes.getOrDefault(id, FormatCode.builtIn(id)))),
                font < struckFonts.size() && struckFonts.get(font)));
      }
      case "dxfs/dxf" -> conditionals.add(false);
      case "dxfs/strike", "dxfs/numFmt" -> {
        if (isOn(attributes)) {
          conditionals.set(conditionals.size() - 1, true);
        }
      }
      default -> {}
    }
  }

  @Override
  void end(String name, String before) {
    list = name.equals(list) ? "" : list;
  }
}
