package org.safesched.testing;

import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The ways in which editors and spreadsheets save one text. */
public final class Encodings {
  private Encodings() {}

  /** Returns the text in each encoding with each line end, by a name for the form. */
  public static Map<String, byte[]> of(String text) {
    Map<String, byte[]> forms = new LinkedHashMap<>();
    for (String end : List.of("\n", "\r\n", "\r", "\r\r\n")) {
      String lines = text.replace("\n", end);
      String name = " with " + end.replace("\r", "CR").replace("\n", "LF");
      forms.put("windows-1252" + name, lines.getBytes(Charset.forName("windows-1252")));
      for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
        forms.put(charset + name, lines.getBytes(Charset.forName(charset)));
        forms.put(
            "marked " + charset + name, ("\uFEFF" + lines).getBytes(Charset.forName(charset)));
      }
    }
    return forms;
  }
}
