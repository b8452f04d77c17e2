package org.safesched.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.Distribution;
import org.safesched.env.Interrupt;
import org.safesched.env.SystemGenerator;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.Schedulability;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;

/**
 * Measures what declaring an interrupt costs. With no argument, it is the price of the supply bound
 * in missed soft jobs. With files, it is the simulator's speed with a 20 kHz interrupt and with
 * none.
 */
public final class InterruptCosts {
  private static final int SYSTEMS = 60;
  private static final int PHASES = 4;
  private static final int ROUNDS = 5;

  private InterruptCosts() {}

  /** Prints the price in percent, or each file's ratio of speeds. */
  public static void main(String[] args) {
    if (args.length == 0) {
      price();
    }
    for (String file : args) {
      speed(TaskSystems.read(Path.of(file), warning -> {}));
    }
  }

  private static Evaluation run(TaskSystem system, long ticks, long seed) {
    Evaluation result =
        Evaluator.of(system)
            .withSeed(seed)
            .withTicks(ticks)
            .evaluate(Agents.create("density", AgentContext.of(system)));
    if (result.hardMisses() > 0) {
      throw new IllegalStateException(system.name() + " missed a hard deadline");
    }
    return result;
  }

  /**
   * A hard task with no laxity runs at once, as a handler does. With the interrupt written so, MGS
   * knows its phase, and is exact.
   */
  private static void price() {
    Repeats excess = new Repeats(3);
    double bounded = 0;
    double knowing = 0;
    for (int seed = 1, used = 0; used < SYSTEMS; seed++) {
      Random random = new Random(seed * 7919L);
      TaskSystem plain =
          SystemGenerator.of(2, 3)
              .withPeriodRange(20, 100)
              .withHardUtilisation(0.35)
              .generate(seed);
      int work = 1 + random.nextInt(2);
      int gap = work * (7 + random.nextInt(8));
      TaskSystem declared = plain.withInterrupts(List.of(Interrupt.of("handler", work, gap)));
      if (Schedulability.of(declared.structure()).verdict() != Schedulability.Verdict.SCHEDULABLE) {
        continue;
      }
      double[] costs = new double[2];
      for (int phase = 0; phase < PHASES; phase++) {
        List<Task> tasks = new ArrayList<>(plain.tasks());
        tasks.add(
            Task.hard("handler", Distribution.fixed(work), work, Distribution.fixed(gap))
                .withFirstArrival(random.nextInt(gap)));
        costs[0] += run(declared, 100_000, phase).meanCost();
        costs[1] += run(plain.withTasks(tasks), 100_000, phase).meanCost();
      }
      excess.add(100 * (costs[0] / costs[1] - 1));
      bounded += costs[0];
      knowing += costs[1];
      used++;
    }
    System.out.printf(
        "%s systems: %s, and in all %.2f%n", SYSTEMS, excess, 100 * (bounded / knowing - 1));
  }

  /** A system that gives no tick is taken to have one of a microsecond. */
  private static void speed(TaskSystem given) {
    double microsecond = 1000.0 / given.tick().orElse(Duration.ofNanos(1000)).toNanos();
    TaskSystem without =
        given
            .withInterrupts(List.of())
            .withDecisionTime(0)
            .withTasks(given.tasks().stream().map(task -> task.withCriticalSection(0)).toList());
    TaskSystem with =
        without.withInterrupts(List.of(Interrupt.of("pwm", 4 * microsecond, 50 * microsecond)));
    double jobsPerTick =
        given.tasks().stream().mapToDouble(task -> 1 / task.interarrival().mean()).sum();
    long ticks = (long) (400_000 / jobsPerTick);
    Repeats ratio = new Repeats(2);
    for (int round = -2; round < ROUNDS; round++) {
      double value = run(without, ticks, 1).seconds() / run(with, ticks, 1).seconds();
      if (round >= 0) {
        ratio.add(value);
      }
    }
    System.out.printf("%s: %s%n", given.name(), ratio);
  }
}
