package org.safesched.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.safesched.env.Distribution.fixed;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.safesched.agents.internal.Runner;
import org.safesched.agents.internal.baselines.FlightRule;
import org.safesched.env.ActionFilter;
import org.safesched.env.Distribution;
import org.safesched.env.Simulator;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;

/**
 * The facts are from ArduPilot's AP_Scheduler.cpp (4.5), Betaflight's scheduler.c (2025.12 and
 * 301d01a), and INAV's scheduler.c and scheduler.h (476319a, and later with forced real-time
 * tasks).
 */
class FlightRulesTest {
  private static final Task GYRO = Task.hard("g", fixed(1), 5, fixed(5));

  /** Returns the first letter of the task that has the CPU in each tick of 100 us. */
  private static String schedule(String agent, Map<String, ?> settings, int ticks, Task... tasks) {
    TaskSystem system = TaskSystem.of("test", List.of(tasks)).withTick(Duration.ofNanos(100_000));
    StringBuilder text = new StringBuilder();
    Runner runner = new Runner(new Simulator(system, 1), ActionFilter.NONE);
    runner.watch(
        (chosen, tick, next) ->
            text.append(
                (tick.action() == tasks.length ? "." : tasks[tick.action()].name().substring(0, 1))
                    .repeat(tick.ticks())),
        Integer.MAX_VALUE);
    runner.play(
        Agents.create(agent, AgentContext.of(system).withSettings(Settings.of(settings))), ticks);
    return text.toString();
  }

  private static Task soft(String name, Distribution work, int period, int priority) {
    return Task.soft(name, work, period, fixed(period), 1)
        .withPreemptive(false)
        .withPriority(priority);
  }

  @Test
  void firstFitPassesOverAJobThatDoesNotFitInTheLoop() {
    Task[] tasks = {
      GYRO, soft("a", fixed(2), 20, 1), soft("b", fixed(3), 20, 2), soft("c", fixed(1), 20, 3)
    };
    assertThat(schedule("first-fit", Map.of(), 10, tasks)).isEqualTo("gaac.gbbb.");
  }

  @Test
  void aRareLongTimeKeepsATaskFromRunningOnlyWithTheSettingLongest() {
    Task spiky = soft("s", Distribution.of(Map.of(2, 1.0, 9, 0.0)), 10, 1);
    for (String agent : List.of("first-fit", "aged-priority")) {
      assertThat(schedule(agent, Map.of(), 10, GYRO, spiky)).isEqualTo("gss..g....");
      assertThat(schedule(agent, Map.of("fit", "longest"), 100, GYRO, spiky)).doesNotContain("s");
    }
  }

  @Test
  void ardupilotAdds100MicrosecondsInEachLoopOnceATaskHasWaitedFourPeriods() {
    // Four ticks are left of each loop. At tick 40 that becomes five, and at 45 six.
    Task slow = soft("s", fixed(6), 10, 1);
    assertThat(schedule("first-fit", Map.of(), 60, GYRO, slow).indexOf('s')).isEqualTo(46);
    assertThat(schedule("first-fit", Map.of("extra_time", false), 200, GYRO, slow))
        .doesNotContain("s");
  }

  @Test
  void agedPriorityLetsAWaitingTaskOvertake() {
    Task gyro = Task.hard("g", fixed(1), 1, fixed(3));
    Task[] tasks = {gyro, soft("h", fixed(2), 3, 1), soft("l", fixed(2), 3, 2)};
    assertThat(schedule("first-fit", Map.of(), 12, tasks)).isEqualTo("ghhghhghhghh");
    // Weights 2 and 1: the low task needs three periods to pass 1 + 2 × 1.
    for (String agent : List.of("aged-priority", "inav")) {
      assertThat(schedule(agent, Map.of(), 15, tasks)).isEqualTo("ghhghhghhgllghh");
    }
  }

  @Test
  void betaflightLearnsThatAJobIsLongAndInavNeverLooks() {
    // b cannot end before the next loop. With an estimate of 0, Betaflight starts it once.
    Task[] tasks = {GYRO, soft("a", fixed(2), 15, 2), soft("b", fixed(3), 15, 3)};
    assertThat(schedule("inav", Map.of(), 30, tasks)).isEqualTo("gaabbbg...g....".repeat(2));
    assertThat(schedule("aged-priority", Map.of(), 30, tasks))
        .isEqualTo("gaabbbg...g...." + "gaa..gbbb.g....");
  }

  @Test
  void betaflightStarvesNoTaskThatNeverFits() {
    String run = schedule("aged-priority", Map.of(), 1000, GYRO, soft("s", fixed(6), 20, 2));
    assertThat(run.substring(500)).contains("ssssss");
  }

  @Test
  void importedPrioritiesStandForTheControllersOwnWeights() {
    List<Task> tasks =
        List.of(
            GYRO, soft("r", fixed(1), 9, 2), soft("o", fixed(1), 9, 6), soft("t", fixed(1), 9, 7));
    assertThat(FlightRule.weights(TaskSystem.of("test", tasks).structure()))
        .containsExactly(0, 5, 1, 0);
  }
}
