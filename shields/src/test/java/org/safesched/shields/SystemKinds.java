package org.safesched.shields;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.shields.internal.DemandRule;

/** Seeded random systems with features. They need not be schedulable. */
enum SystemKinds {
  NON_PREEMPTIVE,
  JITTER,
  GUARANTEES,
  SWITCH_TIME,
  MIXED,

  /** A switch time, and a hard job as long as the rule admits, which others must interrupt. */
  PREEMPTED;

  /** Returns a system whose gaps lie between a third of {@code longestGap} and all of it. */
  TaskSystem random(long seed, int tasks, int longestGap) {
    Random random = new Random(new SplittableRandom(seed * 8 + ordinal()).nextLong());
    if (this == PREEMPTED) {
      return preempted(random, tasks, longestGap);
    }
    int switchTime = has(SWITCH_TIME, random) ? 1 + random.nextInt(5) / 4 : 0;
    int hard = 1 + random.nextInt(tasks - 1);
    List<Task> list = new ArrayList<>();
    for (int i = 0; i < tasks; i++) {
      int period = longestGap / 3 + random.nextInt(longestGap - longestGap / 3 + 1);
      boolean jitter = has(JITTER, random) && random.nextInt(3) > 0;
      Support gaps =
          jitter || random.nextInt(3) > 0
              ? Support.of(period)
              : Support.of(period, period + 1 + random.nextInt(3));
      int deadline = period - random.nextInt(1 + random.nextInt(period));
      boolean guaranteed =
          i >= hard && has(GUARANTEES, random) && (i == hard || random.nextBoolean());
      int longest =
          i < hard || guaranteed
              ? Math.min(deadline, 1 + 2 * period / (tasks + 1))
              : 1 + period / 2;
      int[] work = random.ints(2, 1, longest + 1).distinct().toArray();
      Task task =
          new Task(
              "t" + i,
              i < hard,
              even(Support.of(work)),
              deadline,
              even(gaps),
              i < hard ? 0 : 1 + random.nextInt(9),
              random.nextInt(3) > 0 ? 0 : random.nextInt(period));
      if (jitter) {
        int[] delays = random.ints(2, 0, 2 + deadline / 3).distinct().toArray();
        task = task.withJitter(even(Support.ofDelays(delays)));
      }
      if (guaranteed) {
        int of = 2 + random.nextInt(3);
        task = task.withGuarantee(new Guarantee(1 + random.nextInt(of - 1), of));
      }
      list.add(task.withPreemptive(!has(NON_PREEMPTIVE, random) || random.nextInt(4) == 0));
    }
    Collections.shuffle(list, random);
    return TaskSystem.of(this + "-" + seed, list).withSwitchTime(switchTime);
  }

  private static TaskSystem preempted(Random random, int tasks, int base) {
    int switchTime = 1 + random.nextInt(5) / 4;
    int fast = base / 2 + 4 * switchTime;
    List<Task> list = new ArrayList<>();
    for (int i = 0; i < tasks; i++) {
      int period = i == 0 ? fast : fast * (i == 1 ? 4 : 2 + 2 * random.nextInt(2));
      Support gaps =
          i == 0 && random.nextInt(3) == 0 ? Support.of(period, period + 2) : Support.of(period);
      int deadline = period - random.nextInt(period / 3);
      boolean hard = i == 1 || random.nextInt(4) > (i < 3 ? 0 : 1);
      Distribution work = even(Support.of(1, 2 + random.nextInt(i == 0 ? 1 : 4)));
      Task task =
          new Task(
              "t" + i,
              hard,
              work,
              deadline,
              even(gaps),
              hard ? 0 : 1,
              random.nextInt(2) * random.nextInt(fast));
      if (!hard && (i == 0 || random.nextInt(3) == 0)) {
        task = task.withGuarantee(new Guarantee(1 + random.nextInt(2), 3));
      }
      if (gaps.size() == 1 && random.nextInt(4) == 0) {
        task = task.withJitter(even(Support.ofDelays(0, 1 + random.nextInt(2))));
      }
      list.add(task.withPreemptive(i == 1 || random.nextInt(4) > 0));
    }
    TaskSystem admitted = TaskSystem.of("preempted", list).withSwitchTime(switchTime);
    for (int work = 3; work <= list.get(1).deadline(); work++) {
      list.set(1, list.get(1).withComputation(even(Support.of(work - 1, work))));
      TaskSystem longer = admitted.withTasks(list);
      if (!DemandRule.of(longer.structure()).admits()) {
        break;
      }
      admitted = longer;
    }
    return admitted;
  }

  private boolean has(SystemKinds feature, Random random) {
    return this == feature || (this == MIXED && random.nextBoolean());
  }

  private static Distribution even(Support values) {
    double[] chances = new double[values.size()];
    Arrays.fill(chances, 1.0 / chances.length);
    return Distribution.of(values, chances);
  }
}
