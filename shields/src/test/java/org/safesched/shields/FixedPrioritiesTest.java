package org.safesched.shields;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.env.Distribution;
import org.safesched.env.Dynamics;
import org.safesched.env.Interrupt;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.TaskDraft;
import org.safesched.env.internal.kernel.Outcomes;
import org.safesched.env.internal.kernel.StateTable;
import org.safesched.shields.internal.FixedPriorities;
import org.safesched.testing.Checkout;
import org.safesched.testing.Sources;

class FixedPrioritiesTest {
  private static Task hard(String name, int work, int period) {
    return Task.hard(name, Distribution.fixed(work), period, Distribution.fixed(period));
  }

  private static List<Long> times(int switchTime, Task... tasks) {
    return times(TaskSystem.of("s", List.of(tasks)).withSwitchTime(switchTime));
  }

  private static List<Long> times(TaskSystem system) {
    return FixedPriorities.responseTimes(system.structure()).values().stream()
        .map(time -> time.orElse(-1))
        .toList();
  }

  @Test
  void timesWorkedOutByHand() {
    assertThat(times(0, hard("c", 5, 20), hard("a", 3, 7), hard("b", 3, 12)))
        .containsExactly(20L, 3L, 6L);
    // a waits out b's switch. b pays for its own, and for a's job with both of its switches.
    assertThat(times(1, hard("a", 2, 10), hard("b", 4, 30))).containsExactly(4L, 9L);
    // A soft job above is dropped at its deadline, after 3 of its 9 ticks.
    Task soft = Task.soft("s", Distribution.fixed(9), 3, Distribution.fixed(10), 1);
    assertThat(times(0, soft, hard("a", 2, 10))).containsExactly(5L);
    assertThat(times(0, soft.withPreemptive(false), hard("a", 2, 10))).containsExactly(-1L);
    assertThat(times(0, soft.withPriority(2), hard("a", 2, 10).withPriority(1)))
        .containsExactly(2L);
  }

  @Test
  void overheadsWorkedOutByHand() {
    Task low = hard("b", 10, 100).withCriticalSection(3);
    TaskSystem system = TaskSystem.of("s", List.of(hard("a", 4, 20), low));
    // a waits out b's section. Two handlers fall in its 8 ticks, and four in b's 16.
    assertThat(times(system.withInterrupts(List.of(Interrupt.of("i", 0.5, 4)))))
        .containsExactly(8L, 16L);
    // Two releases and each job's finish cost a decision.
    assertThat(times(system.withDecisionTime(1))).containsExactly(10L, 18L);
  }

  @Test
  void theSecondJobOfANonPreemptiveTaskCanBeItsWorst() {
    // c's first job ends at 6, but delays a and b so that its second ends at 14.
    Task[] tasks = {hard("a", 2, 5), hard("b", 2, 7), hard("c", 2, 7)};
    Arrays.setAll(tasks, i -> tasks[i].withPreemptive(false));
    assertThat(times(0, tasks)).containsExactly(3L, 5L, 7L);
  }

  @Test
  void noReachableStateOutlastsTheBound() {
    assertThat(compareWithAllRuns(60)).isGreaterThan(10);
  }

  @Test
  @Tag("slow")
  void norDoesOneOfManyMoreSystems() {
    assertThat(compareWithAllRuns(1500)).isGreaterThan(300);
  }

  /** Returns how many of the bounds were reached. */
  private static int compareWithAllRuns(int systems) {
    int reached = 0;
    for (int seed = 0; seed < systems; seed++) {
      TaskSystem system = SystemKinds.values()[seed % 5].random(seed, 3, 10 + seed % 3 * 5);
      Map<String, OptionalLong> bounds = FixedPriorities.responseTimes(system.structure());
      int[] worst = worstResponses(system.structure());
      for (int task : system.structure().hardTasks()) {
        long bound = bounds.get(system.task(task).name()).orElse(Long.MAX_VALUE);
        assertThat((long) worst[task])
            .as(() -> TaskSystems.toYaml(system))
            .isLessThanOrEqualTo(bound);
        reached += worst[task] == bound ? 1 : 0;
      }
    }
    return reached;
  }

  /** Follows the scheduler through every state. A job that can miss gets the greatest int. */
  private static int[] worstResponses(Structure structure) {
    int[] order = FixedPriorities.order(structure);
    int[] worst = new int[structure.size()];
    StateTable table = new StateTable(structure);
    Outcomes outcomes = new Outcomes(Outcomes.anyOdds(structure));
    Dynamics now = new Dynamics(structure);
    Outcomes.Visitor visit = (chance, tick, next) -> table.add(next) >= 0;
    outcomes.initial(visit);
    for (int number = 0; number < table.size(); number++) {
      table.load(number, now);
      State state = now.state();
      int action = Arrays.stream(order).filter(state::pending).findFirst().orElse(state.size());
      int runs = state.held() ? state.holder() : action;
      for (int task : order) {
        if (state.pending(task) || state.awaitsRelease(task)) {
          boolean ends =
              task == runs
                  && state.lateWork() < 0
                  && state.switchAhead(task) == 0
                  && state.maxRemaining(task) == 1;
          boolean misses = state.timeLeft(task) == 1 && !ends;
          worst[task] = Math.max(worst[task], misses ? Integer.MAX_VALUE : state.age(task) + 1);
        }
      }
      outcomes.forEach(state, action, visit);
    }
    return worst;
  }

