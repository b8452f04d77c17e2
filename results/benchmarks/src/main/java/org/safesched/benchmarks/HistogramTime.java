package org.safesched.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.Distribution;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.training.Evaluator;

/** The time of a decision of {@code density}, simulation included, by the size of histograms. */
public final class HistogramTime {
  private static final int LONGEST = 20_000;
  private static final int TURNS = 5;

  private HistogramTime() {}

  /** Prints the median and range for each size. */
  public static void main(String[] args) {
    for (int values : new int[] {100, 1000, 10_000}) {
      TaskSystem system = overloaded(values);
      Evaluator evaluator = Evaluator.of(system).withTicks(100_000_000);
      Repeats times = new Repeats(2);
      for (int turn = -TURNS; turn < TURNS; turn++) {
        var run = evaluator.evaluate(Agents.create("density", AgentContext.of(system)));
        if (turn >= 0) {
          times.add(1e6 * run.secondsPerDecision());
        }
      }
      System.out.printf("%s values: %s us%n", values, times);
    }
  }

  /** Returns six soft tasks whose computation times follow a ragged bell. */
  private static TaskSystem overloaded(int values) {
    Random random = new Random(1);
    List<Task> tasks = new ArrayList<>();
    for (int task = 0; task < 6; task++) {
      int[] times = new int[values];
      double[] weights = new double[values];
      for (int k = 0; k < values; k++) {
        times[k] = (k + 1) * (LONGEST / values);
        weights[k] = Math.exp(-Math.pow(5.0 * k / values - 2, 2)) * (0.5 + random.nextDouble());
      }
      double sum = Arrays.stream(weights).sum();
      Distribution computation =
          Distribution.of(Support.of(times), Arrays.stream(weights).map(it -> it / sum).toArray());
      int period = 30_000 + 4001 * task;
      tasks.add(Task.soft("t" + task, computation, period, Distribution.fixed(period), 1 + task));
    }
    return TaskSystem.of("histograms", tasks);
  }
}
