package org.safesched.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.Interrupt;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;

/** Seeded random systems with overheads, and every other feature of the model in the mix. */
public final class ChipSystems {
  private ChipSystems() {}

  /** Returns an invented motor controller, which has every kind of overhead. */
  public static TaskSystem motor() {
    return TaskSystems.read(Checkout.system("motor.yaml"));
  }

  /**
   * Returns a system whose first task is critical, and as long as a test still accepts. So any time
   * that the test overlooks can cause a miss.
   *
   * @param longestGap of the tasks; from 40 up, there can be several interrupts with fractional
   *     times
   * @param longestWork of any job
   */
  public static Optional<TaskSystem> tight(
      long seed, int size, int longestGap, int longestWork, Predicate<TaskSystem> accepted) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      tasks.add(task(random, i, size, longestGap, longestWork));
    }
    TaskSystem system =
        TaskSystem.of("chip-" + seed, tasks)
            .withSwitchTime(random.nextInt(4) == 0 ? 1 : 0)
            .withDecisionTime(random.nextInt(3) == 0 ? 1 : 0)
            .withInterrupts(interrupts(random, longestGap));
    Optional<TaskSystem> tightest = Optional.empty();
    Task first = tasks.get(0);
    int least = Math.max(2, first.criticalSection());
    for (int work = least; work <= Math.min(longestWork, first.deadline()); work++) {
      tasks.set(0, first.withComputation(either(work - 1, work)));
      TaskSystem longer = system.withTasks(tasks);
      if (!longer.structure().hasOverheads() || !accepted.test(longer)) {
        break;
      }
      tightest = Optional.of(longer);
    }
    return tightest;
  }

  private static Task task(Random random, int index, int size, int longestGap, int longestWork) {
    int period = longestGap / 2 + random.nextInt(longestGap / 2 + 1);
    int deadline = period - random.nextInt(period / 3 + 1);
    boolean critical = index == 0 || random.nextInt(index == size - 1 ? 4 : 2) == 0;
    boolean hard = critical && random.nextInt(3) > 0;
    int work =
        2 + random.nextInt(Math.min(longestWork - 1, 1 + period / (critical ? 3 * size : 2)));
    int arrivals = random.nextInt(5);
    Task task =
        new Task(
                "t" + index,
                hard,
                either(1, work),
                deadline,
                arrivals == 0 ? either(period, period + 2) : Distribution.fixed(period),
                hard ? 0 : 1 + random.nextInt(9),
                0)
            .withSporadic(arrivals == 1 || arrivals == 2)
            .withPreemptive(random.nextInt(4) > 0)
            .withCriticalSection(random.nextBoolean() ? 0 : Math.min(work, 2 + random.nextInt(2)));
    if (arrivals == 3) {
      task = task.withJitter(either(0, 1 + random.nextInt(2)));
    }
    return critical && !hard ? task.withGuarantee(new Guarantee(1 + random.nextInt(2), 3)) : task;
  }

  private static List<Interrupt> interrupts(Random random, int longestGap) {
    List<Interrupt> interrupts = new ArrayList<>();
    boolean small = longestGap < 40;
    for (int k = random.nextInt(6) == 0 ? 0 : small ? 1 : 1 + random.nextInt(2); k > 0; k--) {
      int burst = 1 + random.nextInt(3) / 2;
      double work = small ? 1 + random.nextInt(3 - burst) : (1 + random.nextInt(12)) / 4.0;
      double gap =
          small
              ? Math.min(12, work * burst * 3 + random.nextInt(5))
              : work * burst * (5 + random.nextInt(12));
      interrupts.add(Interrupt.of("i" + k, work, gap).withBurst(burst));
    }
    return interrupts;
  }

  private static Distribution either(int first, int second) {
    return Distribution.of(Support.ofDelays(first, second), 0.5, 0.5);
  }
}
