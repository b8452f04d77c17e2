package org.safesched.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;

/**
 * Seeded random systems with every feature of the model in any mix. They need not be schedulable.
 */
public final class MixedSystems {
  private MixedSystems() {}

  /** Every time is stretched by {@code scale}, so that steps span many ticks. */
  public static TaskSystem random(long seed, int hard, int soft, int longestGap, int scale) {
    Random random = new Random(seed * 7919 + 1);
    List<Task> tasks = new ArrayList<>();
    for (Task small : SmallSystems.random(seed, hard, soft, longestGap).tasks()) {
      boolean jitter = random.nextInt(3) == 0;
      Distribution gap =
          jitter ? Distribution.fixed(small.interarrival().support().min()) : small.interarrival();
      Task task =
          new Task(
                  small.name(),
                  small.hard(),
                  stretched(small.computation(), scale),
                  small.deadline() * scale,
                  stretched(gap, scale),
                  small.cost(),
                  small.firstArrival() * scale)
              .withPreemptive(random.nextInt(3) > 0);
      if (jitter) {
        task =
            task.withJitter(
                Distribution.of(
                    Support.ofDelays(random.nextInt(2), 2 + random.nextInt(2 * scale)), 0.6, 0.4));
      }
      if (!task.hard() && random.nextInt(3) == 0) {
        task = task.withGuarantee(new Guarantee(1 + random.nextInt(2), 2 + random.nextInt(3)));
      }
      tasks.add(task);
    }
    return TaskSystem.of("mixed-" + seed, tasks)
        .withSwitchTime(random.nextBoolean() ? 0 : 1 + random.nextInt(2));
  }

  private static Distribution stretched(Distribution time, int scale) {
    int[] values = new int[time.support().size()];
    double[] probabilities = new double[values.length];
    for (int k = 0; k < values.length; k++) {
      values[k] = time.support().value(k) * scale;
      probabilities[k] = time.probabilityAt(k);
    }
    return Distribution.of(Support.of(values), probabilities);
  }
}
