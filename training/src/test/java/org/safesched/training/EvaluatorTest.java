package org.safesched.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.Environment;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldKind;
import org.safesched.testing.Checkout;
import org.safesched.training.internal.ShortRuns;

class EvaluatorTest {
  private static final TaskSystem PAPER = TaskSystems.builtIn("2H5S");

  private static Agent agent(String name, TaskSystem system) {
    return Agents.create(name, AgentContext.of(system));
  }

  /** The expected values come from an independent implementation, good to 0.004. */
  @ParameterizedTest
  @CsvSource({
    "example1, 3.3333, 2.668, 2.000",
    "example2, 0.3333, 0.250, 0.167",
    "simple, 3.3333, 1.779, 0",
    "1H2S, 0.909, 0.461, 0.098",
    "1H3S, 4.131, 2.351, 0.650",
    "2H1S, 1.094, 1.040, 0",
    "4S, 4.011, 2.479, 0.818",
    "5S, 6.361, 1.524, 0.046",
    "2H5S, 4.194, 3.609, 2.103",
    "3H6S, 4.934, 4.318, 3.031",
    "10S, 4.019, 0.768, 0.023",
    "2H10S, 3.726, 1.136, 0.189",
    "4H12S, 4.054, 2.673, 1.458"
  })
  void simpleSchedulersMatchTheReference(
      String system, double idle, double random, double density) {
    matches(system, ShieldKind.MGS, "idle", idle);
    matches(system, ShieldKind.MGS, "random", random);
    matches(system, ShieldKind.MGS, "density", density);
  }

