package org.safesched.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.safesched.env.Distribution;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;

/** Seeded random systems that are small enough to enumerate. They need not be schedulable. */
public final class SmallSystems {
  private SmallSystems() {}

  public static TaskSystem random(long seed, int hard, int soft, int longestGap) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < hard + soft; i++) {
      Distribution gap = time(random, 2, longestGap);
      int deadline = 1 + random.nextInt(gap.support().min());
      deadline = Math.max(deadline, 1 + random.nextInt(gap.support().min()));
      Distribution computation = time(random, 1, Math.min(deadline, 3));
      double cost = i < hard ? 0 : 1 + random.nextInt(9);
      int first = random.nextBoolean() ? 0 : random.nextInt(longestGap);
      tasks.add(new Task("t" + i, i < hard, computation, deadline, gap, cost, first));
    }
    java.util.Collections.shuffle(tasks, random);
    return TaskSystem.of("random-" + seed, tasks);
  }

  private static Distribution time(Random random, int least, int greatest) {
    int[] values = random.ints(1 + random.nextInt(3), least, greatest + 1).distinct().toArray();
    double[] weights = random.ints(values.length, 1, 10).asDoubleStream().toArray();
    double sum = Arrays.stream(weights).sum();
    return Distribution.of(Support.of(values), Arrays.stream(weights).map(w -> w / sum).toArray());
  }
}
