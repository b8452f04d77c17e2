package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.cli.Harness.call;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.testing.Checkout;
import org.safesched.testing.Sources;

class TrainAndEvaluateTest {
  @TempDir Path folder;

  private Path system(String... tasks) throws Exception {
    return Files.writeString(
        folder.resolve("system.yaml"), "tasks:\n  - " + String.join("\n  - ", tasks) + "\n");
  }

  private static String python(String program, Object argument) throws Exception {
    return Sources.output(
        new ProcessBuilder(Checkout.python().toString(), "-c", program, argument.toString()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "evaluate 2H5S --agent densty|Did you mean \"density\"?",
        "evaluate 2H6S --agent edf|2H6S",
        "evaluate 2H5S --agent edf --ticks 0|ticks 0 is out of range",
        "evaluate 2H5S --agent edf --ticks many|Write it in digits",
        "evaluate 2H5S --agent edf --shield msg|Did you mean \"mgs\"?",
        "evaluate 2H5S --agent no/such/folder|Name a folder that train or solve wrote",
        "evaluate 2H5S --agent mcts --model 3H6S|it has 9 tasks, not 7",
        "evaluate 2H5S|--agent",
        "evalute 2H5S|Did you mean \"evaluate\"?",
        "check missing.yaml|missing.yaml"
      })
  void badInputGetsStatus2AndAMessage(String line, String message) throws Exception {
    var result = call((Object[]) (line + " --json").split(" "));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message).doesNotContain("Exception");
    assertThat(result.json().get("error").asText()).contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "computation: {1: 0.4, 2: 0.5}, deadline: 2|sum to 0.9",
        "computation: 1, deadline: 4|Lower the deadline to 3",
        "computation: 1, dedline: 2|Did you mean \"deadline\"?"
      })
  void aBadSystemIsRefusedWithItsLine(String fields, String message) throws Exception {
    var result = call("check", system("{name: a, kind: hard, interarrival: 3, " + fields + "}"));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("system.yaml:2", message);
  }

  @Test
  void aDqnsTrainingTellsHowOftenTheShieldReplacedItsChoice() throws Exception {
    String train =
        "train 1H2S --agent dqn --steps 4000 --set engine=java --set width=8 --set environments=8 --force --out "
            + folder;
    assertThat(call((Object[]) train.split(" ")).out()).contains("and 0 shield interventions");
    var replaced =
        call((Object[]) (train + " --set training_shield=replace-idle --json").split(" "));
    assertThat(replaced.json().get("interventions").asLong()).isBetween(1L, 4000L);
    assertThat(replaced.json().get("hard_misses").asLong()).isZero();
  }

  @Test
  void anUnschedulableSystemGetsStatus1() throws Exception {
    String task = "{name: %s, kind: hard, computation: 2, deadline: 3, interarrival: 9}";
    Path file = system(task.formatted("a"), task.formatted("b"));
    var check = call("check", file, "--json");
    assertThat(check.status()).isEqualTo(1);
    assertThat(check.json().get("schedulable").asText()).isEqualTo("false");
    assertThat(check.json().get("overload"))
        .hasToString("{\"window\":3,\"demand\":4,\"tasks\":[\"a\",\"b\"]}");
    assertThat(call("train", file, "--agent", "dqn", "--out", folder.resolve("out")).status())
        .isEqualTo(1);
    var unshielded = call("evaluate", file, "--agent", "edf", "--shield", "none", "--ticks", 900);
    assertThat(unshielded.status()).isEqualTo(1);
    assertThat(unshielded.out()).contains("UNSAFE").doesNotContain("broken guarantees");
  }

  @Test
  void aBrokenGuaranteeIsNotBlamedOnTheHardTasks() throws Exception {
    Path trace =
        Files.writeString(
            folder.resolve("video.csv"),
            "task,release,computation\nvideo,0,11\nvideo,10,11\nvideo,20,11\nvideo,30,11\n");
    var result =
        call(
            "evaluate",
            Checkout.system("soft-overrun.yaml"),
            "--agent",
            "density",
            "--replay",
            trace);
    assertThat(result.out())
        .contains("UNSAFE (broken guarantees count too")
        .containsPattern("control +\\d+ +0 ");
  }

  @Test
  @Tag("slow")
  void aTrainedDqnIsKeptRunsWithoutDjlAndLogsForTensorBoard() throws Exception {
    Path out = folder.resolve("dqn");
    var trained = call("train", "1H2S", "--agent", "dqn", "--steps", "1e5", "--out", out, "--json");
    assertThat(trained.json().get("steps").asLong()).isBetween(100_000L, 100_100L);
    assertThat(trained.json().get("hard_misses").asLong(-1)).isZero();
    assertThat(call("train", "1H2S", "--agent", "dqn", "--out", out).err()).contains("--force");
    assertThat(call("evaluate", "1H3S", "--agent", out).err()).contains("made for 1H2S, not 1H3S");

    var result =
        Harness.finish(
            Harness.process(
                List.of(), "evaluate", "1H2S", "--agent", out, "--ticks", "3e5", "--json"));
    assertThat(result.json().get("mean_cost").asDouble()).isCloseTo(0.0706, within(0.012));

    var rows = Harness.csv(out.resolve("progress.csv"));
    String read =
        python(
            """
            import sys
            from tensorboard.backend.event_processing.event_accumulator import EventAccumulator
            log = EventAccumulator(sys.argv[1]).Reload()
            for tag in "rollout/exploration_rate", "train/loss", "time/fps", "eval/mean_reward":
                print(len(log.Scalars(tag)), log.Scalars(tag)[-1].step, log.Scalars(tag)[-1].value)
            """,
            out);
    String[] last = read.strip().lines().reduce((a, b) -> b).orElseThrow().split(" ");
    assertThat(Integer.parseInt(last[0])).isEqualTo(rows.size()).isEqualTo(40);
    assertThat(last[1]).isEqualTo(trained.json().get("steps").asText());
    assertThat(Double.parseDouble(last[2]))
        .isCloseTo(Double.parseDouble(rows.get(39).get("eval/mean_reward")), within(1e-6));
  }

  @Test
  @Tag("slow")
  void aKilledTrainingGoesOnToTheSameWeightsAndLog() throws Exception {
    Path whole = folder.resolve("whole");
    Path broken = folder.resolve("broken");
    String line =
        "train 2H5S --agent dqn --steps 150000 --reward arrival --set replay=5000 --set width=32 --out ";
    assertThat(call((Object[]) (line + whole).split(" ")).status()).isZero();
    for (int rows : new int[] {6, 22}) {
      Process process =
          Sources.java(List.of(), Main.class.getName(), (Object[]) (line + broken).split(" "))
              .start();
      Path log = broken.resolve("progress.csv");
      Harness.await("progress", () -> Files.exists(log) && Files.readAllLines(log).size() > rows);
      process.destroyForcibly().waitFor();
    }
    assertThat(broken.resolve("agent.json")).doesNotExist();
    assertThat(call((Object[]) (line + broken + " --seed 2").split(" ")).err())
        .contains("with seed 1, not 2");
    assertThat(call((Object[]) (line + broken).split(" ")).err()).contains("Resuming");
    assertThat(broken.resolve("weights.bin")).hasSameBinaryContentAs(whole.resolve("weights.bin"));
    assertThat(broken.resolve("checkpoint.bin")).doesNotExist();
    assertThat(
            Harness.csv(broken.resolve("progress.csv")).stream().map(row -> row.get("train/loss")))
        .containsExactlyElementsOf(
            Harness.csv(whole.resolve("progress.csv")).stream()
                .map(row -> row.get("train/loss"))
                .toList());
  }

  @Test
  void aDqnTrainedOnSeveralSystemsPlaysAnother() throws Exception {
    Object[] line =
        "train 1H2S 4S --generate 2 --family soft=3 --agent dqn --steps 600 --json --out"
            .split(" ");
    var trained = call(Stream.concat(Stream.of(line), Stream.of(folder)).toArray()).json();
    assertThat(trained.get("systems")).hasSize(4);
    var played = call("evaluate", "3H6S", "--agent", folder, "--ticks", 2000, "--json").json();
    assertThat(played.get("hard_misses").asLong(-1)).isZero();
    assertThat(call("train", "--agent", "dqn", "--out", folder).err()).contains("no SYSTEM");
  }

  @Test
  @Tag("slow")
  void aDqnLearnsFromARecordingOfItsOwnSystemOnly() throws Exception {
    Path file = folder.resolve("run.npz");
    assertThat(call("record", "1H2S", "--agent", "edf", "--out", file).status()).isZero();
    Path out = folder.resolve("dqn");
    call(
        "train",
        "1H2S",
        "--agent",
        "dqn",
        "--steps",
        "1e5",
        "--set",
        "reward_scale=1e-9",
        "--from",
        file,
        "--out",
        out);
    assertThat(call("verify", "1H2S", "--agent", out, "--json").json().get("mean_cost").asDouble())
        .isCloseTo(
            call("verify", "1H2S", "--agent", "edf", "--json").json().get("mean_cost").asDouble(),
            within(0.01));
    Path other = folder.resolve("other");
    assertThat(call("train", "2H5S", "--agent", "dqn", "--from", file, "--out", other).err())
        .contains("of another system");
    Files.writeString(file, "not a zip");
    assertThat(call("train", "1H2S", "--agent", "dqn", "--from", file, "--out", other).err())
        .contains("not a recording");
  }

  @Test
  void withoutDjlTrainingFallsBackToJavaAndSaysWhatIsMissing() throws Exception {
    Object[] line = {"train", "1H2S", "--agent", "dqn", "--steps", 600, "--out", folder, "--json"};
    var result = Harness.finish(Harness.process(List.of(), line));
    assertThat(result.json().at("/settings/engine").asText()).isEqualTo("java");
    assertThat(result.err()).contains("pytorch-engine").doesNotContain("\tat ");
  }

  @Test
  @Tag("slow")
  void numPyLoadsARecording() throws Exception {
    Path file = folder.resolve("run.npz");
    Object[] line = {
      "record",
      "example1",
      "--agent",
      "idle",
      "--ticks",
      6,
      "--recorded-observation",
      "nn-dl",
      "--recorded-reward",
      "deadline",
      "--out",
      file
    };
    assertThat(call(line).status()).isZero();
    assertThat(call(line).err()).contains("--force");
    String read =
        python(
            """
            import sys, numpy
            run = numpy.load(sys.argv[1], allow_pickle=False)
            for name in "version", "observations", "masks", "actions", "rewards", "costs":
                print(run[name].dtype, run[name].shape, run[name][:3].tolist())
            """,
            file);
    assertThat(read)
        .isEqualTo(
            """
            int32 (1,) [1]
            float32 (7, 2) [[2.0, 2.0], [1.0, 1.0], [0.0, 0.0]]
            bool (7, 3) [[True, True, True], [True, False, False], [False, False, True]]
            int32 (6,) [2, 0, 2]
            float64 (6,) [0.0, -10.0, 0.0]
            float64 (6,) [0.0, 10.0, 0.0]
            """);
  }
}
