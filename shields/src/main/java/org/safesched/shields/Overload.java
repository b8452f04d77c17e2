package org.safesched.shields;

import java.util.List;

/**
 * A window of time in which hard jobs can need more CPU than there is. It is the evidence that
 * {@link Schedulability#overload} gives for an unschedulable system.
 *
 * @param window its length in ticks
 * @param demand the work of the jobs that both arrive and are due inside it
 * @param tasks the names of those jobs' tasks, in file order
 */
public record Overload(long window, long demand, List<String> tasks) {
  /** Copies the names. */
  public Overload {
    tasks = List.copyOf(tasks);
  }
}
