package org.safesched.env.internal;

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
      hard += task.hard() ? atWorst(task) : 0;
      mean += onAverage(task);
    }
    return new Utilisation(hard, mean);
  }

  /** Returns the share of a task's longest jobs at their shortest gaps. */
  public static double atWorst(Task task) {
    return (double) task.computation().support().max() / task.interarrival().support().min();
  }

  /** Returns a task's mean share. */
  public static double onAverage(Task task) {
    return task.computation().mean() / task.interarrival().mean();
  }
}
