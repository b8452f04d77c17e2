package org.safesched.training.internal;

import org.safesched.env.Task;
import org.safesched.env.TaskSystem;

/**
 * Shares of the CPU.
 *
 * @param hard the hard tasks' longest jobs at their shortest gaps
 * @param mean all tasks on average
 */
public record Utilisation(double hard, double mean) {
  /** Returns the utilisation of a system. */
  public static Utilisation of(TaskSystem system) {
    double hard = 0;
    double mean = 0;
    for (Task task : system.tasks()) {
      if (task.hard()) {
        hard += (double) task.computation().support().max() / task.interarrival().support().min();
      }
      mean += task.computation().mean() / task.interarrival().mean();
    }
    return new Utilisation(hard, mean);
  }
}
