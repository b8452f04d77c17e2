package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.env.TaskSystems;
import org.safesched.training.experiment.Comparison;
import org.safesched.training.experiment.Report;

/** A report says what each of its figures is. */
class ReportedFiguresTest {
  @TempDir Path dir;

  @Test
  @Tag("slow")
  void anInterquartileMeanIsLabelledAndTheMeanStandsBesideIt() throws IOException {
    var result = run("{systems: 1H2S, agents: random, seeds: 1..5, ticks: 3000, optimum: false}");
    double[] costs =
        Harness.results(dir).stream()
            .mapToDouble(row -> Double.parseDouble(row.get("mean_cost")))
            .sorted()
            .toArray();

    JsonNode row = result.json().at("/results/0");
    assertThat(row.get("statistic").asText()).isEqualTo("interquartile mean");
    assertThat(row.get("mean_cost").asDouble())
        .isCloseTo((costs[1] + costs[2] + costs[3]) / 3, within(1e-12));
    assertThat(row.get("arithmetic_mean_cost").asDouble())
        .isCloseTo(Arrays.stream(costs).sum() / 5, within(1e-12));
    assertThat(Harness.csv(dir.resolve("ranking.csv")).get(0))
        .containsEntry("statistic", "interquartile mean")
        .containsKey("arithmetic_mean_cost");
    for (String file : List.of("ranking.md", "ranking.tex", "report.html")) {
      assertThat(Files.readString(dir.resolve(file)))
          .contains("IQM cost", "mean cost", "IQM is the interquartile mean");
    }
    Report report = Report.write(dir);
    assertThat(report.toString()).containsPattern("IQM cost +mean cost");
    assertThat(report.arithmeticMean(report.standings().get(0)).mean())
        .isEqualTo(row.get("arithmetic_mean_cost").asDouble());
  }

  @Test
  void interventionsStandBesideTheHardMisses() {
    Report report =
        Comparison.of(TaskSystems.builtIn("1H2S"))
            .withAgents(List.of())
            .withAgent("lazy", (state, allowed) -> allowed.idle())
            .withTicks(2000)
            .withOptimumEffort(0)
            .run(dir);

    long count = report.interventions(report.standings().get(0));
    assertThat(count).isPositive();
    assertThat(report.toString())
        .containsPattern("hard misses +shield interventions")
        .containsPattern(" 0 +" + count + " \\(")
        .doesNotContain("IQM");
  }

  @Test
  @Tag("slow")
  void twoAgentsSettingsNeverShareAColumn() throws IOException {
    run(
        """
        systems: simple
        agents: [optimal, {name: dqn, width: 8, steps: 200, environments: 2, batch: 8}]
        ticks: 500
        curve_ticks: 0
        optimum: false
        """);

    var rows = Harness.results(dir);
    assertThat(rows).extracting(row -> row.get("width")).containsExactly("", "8");
    assertThat(rows).extracting(row -> row.get("dqn.width")).containsExactly("", "8");
    assertThat(rows)
        .extracting(row -> row.get("optimal.width").isEmpty())
        .containsExactly(false, true);
  }

  private Harness.Result run(String experiment) throws IOException {
    Path file = Files.writeString(dir.resolve("e.yaml"), experiment);
    return Harness.call("run", file, "--out", dir, "--json");
  }
}
