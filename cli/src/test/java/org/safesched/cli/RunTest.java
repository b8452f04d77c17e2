package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.shields.ShieldKind;
import org.safesched.testing.Checkout;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;
import org.safesched.training.internal.experiment.ResultFolder;

class RunTest {
  private static final String SMALL =
      """
      systems: [1H2S, mine.yaml]
      agents: [density, {name: random, ticks: 3000}]
      shields: [mgs, edf]
      seeds: 1..2
      ticks: 5000
      """;

  @TempDir Path dir;
  private Path file;
  private Path out;

  @BeforeEach
  void writeExperiment() throws IOException {
    writeSystem(10);
    file = Files.writeString(dir.resolve("small.yaml"), SMALL);
    out = dir.resolve("out");
  }

  @Test
  void eachRowIsWhatTheEvaluatorMeasuresOnAnyNumberOfWorkers() throws IOException {
    var result = Harness.call("run", file, "--out", out, "--workers", 1, "--json");
    Harness.call("run", file, "--out", dir.resolve("wide"), "--workers", 5);

    assertThat(result.status()).isZero();
    assertThat(result.json().get("trials").asInt()).isEqualTo(16);
    assertThat(result.json().get("completed").asInt()).isEqualTo(16);
    assertThat(Harness.results(out)).hasSize(16).isEqualTo(Harness.results(dir.resolve("wide")));
    TaskSystem system = TaskSystems.builtIn("1H2S");
    Evaluation direct =
        Evaluator.of(system)
            .withShield(ShieldKind.EDF)
            .withSeed(2)
            .withTicks(3000)
            .evaluate(Agents.create("random", AgentContext.of(system)));
    var row = Harness.results(out).get(7);
    assertThat(row)
        .containsEntry("agent", "random")
        .containsEntry("shield", "edf")
        .containsEntry("seed", "2");
    assertThat(Double.parseDouble(row.get("mean_cost"))).isEqualTo(direct.meanCost());
  }

  @Test
  void aChangedSystemIsRunAgainAndTheRestIsKept() throws IOException {
    Harness.call("run", file, "--out", out);
    var before = Harness.trials(out);
    var old = Harness.results(out);
    writeSystem(20);

    var result = Harness.call("run", file, "--out", out);

    assertThat(result.err()).contains("8 of 16 trials are finished already");
    assertThat(Harness.trials(out)).hasSize(24).containsAllEntriesOf(before);
    var now = Harness.results(out);
    assertThat(now.subList(0, 8)).isEqualTo(old.subList(0, 8));
    assertThat(Double.parseDouble(now.get(8).get("mean_cost")))
        .isPositive()
        .isEqualTo(2 * Double.parseDouble(old.get(8).get("mean_cost")));
  }

  @Test
  void aDamagedTrialIsRunAgainAndANewerOneIsRefused() throws IOException {
    Harness.call("run", file, "--out", out);
    var expected = Harness.results(out);
    var trials = new ArrayList<>(Harness.trials(out).entrySet());
    Files.writeString(trials.get(0).getKey(), trials.get(0).getValue().substring(0, 700));
    Files.writeString(trials.get(1).getKey(), "");
    Files.writeString(
        trials.get(2).getKey(), trials.get(2).getValue().replace("\"totals\":[", "\"totals\":[1,"));

    assertThat(Harness.call("report", out).out())
        .contains("INCOMPLETE: 13 of 16", trials.get(0).getKey().getFileName() + " is damaged");
    assertThat(Harness.call("report", out, "--json").json().get("damaged")).hasSize(3);
    assertThat(Harness.call("run", file, "--out", out).status()).isZero();
    assertThat(Harness.results(out)).isEqualTo(expected);

    Files.writeString(
        trials.get(3).getKey(),
        trials.get(3).getValue().replaceFirst("\"version\":2", "\"version\":3"));
    var refused = Harness.call("run", file, "--out", out);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("format version 3", "Upgrade");
  }

  @Test
  void aPartialFileIsKeptWhileAnotherNodeMayBeWritingIt() throws IOException {
    Path trials = Files.createDirectories(out.resolve("trials"));
    Path fresh = Files.createFile(trials.resolve("." + UUID.randomUUID() + AtomicFiles.PARTIAL));
    Path old = Files.createFile(trials.resolve("." + UUID.randomUUID() + AtomicFiles.PARTIAL));
    assertThat(old.toFile().setLastModified(System.currentTimeMillis() - 7_200_000)).isTrue();

    Harness.call("run", file, "--out", out);

    assertThat(fresh).exists();
    assertThat(old).doesNotExist();
  }

