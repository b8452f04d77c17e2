package org.safesched.testing;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;

/** Seeded damage to a file, for fuzzing its reader. */
public final class Mutations {
  private static final List<String> PIECES =
      List.of(
          "\n",
          "\r",
          "\t",
          " ",
          ",",
          ";",
          "|",
          ":",
          ": ",
          "-",
          "- ",
          "---\n",
          "#",
          "\"",
          "'",
          "\\",
          "[",
          "]",
          "{",
          "}",
          "(",
          ")",
          "<",
          ">",
          "&a ",
          "*a",
          "<<: ",
          "!!map ",
          "? ",
          "%",
          "%s",
          "/",
          ".",
          "=",
          "0",
          "-1",
          "0.0",
          "1e400",
          "1e-400",
          "1e999999999",
          "99999999999999999999",
          "NaN",
          ".inf",
          "null",
          "1/0",
          "1,000",
          "\\u",
          "\\UFFFFFFFF",
          "\0",
          "\033[2J",
          "\u00A0",
          "\uFEFF",
          "\u2028",
          "\uD83D\uDE00",
          "ms",
          "Hz",
          "ticks",
          "hard",
          "soft",
          "&#0;",
          "&x;");

  private Mutations() {}

  /** Returns the text as UTF-8, after one to three random edits. */
  public static byte[] of(String text, Random random) {
    StringBuilder damaged = new StringBuilder(text);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(damaged.length() + 1);
      int end = Math.min(damaged.length(), at + 1 + random.nextInt(random.nextBoolean() ? 2 : 30));
      String piece = PIECES.get(random.nextInt(PIECES.size()));
      switch (random.nextInt(6)) {
        case 0 -> damaged.delete(at, end);
        case 1 -> damaged.insert(at, piece);
        case 2 -> damaged.replace(at, end, piece);
        case 3 -> damaged.insert(random.nextInt(damaged.length() + 1), damaged.substring(at, end));
        case 4 -> damaged.setLength(random.nextInt(8) == 0 ? at : damaged.length());
        default ->
            replaceNumber(damaged, at, random.nextBoolean() ? piece : "" + random.nextInt(99));
      }
    }
    byte[] bytes = damaged.toString().getBytes(StandardCharsets.UTF_8);
    if (bytes.length > 0 && random.nextInt(10) == 0) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }
    return bytes;
  }

  private static void replaceNumber(StringBuilder text, int from, String piece) {
    var number = java.util.regex.Pattern.compile("[\\d.]+").matcher(text);
    if (number.find(from)) {
      text.replace(number.start(), number.end(), piece);
    }
  }
}
