package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.cli.release.Pins;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.testing.Checkout;
import org.safesched.training.internal.suite.Family;

/** What the second release stored still opens, and means what it meant. */
class ReleasedFilesTest {
  private static final Pins RELEASE = Pins.SECOND;

  /** Each agent's folder, its system, and how it was made. @ stands for the folder of pins. */
  private static final String AGENTS =
      """
      optimal mixed solve
      tables mixed train --agent tables --steps 20000
      dqn-flat mixed train --agent dqn --steps 20000 --set width=8
      dqn-jobs device train --agent dqn --steps 40000 --set width=8 --observation jobs
      tuned device train --agent generalist --steps 20000 --set weights=small
      tuned-standard switching train --agent generalist --steps 20000
      """;

  @TempDir Path folder;

  @Test
  void systemsGiveTheSameJobsAndMisses() throws IOException {
    List<String> facts = new ArrayList<>();
    for (String system : "cooperative guarantee jitter mixed switching device".split(" ")) {
      for (String agent : List.of("edf", "fixed-priority")) {
        facts.add(system + " " + agent + ": " + misses(system, "--agent " + agent));
      }
    }
    RELEASE.check("systems.txt", facts);
  }

  @Test
  void savedAgentsMissTheSameJobs() throws IOException {
    List<String> facts = new ArrayList<>();
    for (String line : AGENTS.lines().toList()) {
      String[] words = line.split(" ", 3);
      if (RELEASE.writing()) {
        call("%s @/systems/%s.yaml --out @/agents/%s".formatted(words[2], words[1], words[0]));
      }
      facts.add(words[0] + ": " + misses(words[1], "--agent @/agents/" + words[0]));
    }
    RELEASE.check("agents.txt", facts);
  }

  @Test
  void pretrainedWeightsMissTheSameJobs() throws IOException {
    if (RELEASE.writing()) {
      call("pretrain --out @/weights --set rounds=1 --set updates=4 --set first=4 --set second=4");
    }
    RELEASE.check(
        "weights.txt", List.of(misses("device", "--agent generalist --set weights=@/weights")));
  }

  @Test
  void aCheckpointResumesWhereItStopped() throws IOException {
    AgentContext dqn =
        AgentContext.of(TaskSystems.read(RELEASE.file("systems/mixed.yaml")))
            .withSettings(
                Settings.of(
                    Map.of(
                        "steps", 8000, "width", 8, "environments", 4, "batch", 16, "replay", 64)));
    if (RELEASE.writing()) {
      Path live = folder.resolve("live.bin");
      Agents.create(
          "dqn", dqn.withCheckpoint(live).withListener((steps, metrics, it) -> keep(live, steps)));
    }
    List<Long> reports = new ArrayList<>();
    AgentContext resumed =
        dqn.withCheckpoint(RELEASE.copy("checkpoint.bin", folder))
            .withListener((steps, metrics, it) -> reports.add(steps));

    TrainedAgent agent = (TrainedAgent) Agents.create("dqn", resumed);

    assertThat(agent.provenance().steps()).isGreaterThanOrEqualTo(8000);
    RELEASE.check("checkpoint.txt", List.of("first report after " + reports.get(0) + " ticks"));
  }

  @Test
  void aDevicesDumpImportsAsTheSameTasks() throws Exception {
    if (RELEASE.writing()) {
      Files.writeString(RELEASE.file("dump.yaml"), runReleasedProgram().err());
    }
    Path imported = folder.resolve("imported.yaml");

    call("import @/dump.yaml --out " + imported);

    List<String> facts = new ArrayList<>();
    call("check " + imported).get("tasks").forEach(task -> facts.add(task.toString()));
    RELEASE.check("dump.txt", facts);
  }

  /** Every comparison on the suite rests on its systems, so none of them may change. */
  @Test
  void theSuiteHoldsTheSameSystems() throws IOException {
    List<String> facts = new ArrayList<>();
    for (Family family : Family.values()) {
      for (TaskSystem system : family.systems()) {
        String text = TaskSystems.toJson(system).toString();
        facts.add(
            "%s: %s ticks, hash %08x"
                .formatted(system.name(), Family.ticks(system), text.hashCode()));
      }
    }
    RELEASE.check("suite.txt", facts);
  }

  @Test
  void aProgramForTheCInterfaceCompilesAndSeesTheSame() throws Exception {
    RELEASE.check("interface.txt", runReleasedProgram().out().lines().toList());
  }

  private Harness.Result runReleasedProgram() throws Exception {
    String compiler = Harness.program("cc");
    call("export @/systems/device.yaml --format c --agent edf --out " + folder);
    Path source = Checkout.root().resolve("device/tests/released.c");
    Files.copy(source, folder.resolve("released.c"));
    String build = compiler + " -std=c99 -Wall -Wextra -Werror *.c -o released && ./released";

    Harness.Result result =
        Harness.finish(new ProcessBuilder("sh", "-c", build).directory(folder.toFile()));

    assertThat(result.status()).as(result.err()).isZero();
    return result;
  }

  private static String misses(String system, String options) throws IOException {
    JsonNode run = call("evaluate @/systems/%s.yaml --ticks 20000 %s".formatted(system, options));
    return "jobs %s, misses %s"
        .formatted(run.get("tasks").findValues("jobs"), run.get("tasks").findValues("misses"));
  }

  private static JsonNode call(String command) throws IOException {
    Stream<String> words = Arrays.stream((command + " --json").split(" "));
    Harness.Result result =
        Harness.call(words.map(word -> word.replace("@", "" + RELEASE.file(""))).toArray());
    assertThat(result.status()).as("%s%n%s", command, result.err()).isZero();
    return result.json();
  }

  private static void keep(Path live, long steps) {
    try {
      if (steps >= 6000 && !Files.exists(RELEASE.file("checkpoint.bin"))) {
        Files.copy(live, RELEASE.file("checkpoint.bin"));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
