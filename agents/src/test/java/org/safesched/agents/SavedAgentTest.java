package org.safesched.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.agents.exact.Verification;
import org.safesched.env.InputException;
import org.safesched.testing.Checkout;

class SavedAgentTest {
  private static final Path SAMPLES = Checkout.root().resolve("agents/src/test/resources/saved-v1");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"dqn", "tables"})
  void aLoadedAgentPlaysAsItDidAndKnowsHowItWasMade(String name) {
    AgentContext context = Runs.context("2H5S", Map.of("steps", 5000)).withSeed(9);
    TrainedAgent agent = (TrainedAgent) Agents.create(name, context);
    Agents.save(agent, folder);
    TrainedAgent loaded = Agents.load(folder);
    assertThat(Runs.play(context, loaded, 3000)).isEqualTo(Runs.play(context, agent, 3000));
    assertThat(loaded.provenance().system()).isEqualTo(context.system());
    assertThat(loaded.provenance().settings()).isEqualTo(agent.provenance().settings());
    assertThat(loaded.provenance().seed()).isEqualTo(9);
  }

  @ParameterizedTest
  @CsvSource({"dqn, 0.0885117", "tables, 0.0715596"})
  void agentsOfFormatVersion1StillPlayTheSame(String name, double cost) {
    TrainedAgent agent = Agents.load(SAMPLES.resolve(name));
    Verification verified =
        Verification.of(AgentContext.of(agent.provenance().system()), (Policy) agent);
    assertThat(verified.meanCost().orElseThrow()).isCloseTo(cost, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"saved-v1", "saved-v2"})
  void aCheckpointOfEachFormatVersionStillResumes(String samples) throws Exception {
    Path sample = SAMPLES.resolveSibling(samples).resolve("checkpoint.bin");
    Path file = Files.copy(sample, folder.resolve("checkpoint.bin"));
    Provenance made = Agents.load(SAMPLES.resolve("dqn")).provenance();
    int[] reports = {0};
    AgentContext context =
        AgentContext.of(made.system())
            .withSettings(made.settings())
            .withCheckpoint(file)
            .withListener((steps, metrics, current) -> reports[0]++);
    assertThat(((TrainedAgent) Agents.create("dqn", context)).provenance().steps())
        .isGreaterThanOrEqualTo(20_000);
    assertThat(reports[0]).isBetween(1, 39);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"version\" : 1,|\"version\" : 2,|Upgrade safesched",
        "\"format\"|format\"|not JSON",
        "\"shield\"|\"x\"|lacks \"shield\"",
        "\"agent\" : \"dqn\"|\"agent\" : \"Runtime\"|unknown agent",
        "\"one-hot\"|\"nn\"|call for",
        "\"one-hot\"|\"mine\"|unknown observation \"mine\""
      })
  void aChangedManifestGetsAClearError(String from, String to, String message) throws Exception {
    Files.copy(SAMPLES.resolve("dqn/weights.bin"), folder.resolve("weights.bin"));
    Files.writeString(
        folder.resolve("agent.json"),
        Files.readString(SAMPLES.resolve("dqn/agent.json")).replace(from, to));
    assertThatThrownBy(() -> Agents.load(folder))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message)
        .hasMessageContaining(folder.toString());
  }

  @Test
  void damagedOrMissingWeightsGetAClearError() throws Exception {
    Files.copy(SAMPLES.resolve("dqn/agent.json"), folder.resolve("agent.json"));
    assertThatThrownBy(() -> Agents.load(folder)).hasMessageContaining("no such file");
    byte[] weights = Files.readAllBytes(SAMPLES.resolve("dqn/weights.bin"));
    Files.write(folder.resolve("weights.bin"), Arrays.copyOf(weights, 100));
    assertThatThrownBy(() -> Agents.load(folder)).hasMessageContaining("damaged");
    weights[200] ^= 1;
    Files.write(folder.resolve("weights.bin"), weights);
    assertThatThrownBy(() -> Agents.load(folder)).hasMessageContaining("damaged");
  }
}
