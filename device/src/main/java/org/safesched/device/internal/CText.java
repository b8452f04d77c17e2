package org.safesched.device.internal;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Release;

/** Spells values in C. A user's text reaches a file only as a literal or as an identifier. */
final class CText {
  private static final int WIDTH = 100;
  private static final int LONGEST_IDENTIFIER = 32;

  private CText() {}

  /** Returns the comment that opens a generated file. */
  static String banner(String contents) {
    return "/* %s Written by safesched %s: export again rather than edit. */\n"
        .formatted(contents, Release.version());
  }

  /** Fills a template. Unlike {@link String#formatted}, it writes digits alike in every locale. */
  static String fill(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }

  /** Returns the initialiser of a struct or a short array. */
  static String braces(Object... values) {
    return Stream.of(values).map(String::valueOf).collect(Collectors.joining(", ", "{", "}"));
  }

  /** Returns the definition of an array, with as many items on a line as fit. */
  static String array(String declaration, List<?> items) {
    StringBuilder text = new StringBuilder("\n" + declaration + " = {");
    int column = WIDTH;
    for (Object item : items) {
      String word = " " + item + ",";
      if (column + word.length() > WIDTH) {
        text.append("\n   ");
        column = 3;
      }
      text.append(word);
      column += word.length();
    }
    return text.append("\n};\n").toString();
  }

  /** Returns the definition of an array, with one item on a line. */
  static String table(String declaration, List<String> rows) {
    return "\n" + declaration + " = {\n    " + String.join(",\n    ", rows) + ",\n};\n";
  }

  /** Returns the rows of a table of tasks, each after a comment with its task's identifier. */
  static List<String> named(TaskSystem system, List<String> rows) {
    List<String> names = identifiers(system);
    return IntStream.range(0, rows.size())
        .mapToObj(i -> "/* " + names.get(i) + " */ " + rows.get(i))
        .toList();
  }

  /** Returns a string literal of a text's UTF-8. */
  static String literal(String text) {
    return '"' + String.join("", escapes(text)) + '"';
  }

  /** Returns literals that spell a text in turn, each short enough for a line. */
  static List<String> literals(String text) {
    List<String> pieces = new ArrayList<>();
    StringBuilder piece = new StringBuilder();
    for (String escape : escapes(text)) {
      piece.append(escape);
      if (piece.length() > WIDTH - 12 || escape.equals("\\n")) {
        pieces.add("\"" + piece + '"');
        piece.setLength(0);
      }
    }
    if (!piece.isEmpty()) {
      pieces.add("\"" + piece + '"');
    }
    return pieces;
  }

  /** Escapes what could end a literal, form a trigraph, or be taken for the library's prefix. */
  private static List<String> escapes(String text) {
    String bytes = new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
    List<String> escapes = new ArrayList<>();
    for (int at = 0; at < bytes.length(); at++) {
      char c = bytes.charAt(at);
      boolean plain =
          c >= ' '
              && c <= '~'
              && "\"\\?*#".indexOf(c) < 0
              && !(at > 0 && bytes.regionMatches(true, at - 1, "safesched", 0, 9));
      escapes.add(plain ? String.valueOf(c) : c == '\n' ? "\\n" : fill("\\%03o", (int) c));
    }
    return escapes;
  }

  /** Returns a distinct ending of a macro's name for each task. */
  static List<String> identifiers(TaskSystem system) {
    Set<String> taken = new LinkedHashSet<>();
    for (Task task : system.tasks()) {
      String word = task.name().toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]+", "_");
      word = word.substring(0, Math.min(word.length(), LONGEST_IDENTIFIER)).replaceAll("^_|_$", "");
      word = word.isEmpty() ? Integer.toString(taken.size()) : word;
      while (!taken.add(word)) {
        word += "_" + taken.size();
      }
    }
    return List.copyOf(taken);
  }
}
