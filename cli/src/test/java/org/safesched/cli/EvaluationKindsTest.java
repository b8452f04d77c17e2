package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An experiment may ask for exact costs, and for jobs that do not depend on the training's seed.
 */
class EvaluationKindsTest {
  @TempDir Path dir;

  @Test
  void anExactCostIsThatOfVerifyAndWhatWasSimulatedIsNamed() throws IOException {
    JsonNode report =
        run("{systems: 1H2S, agents: [density, optimal, cbs], evaluation: exact, ticks: 3000}");

    double density =
        Harness.call("verify", "1H2S", "--agent", "density", "--json")
            .json()
            .get("mean_cost")
            .asDouble();
    var rows = Harness.results(dir);
    assertThat(rows)
        .extracting(row -> row.get("evaluation"))
        .containsExactly("exact", "exact", "simulated");
    assertThat(Double.parseDouble(rows.get(0).get("mean_cost"))).isCloseTo(density, within(1e-8));
    assertThat(Double.parseDouble(rows.get(0).get("ci95"))).isZero();
    assertThat(report.at("/results/0/agent").asText()).isEqualTo("optimal");
    assertThat(report.at("/results/0/gap").asDouble()).isCloseTo(0, within(2e-6));
    JsonNode behind =
        report
            .get("results")
            .valueStream()
            .filter(it -> it.get("agent").asText().equals("density"))
            .findFirst()
            .orElseThrow();
    assertThat(behind.get("difference").asDouble())
        .isCloseTo(density - report.at("/results/0/mean_cost").asDouble(), within(1e-8));
    assertThat(report.get("cautions").toString())
        .contains("The cost of cbs is simulated, not exact");
  }

  @Test
  void aHardMissThatIsPossibleMakesAnAgentUnsafeThoughNoneWasSeen() throws IOException {
    Files.writeString(
        dir.resolve("s.yaml"),
        """
        tasks:
          - {name: h, kind: hard, computation: 2, deadline: 3, interarrival: 4}
          - {name: s, kind: soft, computation: {1: 0.999999, 2: 0.000001}, deadline: 2, interarrival: 4, cost: 1}
        """);

    JsonNode row =
        run("{systems: s.yaml, agents: edf, shields: none, evaluation: exact, ticks: 500, optimum: false}")
            .at("/results/0");

    assertThat(row.get("hard_misses").asInt()).isZero();
    assertThat(row.get("safety").asText()).isEqualTo("unsafe");
    assertThat(Harness.results(dir).get(0)).containsEntry("safe", "false");
  }

  @Test
  @Tag("slow")
  void evaluationSeedsGiveEveryAgentTheSameJobsAndCountAsOneSeed() throws IOException {
    JsonNode report =
        run(
            """
            systems: 1H2S
            agents: [edf, {name: tables, steps: 200}, {name: search, guide: tables, nodes: 2, ticks: 50}]
            seeds: 1..2
            evaluation_seeds: [7, 8]
            ticks: 4000
            curve_ticks: 0
            optimum: false
            """);

    var rows = Harness.results(dir);
    assertThat(rows).hasSize(12);
    JsonNode onSeven =
        Harness.call("evaluate", "1H2S", "--agent", "edf", "--seed", 7, "--ticks", 4000, "--json")
            .json();
    double[] edf =
        rows.stream()
            .limit(4)
            .mapToDouble(row -> Double.parseDouble(row.get("mean_cost")))
            .toArray();
    assertThat(edf).containsExactly(onSeven.get("mean_cost").asDouble(), edf[1], edf[0], edf[1]);
    assertThat(edf[1]).isNotEqualTo(edf[0]);
    JsonNode ranked =
        report
            .get("results")
            .valueStream()
            .filter(it -> it.get("agent").asText().equals("edf"))
            .findFirst()
            .orElseThrow();
    assertThat(ranked.get("seeds").asInt()).isEqualTo(2);
    assertThat(ranked.get("mean_cost").asDouble()).isCloseTo((edf[0] + edf[1]) / 2, within(1e-12));
    // The two seeds agree exactly, which must not pass for certainty.
    assertThat(ranked.get("ci95").asDouble()).isGreaterThan(onSeven.get("ci95").asDouble() / 2);
    assertThat(dir.resolve("agents").toFile().list((in, name) -> name.startsWith("tables")))
        .containsExactlyInAnyOrder("tables-seed1", "tables-seed2");
  }

  private JsonNode run(String experiment) throws IOException {
    Path file = Files.writeString(dir.resolve("e.yaml"), experiment);
    var result = Harness.call("run", file, "--out", dir, "--json");
    assertThat(result.status()).as(result.err()).isZero();
    return result.json();
  }
}
