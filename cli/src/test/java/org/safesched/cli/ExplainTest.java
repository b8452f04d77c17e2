package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The parts of an explanation add up to the difference that other commands measure. */
class ExplainTest {
  /**
   * Running the cheap job first loses the dear one in every period; the other order loses nothing.
   */
  private static final String TWO_JOBS =
      """
      tasks:
        - {name: cheap, kind: soft, computation: 1, deadline: 4, interarrival: 4, cost: 1, priority: 1}
        - {name: dear, kind: soft, computation: 2, deadline: 2, interarrival: 4, cost: 10, priority: 2}
      """;

  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({"edf, races", "optimal, regrets"})
  void theDecisionThatLosesIsNamedWithItsPriceWorkedOutByHand(String against, String method)
      throws IOException {
    Path file = Files.writeString(dir.resolve("s.yaml"), TWO_JOBS);

    JsonNode found = explain(file, "fixed-priority", against, "--ticks", 3200);

    assertThat(found.get("method").asText()).isEqualTo(method);
    assertThat(found.get("difference").asDouble()).isCloseTo(2.5, within(1e-9));
    assertThat(found.at("/tasks/1/difference").asDouble()).isCloseTo(2.5, within(1e-9));
    assertThat(found.at("/decisions/0/kind").asText())
        .isEqualTo(
            "fixed-priority runs cheap, which is due later, and %s runs dear".formatted(against));
    assertThat(found.at("/decisions/0/count").asInt()).isEqualTo(800);
    assertThat(found.at("/decisions/0/difference").asDouble()).isCloseTo(2.5, within(1e-4));
    assertThat(found.at("/example/difference").asDouble()).isEqualTo(10);
    assertThat(found.at("/example/schedule/marks/miss")).hasToString("[[1,2,2]]");
    assertThat(found.at("/example/against_schedule/marks").has("miss")).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"density, edf", "edf, cbs", "cbs, density"})
  void tasksAndDecisionsEachAddUpToWhatEvaluateMeasures(String agent, String against)
      throws IOException {
    JsonNode found = explain("1H3S", agent, against, "--ticks", 10_000);

    double difference = cost(agent) - cost(against);
    assertThat(found.get("difference").asDouble()).isCloseTo(difference, within(1e-9));
    assertThat(sum(found.get("tasks"))).isCloseTo(difference, within(1e-9));
    // Every disagreement is raced, so only the run's two ends and the races that are cut off
    // differ.
    assertThat(sum(found.get("decisions"))).isCloseTo(difference, within(0.01));
  }

  @Test
  @Tag("slow")
  void aSampleOfTheRacesEstimatesTheSameSum() throws IOException {
    JsonNode found = explain("1H3S", "density", "edf", "--ticks", 40_000, "--race-steps", 20_000);

    JsonNode dearest = found.at("/decisions/0");
    assertThat(dearest.get("priced").asLong()).isLessThan(dearest.get("count").asLong() / 2);
    assertThat(found.at("/explained/ci95").asDouble()).isLessThan(0.1);
    assertThat(found.at("/explained/difference").asDouble())
        .isCloseTo(
            found.get("difference").asDouble(),
            within(1.5 * found.at("/explained/ci95").asDouble()));
  }

  @Test
  void twoAgentsWithMemoriesGetTheirTasksSharesAndAreToldWhy() throws IOException {
    JsonNode found = explain("1H3S", "cbs", "d-over", "--ticks", 10_000);

    assertThat(found.get("method").asText()).isEqualTo("none");
    assertThat(found.get("decisions")).isEmpty();
    assertThat(found.get("summary").asText()).contains("neither decides from the state alone");
  }

  @Test
  void aHardMissIsAFailureAndComesFirst() {
    var result =
        Harness.call(
            "explain",
            "1H3S",
            "--agent",
            "idle",
            "--against",
            "edf",
            "--shield",
            "none",
            "--ticks",
            1000);

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.out()).contains("idle is UNSAFE", "HARD MISSES");
  }

  @Test
  @Tag("slow")
  void aComparisonExplainsItsWinnerAndKeepsTheExplanation() throws IOException {
    JsonNode report =
        Harness.call(
                "compare",
                "1H3S",
                "--quick",
                "--agents",
                "optimal,density,edf",
                "--ticks",
                20_000,
                "--out",
                dir,
                "--json")
            .json();

    assertThat(report.at("/explanation/agent").asText()).isEqualTo("optimal");
    assertThat(report.at("/explanation/against").asText()).isEqualTo("edf");
    assertThat(report.at("/explanation/decisions/0/difference").asDouble()).isNegative();
    assertThat(
            report
                .at("/results/0/tasks")
                .valueStream()
                .mapToDouble(it -> it.get("cost").asDouble())
                .sum())
        .isCloseTo(report.at("/results/0/mean_cost").asDouble(), within(1e-9));
    assertThat(Harness.call("report", dir, "--json").json().get("explanation"))
        .isEqualTo(report.get("explanation"));
    assertThat(dir.resolve("figures/disagreement.svg")).exists();
  }

  private static double sum(JsonNode parts) {
    return parts.valueStream().mapToDouble(it -> it.get("difference").asDouble()).sum();
  }

  private static double cost(String agent) throws IOException {
    return Harness.call("evaluate", "1H3S", "--agent", agent, "--ticks", 10_000, "--json")
        .json()
        .get("mean_cost")
        .asDouble();
  }

  private static JsonNode explain(Object system, String agent, String against, Object... more)
      throws IOException {
    var result =
        Harness.call(
            Stream.concat(
                    Stream.of("explain", system, "--agent", agent, "--against", against, "--json"),
                    Stream.of(more))
                .toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return result.json();
  }
}
