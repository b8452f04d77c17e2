package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldKind;
import org.safesched.training.internal.experiment.TrainingFolder;

class SavedAgentsTest {
  @TempDir Path dir;

  @Test
  void aTrainedAgentHasAPlainNameThatFollowsTheLatestRunAndCanBeCompared() throws IOException {
    Path named = dir.resolve("agents/tables-seed1");
    assertThat(compare(2000).at("/saved_agents/tables").asText()).isEqualTo(named.toString());
    JsonNode latest = compare(3000);

    assertThat(dir.resolve("agents").toFile().list())
        .containsExactlyInAnyOrder(".by-id", "tables-seed1");

    assertThat(Agents.load(named).provenance().settings().asMap()).containsEntry("steps", 3000L);
    JsonNode again =
        Harness.call(
                "compare",
                "1H2S",
                "--agents",
                named,
                "--ticks",
                3000,
                "--optimum",
                0,
                "--out",
                dir.resolve("again"),
                "--json")
            .json();
    assertThat(again.at("/results/0/label").asText()).isEqualTo(named.toString());
    assertThat(again.at("/results/0/mean_cost")).isEqualTo(latest.at("/results/0/mean_cost"));
  }

  @Test
  void aUsersOwnAgentUnderThatNameIsLeftAlone() throws IOException {
    Path named = dir.resolve("agents/tables-seed1");
    compare(2000);
    Harness.call("train", "1H2S", "--agent", "tables", "--steps", 1000, "--out", named, "--force");

    assertThat(compare(3000).at("/saved_agents/tables").asText()).endsWith("tables-seed1-2");
    assertThat(Agents.load(named).provenance().settings().asMap()).containsEntry("steps", 1000L);
  }

  @Test
  void aSecondTrainingIntoAFolderIsRefusedWhileTheFirstRuns() {
    List<Harness.Result> second = new ArrayList<>();
    AgentContext first =
        AgentContext.of(TaskSystems.builtIn("1H2S"))
            .withSetting("steps", 2000)
            .withSeed(7)
            .withProgress(
                (what, total) -> {
                  second.add(
                      Harness.call(
                          "train", "1H2S", "--agent", "tables", "--steps", 1000, "--out", dir,
                          "--force"));
                  return done -> {};
                });

    TrainingFolder.train("tables", first, dir, false, note -> {});

    assertThat(second)
        .isNotEmpty()
        .allSatisfy(
            it -> assertThat(it.status() + it.err()).startsWith("2").contains("another training"));
    assertThat(Agents.load(dir).provenance().seed()).isEqualTo(7);
  }

  @Test
  void aTrainingThatSavesNothingLeavesNoFolder() {
    assertThat(Harness.call("train", "1H2S", "--agent", "edf", "--out", dir.resolve("new")).err())
        .contains("nothing to save");
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void aSavedAgentKeepsEveryFieldOfASystemWithFeatures() {
    TaskSystem featured =
        TaskSystems.parse(
            """
        tick: 1ms
        switch_time: 1
        tasks:
          - {kind: soft, cost: 1, computation: 2, deadline: 9, interarrival: 9, jitter: 1, priority: 1}
          - {kind: soft, cost: 2, computation: 2, deadline: 8, interarrival: 8, preemptive: false, guarantee: 1 of 3}
        """,
            "featured");

    TrainingFolder.train(
        "tables",
        AgentContext.of(featured).withShield(ShieldKind.NONE).withSetting("steps", 500),
        dir,
        false,
        note -> {});

    assertThat(Agents.load(dir).provenance().system()).isEqualTo(featured);
  }

  private JsonNode compare(int steps) throws IOException {
    return Harness.call(
            "compare",
            "1H2S",
            "--agents",
            "tables",
            "--set",
            "tables.steps=" + steps,
            "--ticks",
            3000,
            "--optimum",
            0,
            "--out",
            dir,
            "--json")
        .json();
  }
}
