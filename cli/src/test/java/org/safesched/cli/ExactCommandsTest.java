package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.testing.Checkout;

class ExactCommandsTest {
  @TempDir Path folder;

  private static Harness.Result call(int status, Object... args) {
    Harness.Result result = Harness.call(args);
    assertThat(result.status()).as("%s", result).isEqualTo(status);
    return result;
  }

  @Test
  void aSolvedAgentIsSavedVerifiedAndNeverReplacedUnasked() throws IOException {
    JsonNode solved = call(0, "solve", "1H2S", "--out", folder, "--json").json();
    assertThat(0.0706368).isCloseTo(solved.get("lower").asDouble(), within(1e-6));
    JsonNode verified =
        call(0, "verify", "1H2S", "--agent", folder, "--shield", "none", "--json").json();
    assertThat(verified.get("safe").asBoolean()).isTrue();
    assertThat(verified.get("mean_cost").asDouble()).isCloseTo(0.070637, within(1e-6));
    call(0, "evaluate", "1H2S", "--agent", folder, "--ticks", 1000);
    assertThat(call(2, "solve", "1H2S", "--out", folder).err()).contains("--force");
  }

  @Test
  void solveSaysWhatTheShieldsRuleCosts() throws IOException {
    Path system =
        Files.writeString(
            folder.resolve("system.yaml"),
            """
            switch_time: 1
            tasks:
              - {name: control, kind: hard, computation: 3, deadline: 7, interarrival: 8}
              - {name: health, kind: soft, computation: 1, deadline: 4, interarrival: 4, cost: 1, guarantee: 1 of 3}
              - {name: video, kind: soft, computation: 3, deadline: 11, interarrival: 12, cost: 9}
            """);
    Path agent = folder.resolve("agent");
    JsonNode solved = call(0, "solve", system, "--out", agent, "--json").json();
    double shielded = solved.get("shielded_optimum").asDouble();
    assertThat(solved.get("optimum").asDouble())
        .isCloseTo(1.0 / 6, within(1e-6))
        .isLessThan(shielded - 0.01);
    assertThat(
            call(0, "verify", system, "--agent", agent, "--json")
                .json()
                .get("mean_cost")
                .asDouble())
        .isCloseTo(shielded, within(1e-6));
    assertThat(call(0, "solve", system).out()).contains("withholds", "--shield none");
    JsonNode idle =
        call(1, "verify", system, "--agent", "idle", "--shield", "none", "--json").json();
    assertThat(idle.get("mean_cost").isNull()).isTrue();
    assertThat(idle.get("soft_cost").asDouble()).isCloseTo(1.0 / 4 + 9.0 / 12, within(1e-6));
  }

  @Test
  void anUnconvergedSolveIsNoAnswerAndSavesNothing() throws IOException {
    assertThat(call(1, "solve", "1H3S", "--sweeps", 1, "--out", folder).out())
        .contains("UNCONVERGED")
        .doesNotContain("optimum");
    assertThat(folder).isEmptyDirectory();
    assertThat(
            call(1, "solve", "1H3S", "--seconds", "1e-9", "--json").json().get("optimum").isNull())
        .isTrue();
    assertThat(call(1, "solve", "3H6S").err()).contains("safesched bound");
  }

  @Test
  void verifyTellsUnsafeFromUndecided() throws IOException {
    String timeline = call(1, "verify", "example1", "--agent", "density", "--shield", "none").out();
    assertThat(Files.readString(Checkout.root().resolve("docs/algorithms/optimum.md")))
        .contains(
            timeline.substring(timeline.indexOf("at 0")).replace(System.lineSeparator(), "\n"));
    assertThat(call(1, "verify", "3H6S", "--agent", "edf", "--json").json().get("safe").isNull())
        .isTrue();
    assertThat(call(2, "verify", "1H2S", "--agent", "adaptive").err()).contains("state alone");
  }

  @Test
  void verifyDoesNotCallFirstFitSafeWithoutItsExtraTime() throws IOException {
    // The soft job never fits, until the loop is stretched for it.
    Path system =
        Files.writeString(
            folder.resolve("starved.yaml"),
            """
            tasks:
            - {name: g, kind: hard, computation: 1, deadline: 1, interarrival: 5}
            - {name: s, kind: soft, computation: 6, deadline: 10, interarrival: 10, cost: 1, preemptive: false}
            """);
    assertThat(call(1, "verify", system, "--agent", "first-fit", "--shield", "none").out())
        .contains("UNDECIDED");
    call(1, "evaluate", system, "--agent", "first-fit", "--shield", "none", "--ticks", 1000);
    call(0, "verify", system, "--agent", "first-fit", "--shield", "none", "--set", "fit=longest");
    call(0, "verify", system, "--agent", "first-fit");
  }

  @Test
  void boundSaysWhichMethodItUsed() throws IOException {
    JsonNode bound = call(0, "bound", "2H5S", "--ticks", 5000, "--json").json();
    assertThat(bound.get("method").asText()).isEqualTo("arrivals");
    assertThat(bound.get("lower_bound").asDouble()).isCloseTo(1.9012, within(0.015));
    assertThat(call(0, "bound", "1H2S", "--method", "fluid").out()).contains("fractional");
  }

  @Test
  void exportKeepsAnExistingFile() throws IOException {
    Path file = Files.writeString(folder.resolve("mine.prism"), "mine");
    call(2, "export", "1H2S", "--out", file);
    call(2, "export", "1H2S", "--format", "jani", "--out", file, "--force");
    assertThat(file).hasContent("mine");
    call(0, "export", "1H2S", "--format", "prism", "--out", file, "--force");
    assertThat(file).content().contains("module task2_soft2");
  }

  @Test
  void aLearntModelIsASystemFileToPlanOn() throws IOException {
    Path model = folder.resolve("model.yaml");
    Harness.Result run =
        call(0, "learn", "simple", "--epsilon", 0.1, "--gamma", 0.05, "--out", model, "--json");
    assertThat(run.err()).contains("275 samples", "at most");
    assertThat(run.json().get("good_for_efficient_sampling").asBoolean()).isTrue();
    assertThat(run.json().get("ticks").asLong())
        .isBetween(1600L, run.json().get("ticks_bound").asLong());
    call(2, "learn", "1H3S", "--ticks", "1e4", "--out", model);
    call(0, "learn", "1H3S", "--ticks", "1e4", "--agent", "density", "--out", model, "--force");
    JsonNode planned =
        call(0, "verify", "1H3S", "--agent", "optimal", "--model", model, "--json").json();
    assertThat(planned.get("mean_cost").asDouble()).isBetween(0.2816, 0.29);
    call(0, "evaluate", "1H3S", "--agent", "mcts", "--nodes", 5, "--model", model, "--ticks", 20);
  }

  @Test
  void learnNamesTheTaskThatNoPacLearnerCanSample() throws IOException {
    Path model = folder.resolve("model.yaml");
    Harness.Result run = call(1, "learn", "example1", "--out", model, "--json");
    assertThat(run.json().get("good_for_sampling").asBoolean(true)).isFalse();
    assertThat(run.err()).contains("never guarantee", "--ticks");
    call(2, "learn", "simple", "--out", model, "--epsilon", 0);
    call(2, "learn", "simple", "--out", model, "--epsilon", 0.1, "--ticks", 5);
    call(1, "learn", "simple", "--out", model, "--epsilon", "1e-12");
    assertThat(model).doesNotExist();
  }
}
