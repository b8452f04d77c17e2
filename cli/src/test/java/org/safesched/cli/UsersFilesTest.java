package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.env.TaskSystems;
import org.safesched.training.internal.experiment.ResultFolder;

/** No command loses a file of the user's, or hides that it could not write. */
class UsersFilesTest {
  private static final String MINE = "my own work";

  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({
    "train simple --agent tables --steps 100, weights.bin",
    "train simple --agent tables --steps 100, agent.json",
    "train simple --agent tables --steps 100, progress.csv",
    "solve simple, weights.bin",
    "pretrain, weights.bin",
    "pretrain, provenance.json",
    "partition simple --cpus 2, cpu7.yaml",
    "compare simple --agents edf, results.csv"
  })
  void aFileInTheWayIsNamedAndKept(String command, String name) throws IOException {
    Path mine = Files.writeString(dir.resolve(name), MINE);
    Files.createFile(dir.resolve(".lock"));

    var result = call(command, "--out", dir);

    assertThat(result.status()).as(result.err()).isEqualTo(2);
    assertThat(mine).hasContent(MINE);
  }

  @Test
  void aTrainingLeavesFilesThatOnlyLookLikeItsOwn() throws IOException {
    Path checkpoint = Files.writeString(dir.resolve("checkpoint.bin"), MINE);
    Path partial = Files.writeString(dir.resolve(".download.partial"), MINE);

    var result = call("train simple --agent tables --steps 100", "--out", dir);

    assertThat(result.status()).isZero();
    assertThat(result.err()).doesNotContain("Resuming");
    assertThat(checkpoint).hasContent(MINE);
    assertThat(partial).hasContent(MINE);
  }

  @Test
  void aNamedAgentGoesBesideTheUsersWeights() throws IOException {
    Path folder = Files.createDirectories(dir.resolve("agents/tables-seed1"));
    Path mine = Files.writeString(folder.resolve("weights.bin"), MINE);

    call(
        "compare simple --agents tables --set tables.steps=100 --ticks 500 --optimum 0",
        "--out",
        dir);

    assertThat(mine).hasContent(MINE);
    assertThat(dir.resolve("agents/tables-seed1-2/weights.bin")).exists();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "export @ --format prism",
        "learn @ --ticks 100",
        "record @ --agent edf --ticks 10",
        "record simple --agent density --model @ --ticks 10",
        "import @"
      })
  void forceNeverReplacesAnInputHoweverItIsSpelt(String command) throws IOException {
    String text = TaskSystems.toYaml(TaskSystems.builtIn("simple"));
    Path file = Files.writeString(dir.resolve("s.yaml"), text);
    Path link = Files.createSymbolicLink(dir.resolve("link.yaml"), file);
    Path hard = Files.createLink(dir.resolve("hard.yaml"), file);
    Path through = Files.createSymbolicLink(dir.resolve("here"), dir).resolve("s.yaml");

    for (Path out : List.of(file, link, hard, through, dir.resolve("absent/../s.yaml"))) {
      var result = call(command.replace("@", link.toString()), "--out", out, "--force");

      assertThat(result.err()).as("%s", out).contains("which this command reads");
      assertThat(result.status()).isEqualTo(2);
    }
    assertThat(file).hasContent(text);
  }

  @Test
  void forceNeverReplacesAnInputInsideTheFolder() throws IOException {
    String text = TaskSystems.toYaml(TaskSystems.builtIn("simple"));
    for (String[] use :
        new String[][] {
          {"cpu1.yaml", "partition @ --cpus 2"},
          {"cpu9.yaml", "partition @ --cpus 2"},
          {"agent.json", "solve @"},
          {"safesched.h", "export @ --format c --agent density"},
          {"agent.json", "train @ --agent tables"}
        }) {
      Path file = dir.resolve(use[0]);
      TaskSystems.write(TaskSystems.parse(text, "s"), file);
      String before = Files.readString(file);

      var result = call(use[1].replace("@", file.toString()), "--out", dir, "--force");

      assertThat(result.err()).as(use[1]).contains("which this command reads");
      assertThat(file).hasContent(before);
    }
  }

  @Test
  void forceNeverReplacesTheAgentThatPlays() {
    call("solve simple", "--out", dir);

    var result =
        call("record simple", "--agent", dir, "--out", dir.resolve("weights.bin"), "--force");

    assertThat(result.err()).contains("which this command reads");
    assertThat(call("verify simple", "--agent", dir).status()).isZero();
  }

  /** Each of these would work for minutes, or for ever, before its first write. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "pretrain",
        "solve 2H5S",
        "train 2H5S --agent tables --steps 1e12",
        "learn 2H5S --ticks 1e12",
        "record 2H5S --agent mcts --ticks 1e6",
        "partition 4H12S --cpus 2 --jobs 1e12",
        "compare 2H5S",
        "benchmark"
      })
  void aPlaceThatCannotBeWrittenIsFoundBeforeTheWork(String command) throws IOException {
    Path closed = Files.createDirectory(dir.resolve("closed"));
    // Permissions do not bind the superuser, for whom a file stands in the way instead.
    if (!closed.toFile().setWritable(false) || Files.isWritable(closed)) {
      closed = Files.createFile(dir.resolve("file"));
    }

    var result = call(command, "--out", closed.resolve("deeper/out"));

    assertThat(result.err()).contains("cannot write in");
    assertThat(result.status()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"generate", "check simple --json", "list", "--version", "completion bash"})
  void aFailedWriteToStandardOutputIsAFailure(String command) throws IOException {
    Writer closed = Writer.nullWriter();
    closed.close();
    StringWriter err = new StringWriter();

    int status = Main.run(new PrintWriter(closed), new PrintWriter(err), command.split(" "));

    assertThat(status).isEqualTo(2);
    assertThat(err.toString()).contains("cannot write to standard output");
  }

  @Test
  void aFolderThatIsInUseTakesOnlyTheSameTrials() throws IOException {
    String first = "compare simple --agents edf --ticks 500 --optimum 0";
    String second = "compare 1H2S --agents edf --ticks 500 --optimum 0";
    call(first, "--out", dir);

    try (ResultFolder inUse = ResultFolder.open(dir)) {
      assertThat(call(second, "--out", inUse.root()).err()).contains("another run is at work");
      assertThat(call(first, "--out", dir).status()).isZero();
    }
    assertThat(Harness.results(dir)).extracting(row -> row.get("system")).containsOnly("simple");
    assertThat(call(second, "--out", dir).err()).contains("will leave out 1 of the 1 trials");
  }

  @Test
  void generateSaysWhereItDepartsFromWhatWasAsked() throws IOException {
    var eased =
        call(
            "generate --shortest-period 1000000 --longest-period 10000000 --hard-utilisation 0.99 --hard 4 --non-preemptive 1 --guarantees 1 --json");

    assertThat(eased.err())
        .containsPattern("warning: the periods of .* were shortened.* drawn with \\d{7}")
        .contains("to have guarantees have none");
    assertThat(eased.json().get("warnings")).hasSizeGreaterThan(1);
    assertThat(call("generate --shortest-period 1000000").err()).doesNotContain("warning");
  }

  private static Harness.Result call(String words, Object... more) {
    return Harness.call(Stream.concat(Stream.of(words.split(" ")), Stream.of(more)).toArray());
  }
}