  /**
   * The two differ in three ways, each of which the comparison undoes. pyRTA counts from release,
   * not arrival. It drops no job, so a preemptive job is cut to its deadline. And it gives bounds
   * past the deadline, where we give none.
   */
  @Test
  @Tag("slow")
  void pyRtaAgreesOnAThousandTaskSets(@TempDir Path folder) throws Exception {
    List<Structure> sets = new ArrayList<>();
    for (int seed = 0; seed < 1000; seed++) {
      sets.add(taskSet(new Random(31L * seed * seed + seed)));
    }
    compareWithPyRta(folder, sets);
  }

  /**
   * For pyRTA, an interrupt is a task above all others. Its time is discrete, so it gets quarters
   * of a tick, and a section that blocks for its whole length is a quarter longer.
   */
  @Test
  @Tag("slow")
  void pyRtaAgreesWithInterruptsAndSections(@TempDir Path folder) throws Exception {
    List<Structure> sets = new ArrayList<>();
    for (int seed = 0; seed < 500; seed++) {
      Random random = new Random(37L * seed * seed + seed);
      List<TaskStructure> tasks = new ArrayList<>();
      for (TaskStructure task : taskSet(random).tasks()) {
        int section = task.hard() ? random.nextInt(Math.min(4, task.computation().max())) : 0;
        tasks.add(
            TaskDraft.changed(
                task,
                draft -> {
                  draft.preemptive = true;
                  draft.criticalSection = section;
                }));
      }
      Interrupt fast =
          Interrupt.of("fast", 0.25 * (1 + random.nextInt(3)), 4 + 0.25 * random.nextInt(30));
      Interrupt bursts = Interrupt.of("bursts", 0.25, 60).withBurst(1 + random.nextInt(16));
      sets.add(Structure.of(tasks).withInterrupts(List.of(fast, bursts)));
    }
    compareWithPyRta(folder, sets);
  }

  private static void compareWithPyRta(Path folder, List<Structure> sets) throws Exception {
    Path python = Checkout.python("response_time_analysis");
    Path file = Files.write(folder.resolve("sets"), sets.stream().map(s -> line(s)).toList());
    Path script = Checkout.root().resolve("shields/src/test/resources/response_times.py");
    List<String> answers =
        Sources.output(new ProcessBuilder(python.toString(), script.toString(), file.toString()))
            .lines()
            .toList();
    int[] counts = new int[2];
    for (int set = 0; set < sets.size(); set++) {
      Map<String, OptionalLong> ours = FixedPriorities.responseTimes(sets.get(set));
      String[] theirs = answers.get(set).split(" ", -1);
      for (int rank : sets.get(set).hardTasks()) {
        TaskStructure task = sets.get(set).task(rank);
        long parts = Long.parseLong(theirs[sets.get(set).interrupts().size() + rank]);
        long expected = parts < 0 ? -1 : (parts - 1) / parts(sets.get(set)) + 1;
        boolean cut = task.computation().max() + task.jitter().min() > task.deadline();
        expected = cut || expected > task.deadline() ? -1 : expected;
        assertThat(ours.get(task.name()).orElse(-1))
            .as("%s of %s", task.name(), line(sets.get(set)))
            .isEqualTo(expected);
        counts[expected < 0 ? 0 : 1]++;
      }
    }
    System.out.printf(
        "pyRTA: %s equal bounds, %s past the deadline in both%n", counts[1], counts[0]);
    assertThat(Math.min(counts[0], counts[1])).isGreaterThan(sets.size() / 2);
  }

  private static Structure taskSet(Random random) {
    int size = 2 + random.nextInt(9);
    double utilisation = 0.3 + 0.7 * random.nextDouble();
    double cooperative = random.nextInt(3) / 2.0;
    List<Task> tasks = new ArrayList<>();
    for (int rank = 0; rank < size; rank++) {
      int period = 20 + 30 * rank + random.nextInt(150);
      int work =
          Math.min(period, 1 + (int) (2 * random.nextDouble() * utilisation * period / size));
      boolean hard = random.nextInt(4) > 0;
      int deadline = Math.max(hard ? work : 1, period - random.nextInt(1 + random.nextInt(period)));
      int[] delays = random.ints(2, 0, 1 + random.nextInt(2) * deadline / 3).distinct().toArray();
      double[] chances = delays.length == 1 ? new double[] {1} : new double[] {0.5, 0.5};
      tasks.add(
          new Task(
                  "t" + rank,
                  hard,
                  Distribution.fixed(work),
                  deadline,
                  Distribution.fixed(period),
                  hard ? 0 : 1,
                  0)
              .withJitter(Distribution.of(Support.ofDelays(delays), chances))
              .withPreemptive(random.nextDouble() >= cooperative)
              .withPriority(rank));
    }
    return TaskSystem.of("set", tasks).structure();
  }

  private static int parts(Structure structure) {
    return structure.interrupts().isEmpty() ? 1 : 4;
  }

  private static String line(Structure structure) {
    int parts = parts(structure);
    List<String> rows = new ArrayList<>();
    for (Interrupt one : structure.interrupts()) {
      rows.add(
          "%s %s 0 0 1"
              .formatted(
                  (int) (one.burst() * one.longest() * parts), (int) (one.shortestGap() * parts)));
    }
    for (TaskStructure task : structure.tasks()) {
      int window =
          task.preemptive()
              ? task.deadline() - task.jitter().min() + task.criticalSection()
              : Integer.MAX_VALUE;
      rows.add(
          "%s %s %s %s %s"
              .formatted(
                  Math.min(task.computation().max(), window) * parts,
                  task.interarrival().min() * parts,
                  task.jitter().min() * parts,
                  task.jitter().max() * parts,
                  task.preemptive() ? task.criticalSection() * parts + 1 : 0));
    }
    return String.join(",", rows);
  }
}
