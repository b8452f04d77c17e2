package org.safesched.importers.internal.workbooks;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;

/** The styles of an OpenDocument spreadsheet, as far as they change what a cell says. */
final class OpenDocumentStyles {
  private static final int MOST_PARENTS = 16;

  /** A style of cells, of text or of numbers. What it leaves null, its parent decides. */
  private static final class Style {
    String parent = "";
    @Nullable String numbers;
    @Nullable Boolean struck;
    boolean raised;
    BigDecimal divisor = BigDecimal.ONE;
    final List<String> conditional = new ArrayList<>();
  }

  private final Map<String, Style> styles = new HashMap<>();
  private Style current = new Style();

  /** Is told of each element outside the sheets. */
  void start(String name, Attributes attributes) {
    Function<String, String> value = key -> PartHandler.attribute(attributes, key);
    if (name.equals("style") || name.endsWith("-style")) {
      current = new Style();
      current.parent = value.apply("parent-style-name");
      current.numbers =
          value.apply("data-style-name").isEmpty() ? null : value.apply("data-style-name");
      if (!value.apply("name").isEmpty()) {
        styles.put(value.apply("name"), current);
      }
    } else if (name.equals("text-properties")) {
      String line = value.apply("text-line-through-style") + value.apply("text-line-through-type");
      current.struck = line.isEmpty() ? null : Boolean.valueOf(!line.contains("none"));
      current.raised = value.apply("text-position").matches("super.*|[1-9].*");
    } else if (name.equals("number") && value.apply("display-factor").matches("[1-9]\\d{0,18}")) {
      current.divisor = new BigDecimal(value.apply("display-factor"));
    } else if (name.equals("map") && current.conditional.size() < MOST_PARENTS) {
      current.conditional.add(value.apply("apply-style-name"));
    }
  }

  /** Returns whether a style strikes text through, or may do so on a condition. */
  boolean isStruck(String name) {
    return withConditional(name)
        .anyMatch(style -> Objects.equals(inherited(style, s -> s.struck), true));
  }

  boolean isRaised(String name) {
    return styles.getOrDefault(name, new Style()).raised;
  }

  /** Returns what a cell's style may divide a number by to show it. */
  List<BigDecimal> divisors(String name) {
    return withConditional(name)
        .map(style -> Objects.requireNonNullElse(inherited(style, s -> s.numbers), ""))
        .flatMap(this::withConditional)
        .map(numbers -> styles.getOrDefault(numbers, new Style()).divisor)
        .distinct()
        .toList();
  }

  private Stream<String> withConditional(String name) {
    return Stream.concat(
        Stream.of(name), styles.getOrDefault(name, new Style()).conditional.stream());
  }

  private <T> @Nullable T inherited(String name, Function<Style, @Nullable T> property) {
    Style style = styles.get(name);
    for (int i = 0; style != null && i < MOST_PARENTS; i++) {
      T value = property.apply(style);
      if (value != null) {
        return value;
      }
      style = styles.get(style.parent);
    }
    return null;
  }
}
