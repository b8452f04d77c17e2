package org.safesched.env;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.safesched.env.SystemGenerator.Periods;

class SystemGeneratorTest {
  @Property(tries = 200, seed = "1")
  void meetsItsUtilisationsAndEveryHardDeadline(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 8) int hard,
      @ForAll @IntRange(min = 2, max = 8) int soft,
      @ForAll @IntRange(min = 10, max = 100) int percent,
      @ForAll Periods periods) {
    double target = percent / 100.0;
    TaskSystem system =
        SystemGenerator.of(hard, soft)
            .withHardUtilisation(target)
            .withSoftUtilisation(1.3)
            .withPeriods(periods)
            .withDeadlineRatio(0.2)
            .generate(seed);
    List<Task> hardTasks = system.tasks().stream().filter(Task::hard).toList();
    assertThat(hardTasks).hasSize(hard);
    assertThat(system.size()).isEqualTo(hard + soft);
    assertThat(hardTasks.stream().mapToDouble(SystemGeneratorTest::worstLoad).sum())
        .isBetween(0.98 * target, target + 1e-12);
    assertThat(softLoad(system)).isCloseTo(1.3, within(0.005));
    for (int window = 1; window <= 3000; window++) {
      long demand = 0;
      for (Task task : hardTasks) {
        long jobs = Math.floorDiv(window - task.deadline(), period(task)) + 1;
        demand += jobs * task.computation().support().max();
      }
      assertThat(demand).isLessThanOrEqualTo(window);
    }
  }

  @Test
  void aSeedGivesOneSystemAndAnotherSeedAnother() {
    SystemGenerator generator = SystemGenerator.of(2, 3);
    assertThat(generator.generate(1)).isEqualTo(generator.generate(1));
    assertThat(generator.generate(1).tasks()).isNotEqualTo(generator.generate(2).tasks());
  }

  @Test
  void sharesUtilisationEvenlyOverTheSimplex() {
    // With three tasks, a share exceeds one half with probability (1 - 1/2)^2.
    SystemGenerator generator =
        SystemGenerator.of(3, 0).withHardUtilisation(0.8).withPeriodRange(10_000, 100_000);
    for (int task = 0; task < 3; task++) {
      int index = task;
      long large =
          LongStream.range(0, 2000)
              .filter(seed -> worstLoad(generator.generate(seed).task(index)) > 0.4)
              .count();
      assertThat(large / 2000.0).isCloseTo(0.25, within(0.03));
    }
  }

  @Test
  void drawsPeriodsByTheirLaw() {
    SystemGenerator generator = SystemGenerator.of(0, 1000).withPeriodRange(1000, 1_000_000);
    List<Task> logUniform = generator.generate(1).tasks();
    assertThat(logUniform.stream().filter(task -> period(task) < 10_000).count())
        .isBetween(290L, 380L);
    List<Task> automotive = generator.withPeriods(Periods.AUTOMOTIVE).generate(1).tasks();
    assertThat(automotive.stream().map(task -> period(task) / 1000.0).distinct())
        .containsExactlyInAnyOrder(1., 2., 5., 10., 20., 50., 100., 200., 1000.);
    assertThat(automotive.stream().filter(task -> period(task) == 10_000).count())
        .isBetween(250L, 340L);
  }

  @Test
  void zeroSpreadsGiveAClassicPeriodicSystem() {
    TaskSystem system =
        SystemGenerator.of(4, 4)
            .withComputationSpread(0)
            .withArrivalSpread(0)
            .withDeadlineRatio(1)
            .generate(3);
    for (Task task : system.tasks()) {
      assertThat(task.computation().support().size()).isOne();
      assertThat(task.interarrival()).isEqualTo(Distribution.fixed(task.deadline()));
    }
    assertThat(softLoad(system)).isCloseTo(0.8, within(0.05));
  }

  @Test
  void settingsByNameMatchTheMethods() {
    assertThat(
            SystemGenerator.of(1, 1)
                .with("hard", "3")
                .with("Hard_Utilization", "0.5")
                .with("periods", "automotive")
                .generate(7))
        .isEqualTo(
            SystemGenerator.of(3, 1)
                .withHardUtilisation(0.5)
                .withPeriods(Periods.AUTOMOTIVE)
                .generate(7));
  }

  @Test
  void refusesSettingsThatCannotBeMet() {
    assertThatThrownBy(() -> SystemGenerator.of(1, 1).withHardUtilisation(1.1))
        .hasMessageContaining("Use 0 to 1");
    assertThatThrownBy(() -> SystemGenerator.of(20, 0).withPeriodRange(4, 8).generate(1))
        .hasMessageContaining("lengthen the periods");
    assertThatThrownBy(() -> SystemGenerator.of(0, 1).withSoftUtilisation(2).generate(1))
        .hasMessageContaining("add tasks");
    assertThatThrownBy(() -> SystemGenerator.of(0, 0).generate(1))
        .isInstanceOf(InputException.class);
  }

  @Test
  void aSeedGivesTheSystemThatItGaveInTheFirstRelease() {
    TaskSystem system = SystemGenerator.of(1, 1).withPeriods(Periods.AUTOMOTIVE).generate(7);
    assertThat(TaskSystems.toYaml(system))
        .isEqualTo(
            """
            version: 1
            name: random-1H1S-7
            description: "safesched generate --hard 1 --soft 1 --periods automotive --seed 7"
            tasks:
              - {name: hard1, kind: hard, computation: {20: 0.9, 40: 0.1}, deadline: 100, interarrival: {100: 0.4, 103: 0.6}}
              - {name: soft1, kind: soft, computation: {5816: 0.444, 10000: 0.556}, deadline: 10000, interarrival: {10000: 0.9, 11773: 0.1}, cost: 8}
            """);
  }

  @Property(tries = 20, seed = "1")
  void theAutomotiveProfileHasATaskOfEachPeriodAndMeetsItsUtilisations(@ForAll long seed) {
    TaskSystem system = SystemGenerator.of().with("profile", "automotive").generate(seed);
    List<Task> hard = system.tasks().stream().filter(Task::hard).toList();
    assertThat(system.tick()).contains(Duration.ofNanos(1000));
    assertThat(hard.stream().map(task -> period(task) / 1000))
        .containsExactly(1, 2, 5, 10, 20, 50, 100, 200, 1000);
    assertThat(hard.stream().mapToDouble(SystemGeneratorTest::worstLoad).sum())
        .isBetween(0.39, 0.4);
    assertThat(softLoad(system)).isCloseTo(0.8, within(0.005));
    // A quarter of the runnables take 10.09 us every 10 ms, and a quarter 8.74 us every 20 ms.
    assertThat(system.task(12).computation().mean() / system.task(13).computation().mean())
        .isBetween(0.8, 1.7);
  }

  @Property(tries = 60, seed = "1")
  void givesFeaturesWithoutRaisingTheHardUtilisation(@ForAll long seed) {
    TaskSystem system =
        SystemGenerator.of(3, 5)
            .withPeriodRange(100, 100_000)
            .with("non_preemptive", "0.5")
            .with("jitter", "0.25")
            .with("guarantees", "0.4")
            .with("switch_time", "1")
            .with("priorities", "deadline-monotonic")
            .generate(seed);
    assertThat(system.tasks().stream().filter(task -> !task.preemptive())).hasSize(4);
    assertThat(system.tasks().stream().filter(task -> task.jitter().mean() > 0))
        .hasSizeBetween(1, 2);
    assertThat(system.tasks().stream().map(task -> task.priority().orElseThrow()))
        .containsExactlyInAnyOrder(1, 2, 3, 4, 5, 6, 7, 8);
    assertThat(
            system.tasks().stream()
                .filter(Task::hard)
                .mapToDouble(SystemGeneratorTest::worstLoad)
                .sum())
        .isBetween(0.3, 0.4 + 1e-12);
    assertThat(TaskSystems.parse(TaskSystems.toYaml(system), "s")).isEqualTo(system);
  }

  private static int period(Task task) {
    return task.interarrival().support().min();
  }

  private static double worstLoad(Task task) {
    return task.computation().support().max() / (double) period(task);
  }

  private static double softLoad(TaskSystem system) {
    return system.tasks().stream()
        .filter(task -> !task.hard())
        .mapToDouble(task -> task.computation().mean() / task.interarrival().mean())
        .sum();
  }
}
