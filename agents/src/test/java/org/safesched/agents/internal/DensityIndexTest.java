package org.safesched.agents.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.safesched.env.Distribution;
import org.safesched.env.Support;
import org.safesched.env.Task;

class DensityIndexTest {
  @Test
  void anyHistogramGivesTheIndexOfItsBestBudget() {
    Random random = new Random(1);
    for (int round = 0; round < 200; round++) {
      Distribution times = histogram(random, round);
      int longest = times.support().max();
      Task task =
          Task.soft("t", times, longest, Distribution.fixed(longest), 3)
              .withPreemptive(round % 7 != 0);
      DensityIndex index = new DensityIndex(task);
      for (int query = 0; query < 50; query++) {
        int work = query % 5 == 0 ? 0 : random.nextInt(longest);
        int left = 1 + random.nextInt(longest);
        int switching = query % 2 * random.nextInt(9);
        double expected = byDefinition(task, work, left, switching);

        assertThat(switching == 0 ? index.of(work, left) : index.of(work, left, switching))
            .as("round %s, work %s, %s left", round, work, left)
            .isCloseTo(expected, within(1e-9 * Math.abs(expected) + 1e-14));
      }
    }
  }

  /** Flat, spiky, geometric, and with values of probability 0 inside and at the end. */
  private static Distribution histogram(Random random, int round) {
    int size = 1 + random.nextInt(round % 2 == 0 ? 8 : 300);
    int[] values = random.ints(1, 20 * size).distinct().limit(size).sorted().toArray();
    double[] weights = new double[size];
    for (int k = 0; k < size; k++) {
      weights[k] =
          switch (round / 2 % 4) {
            case 0 -> 1;
            case 1 -> Math.pow(random.nextDouble(), 12);
            case 2 -> Math.pow(0.7, k);
            default -> k == 0 || (k < size / 2 && random.nextBoolean()) ? 1 : 0;
          };
    }
    double sum = Arrays.stream(weights).sum();
    return Distribution.of(Support.of(values), Arrays.stream(weights).map(w -> w / sum).toArray());
  }

  /** Tries every budget of ticks. */
  private static double byDefinition(Task task, int work, int left, int switching) {
    double best = -1;
    double unfinished = 1;
    double used = switching;
    for (int done = work + 1; done <= work + left - switching; done++) {
      used += unfinished;
      if (task.computation().support().contains(done)) {
        unfinished *= 1 - task.computation().hazard(done);
        double spent = task.preemptive() ? used : switching + task.computation().mean();
        best = Math.max(best, task.cost() * (1 - unfinished) / spent);
      }
    }
    return best;
  }
}
