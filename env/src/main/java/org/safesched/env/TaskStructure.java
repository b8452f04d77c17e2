package org.safesched.env;

import org.safesched.env.internal.Text;

/**
 * What is known of a task without its probabilities.
 *
 * @param name unique within its system
 * @param hard whether a job must never miss its deadline
 * @param computation the possible computation times
 * @param deadline ticks from a job's arrival to its deadline
 * @param interarrival the possible times between two arrivals
 * @param cost the cost of one miss; 0 for a hard task
 * @param firstArrival the tick at which the first job arrives
 */
public record TaskStructure(
    String name,
    boolean hard,
    Support computation,
    int deadline,
    Support interarrival,
    double cost,
    int firstArrival) {
  /** The greatest cost of a miss. */
  public static final double MAX_COST = 1e12;

  /** Checks the model's rules, and throws an {@link InputException} for the first one broken. */
  public TaskStructure {
    check(name, hard, computation, deadline, interarrival, cost, firstArrival);
  }

  static void check(
      String name,
      boolean hard,
      Support computation,
      int deadline,
      Support interarrival,
      double cost,
      int firstArrival) {
    if (name.isBlank()) {
      throw new InputException("a task has an empty name. Give it one.");
    }
    require(deadline >= 1, name, "deadline %s is too short. Use at least 1 tick.", deadline);
    require(
        deadline <= interarrival.min(),
        name,
        "deadline %s exceeds the shortest inter-arrival time %2$s. Lower the deadline to %2$s.",
        deadline,
        interarrival.min());
    require(
        !hard || computation.max() <= deadline,
        name,
        "computation time %s exceeds the deadline %s. Shorten it, raise the deadline, or make the"
            + " task soft.",
        computation.max(),
        deadline);
    require(cost >= 0 && cost <= MAX_COST, name, "cost %s is out of range. Use 0 to 1e12.", cost);
    require(!hard || cost == 0, name, "a hard task has no cost. Remove it, or make the task soft.");
    require(
        firstArrival >= 0 && firstArrival <= Support.MAX_TICKS,
        name,
        "first arrival %s is out of range. Use 0 to %s.",
        firstArrival,
        Support.MAX_TICKS);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  private static void require(boolean holds, String name, String problem, Object... values) {
    if (!holds) {
      throw new InputException("task " + Text.quote(name) + ": " + problem.formatted(values));
    }
  }

  /** Returns the task that has this structure and the given distributions over its values. */
  public Task with(Distribution computation, Distribution interarrival) {
    require(
        computation.support().equals(this.computation)
            && interarrival.support().equals(this.interarrival),
        name,
        "the distributions have other values than the task. List exactly its possible values.");
    return new Task(name, hard, computation, deadline, interarrival, cost, firstArrival);
  }
}
