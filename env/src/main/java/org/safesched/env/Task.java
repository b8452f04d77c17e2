package org.safesched.env;

/**
 * A source of jobs. A task has at most one job at a time, since its deadline is no longer than its
 * shortest inter-arrival time.
 *
 * @param name unique within its system
 * @param hard whether a job must never miss its deadline
 * @param computation the CPU time of a job; only a soft task's may exceed the deadline
 * @param deadline ticks from a job's arrival to its deadline
 * @param interarrival the time between two arrivals
 * @param cost the cost of one miss; 0 for a hard task
 * @param firstArrival the tick at which the first job arrives
 */
public record Task(
    String name,
    boolean hard,
    Distribution computation,
    int deadline,
    Distribution interarrival,
    double cost,
    int firstArrival) {

  /** Checks the model's rules, and throws an {@link InputException} for the first one broken. */
  public Task {
    TaskStructure.check(
        name, hard, computation.support(), deadline, interarrival.support(), cost, firstArrival);
  }

  /** Returns a hard task whose first job arrives at tick 0. */
  public static Task hard(
      String name, Distribution computation, int deadline, Distribution interarrival) {
    return new Task(name, true, computation, deadline, interarrival, 0, 0);
  }

  /** Returns a soft task whose first job arrives at tick 0. */
  public static Task soft(
      String name, Distribution computation, int deadline, Distribution interarrival, double cost) {
    return new Task(name, false, computation, deadline, interarrival, cost, 0);
  }

  /** Returns this task with another first arrival. */
  public Task withFirstArrival(int tick) {
    return new Task(name, hard, computation, deadline, interarrival, cost, tick);
  }

  /** Returns this task without its probabilities. */
  public TaskStructure structure() {
    return new TaskStructure(
        name, hard, computation.support(), deadline, interarrival.support(), cost, firstArrival);
  }
}
