package org.safesched.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.safesched.env.Distribution.fixed;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.agents.internal.Runner;
import org.safesched.agents.internal.baselines.Baselines;
import org.safesched.env.ActionFilter;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.JobSource;
import org.safesched.env.Simulator;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.testing.MixedSystems;

class BaselinesTest {
  /** Returns the first letter of the task that has the CPU in each tick, with no shield. */
  private static String schedule(String agent, int ticks, Task... tasks) {
    TaskSystem system = TaskSystem.of("test", List.of(tasks));
    StringBuilder text = new StringBuilder();
    Runner runner = new Runner(new Simulator(system, 1), ActionFilter.NONE);
    runner.watch(
        (chosen, tick, next) ->
            text.append(
                tick.action() == tasks.length ? '.' : tasks[tick.action()].name().charAt(0)),
        1);
    runner.play(Agents.create(agent, AgentContext.of(system)), ticks);
    return text.toString();
  }

  private static Task job(String name, int arrival, int work, int deadline, double cost) {
    return Task.soft(name, fixed(work), deadline, fixed(100), cost).withFirstArrival(arrival);
  }

  @Test
  void fixedPriorityFollowsTheFileAndElseTheDeadlines() {
    Task a = job("a", 0, 2, 9, 1);
    Task b = job("b", 1, 2, 5, 1);
    assertThat(schedule("fixed-priority", 5, a, b)).isEqualTo("abba.");
    assertThat(schedule("fixed-priority", 5, a.withPriority(1), b.withPriority(2)))
        .isEqualTo("aabb.");
    assertThat(schedule("fixed-priority", 5, a.withPreemptive(false), b)).isEqualTo("aabb.");
  }

  @Test
  void theOverloadSchedulersDifferInWhatTheyGiveUp() {
    // Only one of the two can finish. The densities are 2 and 3, so D-over's factor is 2.22.
    Task big = job("a", 0, 5, 5, 10);
    Task small = job("b", 1, 2, 3, 6);
    assertThat(schedule("edf", 5, big, small)).isEqualTo("abbaa");
    assertThat(schedule("dasa", 5, big, small)).isEqualTo("abb..");
    assertThat(schedule("robust-edf", 5, big, small)).isEqualTo("aaaaa");
    assertThat(schedule("d-over", 5, big, small)).isEqualTo("aaaaa");
    // Densities 2 and 30 give a factor of 4.87: b takes over, at its latest start time.
    assertThat(schedule("d-over", 5, big, job("b", 1, 2, 3, 60))).isEqualTo("aabb.");
  }

  @Test
  void likelyDasaAdmitsAJobThatFitsUnlessAnotherTakesItsLongestTime() {
    // The denser job is likely to need 2 ticks, and at worst all 6 that it has.
    Task dear = Task.soft("a", Distribution.of(Map.of(2, 1.0, 6, 0.0)), 6, fixed(100), 60);
    Task urgent = job("b", 0, 2, 2, 1);
    assertThat(schedule("dasa", 5, dear, urgent)).isEqualTo("aa...");
    assertThat(schedule("likely-dasa", 5, dear, urgent)).isEqualTo("bbaa.");
    for (double risk : new double[] {0.19, 0.21}) {
      Task slow = dear.withComputation(Distribution.of(Map.of(2, 1 - risk, 6, risk)));
      assertThat(schedule("likely-dasa", 2, slow, urgent)).isEqualTo(risk < 0.2 ? "bb" : "aa");
    }
    assertThat(schedule("likely-dasa", 5, job("a", 0, 2, 9, 1), job("b", 0, 2, 9, 2)))
        .isEqualTo("bbaa.");
  }

