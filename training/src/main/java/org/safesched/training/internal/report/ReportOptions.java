package org.safesched.training.internal.report;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Names;
import org.safesched.training.internal.experiment.Plan;

/**
 * A user's choices for the layout of a report. An empty one is left to the report.
 *
 * @param x the factors or measures to draw cost against
 * @param systems those whose own charts are drawn as files
 */
record ReportOptions(
    List<String> rows,
    List<String> columns,
    List<String> facets,
    List<String> x,
    List<String> systems) {
  private static final List<String> KEYS = List.of("rows", "columns", "facet", "x", "system");

  /** Reads the options of the command {@code report}, each a list of names between commas. */
  static ReportOptions read(Map<String, String> given, Plan plan, Factors factors) {
    for (String key : given.keySet()) {
      if (!KEYS.contains(key)) {
        throw Names.unknown("option", key, KEYS);
      }
    }
    Function<String, List<String>> named =
        key ->
            words(given, key).stream()
                .map(word -> factors.named(word, key.equals("x") ? Trends.MEASURES : List.of()))
                .distinct()
                .toList();
    List<String> known = plan.systems().stream().map(TaskSystem::name).toList();
    for (String system : words(given, "system")) {
      if (!known.contains(system)) {
        throw Names.unknown("system", system, known);
      }
    }
    ReportOptions options =
        new ReportOptions(
            named.apply("rows"),
            named.apply("columns"),
            named.apply("facet"),
            named.apply("x"),
            words(given, "system"));
    for (String factor : options.placed()) {
      if (Collections.frequency(options.placed(), factor) > 1) {
        throw new InputException(
            "the factor %s is given two places. Give it to one of --rows, --columns and --facet."
                .formatted(factor));
      }
    }
    for (String factor : options.x) {
      if (!Trends.MEASURES.contains(factor)
          && plan.trials().stream()
              .noneMatch(it -> Factors.number(factors.level(it, factor)).isPresent())) {
        throw new InputException(
            "--x %s has no numbers for values. Give it a numeric setting, or one of: %s."
                .formatted(factor, String.join(", ", Trends.MEASURES)));
      }
    }
    return options;
  }

  /** Returns the factors that were given a place in the tables. */
  List<String> placed() {
    return Stream.of(facets, rows, columns).flatMap(List::stream).toList();
  }

  private static List<String> words(Map<String, String> given, String key) {
    return Arrays.stream(given.getOrDefault(key, "").split(",", -1))
        .map(String::strip)
        .filter(word -> !word.isEmpty())
        .toList();
  }
}
