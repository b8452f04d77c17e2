package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.env.internal.Text;

/** A report lays its tables and figures out by what the experiment varies. */
@Tag("slow")
class FactorReportTest {
  @TempDir static Path dir;
  private static Path out;
  private static JsonNode result;

  @BeforeAll
  static void run() throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("e.yaml"),
            """
            systems: 1H2S
            agents:
              - {name: tables, label: 'a <long> & "odd" name for some tables, as people give', steps: [100, 300, 2000], arity: [1, 2]}
              - density
              - {name: random, shields: none}
            shields: [mgs, edf]
            seeds: 1..2
            ticks: 2000
            curve_ticks: 100
            """);
    out = dir.resolve("out");
    result = Harness.call("run", file, "--out", out, "--json").json();
  }

  @Test
  void theTableHasEachArmsMeanInItsCell() throws IOException {
    var report =
        Harness.call("report", out, "--rows", "steps", "--columns", "shield", "--facet", "arity");

    assertThat(report.out()).containsPattern("arity +steps +shield=mgs +shield=edf");
    List<String> rows =
        Files.readAllLines(out.resolve("tables/factors.md")).stream()
            .filter(it -> it.startsWith("| "))
            .toList();
    assertThat(rows).hasSize(7);
    String cell = rows.get(5).split("\\|", -1)[4].strip().split(" ", -1)[0];
    assertThat(Double.parseDouble(cell))
        .isCloseTo(
            mean(Map.of("arity", "2", "steps", "300", "shield", "edf")),
            within(0.51 * Math.pow(10, 2 - cell.length())));
    assertThat(out.resolve("tables/factors.tex"))
        .content()
        .contains(
            "\\caption{Mean cost per tick of a \\textless{}long",
            "arithmetic mean of 2 seeds, with its 95\\% interval",
            "\\multicolumn{2}{c}{shield}",
            "\\textbf{");
    assertThat(out.resolve("tables/factors-others.md"))
        .content()
        .contains("density", "random", "UNSAFE");
  }

  @Test
  void anEffectIsTheMeanPairedDifferenceWithStudentsIntervalOverTheSeeds() throws IOException {
    double[] bySeed = new double[2];
    for (int seed = 1; seed <= 2; seed++) {
      bySeed[seed - 1] =
          mean(Map.of("steps", "2000", "seed", "" + seed))
              - mean(Map.of("steps", "100", "seed", "" + seed));
    }

    JsonNode effect =
        result
            .get("effects")
            .valueStream()
            .filter(it -> it.get("level").asText().equals("2000"))
            .findFirst()
            .orElseThrow();

    assertThat(effect.get("baseline").asText()).isEqualTo("100");
    assertThat(effect.get("pairs").asInt()).isEqualTo(4);
    assertThat(effect.get("effect").asDouble())
        .isCloseTo((bySeed[0] + bySeed[1]) / 2, within(1e-12));
    assertThat(effect.get("ci95").asDouble())
        .isCloseTo(12.706 * Math.abs(bySeed[0] - bySeed[1]) / 2, within(1e-4));
  }

  @Test
  void everyFigureIsSvgAndNoLabelIsCut() throws Exception {
    JsonNode figures =
        Harness.call("report", out, "--x", "steps,time", "--json").json().get("figures");
    Map<String, String> texts = new HashMap<>();
    for (JsonNode path : figures) {
      var root =
          DocumentBuilderFactory.newDefaultInstance()
              .newDocumentBuilder()
              .parse(new File(path.asText()))
              .getDocumentElement();
      assertThat(root.getTagName()).isEqualTo("svg");
      texts.put(Text.stem(path.asText()), root.getTextContent());
    }

    assertThat(texts)
        .containsKeys(
            "factors",
            "effects",
            "curves",
            "against-steps",
            "against-time",
            "cost",
            "paired",
            "speed",
            "misses",
            "schedules");
    for (var row : Harness.csv(out.resolve("ranking.csv"))) {
      String label = row.get("label").replaceAll(" (steps|arity)=", " · $1=");
      assertThat(texts.get("cost")).contains(label + " / " + row.get("shield"));
    }
    assertThat(texts.get("factors")).contains("density", "optimum");
  }

  @Test
  void savedAgentsKeepTheValuesThatTellThemApart() {
    assertThat(out.resolve("agents").toFile().list((in, name) -> !name.startsWith(".")))
        .hasSize(24)
        .allMatch(name -> name.matches(".*_steps_\\d+_arity_[12]-(mgs|edf)-seed[12]"));
  }

  @Test
  void aFigureThatTheUserChangedIsKeptAndAStaleOneIsDeleted() throws IOException {
    Harness.call("report", out, "--x", "training_steps");
    Path mine = Files.writeString(out.resolve("figures/effects.svg"), "my own work");

    var report = Harness.call("report", out);

    assertThat(mine).hasContent("my own work");
    assertThat(report.out()).contains("they were kept", "figures/effects.svg");
    assertThat(out.resolve("figures/effects.2.svg")).exists();
    assertThat(out.resolve("figures/against-training_steps.svg")).doesNotExist();
    Files.delete(mine);
  }

  @ParameterizedTest
  @CsvSource({
    "--rows stepz, unknown factor",
    "--rows steps --columns steps, two places",
    "--x shield, no numbers",
    "--system 2H5S, unknown system"
  })
  void aLayoutThatCannotBeIsRefused(String options, String message) {
    var report =
        Harness.call(
            Stream.concat(Stream.of("report", out), Stream.of(options.split(" "))).toArray());

    assertThat(report.status()).isEqualTo(2);
    assertThat(report.err()).contains(message);
  }

  @Test
  void severalSystemsGetScoresBetweenMissingEverythingAndTheOptimum(@TempDir Path other)
      throws IOException {
    Path file =
        Files.writeString(
            other.resolve("e.yaml"),
            "{systems: [1H2S, 1H3S], agents: [optimal, idle, {name: edf, systems: 1H2S}], seeds: 1..3, ticks: 100000}");

    JsonNode report = Harness.call("run", file, "--out", other, "--json").json();

    assertThat(report.at("/scores/0/label").asText()).isEqualTo("optimal");
    assertThat(report.at("/scores/0/mean").asDouble()).isCloseTo(1, within(0.01));
    assertThat(report.at("/scores/1/mean").asDouble()).isCloseTo(0, within(0.01));
    assertThat(report.at("/improvement/0/probability").asDouble()).isEqualTo(1);
    assertThat(report.get("cautions").toString()).contains("no result on some systems: edf");
    assertThat(other.resolve("figures/profiles.svg")).exists();
  }

  private static double mean(Map<String, String> where) throws IOException {
    return Harness.results(out).stream()
        .filter(row -> row.entrySet().containsAll(where.entrySet()))
        .mapToDouble(row -> Double.parseDouble(row.get("mean_cost")))
        .average()
        .orElseThrow();
  }
}