  @Test
  void urgentDensityFitsItsPowerSoThatAnUrgentJobGoesAheadOfADenserOne() {
    // The densities are 3 and 1, and 16 and 2 ticks are left. So b leads from a power of 0.53 up.
    Task patient = job("a", 0, 2, 16, 6);
    Task urgent = job("b", 0, 2, 2, 2);
    assertThat(schedule("density", 5, patient, urgent)).isEqualTo("aa...");
    assertThat(schedule("urgent-density", 5, patient, urgent)).isEqualTo("bbaa.");
    var context = AgentContext.of(TaskSystem.of("test", List.of(patient, urgent)));
    for (double power : new double[] {0.5, 0.75}) {
      Agent rule = Agents.create("urgent-density", context.withSetting("power", power));
      assertThat(Runs.play(context, rule, 100).meanCost()).isEqualTo(power == 0.5 ? 0.02 : 0);
    }
    assertThatThrownBy(() -> Agents.create("urgent-density", context.withSetting("power", 0.3)))
        .hasMessageContaining("multiple of 0.25");
  }

  @Test
  void robustEdfTakesARejectedJobBackWhenAnotherEndsEarly() {
    Task early = Task.soft("a", Distribution.of(Map.of(1, 1.0, 4, 0.0)), 4, fixed(100), 9);
    assertThat(schedule("robust-edf", 7, early, job("b", 0, 3, 5, 1), job("c", 0, 2, 9, 1)))
        .isEqualTo("abbbcc.");
  }

  @Test
  void aServerThatExhaustsItsBudgetYields() {
    // Each server has half the CPU, so a's budget is 5 ticks in 10, and then its deadline is 20.
    Task greedy = Task.soft("a", fixed(8), 10, fixed(100), 1);
    Task modest = Task.soft("b", fixed(2), 12, fixed(25), 1);
    assertThat(schedule("edf", 10, greedy, modest)).isEqualTo("aaaaaaaabb");
    assertThat(schedule("cbs", 10, greedy, modest)).isEqualTo("aaaaabbaaa");
  }

  @Test
  void distanceBasedPriorityServesTheTaskNearestToFailing() {
    Task a = Task.soft("a", fixed(1), 1, fixed(1), 1).withGuarantee(new Guarantee(1, 3));
    assertThat(schedule("distance-based", 6, a, a.withName("b"))).isEqualTo("ababab");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"edf", "rate-monotonic", "fixed-priority", "least-laxity", "distance-based"})
  void aHeldChoiceIsTheOneThatEachTickWouldMake(String name) {
    for (int seed = 0; seed < 40; seed++) {
      TaskSystem system = MixedSystems.random(seed, 1, 3, 12, 6);
      Agent agent = Agents.create(name, AgentContext.of(system));
      assertThat(trace(system, agent)).as("%s", system).isEqualTo(trace(system, agent::act));
    }
  }

  private static String trace(TaskSystem system, Agent agent) {
    StringBuilder actions = new StringBuilder();
    Runner runner = new Runner(new Simulator(system, 1), ActionFilter.NONE);
    runner.watch(
        (chosen, tick, next) -> actions.append(String.valueOf(tick.action()).repeat(tick.ticks())),
        Integer.MAX_VALUE);
    runner.play(agent, 1500);
    return actions.toString();
  }

  @Test
  void everyBaselineTakesEverySystemAndItsOverrunsAndChoosesWhatIsOffered() {
    for (int seed = 0; seed < 30; seed++) {
      TaskSystem system = MixedSystems.random(seed, seed % 3, 3, 12, 1 + seed % 9);
      for (AgentFactory factory : Baselines.factories()) {
        Runner runner =
            new Runner(
                new Simulator(system, seed, JobSource.overruns(system.structure(), 0.1, 2)),
                ActionFilter.NONE);
        AgentContext context = AgentContext.of(system);
        boolean fits = factory.name().equals("urgent-density");
        runner.play(factory.create(fits ? context.withSetting("power", 1) : context), 1500);
        assertThat(runner.interventions()).as("%s on %s", factory.name(), system).isZero();
      }
    }
  }
}
