package org.safesched.agents.generalist.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.agents.generalist.internal.JobFeatures.WIDTH;
import static org.safesched.env.Distribution.fixed;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Progress;
import org.safesched.agents.exact.Regret;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.internal.CheckedFile;
import org.safesched.agents.internal.Torch;
import org.safesched.env.ActionFilter;
import org.safesched.env.Distribution;
import org.safesched.env.InputException;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Json;

class PretrainingTest {
  private static final Pretraining.Plan TINY =
      new Pretraining.Plan(2, 2, 2, 2, 2, 0.01, 0.03, 1, 0.1);

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = PretrainingTest.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }

  @Test
  void aRaceMeasuresWhatTheChallengerCostsMore() {
    // Only one job fits. With no weights the first is the favourite, and 4 is lost in every tick.
    TaskSystem system =
        TaskSystem.of(
            "either",
            List.of(
                Task.soft("cheap", fixed(1), 1, fixed(1), 2),
                Task.soft("dear", fixed(1), 1, fixed(1), 4)));
    Network blank = Network.random(4, 4, 2, 1);
    Arrays.fill(blank.output[0], 0);
    RaceBatch batch = new RaceBatch(Racetrack.RACES, 3);
    new Racetrack(system, ActionFilter.NONE, blank, null, 1).run(batch, 0);
    for (int race = 0; race < Racetrack.RACES; race++) {
      assertThat(Arrays.copyOfRange(batch.sides, 3 * race, 3 * race + 3)).containsExactly(-1, 1, 0);
      assertThat(batch.extraCost[race]).as("-2 in units of 4 / 2").isCloseTo(-1, within(0.03f));
    }
  }

  @Test
  void aTaughtTrackPrefersWhatLikelyDasaRunsWhateverItCosts() {
    // Both jobs fit in either order, so a race finds no difference. The second is due first.
    Distribution skewed = Distribution.of(Map.of(1, 1.0, 2, 0.0));
    TaskSystem system =
        TaskSystem.of(
            "both",
            List.of(
                Task.soft("dense", skewed, 4, fixed(4), 8),
                Task.soft("urgent", skewed, 2, fixed(4), 1)));
    Network blank = Network.random(4, 4, 2, 1);
    Arrays.fill(blank.output[0], 0);
    RaceBatch batch = new RaceBatch(Racetrack.RACES, 3);
    new Racetrack(system, ActionFilter.NONE, blank, null, 1).run(batch, 0);
    assertThat(batch.extraCost).containsOnly(0);
    new Racetrack(system, ActionFilter.NONE, blank, null, 1).taught().run(batch, 0);
    assertThat(batch.extraCost).containsOnly(-0.3f);

    // Density over time left is 8/4 against 1/2: two octaves, which the feature shows as 2/3.
    assertThat(batch.rows[JobFeatures.LEAD]).isCloseTo(2 / 3f, within(0.01f));
    assertThat(batch.rows[WIDTH + JobFeatures.LEAD]).isCloseTo(-2 / 3f, within(0.01f));
    assertThat(batch.rows[JobFeatures.ADVISED]).isZero();
    // The mean times are half the longest, so the advice is given at 1.5 * 0.5 * 0.5.
    assertThat(batch.rows[WIDTH + JobFeatures.ADVISED]).isCloseTo(0.375f, within(0.001f));
  }

  @Test
  void regretsTakeTheLuckOutOfARace() {
    // Whichever job runs, the other misses. The dear one finishes in time with a chance of 3 in 4.
    Distribution mostlyShort = Distribution.of(Map.of(1, 0.75, 2, 0.25));
    TaskSystem system =
        TaskSystem.of(
            "gamble",
            List.of(
                Task.soft("cheap", fixed(1), 1, fixed(1), 2),
                Task.soft("dear", mostlyShort, 1, fixed(1), 4)));
    Network blank = Network.random(4, 4, 2, 1);
    Arrays.fill(blank.output[0], 0);
    Regret regret = Solver.ifSmall(AgentContext.of(system)).orElseThrow().regret();
    RaceBatch batch = new RaceBatch(Racetrack.RACES, 3);
    new Racetrack(system, ActionFilter.NONE, blank, regret, 1).run(batch, 0);
    for (float extra : batch.extraCost) {
      assertThat(extra).as("2 - 3 in units of 4 / 2").isCloseTo(-0.5f, within(0.02f));
    }
  }

  @Test
  @Tag("slow")
  void theGradientSurvivesGarbageCollection() throws InterruptedException {
    Network network = Network.random(64, 48, 4, 5);
    RaceBatch batch = new RaceBatch(2048, 5);
    new Racetrack(TaskSystems.builtIn("2H5S"), ActionFilter.NONE, network, null, 1).run(batch, 0);
    Torch.configure();
    Thread churn =
        new Thread(
            () -> {
              while (!Thread.interrupted()) {
                System.gc();
                LockSupport.parkNanos(1_000_000);
              }
            });
    try (TorchGradients torch = new TorchGradients(network, 0)) {
      float[][] undisturbed = torch.differentiate(batch, 0.5f);
      churn.start();
      for (int repeat = 0; repeat < 20; repeat++) {
        torch.step(0);
        assertThat(torch.differentiate(batch, 0.5f)).isDeepEqualTo(undisturbed);
      }
    } finally {
      churn.interrupt();
      churn.join();
    }
  }

  @Test
  @Tag("slow")
  void djlsGradientIsThatOfThePlainForwardPass() {
    TaskSystem system = TaskSystems.builtIn("2H5S");
    Network network = Network.random(8, 6, 4, 5).copy(system.size() + 1);
    RaceBatch batch = new RaceBatch(Racetrack.RACES, 5);
    new Racetrack(system, ActionFilter.NONE, network, null, 1).run(batch, 0);
    Arrays.fill(batch.extraCost, 1);
    Torch.configure();
    try (TorchGradients torch = new TorchGradients(network, 0)) {
      float[][] gradient = torch.differentiate(batch, 0.5f);
      float[][][] matrices = network.matrices();
      double error = 0;
      double total = 0;
      for (int m = 0; m < matrices.length; m++) {
        for (int at = 0; at < gradient[m].length; at++) {
          float[] row = matrices[m][at / matrices[m][0].length];
          float weight = row[at % row.length];
          row[at % row.length] = weight + 1e-3f;
          double above = loss(network, batch);
          row[at % row.length] = weight - 1e-3f;
          error += Math.abs((above - loss(network, batch)) / 2e-3 - gradient[m][at]);
          total += Math.abs(gradient[m][at]);
          row[at % row.length] = weight;
        }
      }
      assertThat(error).isLessThan(0.02 * total);
    }
  }

  private static double loss(Network network, RaceBatch batch) {
    double sum = 0;
    int count = batch.candidates;
    for (int from = 0; from < batch.races * count; from += count) {
      float[] scores = new float[count];
      new ForwardPass(network, WIDTH)
          .score(
              Arrays.copyOfRange(batch.rows, from * WIDTH, (from + count) * WIDTH),
              Arrays.copyOfRange(batch.actions, from, from + count),
              count,
              scores);
      double error = 1;
      for (int k = 0; k < count; k++) {
        error += 0.5 * batch.sides[from + k] * scores[k];
      }
      sum += error * error / batch.races;
    }
    return sum;
  }

  @Test
  @Tag("slow")
  void anInterruptedRunGivesTheSameWeightsOnAnyThreads(@TempDir Path whole, @TempDir Path cut)
      throws IOException {
    new Pretraining(TINY, 7, whole).run(1, Progress.SILENT);
    Progress stops =
        (what, total) ->
            done -> {
              if (done == 1) {
                throw new CancellationException();
              }
            };
    assertThatThrownBy(() -> new Pretraining(TINY, 7, cut).run(2, stops))
        .isInstanceOf(CancellationException.class);
    assertThatThrownBy(() -> new Pretraining(TINY, 8, cut).run(2, Progress.SILENT))
        .hasMessageContaining("belongs to a run with seed 7");
    new Pretraining(TINY, 7, cut).run(2, Progress.SILENT);
    assertThat(cut.resolve(Pretraining.WEIGHTS))
        .hasSameBinaryContentAs(whole.resolve(Pretraining.WEIGHTS));
    assertThat(cut.resolve(Pretraining.CHECKPOINT)).doesNotExist();
  }

  @Test
  @Tag("slow")
  void givenSystemsChangeTheWeightsAndAreInTheProvenance(@TempDir Path with, @TempDir Path without)
      throws IOException {
    JsonNode made =
        new Pretraining(TINY, List.of(TaskSystems.builtIn("1H2S")), 7, with)
            .run(1, Progress.SILENT);
    assertThat(made.at("/given_systems/0/name").asText()).isEqualTo("1H2S");
    assertThat(made.get("hard_misses").asLong()).isZero();
    assertThat(made.get("weights_crc32c"))
        .isNotEqualTo(
            new Pretraining(TINY, 7, without).run(1, Progress.SILENT).get("weights_crc32c"));
  }

  @Test
  @Tag("slow")
  void resumesACheckpointOfTheFirstFormat(@TempDir Path folder) throws IOException {
    Files.write(folder.resolve(Pretraining.CHECKPOINT), resource("checkpoint-1.bin"));
    long[] first = {-1};
    new Pretraining(TINY, 7, folder)
        .run(1, (what, total) -> done -> first[0] = first[0] < 0 ? done : first[0]);
    assertThat(first[0]).isEqualTo(1);
    assertThat(Pretrained.named(folder.toString()).size()).isEqualTo(94);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void readsWeightsOfEachVersionAndRefusesDamagedOnes(int version, @TempDir Path folder)
      throws IOException {
    byte[] whole = resource("weights-" + version + ".bin");
    Path file = Files.write(folder.resolve(Pretraining.WEIGHTS), whole);
    assertThat(Pretrained.named(folder.toString()).features).isEqualTo(version);
    CheckedFile.ENDS_IN_INT.write(file, Pretrained.named(folder.toString())::write);
    assertThat(file).hasBinaryContent(whole);
    for (int at = 0; at < whole.length; at += 37) {
      byte[] flipped = whole.clone();
      flipped[at] ^= 1;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, at))) {
        Files.write(file, damaged);
        assertThatThrownBy(() -> Pretrained.named(file.toString()))
            .isInstanceOf(InputException.class)
            .hasMessageContainingAll(file.toString(), "damaged");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {Pretrained.STANDARD, Pretrained.SMALL})
  void shippedWeightsAreThoseThatTheirProvenanceDescribes(String name, @TempDir Path folder)
      throws IOException {
    JsonNode made = Json.MAPPER.readTree(resource(name + "/" + Pretraining.PROVENANCE));
    assertThat(made.get("weights_crc32c").asLong())
        .isEqualTo(CheckedFile.APART.write(folder.resolve("copy"), Pretrained.named(name)::write));
    assertThat(made.get("hard_misses").asLong()).isZero();
  }

  @Test
  void trainingSystemsCoverTheGround() {
    List<TaskSystem> systems =
        LongStream.range(0, 400).mapToObj(seed -> TrainingSystems.draw(seed).system()).toList();
    List<Task> tasks = systems.stream().flatMap(system -> system.tasks().stream()).toList();
    assertThat(systems).anyMatch(s -> s.size() == 2).anyMatch(s -> s.size() > 70);
    assertThat(systems).anyMatch(s -> s.structure().switchTime() > 0);
    assertThat(systems.stream().map(s -> new SystemProfile(s).load))
        .anyMatch(load -> load < 0.7)
        .anyMatch(load -> load > 2);
    assertThat(tasks)
        .anyMatch(t -> t.deadline() < 5)
        .anyMatch(t -> t.deadline() > 100_000)
        .anyMatch(t -> t.computation().support().size() == Stages.MOST)
        .anyMatch(t -> !t.preemptive())
        .anyMatch(t -> t.guarantee().present())
        .anyMatch(t -> t.jitter().support().max() > 0);
  }
}
