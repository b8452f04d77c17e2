package org.safesched.agents.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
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
import org.safesched.agents.Runs;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.internal.Student;
import org.safesched.env.ActionFilter;
import org.safesched.env.Dynamics;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;

class SearchTest {
  @ParameterizedTest
  @CsvSource({"2H5S, MGS", "3H6S, EDF", "1H3S, NONE", "4S, MGS", "4H12S, MGS"})
  void tabulatedRolloutsCostWhatSimulatedOnesDo(String name, ShieldKind kind) {
    TaskSystem system = TaskSystems.builtIn(name);
    var start = new Dynamics(system.structure()).state();
    AgentContext context = AgentContext.of(system).withShield(kind);
    for (int ticks : new int[] {4, 30}) {
      Rollouts plain = Rollouts.simulated(context, 20);
      Rollouts fast = Rollouts.of(context, 20);
      double[] gaps = new double[32];
      Arrays.setAll(
          gaps,
          k -> plain.totalCost(start, ticks, 500, k) - fast.totalCost(start, ticks, 500, 100 + k));
      // About 3.5 standard errors.
      assertThat(Arrays.stream(gaps).average().orElseThrow())
          .isCloseTo(0, within(1.7 * Student.ci95(gaps)));
    }
  }

  private static AgentContext smallSearch(String system, ShieldKind shield) {
    return Runs.context(system, Map.of("nodes", 100, "simulations", 25, "horizon", 15))
        .withShield(shield);
  }

  /** Returns what an agent at its defaults costs on the jobs of a run. */
  private static double costOf(String agent, AgentContext context, int ticks) {
    AgentContext plain = context.withSettings(Settings.NONE);
    return Runs.play(plain, Agents.create(agent, plain), ticks).meanCost();
  }

  /** Of 2H1S's shields only MGS lets the soft job through every time, as in the paper. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"2H1S, MGS", "2H1S, EDF", "simple, MGS"})
  void mctsComesCloseToTheOptimumUnderEachAdvice(String system, ShieldKind shield) {
    AgentContext context = smallSearch(system, shield);
    Runs.Run run = Runs.play(context, Agents.create("mcts", context), 800);
    assertThat(run.meanCost()).isCloseTo(costOf("optimal", context, 800), within(0.02));
    assertThat(run.hardMisses()).isZero();
  }

  /** In the long run density is 0.2 above the optimum here. */
  @Tag("slow")
  @Test
  void mctsClosesHalfOfDensitysGapOnThePapersSystem() {
    AgentContext context = smallSearch("2H5S", ShieldKind.MGS);
    assertThat(Runs.play(context, Agents.create("mcts", context), 800).meanCost())
        .isLessThan(costOf("density", context, 800) - 0.1);
  }

  /**
   * Uniform simulations miss hard deadlines at random. At the paper's penalty that noise drowns the
   * soft costs, so the search can find the optimum of 0 only at a penalty of their size.
   */
  @Tag("slow")
  @Test
  void withoutAShieldMctsKeepsHardDeadlinesAndNeedsAModestPenaltyToDoMore() {
    AgentContext context = smallSearch("simple", ShieldKind.NONE);
    assertThat(Runs.play(context, Agents.create("mcts", context), 800).hardMisses()).isZero();
    AgentContext modest = context.withSetting("hard_penalty", 12);
    Runs.Run run = Runs.play(modest, Agents.create("mcts", modest), 800);
    assertThat(run.meanCost()).isLessThan(0.05);
    assertThat(run.hardMisses()).isZero();
  }

  @Test
  void mctsPlaysTheSameOnAnyNumberOfThreads() {
    AgentContext context = Runs.context("2H5S", Map.of("nodes", 10));
    Runs.Run alone = Runs.play(context, Agents.create("mcts", context.withThreads(1)), 100);
    assertThat(Runs.play(context, Agents.create("mcts", context.withThreads(3)), 100))
        .isEqualTo(alone);
  }

  @Test
  void aFailureInASimulationComesThroughAndHangsNothing() {
    Thread caller = Thread.currentThread();
    ShieldFactory faulty =
        new ShieldFactory() {
          @Override
          public String name() {
            return "faulty";
          }

          @Override
          public ActionFilter create(Structure structure) {
            if (!Thread.currentThread().equals(caller)) {
              throw new IllegalStateException("on a worker");
            }
            return ActionFilter.NONE;
          }
        };
    AgentContext context = Runs.context("4S", Map.of()).withShield(faulty).withThreads(2);
    assertThatThrownBy(() -> Runs.play(context, Agents.create("mcts", context), 1000))
        .hasMessage("on a worker");
  }

  @Test
  void onEventsMctsBeatsTheRuleThatItSimulates() {
    AgentContext context = AgentContext.of(LearnersTest.overloaded(100));
    double density = Runs.play(context, Agents.create("density", context), 3_000_000).meanCost();
    Agent mcts = Agents.create("mcts", context.withSetting("nodes", 40));
    assertThat(Runs.play(context, mcts, 3_000_000).meanCost()).isLessThan(0.9 * density);
  }

  @Test
  void onEventsSearchImprovesOnAPoorGuide(@TempDir Path folder) {
    AgentContext context = AgentContext.of(LearnersTest.overloaded(100));
    Agent guide =
        Agents.create(
            "tables", context.withSetting("steps", 100_000).withSetting("advised", false));
    Agents.save((TrainedAgent) guide, folder);
    Agent search =
        Agents.create("search", context.withSetting("guide", folder).withSetting("nodes", 500));
    assertThat(Runs.play(context, search, 2_000_000).meanCost())
        .isLessThan(0.8 * Runs.play(context, guide, 2_000_000).meanCost());
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"tables", "dqn"})
  void searchImprovesOnAPoorGuideAndRepeatsItself(String kind, @TempDir Path folder) {
    AgentContext context = Runs.context("2H5S", Map.of("steps", 10_000));
    Agent guide = Agents.create(kind, context);
    Agents.save((TrainedAgent) guide, folder);
    Agent search =
        Agents.create(
            "search", Runs.context("2H5S", Map.of("guide", folder, "nodes", 600, "margin", 12)));
    Runs.Run searched = Runs.play(context, search, 4000);
    assertThat(searched.meanCost()).isLessThan(Runs.play(context, guide, 4000).meanCost() - 0.05);
    assertThat(searched.hardMisses()).isZero();
    assertThat(Runs.play(context, search, 4000)).isEqualTo(searched);
  }

  @Tag("slow")
  @Test
  void searchTrainsItsOwnGuideAndTakesABudgetInTime() {
    AgentContext context = Runs.context("1H2S", Map.of("steps", 100_000, "milliseconds", 0.05));
    assertThat(Runs.play(context, Agents.create("search", context), 20_000).meanCost())
        .isLessThan(1.05 * costOf("optimal", context, 20_000));
  }
}