  @ParameterizedTest
  @CsvSource({
    "2H5S, EDF, random, 3.611",
    "3H6S, EDF, random, 4.315",
    "2H5S, EDF, density, 2.124",
    "3H6S, EDF, density, 3.034",
    "2H5S, MGS, edf, 3.534",
    "3H6S, MGS, edf, 4.375"
  })
  void matches(String name, ShieldKind shield, String agent, double expected) {
    TaskSystem system = TaskSystems.builtIn(name);
    Evaluation result =
        Evaluator.of(system).withShield(shield).withTicks(500_000).evaluate(agent(agent, system));
    assertThat(result.meanCost())
        .as(agent)
        .isCloseTo(expected, within(0.003 + 1.5 * result.ci95()));
    assertThat(result.ci95()).isLessThan(0.015);
    assertThat(result.hardMisses() + result.interventions()).isZero();
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "2H5S, density, 2.1033, 5000",
    "1H3S, random, 2.351, 2000",
    "example1, density, 2, 20000"
  })
  void intervalsCoverTheTrueMeanAbout95TimesIn100(
      String name, String agentName, double truth, long ticks) {
    TaskSystem system = TaskSystems.builtIn(name);
    Agent agent = agent(agentName, system);
    Evaluator evaluator = Evaluator.of(system).withTicks(ticks);
    long covered =
        LongStream.range(0, 600)
            .mapToObj(seed -> evaluator.withSeed(seed).evaluate(agent))
            .filter(result -> Math.abs(result.meanCost() - truth) <= result.ci95())
            .count();
    assertThat(covered / 600.0).isBetween(0.925, 0.975);
  }

  @Test
  void aShortRunIsAPrefixAndPairsExactlyWithALongOne() {
    Evaluator evaluator = Evaluator.of(PAPER);
    CostSeries brief = evaluator.withTicks(3001).evaluate(agent("random", PAPER)).costs();
    CostSeries full = evaluator.withTicks(100_000).evaluate(agent("random", PAPER)).costs();
    assertThat(brief.minus(full)).isEqualTo(new Estimate(0, 0));
    assertThat(
            brief
                .minus(
                    evaluator.withSeed(2).withTicks(3001).evaluate(agent("random", PAPER)).costs())
                .ci95())
        .isPositive();
  }

  @Test
  void everyAgentAndTheEnvironmentMeetTheSameArrivals() {
    Environment environment = Environment.builder(PAPER).build();
    environment.reset(5);
    List<Integer> expected = new ArrayList<>();
    for (int t = 0; t < 500; t++) {
      environment.step(0);
      expected.add(environment.state().age(3));
    }
    for (String name : List.of("random", "density")) {
      List<Integer> ages = new ArrayList<>();
      Evaluator.of(PAPER)
          .withSeed(5)
          .withWarmUp(0)
          .withTicks(500)
          .withListener((chosen, tick, next) -> ages.add(next.age(3)))
          .evaluate(agent(name, PAPER));
      assertThat(ages).isEqualTo(expected);
    }
  }

  @Test
  void anAgentCannotWidenItsMask() {
    Agent cheat =
        (state, allowed) -> {
          allowed.setToAvailable(state);
          return allowed.idle();
        };
    Evaluator evaluator = Evaluator.of(PAPER).withTicks(5000);
    assertThat(evaluator.evaluate(cheat).hardMisses()).isZero();
    assertThat(evaluator.evaluate(cheat).interventions()).isPositive();
    assertThat(evaluator.withShield(ShieldKind.NONE).evaluate(cheat).hardMisses())
        .isGreaterThan(1000);
  }

  @Test
  void missesPerTaskAddUpToTheCost() {
    Evaluation result = Evaluator.of(PAPER).withTicks(10_000).evaluate(agent("random", PAPER));
    double cost =
        IntStream.range(0, 7).mapToDouble(i -> result.misses(i) * PAPER.task(i).cost()).sum();
    assertThat(cost / 10_000).isCloseTo(result.meanCost(), within(1e-12));
  }

  @Test
  void aRunThatCannotTellClaimsNoCertainty() {
    TaskSystem simple = TaskSystems.builtIn("simple");
    assertThat(Evaluator.of(PAPER).withTicks(20).evaluate(agent("density", PAPER)).ci95())
        .isInfinite();
    assertThat(Evaluator.of(simple).withTicks(1000).evaluate(agent("density", simple)).ci95())
        .isEqualTo(3 * 6 / 1000.0);
  }

  @Test
  void ticksAllocateNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] allocated = new long[2];
    int[] tick = {0};
    Evaluator.of(PAPER)
        .withTicks(300_000)
        .withListener(
            (chosen, happened, next) -> {
              if (++tick[0] % 150_000 == 0) {
                allocated[tick[0] / 150_000 - 1] = threads.getCurrentThreadAllocatedBytes();
              }
            })
        .evaluate(agent("random", PAPER));
    assertThat(allocated[1] - allocated[0]).isLessThan(2000);
  }

  @Test
  void aBudgetOfStepsEndsARunAtAPrefix() {
    TaskSystem system = TaskSystems.load("2H5S");
    Agent edf = Agents.create("edf", AgentContext.of(system));

    Evaluation cut = Evaluator.of(system).withMostSteps(5000).evaluate(edf);

    assertThat(cut.ticks()).isBetween(5000L, 5200L);
    assertThat(cut.costs().totals())
        .isEqualTo(Evaluator.of(system).withTicks(cut.ticks()).evaluate(edf).costs().totals());
  }

  @Test
  void aShieldsLongLookAheadCountsAgainstTheBudget() {
    String tasks =
        """
        tasks:
          - {kind: hard, computation: %s, deadline: 1000000, interarrival: 1000000}
          - {kind: hard, computation: 250, deadline: 1000, interarrival: 1000}
          - {kind: hard, computation: 2503, deadline: 10012, interarrival: 10012}
          - {kind: soft, computation: 100, deadline: 900, interarrival: 900, cost: 1}
        """;
    long[] ticks = new long[2];
    for (int full = 0; full < 2; full++) {
      TaskSystem system = TaskSystems.parse(tasks.formatted(full == 1 ? 499_999 : 1000), "load");
      ticks[full] =
          Evaluator.of(system)
              .withTicks(1_000_000_000)
              .withMostSteps(50_000)
              .evaluate(Agents.create("density", AgentContext.of(system)))
              .ticks();
    }

    assertThat(ticks[1]).isLessThan(ticks[0] / 5);
  }

  @Test
  void slowTasksNeitherLengthenTheWarmUpNorGoUnmentioned() {
    TaskSystem system = TaskSystems.read(Checkout.system("one-slow-task.json"));
    long[] steps = {0};

    Evaluator.of(system)
        .withTicks(1000)
        .withStepListener((chosen, tick, next) -> steps[0]++)
        .evaluate(Agents.create("density", AgentContext.of(system)));

    assertThat(steps[0]).isLessThan(100_000);
    assertThat(ShortRuns.problem(system, 1000).orElseThrow()).contains("of \"slow\", \"s2\".");
    assertThat(ShortRuns.problem(system, 500_000_000)).isEmpty();
  }
}
