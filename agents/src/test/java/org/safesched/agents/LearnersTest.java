package org.safesched.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.agents.exact.Verification;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.Runner;
import org.safesched.env.Distribution;
import org.safesched.env.Simulator;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.internal.DemandRule;
import org.safesched.testing.Checkout;
import org.safesched.testing.MixedSystems;

/** What {@code dqn}, {@code tables}, {@code mcts} and {@code search} have in common. */
public class LearnersTest {
  /** Returns an overloaded system on a long time scale, with each of its times multiplied. */
  public static TaskSystem overloaded(int scale) {
    return TaskSystem.of(
        "overloaded",
        List.of(
            Task.hard(
                "h", times(10 * scale, 20 * scale), 60 * scale, Distribution.fixed(70 * scale)),
            Task.soft(
                "a",
                times(40 * scale, 70 * scale),
                190 * scale,
                Distribution.fixed(200 * scale),
                12),
            Task.soft(
                "b", times(20 * scale, 40 * scale), 45 * scale, Distribution.fixed(110 * scale), 4),
            Task.soft(
                "c",
                times(30 * scale, 60 * scale),
                90 * scale,
                Distribution.fixed(130 * scale),
                3)));
  }

  private static Distribution times(int usual, int longest) {
    return Distribution.of(Map.of(usual, 0.7, longest, 0.3));
  }

  private static AgentContext brief(String agent, TaskSystem system) {
    AgentContext context = AgentContext.of(system).withThreads(1);
    long steps = Pace.ticksFor(system, 2_000);
    return switch (agent) {
      case "mcts" -> context.withSetting("nodes", 8).withSetting("simulations", 1);
      case "search" ->
          context
              .withSetting("nodes", 100)
              .withSetting("steps", steps)
              .withSetting("guide", "generalist");
      case "dqn" ->
          context.withSettings(
              Settings.of(
                  Map.of(
                      "steps",
                      steps,
                      "width",
                      8,
                      "batch",
                      16,
                      "environments",
                      16,
                      "replay",
                      500,
                      "engine",
                      "java")));
      default -> context.withSetting("steps", steps).withSetting("arity", 2);
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"tables", "dqn", "mcts", "search"})
  void everyMixOfFeaturesIsLearntSafelyAndSaved(String name, @TempDir Path folder) {
    for (int scale : new int[] {1, 40}) {
      var systems =
          LongStream.range(0, 1000)
              .mapToObj(seed -> MixedSystems.random(seed, 1, 3, 16, scale))
              .filter(system -> DemandRule.of(system.structure()).admits())
              .limit(5)
              .toList();
      assertThat(systems).hasSize(5);
      for (TaskSystem system : systems) {
        AgentContext context = brief(name, system);
        Agent agent = Agents.create(name, context);
        Runs.Run run = Runs.play(context, agent, 200 * scale);
        assertThat(run.hardMisses()).isZero();
        if (agent instanceof TrainedAgent trained) {
          assertThat(trained.provenance().hardMisses()).isZero();
          Agents.save(trained, folder);
          agent = Agents.load(folder, system);
        }
        assertThat(Runs.play(context, agent, 200 * scale)).isEqualTo(run);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tables", "dqn", "mcts", "search"})
  void aFinerTickAddsNoDecisionsAndTheBudgetCoversTheSameJobs(String name) {
    long[] decisions = new long[2];
    double[] budgets = new double[2];
    for (int k = 0; k < 2; k++) {
      int scale = k == 0 ? 10 : 1_000;
      TaskSystem system = overloaded(scale);
      AgentContext context = brief(name, system);
      Runner runner = new Runner(new Simulator(system, 1), context.newShield());
      runner.play(Agents.create(name, context), 5_000L * scale);
      decisions[k] = runner.decisions();
      AgentFactory factory = Agents.factory(name);
      var defaults = Settings.of(factory.settings(AgentContext.of(system))).asMap();
      double training = ((Number) defaults.getOrDefault("steps", 0)).doubleValue();
      budgets[k] = (training + (double) factory.suggestedTicks(AgentContext.of(system))) / scale;
    }
    assertThat(decisions[1]).isCloseTo(decisions[0], withinPercentage(15));
    assertThat(budgets[1]).isCloseTo(budgets[0], withinPercentage(1));
  }

  /** The samples decide on events, on a system with a switch time, jitter and a guarantee. */
  @ParameterizedTest
  @CsvSource({"tables, -5003785621183683440", "dqn, 2769624860389570595"})
  void agentsSavedOnEventsStillPlayTheSame(String name, long trace) {
    TrainedAgent agent =
        Agents.load(Checkout.root().resolve("agents/src/test/resources/saved-v2/" + name));
    AgentContext context = AgentContext.of(agent.provenance().system());
    assertThat(Runs.play(context, agent, 20_000).trace()).isEqualTo(trace);
  }

  /** The optima are those of an independent explicit game. The costs are exact too. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "cooperative, 0.237216",
    "guarantee, 0.732904",
    "jitter, 0.218063",
    "mixed, 0.534635",
    "switching, 0.127051"
  })
  void learnersComeCloseToTheOptimaWithEachFeature(String name, double optimum) {
    TaskSystem system = TaskSystems.read(Checkout.system(name + ".yaml"), warning -> {});
    AgentContext context = AgentContext.of(system).withThreads(1);
    Map<String, Settings> learners =
        Map.of(
            "tables", Settings.of(Map.of("steps", 8_000_000)),
            "dqn", Settings.of(Map.of("steps", 1_000_000, "width", 64)));
    learners.forEach(
        (agent, settings) -> {
          Policy policy = (Policy) Agents.create(agent, context.withSettings(settings));
          double cost = Verification.of(context, policy).meanCost().orElseThrow();
          System.out.printf("%s on %s: %.6f%n", agent, name, cost);
          assertThat(cost)
              .as(agent)
              .isBetween(optimum - 1e-6, optimum * (agent.equals("dqn") ? 1.05 : 1.01));
        });
  }
}
