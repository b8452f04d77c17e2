package org.safesched.env;

import java.util.OptionalInt;
import org.safesched.env.internal.TaskDraft;

/**
 * A source of jobs, each of which needs some CPU time before its deadline. A hard task must never
 * miss a deadline, and each miss of a soft task has a cost. A task has at most one job at a time,
 * since its deadline is no longer than its shortest inter-arrival time.
 *
 * <p>Make one with {@link #hard(String, Distribution, int, Distribution) hard} or {@link #soft
 * soft}, and change it with the {@code with} methods. {@link TaskSystem} has an example.
 *
 * @param name unique within its system
 * @param hard whether a job must never miss its deadline
 * @param computation the CPU time of a job; only a soft task's may exceed the deadline
 * @param deadline ticks from a job's arrival to its deadline
 * @param interarrival the time between two arrivals
 * @param cost the cost of one miss; 0 for a hard task
 * @param firstArrival the tick at which the first job arrives
 * @param preemptive whether a job can be interrupted; if not, it holds the CPU to its end
 * @param jitter the delay from a job's arrival to its release, before which it cannot run
 * @param guarantee how many of a soft task's jobs in a row must meet their deadlines
 * @param priority lower runs first; only the fixed-priority baselines use it
 * @param criticalSection the longest stretch of a job's computation time in which it can be neither
 *     preempted nor dropped; 0 if there is none
 * @param sporadic whether any gap from the shortest listed one up is possible
 */
public record Task(
    String name,
    boolean hard,
    Distribution computation,
    int deadline,
    Distribution interarrival,
    double cost,
    int firstArrival,
    boolean preemptive,
    Distribution jitter,
    Guarantee guarantee,
    OptionalInt priority,
    int criticalSection,
    boolean sporadic) {

  /** Checks the model's rules, and throws an {@link InputException} for the first one broken. */
  public Task {
    TaskStructure.check(
        name, hard, computation.support(), deadline, interarrival.support(), cost, firstArrival);
    TaskStructure.check(name, hard, interarrival.support(), jitter.support(), guarantee);
    TaskStructure.checkSection(name, computation.support(), criticalSection);
  }

  /** Creates a task that has no critical section and is not sporadic. */
  public Task(
      String name,
      boolean hard,
      Distribution computation,
      int deadline,
      Distribution interarrival,
      double cost,
      int firstArrival,
      boolean preemptive,
      Distribution jitter,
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

  /**
   * Creates a preemptive task with no jitter, guarantee or priority. To copy a task, use its {@code
   * with} methods, which keep those.
   */
  public Task(
      String name,
      boolean hard,
      Distribution computation,
      int deadline,
      Distribution interarrival,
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
        Distribution.NO_DELAY,
        Guarantee.NONE,
        OptionalInt.empty());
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

  /** Returns this task with another name. */
  public Task withName(String value) {
    return TaskDraft.changed(this, task -> task.name = value);
  }

  /** Returns this task with other computation times. */
  public Task withComputation(Distribution value) {
    return new TaskDraft(structure()).task(value, interarrival, jitter);
  }

  /** Returns this task with another first arrival. */
  public Task withFirstArrival(int value) {
    return TaskDraft.changed(this, task -> task.firstArrival = value);
  }

  /** Returns this task made preemptive or not. */
  public Task withPreemptive(boolean value) {
    return TaskDraft.changed(this, task -> task.preemptive = value);
  }

  /** Returns this task with another release jitter. */
  public Task withJitter(Distribution value) {
    return new TaskDraft(structure()).task(computation, interarrival, value);
  }

  /** Returns this task with another guarantee. */
  public Task withGuarantee(Guarantee value) {
    return TaskDraft.changed(this, task -> task.guarantee = value);
  }

  /** Returns this task with a priority. */
  public Task withPriority(int value) {
    return TaskDraft.changed(this, task -> task.priority = OptionalInt.of(value));
  }

  /** Returns this task with another longest critical section, in ticks. */
  public Task withCriticalSection(int value) {
    return TaskDraft.changed(this, task -> task.criticalSection = value);
  }

  /** Returns this task made sporadic or not. */
  public Task withSporadic(boolean value) {
    return TaskDraft.changed(this, task -> task.sporadic = value);
  }

  /** Returns this task without its probabilities. */
  public TaskStructure structure() {
    return new TaskStructure(
        name,
        hard,
        computation.support(),
        deadline,
        interarrival.support(),
        cost,
        firstArrival,
        preemptive,
        jitter.support(),
        guarantee,
        priority,
        criticalSection,
        sporadic);
  }
}
