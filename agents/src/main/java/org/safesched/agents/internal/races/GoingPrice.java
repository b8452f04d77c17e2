package org.safesched.agents.internal.races;

import java.util.Arrays;
import java.util.Comparator;
import org.safesched.agents.internal.Density;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Utilisation;

/**
 * What a tick of the CPU is worth in a system.
 *
 * @param density the value density of the task at which the CPU runs out, taking the densest first
 * @param load the share of the CPU that the tasks up to that one would use, at most 1
 */
public record GoingPrice(double density, double load) implements Race.Appraisal {
  /** Works out the price. It is 0 if no soft job can save anything. */
  public static GoingPrice of(TaskSystem system) {
    Density density = new Density(system);
    double[][] tasks = new double[system.size()][];
    for (int i = 0; i < tasks.length; i++) {
      var task = system.task(i);
      double index = task.hard() ? Double.MAX_VALUE : density.index(i, 0, task.deadline());
      tasks[i] = new double[] {index, Utilisation.onAverage(task)};
    }
    Arrays.sort(tasks, Comparator.comparingDouble(task -> -task[0]));
    double load = 0;
    double price = 0;
    for (int k = 0; k < tasks.length && load < 1 && tasks[k][0] > 0; k++) {
      load += tasks[k][1];
      price = tasks[k][0] == Double.MAX_VALUE ? 0 : tasks[k][0];
    }
    return new GoingPrice(price, Math.min(1, load));
  }

  /** With time to spare, most work can wait at no cost. */
  @Override
  public double ofTicks(double ticks) {
    double fourth = load * load * load * load;
    return density * fourth * fourth * ticks;
  }
}
