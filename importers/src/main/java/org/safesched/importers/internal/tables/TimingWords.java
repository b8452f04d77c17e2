package org.safesched.importers.internal.tables;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The sections of {@code timing-words.txt}, each as one pattern. */
final class TimingWords {
  private static final List<String> LINES = lines();

  static final Pattern HARMLESS = Pattern.compile(section("harmless"));
  static final Pattern IN_NAMES = Pattern.compile(section("in names too"));
  static final Pattern IN_PROSE =
      Pattern.compile(
          "%s|%s|\\b(?=\\w)(?:%s)\\b"
              .formatted(IN_NAMES.pattern(), section("signs"), section("words")));

  private TimingWords() {}

  private static String section(String name) {
    return LINES.stream()
        .dropWhile(line -> !line.equals("[" + name + "]"))
        .skip(1)
        .takeWhile(line -> !line.isEmpty())
        .filter(line -> !line.startsWith("#"))
        .map(Vocabulary::withoutAccents)
        .collect(Collectors.joining("|"));
  }

  private static List<String> lines() {
    try (InputStream in = TimingWords.class.getResourceAsStream("timing-words.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
