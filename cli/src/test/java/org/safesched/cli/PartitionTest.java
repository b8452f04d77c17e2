package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.safesched.cli.Harness.call;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.Schedulability;

class PartitionTest {
  @TempDir Path folder;

  private Path hardTasks(int... works) throws IOException {
    StringBuilder text = new StringBuilder("tasks:\n");
    for (int work : works) {
      text.append(
          "  - {kind: hard, computation: %s, deadline: 12, interarrival: 12}\n".formatted(work));
    }
    return Files.writeString(folder.resolve("hard.yaml"), text);
  }

  @Test
  void itKeepsEveryFieldAndBeatsWorstFit() throws IOException {
    // Worst-fit gives each CPU a long job, which can then never start beside the tight hard task.
    Path file =
        Files.writeString(
            folder.resolve("system.yaml"),
            """
        tick: 10us
        switch_time: 1
        preemptive: false
        tasks:
          - {name: gyro, kind: hard, computation: 2, deadline: 6, interarrival: 10, priority: 1}
          - {name: a, kind: soft, computation: {20: 0.5, 40: 0.5}, deadline: 100, interarrival: 100, cost: 5}
          - {name: b, kind: soft, computation: {20: 0.5, 40: 0.5}, deadline: 100, interarrival: 100, cost: 5, jitter: {0: 0.5, 3: 0.5}}
          - {name: c, kind: soft, computation: 2, deadline: 10, interarrival: 10, cost: 1}
        """);
    Path out = folder.resolve("cpus");
    JsonNode json = call("partition", file, "--cpus", 2, "--out", out, "--json").json();
    List<Task> placed = new ArrayList<>();
    for (JsonNode written : json.get("systems")) {
      TaskSystem part = TaskSystems.load(written.asText());
      assertThat(Schedulability.of(part.structure()).verdict())
          .isEqualTo(Schedulability.Verdict.SCHEDULABLE);
      assertThat(part.structure().switchTime()).isEqualTo(1);
      assertThat(part.tick()).isPresent();
      placed.addAll(part.tasks());
    }
    assertThat(placed).containsExactlyInAnyOrderElementsOf(TaskSystems.read(file).tasks());
    assertThat(json.get("mean_cost").asDouble()).isZero();
    assertThat(json.at("/worst_fit/mean_cost").asDouble()).isGreaterThanOrEqualTo(0.05);
    assertThat(call("partition", file, "--cpus", 2, "--out", out).err())
        .contains("exists", "--force");
  }

  @Test
  void itBacktracksToAPerfectPackingAndLeavesNoStaleFile() throws IOException {
    Path file = hardTasks(6, 6, 4, 4, 4);
    assertThat(call("partition", file, "--cpus", 3, "--out", folder.resolve("out")).status())
        .isZero();
    assertThat(
            call("partition", file, "--cpus", 2, "--out", folder.resolve("out"), "--force")
                .status())
        .isZero();
    assertThat(folder.resolve("out").toFile().list())
        .containsExactlyInAnyOrder("cpu1.yaml", "cpu2.yaml");
  }

  @Test
  void whereNoPlacementExistsNothingIsWritten() throws IOException {
    var result = call("partition", hardTasks(7, 7, 7), "--cpus", 2, "--out", folder.resolve("out"));
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("no placement on 2 CPUs");
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
