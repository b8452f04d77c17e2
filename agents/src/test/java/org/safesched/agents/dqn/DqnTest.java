package org.safesched.agents.dqn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.LearnersTest;
import org.safesched.agents.Policy;
import org.safesched.agents.Runs;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.exact.Verification;
import org.safesched.agents.internal.Torch;
import org.safesched.env.Guarantee;
import org.safesched.env.InputException;
import org.safesched.env.Observation;
import org.safesched.env.Placement;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;

class DqnTest {
  /** Plain Java is the quicker engine at this size. */
  static AgentContext small(String system, String more) {
    AgentContext context =
        Runs.context(
            system,
            Map.of(
                "steps",
                30_000,
                "width",
                32,
                "environments",
                32,
                "batch",
                64,
                "replay",
                4000,
                "engine",
                "java"));
    for (String setting : more.split(" ", -1)) {
      context =
          setting.isEmpty()
              ? context
              : context.withSetting(setting.split("=", -1)[0], setting.split("=", -1)[1]);
    }
    return context;
  }

  /**
   * Under this shield the optimum is 0.0706, density costs 0.098 and random 0.461. The jobs
   * observation does not show the whole state, and is allowed more.
   */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "observation=jobs",
        "double_q=true return_steps=2",
        "dueling=false",
        "discount=1 centring=td",
        "reward=deadline shaping=1",
        "exploration=0 temperature=0.05",
        "episode=50"
      })
  void eachKindOfTargetLearnsANearOptimalPolicy(String settings) {
    AgentContext context =
        small(
            "1H2S",
            "engine=pytorch steps=400000 environments=128 batch=128 replay=50000 target_interval=10 "
                + settings);
    // One training lands anywhere from 1% to 12% above the optimum, so three are averaged.
    double mean = 0;
    for (int seed = 1; seed <= 3; seed++) {
      Policy policy = (Policy) Agents.create("dqn", context.withSeed(seed));
      mean += Verification.of(context, policy).meanCost().orElseThrow() / 3;
    }
    assertThat(mean).isBetween(0.0706, (settings.contains("jobs") ? 1.1 : 1.075) * 0.070637);
  }

  @Test
  void aShortTrainingComesWithinATenthOfTheOptimum() {
    AgentContext context = small("1H2S", "steps=100000 target_interval=10");
    Policy policy = (Policy) Agents.create("dqn", context);
    assertThat(Verification.of(context, policy).meanCost().orElseThrow())
        .isBetween(0.0706, 1.1 * 0.070637);
  }

  @ParameterizedTest
  @CsvSource({
    "mask, MASK, false",
    "replace-idle, REPLACE_IDLE, false",
    "replace-random, REPLACE_RANDOM, false",
    "none, REPLACE_RANDOM, true"
  })
  void onlyTrainingWithoutAShieldMissesAndDeploymentNeverDoes(
      String training, Placement deployed, boolean misses) {
    double[] interventions = {0};
    AgentContext context =
        small("2H5S", "steps=5000 training_shield=" + training)
            .withListener(
                (steps, metrics, current) ->
                    interventions[0] += metrics.get("rollout/interventions"));
    TrainedAgent agent = (TrainedAgent) Agents.create("dqn", context);
    assertThat(agent.provenance().hardMisses() > 0).isEqualTo(misses);
    assertThat(interventions[0] > 0).isEqualTo(training.startsWith("replace"));
    assertThat(agent.placement()).isEqualTo(deployed);
    assertThat(Runs.play(context, agent, 5000).hardMisses()).isZero();
  }

  @Test
  void aSeedGivesTheSameWeightsEvenBesideAnotherTraining() {
    AgentContext context = small("2H5S", "steps=3000 engine=pytorch");
    byte[] alone = Runs.weights(Agents.create("dqn", context));
    var other = CompletableFuture.supplyAsync(() -> Agents.create("dqn", context.withSeed(2)));
    assertThat(Runs.weights(Agents.create("dqn", context.withThreads(1)))).isEqualTo(alone);
    assertThat(Runs.weights(other.join())).isNotEqualTo(alone);
  }

  /** The network and the batch are large enough for a round to be shared. */
  @ParameterizedTest
  @ValueSource(strings = {"", "double_q=true return_steps=3 temperature=0.1 centring=td"})
  void twoThreadsGiveTheWeightsOfOne(String settings) {
    AgentContext context =
        small(
            "2H5S", "engine=pytorch steps=6000 width=128 batch=256 target_interval=5 " + settings);
    assertThat(Runs.weights(Agents.create("dqn", context.withThreads(2))))
        .isEqualTo(Runs.weights(Agents.create("dqn", context.withThreads(1))));
  }

  @Tag("slow")
  @Test
  void aHighTemperaturePlaysAtRandom() {
    assertThat(costOfTraining("exploration=0 temperature=1000"))
        .isCloseTo(costOfTraining("exploration=1"), within(0.03))
        .isGreaterThan(2 * costOfTraining("exploration=0"));
  }

  private static double costOfTraining(String settings) {
    double[] cost = {0};
    Agents.create(
        "dqn",
        small("1H2S", "prune=false target_interval=10 " + settings)
            .withListener(
                (steps, metrics, current) -> cost[0] += metrics.get("rollout/mean_cost") / 40));
    return cost[0];
  }

  @ParameterizedTest
  @CsvSource({
    "2, ''",
    "17, reward=arrival episode=50 return_steps=3",
    "39, training_shield=replace-random centring=td",
    "9, preset=paper steps=1500 learning_starts=100",
    "12, engine=pytorch optimiser=sgd activation=tanh",
    "12, engine=pytorch from=edf optimiser=adamw"
  })
  void anInterruptedTrainingResumesToTheSameWeights(
      int stopAt, String settings, @TempDir Path folder) throws Exception {
    resumes(small("2H5S", "steps=4000 " + settings), stopAt, folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"compact", "jobs"})
  void soDoesOneOnEventsWithEveryFeature(String observation, @TempDir Path folder)
      throws Exception {
    TaskSystem basic = LearnersTest.overloaded(10);
    Task guaranteed = basic.task(3).withGuarantee(new Guarantee(1, 4));
    TaskSystem system =
        basic.withTasks(List.of(basic.task(1), basic.task(2), guaranteed)).withSwitchTime(3);
    resumes(
        small("2H5S", "steps=600000 width=8 observation=" + observation).withSystem(system),
        20,
        folder);
  }

  /** Release 0.1 held choices by default where we now decide on events. */
  @Test
  void aCheckpointKeepsTheHoldThatWasOnceTheDefault(@TempDir Path folder) {
    AgentContext context =
        small("2H5S", "steps=5000")
            .withSystem(LearnersTest.overloaded(1))
            .withCheckpoint(folder.resolve("checkpoint.bin"));
    Agent held = Agents.create("dqn", context.withSetting("hold", 130 / 32));
    assertThat(Runs.weights(Agents.create("dqn", context))).isEqualTo(Runs.weights(held));
    assertThatThrownBy(() -> Agents.create("dqn", context.withSetting("hold", 0)))
        .hasMessageContaining("this checkpoint is of a training with");
  }

  static void resumes(AgentContext context, int stopAt, Path folder) throws Exception {
    Path file = folder.resolve("checkpoint.bin");
    int[] reports = {0};
    AgentContext stopped =
        context
            .withCheckpoint(file)
            .withListener(
                (steps, metrics, current) -> {
                  if (++reports[0] == stopAt) {
                    throw new CancellationException();
                  }
                });
    assertThatThrownBy(() -> Agents.create("dqn", stopped))
        .isInstanceOf(CancellationException.class);
    Agent resumed = Agents.create("dqn", stopped);
    assertThat(reports[0] - stopAt).as("reports after resuming").isLessThan(40);
    assertThat(Runs.weights(resumed)).isEqualTo(Runs.weights(Agents.create("dqn", context)));

    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, bytes);
    assertThatThrownBy(() -> Agents.create("dqn", stopped))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("damaged");
  }

  @Test
  void thePaperPresetHasThePapersSettingsAndCanBeOverridden() {
    AgentContext context = Runs.context("2H5S", Map.of("preset", "paper", "batch", 7));
    assertThat(Settings.of(DqnSettings.of(context)).asMap())
        .containsAllEntriesOf(
            Map.of(
                "steps",
                10_000L,
                "width",
                64,
                "layers",
                2,
                "replay",
                2000,
                "discount",
                1.0,
                "learning_rate",
                1e-3,
                "exploration",
                0.02,
                "batch",
                7,
                "hard_penalty",
                12_000.0));
  }

  @Test
  void everySettingHasADefault() {
    AgentContext context = Runs.context("2H5S", Map.of());
    assertThat(DqnDefaults.tuned(context.system()).asMap().keySet())
        .isEqualTo(Settings.of(DqnSettings.of(context)).asMap().keySet());
  }

  @Test
  void theLongPresetTrainsFourTimesAsLong() {
    assertThat(DqnSettings.of(Runs.context("2H5S", Map.of("preset", "long"))).steps())
        .isEqualTo(4 * DqnSettings.of(Runs.context("2H5S", Map.of())).steps());
  }

  @Test
  void theLibraryTakesDjlOffTheNetworkItself() {
    // Nothing loads DJL between these lines, so the defaults are never in force.
    System.clearProperty("ai.djl.offline");
    System.clearProperty("OPT_OUT_TRACKING");
    try {
      Torch.configure();
      assertThat(Boolean.getBoolean("ai.djl.offline") && Boolean.getBoolean("OPT_OUT_TRACKING"))
          .isTrue();
    } finally {
      System.setProperty("ai.djl.offline", "true");
      System.setProperty("OPT_OUT_TRACKING", "true");
    }
  }

  @Test
  void aTargetBootstrapsThroughATruncationFromTheBestAllowedAction() {
    for (boolean bootstrap : new boolean[] {true, false}) {
      AgentContext context =
          Runs.context(
              "example1",
              Map.of(
                  "environments",
                  1,
                  "batch",
                  1,
                  "episode",
                  1,
                  "prune",
                  false,
                  "dueling",
                  false,
                  "discount",
                  0.5,
                  "bootstrap",
                  bootstrap,
                  "reward",
                  "deadline"));
      DqnSettings settings = DqnSettings.of(context);
      Replay replay = new Replay(List.of(context.system()), settings, 4);
      // After one idle tick, only the hard job (action 0) is allowed.
      new Actors(context, settings).play(0, 2, replay);
      Targets targets = new Targets(settings, replay);
      Inputs layout = Inputs.of(List.of(context.system()), Observation.named("one-hot"), settings);
      targets.sumRewards(0, 0, 0.25);
      float[] values = {4, 9, 9};
      targets.bootstrap(layout, values, values);
      Regression asked = new Regression(1, 1, 10);
      targets.ask(layout, new float[3], asked);
      assertThat(asked.places).containsExactly(2);
      assertThat(asked.targets[0]).isCloseTo(bootstrap ? 1.75f : -0.25f, within(1e-6f));
    }
  }
}
