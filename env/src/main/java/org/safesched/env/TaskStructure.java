package org.safesched.env;

import java.util.Arrays;
import java.util.OptionalInt;
import org.safesched.env.internal.TaskDraft;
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
 * @param preemptive whether a job can be interrupted; if not, it holds the CPU to its end
 * @param jitter the possible delays from a job's arrival to its release, before which it cannot run
 * @param guarantee how many of a soft task's jobs in a row must meet their deadlines
 * @param priority lower runs first; only the fixed-priority baselines use it
 * @param criticalSection the longest stretch of a job's computation time in which it can be neither
 *     preempted nor dropped; 0 if there is none
 * @param sporadic whether any gap from the shortest listed one up is possible
 */
public record TaskStructure(
    String name,
    boolean hard,
    Support computation,
    int deadline,
    Support interarrival,
    double cost,
    int firstArrival,
    boolean preemptive,
    Support jitter,
    Guarantee guarantee,
    OptionalInt priority,
    int criticalSection,
    boolean sporadic) {
  /** The greatest cost of a miss. */
  public static final double MAX_COST = 1e12;

  /** Checks the model's rules, and throws an {@link InputException} for the first one broken. */
  public TaskStructure {
    check(name, hard, computation, deadline, interarrival, cost, firstArrival);
    check(name, hard, interarrival, jitter, guarantee);
    checkSection(name, computation, criticalSection);
  }

  /** Creates a task that has no critical section and is not sporadic. */
  public TaskStructure(
      String name,
      boolean hard,
      Support computation,
      int deadline,
      Support interarrival,
      double cost,
      int firstArrival,
      boolean preemptive,
      Support jitter,
      Guarantee guarantee,
      OptionalInt priority) {
    this(
        name,
        hard,
        computation,
        deadline,
        interarrival,
        cost,
        firstArrival,
        preemptive,
        jitter,
        guarantee,
        priority,
        0,
        false);
  }

  /** Creates a preemptive task with no jitter, guarantee or priority. */
  public TaskStructure(
      String name,
      boolean hard,
      Support computation,
      int deadline,
      Support interarrival,
      double cost,
      int firstArrival) {
    this(
        name,
        hard,
        computation,
        deadline,
        interarrival,
        cost,
        firstArrival,
        true,
        Support.NO_DELAY,
        Guarantee.NONE,
        OptionalInt.empty());
  }

  static void check(
      String name, boolean hard, Support interarrival, Support jitter, Guarantee guarantee) {
    require(
        jitter.max() == 0 || interarrival.size() == 1,
        name,
        "jitter needs one inter-arrival time, and there are %s. Give one period, or remove the jitter.",
        interarrival.size());
    require(
        !hard || !guarantee.present(),
        name,
        "a hard task meets every deadline, so it takes no guarantee. Remove it, or make the task soft.");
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
    require(computation.min() >= 1, name, "computation time 0 is too short. Use at least 1 tick.");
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

  static void checkSection(String name, Support computation, int section) {
    require(section >= 0, name, "critical section %s is negative. Use 0 or more.", section);
    require(
        section <= computation.max(),
        name,
        "critical section %s exceeds the longest computation time %s, of which it is part. Shorten it.",
        section,
        computation.max());
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  private static void require(boolean holds, String name, String problem, Object... values) {
    if (!holds) {
      throw new InputException("task " + Text.quote(name) + ": " + problem.formatted(values));
    }
  }

  /**
   * Returns whether every job is fully preemptive and released on arrival, after a listed gap, with
   * no guarantee.
   */
  public boolean basic() {
    return preemptive
        && jitter.max() == 0
        && !guarantee.present()
        && criticalSection == 0
        && !sporadic;
  }

  /** Returns whether a miss can be a hard miss: the task is hard, or has a guarantee. */
  public boolean critical() {
    return hard || guarantee.present();
  }

  /** Returns this task with another first arrival. */
  public TaskStructure withFirstArrival(int value) {
    return TaskDraft.changed(this, task -> task.firstArrival = value);
  }

  /**
   * Returns the task that has this structure and the given distributions over its values. Its
   * possible jitters are equally likely.
   */
  public Task with(Distribution computation, Distribution interarrival) {
    double[] even = new double[jitter.size()];
    Arrays.fill(even, 1.0 / even.length);
    return with(computation, interarrival, Distribution.of(jitter, even));
  }

  /** Returns the task that has this structure and the given distributions over its values. */
  public Task with(Distribution computation, Distribution interarrival, Distribution jitter) {
    require(
        computation.support().equals(this.computation)
            && interarrival.support().equals(this.interarrival)
            && jitter.support().equals(this.jitter),
        name,
        "the distributions have other values than the task. List exactly its possible values.");
    return new TaskDraft(this).task(computation, interarrival, jitter);
  }
}