  @Test
  void compareSumsOverTheSystemsOfAFolder() throws IOException {
    Path cpus = Files.createDirectory(dir.resolve("cpus"));
    Files.copy(dir.resolve("mine.yaml"), cpus.resolve("cpu0.yaml"));
    Files.copy(dir.resolve("mine.yaml"), cpus.resolve("cpu1.yaml"));

    var json =
        Harness.call(
                "compare",
                cpus,
                "--agents",
                "idle",
                "--ticks",
                3000,
                "--optimum",
                0,
                "--out",
                out,
                "--json")
            .json();

    assertThat(json.at("/results/0/mean_cost").asDouble()).isCloseTo(20.0 / 3, within(1e-9));
    assertThat(json.get("results_by_cpu").findValuesAsText("system"))
        .containsExactly("cpu0.yaml", "cpu1.yaml");
    assertThat(Harness.call("compare", out).err()).contains("holds results");
  }

  @Test
  void listingWritesNothing() throws IOException {
    var json = Harness.call("run", file, "--out", out, "--list", "--json").json();

    assertThat(json.get("list")).hasSize(16);
    assertThat(out).doesNotExist();
  }

  @Test
  void aUsersOwnFilesAreNotOverwritten() throws IOException {
    Path theirs = Files.writeString(dir.resolve("results.csv"), "mine");

    assertThat(Harness.call("run", file, "--out", dir).status()).isEqualTo(2);
    assertThat(theirs).hasContent("mine");
  }

  @Test
  void aStoredFolderOfTheFirstFormatStillOpens() throws IOException {
    Path sample = Checkout.root().resolve("cli/src/test/resources/result-folder-v1");
    try (Stream<Path> files = Files.walk(sample)) {
      for (Path from : files.toList()) {
        Files.copy(from, out.resolve(sample.relativize(from).toString()));
      }
    }

    var json = Harness.call("report", out, "--json").json();

    assertThat(json.get("completed").asInt()).isEqualTo(1);
    // Idling misses one job of cost 10 in every 3 ticks, and the optimum is 2.
    assertThat(json.at("/results/0/mean_cost").asDouble()).isCloseTo(10.0 / 3, within(1e-9));
    assertThat(json.at("/results/0/gap").asDouble()).isCloseTo(4.0 / 3, within(1e-5));
  }

  @Test
  @Tag("slow")
  void compareRanksEveryAgentSavesTheLearnersAndNeverReusesAFolder() throws IOException {
    var result =
        Harness.call(
            "compare",
            "1H2S",
            "--out",
            out,
            "--json",
            "--ticks",
            20_000,
            "--set",
            "dqn.steps=20000",
            "--set",
            "tables.steps=200000",
            "--set",
            "mcts.nodes=10",
            "--set",
            "mcts.ticks=300",
            "--set",
            "search.ticks=300");

    assertThat(result.status()).isZero();
    JsonNode json = result.json();
    assertThat(json.get("results").findValuesAsText("agent"))
        .contains("dqn", "mcts", "tables", "search", "density")
        .endsWith("random", "idle");
    assertThat(json.get("results").findValuesAsText("hard_misses")).containsOnly("0");
    assertThat(json.at("/results/0/optimum").asDouble()).isCloseTo(0.070637, within(2e-6));
    String dqn = json.at("/saved_agents/dqn").asText();
    var again =
        Harness.call("evaluate", "1H2S", "--agent", dqn, "--ticks", 20_000, "--json").json();
    assertThat(Double.parseDouble(Harness.results(out).get(0).get("mean_cost")))
        .isEqualTo(again.get("mean_cost").asDouble());
    assertThat(Harness.csv(out.resolve("curves.csv")))
        .extracting(row -> row.get("agent"))
        .contains("dqn", "tables");
    assertThat(ResultFolder.fresh(dir, "out")).hasFileName("out-2");
  }

  @Test
  void aPlannerBelievesTheModelThatItLearnt() throws IOException {
    Files.writeString(
        file,
        "{systems: 1H3S, agents: {name: optimal, learn_ticks: [0, 10, 100000]}, ticks: 200000}");

    Harness.call("run", file, "--out", out);

    double[] costs =
        Harness.results(out).stream()
            .mapToDouble(row -> Double.parseDouble(row.get("mean_cost")))
            .toArray();
    assertThat(costs[1]).isGreaterThan(1.02 * costs[0]);
    assertThat(costs[2]).isCloseTo(costs[0], within(0.01 * costs[0]));
  }

  private void writeSystem(int cost) throws IOException {
    Files.writeString(
        dir.resolve("mine.yaml"),
        """
        name: mine
        tasks:
          - {name: control, kind: hard, computation: 1, deadline: 2, interarrival: 3}
          - {name: video, kind: soft, computation: {1: 0.4, 2: 0.6}, deadline: 2, interarrival: 3, cost: %s}
        """
            .formatted(cost));
  }
}
