package org.safesched.agents.dqn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Policy;
import org.safesched.agents.Runs;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.exact.Verification;
import org.safesched.env.RefusedException;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;

/** Learning from more than one run: other systems, saved weights, and other agents' play. */
class TransferTest {
  private static final List<TaskSystem> SYSTEMS =
      List.of(TaskSystems.builtIn("1H2S"), TaskSystems.builtIn("3H6S"), TaskSystems.builtIn("4S"));

  @TempDir Path folder;

  private static AgentContext several(String settings) {
    return DqnTest.small("1H2S", "width=8 " + settings).withTrainingSystems(SYSTEMS);
  }

  @Test
  void oneNetworkPlaysAnUnseenSystemOfMoreTasksAndIsSavedForIt() {
    TrainedAgent trained = (TrainedAgent) Agents.create("dqn", several("steps=30000"));
    assertThat(trained.provenance().hardMisses()).isZero();
    Agents.save(trained, folder);
    AgentContext unseen = AgentContext.of(SystemGenerator.of(3, 9).generate(1));
    TrainedAgent loaded = Agents.load(folder, unseen.system());
    Runs.Run run = Runs.play(unseen, loaded, 5000);
    assertThat(run.hardMisses()).isZero();
    assertThat(run.meanCost())
        .isLessThan(0.7 * Runs.play(unseen, Agents.create("random", unseen), 5000).meanCost());

    Agents.save(loaded, folder);
    assertThat(Agents.load(folder).provenance().context().trainingSystems()).isEqualTo(SYSTEMS);
    assertThat(Runs.play(unseen, Agents.load(folder), 5000)).isEqualTo(run);
  }

  @Test
  void aTrainingOnSeveralSystemsResumesToTheSameWeights() throws Exception {
    DqnTest.resumes(several("steps=4000"), 15, folder);
  }

  @Test
  void anotherLearnerRefusesSeveralSystems() {
    assertThatThrownBy(
            () ->
                Agents.create(
                    "tables", AgentContext.of(SYSTEMS.get(0)).withTrainingSystems(SYSTEMS)))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("one system at a time");
  }

  @Test
  void savedWeightsAreTakenWhereTheyFitAndOtherwiseImitated() {
    Agent first = Agents.create("dqn", DqnTest.small("1H2S", "steps=2000"));
    Agents.save((TrainedAgent) first, folder);
    AgentContext frozen =
        DqnTest.small("1H2S", "steps=500 learning_rate=0").withSeed(2).withSetting("from", folder);
    assertThat(Runs.weights(Agents.create("dqn", frozen))).isEqualTo(Runs.weights(first));
    assertThat(Runs.weights(Agents.create("dqn", frozen.withSetting("activation", "elu"))))
        .isNotEqualTo(Runs.weights(first));
  }

  /** Without a reward there is nothing else to learn from. Density costs 0.098, and edf 0.082. */
  @Test
  void aNetworkLearnsToPlayAsItsTeacherDoes() {
    for (String teacher : List.of("density", "edf")) {
      AgentContext context = DqnTest.small("1H2S", "steps=20000 reward_scale=1e-9 from=" + teacher);
      AgentContext plain = AgentContext.of(context.system());
      assertThat(cost(plain, Agents.create("dqn", context)))
          .isCloseTo(cost(plain, Agents.create(teacher, plain)), within(0.006));
    }
  }

  @Test
  void eachRowOfTheLogCoversTheLatestStretch() {
    List<Map<String, Double>> rows = new ArrayList<>();
    Agents.create(
        "dqn",
        DqnTest.small(
                "1H2S",
                "prune=false exploration=0 exploration_fraction=0.8 target_interval=10 steps=20000")
            .withListener((steps, metrics, current) -> rows.add(metrics)));
    // Over the whole training the mean would be about half of the cost of random play, 0.461.
    assertThat(
            rows.subList(34, 40).stream()
                .mapToDouble(row -> row.get("rollout/mean_cost"))
                .average()
                .orElseThrow())
        .isLessThan(0.15);
    Map<String, Double> last = rows.get(39);
    assertThat(last.get("train/gradient_norm")).isPositive();
    assertThat(last.get("train/q_value")).isFinite();
    // The loss is half the mean squared error, which is at least the square of the mean error.
    assertThat(last.get("train/td_error"))
        .isPositive()
        .isLessThan(Math.sqrt(2 * last.get("train/loss")));
  }

  private static double cost(AgentContext context, Agent agent) {
    return Verification.of(context, (Policy) agent).meanCost().orElseThrow();
  }
}
