package org.safesched.agents.dqn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import ai.djl.nn.norm.Dropout;
import ai.djl.nn.norm.LayerNorm;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Policy;
import org.safesched.agents.Runs;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.exact.Verification;
import org.safesched.agents.internal.DenseLayers;
import org.safesched.agents.internal.GreedyAgent;
import org.safesched.env.InputException;

class OwnNetworkTest {
  private record Own(String name, String description, IntFunction<Block> ofOutputs)
      implements NetworkFactory {
    @Override
    public Block create(int inputs, int outputs) {
      return ofOutputs.apply(outputs);
    }
  }

  private static final NetworkFactory NORMED =
      new Own(
          "normed",
          "One normalised layer, with dropout.",
          outputs ->
              new SequentialBlock()
                  .add(Linear.builder().setUnits(16).build())
                  .add(LayerNorm.builder().build())
                  .add(Activation::relu)
                  .add(Dropout.builder().optRate(0.02f).build())
                  .add(Linear.builder().setUnits(outputs).build()));

  private static AgentContext context(String settings) {
    return DqnTest.small("1H2S", "engine=auto " + settings);
  }

  /** Under this shield the optimum is 0.0706, and random costs 0.461. */
  @Test
  void itLearnsIsVerifiedAndLoadsWhenItIsGivenAgain(@TempDir Path folder) {
    AgentContext context =
        context("steps=60000 environments=128 learning_rate=0.01 target_interval=10")
            .withPlugin(NORMED);
    TrainedAgent agent = (TrainedAgent) Agents.create("dqn", context);
    assertThat(agent.provenance().settings().asMap())
        .containsEntry("network", "normed")
        .containsEntry("engine", "pytorch");
    assertThat(Verification.of(context, (Policy) agent).meanCost().orElseThrow())
        .isBetween(0.0706, 0.12);

    Agents.save(agent, folder);
    assertThatThrownBy(() -> Agents.load(folder))
        .hasMessageContaining("unknown network \"normed\"");
    TrainedAgent loaded = Agents.load(folder, saved -> saved.withPlugin(NORMED));
    assertThat(Runs.play(context, loaded, 500)).isEqualTo(Runs.play(context, agent, 500));
  }

  @Test
  void itResumesToTheSameWeights(@TempDir Path folder) throws Exception {
    DqnTest.resumes(context("steps=3000").withPlugin(NORMED), 20, folder);
  }

  @Test
  void aWrongNumberOfOutputsIsNamed() {
    Own wrong = new Own("wrong", "", outputs -> Linear.builder().setUnits(outputs + 1).build());
    assertThatThrownBy(() -> Agents.create("dqn", context("").withPlugin(wrong)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("Give it 5 outputs");
  }

  @Test
  void widthsShapeTheBuiltInNetwork() {
    var agent =
        (GreedyAgent) Agents.create("dqn", context("steps=100 observation=compact widths=7,3"));
    assertThat(Arrays.stream(((DenseLayers) agent.guide()).arrays()).map(array -> array.length))
        .containsExactly(15 * 7, 7, 7 * 3, 3, 3 * 5, 5);
  }

  @ParameterizedTest
  @CsvSource({
    "widths=8x8, Write it like",
    "widths=5000, Write it like",
    "network=mpl, Did you mean",
    "engine=java optimiser=sgd, trains only",
    "portable=true observation=compact, needs the observation jobs"
  })
  void settingsThatCannotWorkAreRefused(String settings, String message) {
    assertThatThrownBy(() -> Agents.create("dqn", context(settings)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
