package org.safesched.env;

import java.util.Arrays;
import java.util.StringJoiner;
import org.safesched.env.internal.Bits;

/**
 * What a scheduler sees: each task's age, and the work that its job has had. It holds no drawn time
 * and no probability.
 *
 * <p>This is a live, read-only view that changes with each tick. {@link Dynamics#copyFrom} keeps a
 * copy.
 */
public final class State {
  /** The {@link #work} of a task that has no pending job. */
  public static final int NO_JOB = -1;

  final Structure structure;

  /** One per task, and one for the idle action, which spares a branch. */
  final Job[] jobs;

  final Group[] groups;
  final Group first;
  int clock;
  long jumps;

  State(Structure structure) {
    this.structure = structure;
    groups = new Group[Bits.words(structure.size())];
    Arrays.setAll(groups, word -> new Group(structure, word));
    first = groups[0];
    jobs = new Job[structure.size() + 1];
    for (int i = 0; i < jobs.length; i++) {
      jobs[i] = new Job(i < structure.size() ? structure.deadlines[i] : 0);
    }
  }

  /** Returns the system's structure. */
  public Structure structure() {
    return structure;
  }

  /** Returns the number of tasks, which is also the action that idles. */
  public int size() {
    return jobs.length - 1;
  }

  /** Returns the ticks since the task's latest arrival; minus the ticks to go before its first. */
  public int age(int task) {
    return clock - jobs[task].release;
  }

  /** Returns the ticks that the task's pending job has run, or {@link #NO_JOB}. */
  public int work(int task) {
    return jobs[task].work | (pendingBit(task) - 1);
  }

  /** Returns whether the task has a job that has neither finished nor reached its deadline. */
  public boolean pending(int task) {
    return pendingBit(task) != 0;
  }

  int pendingBit(int task) {
    return (int) (groupOf(task).pending >>> task) & 1;
  }

  Group groupOf(int task) {
    return task < 64 ? first : groups[task >> 6];
  }

  /** Returns the first task from {@code from} on that has a pending job, or -1. */
  public int nextPending(int from) {
    return Group.next(groups, Group.PENDING, from);
  }

  /** Returns the ticks until the deadline of the task's pending job. */
  public int timeLeft(int task) {
    return jobs[task].deadline - age(task);
  }

  /** Returns the most work that the task's pending job may still need. */
  public int maxRemaining(int task) {
    return structure.computations[task].max() - jobs[task].work;
  }

  /** Returns the least work that the task's pending job may still need. */
  public int minRemaining(int task) {
    return structure.computations[task].above(jobs[task].work) - jobs[task].work;
  }

  /** Returns whether the task has a pending job that may yet meet its deadline. */
  public boolean canFinish(int task) {
    return pending(task) && minRemaining(task) <= timeLeft(task);
  }

  /** Returns the fewest ticks after which the task's next job may arrive. */
  public int earliestArrival(int task) {
    int age = age(task);
    return (age < 0 ? 0 : structure.gaps[task].above(age)) - age;
  }

  /**
   * Returns a number that grows by one with each tick, and by at least 2<sup>32</sup> when the
   * state is reset or overwritten. A cache can tell from it how old its facts are.
   */
  public long revision() {
    return jumps + Integer.toUnsignedLong(clock);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "[", "]");
    for (int i = 0; i < size(); i++) {
      text.add(
          structure.task(i).name() + " age " + age(i) + (pending(i) ? " work " + work(i) : ""));
    }
    return text.toString();
  }
}
