package org.safesched.cli.manual;

import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Writes the pages of docs/results from the data under results. */
final class ResultPages {
  private static final String INDEX =
      """
      # Results

      `scripts/manual` writes these pages from [`results/`](../../results/README.md), which also holds
      the studies and our repeat of the paper's Table 1. Each page links to its data, which gives every
      figure's command and conditions. `results/benchmarks/run CLASS` builds and runs a benchmark.

      Unless said otherwise, costs are per tick under MGS at default settings, and ± is a 95% interval.
      Times are from 2 virtual cores of an AMD EPYC with JDK 17. Its speed drifts by tens of percent, so
      trust ratios more than times. The main agents' costs on the paper's systems, the drone and the
      engine stand in [one table](../../results/headline/table.md).

      """;

  /** The titles of the topics whose names say too little. */
  private static final Map<String, String> TITLES =
      Map.of(
          "benchmark",
          "The benchmark suite",
          "device",
          "The C library",
          "dqn",
          "The DQN",
          "embedded",
          "The embedded agent",
          "kernel",
          "The simulator",
          "learning",
          "Learning a system",
          "optimum",
          "The optimum and bounds");

  private final Path results;

  private ResultPages(Path results) {
    this.results = results;
  }

  /** Returns each page's text by its file name. */
  static Map<String, String> of(Path results) throws IOException {
    ResultPages source = new ResultPages(results);
    Map<String, String> bodies = new TreeMap<>();
    for (String file : source.names("figures", ".*\\.csv")) {
      String topic = file.replace(".csv", "");
      bodies.put(topic, source.table(topic));
    }
    Path scores = results.resolve("suite/table.md");
    if (Files.exists(scores)) {
      String table = Files.readString(scores).replaceFirst("\\A# .*\\s+", "");
      bodies.merge("benchmark", table, (figures, first) -> first + "\n" + figures);
    }
    Map<String, String> pages = new TreeMap<>();
    StringBuilder index = new StringBuilder(INDEX);
    for (var body : bodies.entrySet()) {
      String topic = body.getKey();
      String title =
          TITLES.getOrDefault(topic, Character.toUpperCase(topic.charAt(0)) + topic.substring(1));
      pages.put(topic + ".md", "# " + title + "\n\n" + body.getValue() + source.pictures(topic));
      index.append("- [%s](%s.md)\n".formatted(title, topic));
    }
    pages.put("README.md", index.toString());
    return pages;
  }

  private String table(String topic) throws IOException {
    StringBuilder table =
        new StringBuilder(
            "[Conditions](README.md), [methods](../../results/figures/%s.csv).\n\n"
                .formatted(topic));
    table.append("Figure | Value\n---|---\n");
    try (MappingIterator<Map<String, String>> rows =
        new CsvMapper()
            .readerForMapOf(String.class)
            .with(CsvSchema.emptySchema().withHeader())
            .readValues(results.resolve("figures/" + topic + ".csv").toFile())) {
      for (Map<String, String> row : rows.readAll()) {
        if (row.getOrDefault("method", "").isBlank()) {
          throw new IOException(topic + ".csv gives no method for " + row.get("figure"));
        }
        table.append("%s | %s\n".formatted(cell(row.get("figure")), cell(value(row))));
      }
    }
    return table.toString();
  }

  private static String value(Map<String, String> row) {
    String uncertainty = row.get("uncertainty").strip();
    String value = row.get("value");
    if (uncertainty.isEmpty()) {
      return value;
    }
    boolean oneNumber = uncertainty.startsWith("±") && !value.matches(".*[,;] .*");
    return value + (oneNumber ? " " + uncertainty : " (" + uncertainty + ")");
  }

  private static String cell(String text) {
    return text.replaceAll("[|*<]", "\\\\$0");
  }

  private String pictures(String topic) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String folder : List.of("figures", topic)) {
      String prefix = folder.equals(topic) ? "" : topic;
      for (String file : names(folder, prefix + ".*\\.(png|svg)")) {
        text.append(
            "\n![%s](../../results/%s/%s)\n"
                .formatted(file.substring(0, file.lastIndexOf('.')), folder, file));
      }
    }
    return text.toString();
  }

  private List<String> names(String folder, String pattern) throws IOException {
    if (!Files.isDirectory(results.resolve(folder))) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(results.resolve(folder))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.matches(pattern))
          .sorted()
          .toList();
    }
  }
}
