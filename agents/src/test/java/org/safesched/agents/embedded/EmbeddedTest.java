package org.safesched.agents.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.env.Distribution.fixed;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Runs;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.embedded.internal.EmbeddedAgent;
import org.safesched.agents.embedded.internal.Scorecard;
import org.safesched.agents.exact.Verification;
import org.safesched.env.Distribution;
import org.safesched.env.InputException;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.testing.Checkout;

class EmbeddedTest {
  private static AgentContext context(String file, long steps) {
    return context(TaskSystems.read(Checkout.system(file), warning -> {}), steps);
  }

  private static AgentContext context(TaskSystem system, long steps) {
    return AgentContext.of(system)
        .withThreads(1)
        .withSetting("steps", steps)
        .withSetting("lessons", 3000);
  }

  private static EmbeddedAgent train(AgentContext context) {
    return (EmbeddedAgent) Agents.train("embedded", context);
  }

  private static double exactCost(EmbeddedAgent agent) {
    return Verification.of(AgentContext.of(agent.provenance().system()), agent)
        .meanCost()
        .orElseThrow();
  }

  /** The optima are those of an independent solver. On 1H3S so short a training varies most. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "1H3S.txt, 0.281644, 5",
    "cooperative.yaml, 0.237216, 3",
    "guarantee.yaml, 0.732904, 3",
    "jitter.yaml, 0.218063, 3",
    "mixed.yaml, 0.534635, 3",
    "switching.yaml, 0.127051, 3"
  })
  void racesLeadFromEdfToNearTheOptimumOfEveryKindOfSystem(
      String file, double optimum, int percent) {
    EmbeddedAgent agent = train(context(file, 8_000_000).withSetting("from", "edf"));
    assertThat(exactCost(agent)).isBetween(optimum - 1e-5, (1 + percent / 100.0) * optimum);
    assertThat(agent.provenance().hardMisses()).isZero();
  }

  @Test
  void itLearnsToIdleForADearJobThatIsAboutToArrive() {
    // Started at once, the cheap job blocks the dear one. Started after it, both are in time.
    TaskSystem system =
        TaskSystem.of(
            "wait",
            List.of(
                Task.soft("cheap", fixed(4), 9, fixed(10), 1).withPreemptive(false),
                Task.soft("dear", fixed(2), 2, fixed(10), 5).withFirstArrival(1)));
    EmbeddedAgent agent = train(context(system, 1_000_000).withSetting("from", "edf"));
    assertThat(exactCost(agent)).isZero();
    assertThat(agent.scorecard().difference()).isCloseTo(-0.5, within(0.01));
    assertThat(agent.scorecard().sentence()).contains("100.0% ± 0.0% less than edf.");
  }

  @Test
  void itGainsOnASystemWithInterruptsAndMissesNoHardDeadline() {
    TaskSystem motor = TaskSystems.read(Checkout.root().resolve("examples/device/motor.yaml"));
    EmbeddedAgent agent = train(context(motor, 400_000).withSetting("from", "density"));
    assertThat(agent.scorecard().difference()).isLessThan(-agent.scorecard().ci95());
    assertThat(agent.provenance().hardMisses()).isZero();
  }

  @Test
  void aSeedGivesTheSameTablesOnAnyNumberOfThreads() {
    for (String file : List.of("2+8.txt", "mixed.yaml")) {
      AgentContext context = context(file, 400_000).withSetting("from", "edf");
      EmbeddedAgent alone = train(context);
      assertThat(alone.scorecard().raced()).isTrue();
      assertThat(Runs.weights(train(context.withThreads(3)))).isEqualTo(Runs.weights(alone));
    }
  }

  @Test
  void aSavedAgentIsTakenOnWholeAndKeptUnlessRacesProveAGain(@TempDir Path folder) {
    AgentContext context = context("1H2S.txt", 400_000);
    EmbeddedAgent first = train(context);
    Agents.save(first, folder);
    Runs.Run run = Runs.play(context, first, 20_000);
    assertThat(Runs.play(context, Agents.load(folder), 20_000)).isEqualTo(run);

    // A few updates at the full step size shake good tables, and cannot win the test.
    EmbeddedAgent again = train(context.withSetting("from", folder).withSetting("steps", 50_000));
    assertThat(again.scorecard().raced()).isFalse();
    assertThat(Runs.play(context, again, 20_000)).isEqualTo(run);
    assertThat(again.scorecard().sentence()).endsWith("the same as " + folder + ".");
  }

  @Test
  void imitationAloneComesCloseToATeacherThatDecidesOnEvents() {
    AgentContext context = context("1H3S.txt", 1).withSetting("lessons", 10_000);
    for (String name : List.of("generalist", "dasa")) {
      Agent teacher = Agents.create(name, AgentContext.of(context.system()));
      double theirs = Runs.play(context, teacher, 100_000).meanCost();
      assertThat(Runs.play(context, train(context.withSetting("from", name)), 100_000).meanCost())
          .as(name)
          .isCloseTo(theirs, within(0.03 * theirs));
    }
  }

  @Test
  void itStartsFromAnotherRuleThatBeatsTheFittedOne() {
    // Both jobs fit only by deadline. Density over any fitted power of the time left puts a first.
    TaskSystem system =
        TaskSystem.of(
            "order",
            List.of(
                Task.soft("a", fixed(2), 5, fixed(5), 1000),
                Task.soft("b", fixed(2), 3, fixed(5), 1)));
    EmbeddedAgent agent = train(context(system, 1000));
    assertThat(agent.scorecard().start()).isEqualTo("likely-dasa");
    assertThat(exactCost(agent)).isZero();
  }

  @Test
  void distillingTellsWhatWasLostOrGained(@TempDir Path folder) {
    AgentContext context = context("1H3S.txt", 0);
    Agent optimal = Agents.create("optimal", AgentContext.of(context.system()));
    Agents.save((TrainedAgent) optimal, folder);
    EmbeddedAgent agent = train(context.withSetting("from", folder));
    Scorecard card = agent.scorecard();
    // The optimal agent switches between events, which the tables cannot copy.
    assertThat(card.sentence()).endsWith("more than " + folder + ".");
    assertThat(card.difference()).isCloseTo(exactCost(agent) - 0.281644, within(2 * card.ci95()));
  }

  @Test
  void theTablesFitTheirBudgetOfFlashOrAreRefusedAtOnce() {
    AgentContext context = context("drone-100us.txt", 1000).withSetting("from", "edf");
    long bytes = train(context.withSetting("flash", 8000)).tables().flash();
    assertThat(bytes).isBetween(6000L, 8000L);
    assertThatThrownBy(() -> train(context.withSetting("flash", 1000)))
        .isInstanceOf(InputException.class)
        .hasMessageMatching(".*flash 1000 is too little.*Use \\d+ bytes or more.");
  }

  @Test
  void anUnknownStartIsNamed() {
    assertThatThrownBy(() -> train(context("1H2S.txt", 0).withSetting("from", "densty")))
        .hasMessageContainingAll("from", "densty", "density");
  }

  @Test
  void systemsWithNothingToDecideOrToLoseEndAtOnce() {
    int[] times = new int[3000];
    Arrays.setAll(times, k -> 1 + 30_000 * k);
    double[] chances = new double[times.length];
    Arrays.fill(chances, 1.0 / times.length);
    Distribution fine = Distribution.of(Support.of(times), chances);
    Task hard = Task.hard("hard", fixed(1), 2, fixed(2));
    for (List<Task> tasks :
        List.of(
            List.of(hard),
            List.of(hard, Task.soft("free", fixed(1), 2, fixed(2), 0)),
            List.of(Task.soft("slow", fine, 100_000_000, fixed(100_000_000), 1)))) {
      AgentContext context = context(TaskSystem.of("idle", tasks), 20_000);
      assertThat(train(context).scorecard().cost()).isZero();
    }
  }

  @Test
  void theSampleOfTheFirstFormatPlaysAsItDid() {
    Path sample = Checkout.root().resolve("agents/src/test/resources/embedded-1");
    TrainedAgent agent = Agents.load(sample);
    assertThat(Runs.play(AgentContext.of(agent.provenance().system()), agent, 5000))
        .isEqualTo(new Runs.Run(0.5338, 0, 6951852317037162763L));
  }
}
