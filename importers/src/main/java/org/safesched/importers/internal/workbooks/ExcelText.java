package org.safesched.importers.internal.workbooks;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.xml.sax.Attributes;

/** Collects Excel's rich text, in which each run has its own font. */
final class ExcelText {
  /** Text, and whether any of it is struck through. */
  record Run(String text, boolean struck) {}

  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final StringBuilder text = new StringBuilder();
  private boolean struck;
  private boolean phonetic;

  void start(String name, Attributes attributes) {
    switch (name) {
      case "strike" -> struck |= ExcelStyles.isOn(attributes);
      case "rPh" -> phonetic = true;
      // A footnote's raised number must not become one more digit.
      case "vertAlign" ->
          text.append(PartHandler.attribute(attributes, "val").equals("superscript") ? "^" : "");
      default -> {}
    }
  }

  void end(String name, String before) {
    switch (name) {
      case "t", "text" -> text.append(phonetic ? "" : before);
      case "p" -> text.append(' ');
      case "rPh" -> phonetic = false;
      default -> {}
    }
  }

  /** Returns the text so far, and starts afresh. */
  Run take() {
    String plain =
        ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))));
    Run run = new Run(plain, struck);
    text.setLength(0);
    struck = false;
    return run;
  }
}
