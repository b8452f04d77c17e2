package org.safesched.env;

import java.util.Arrays;
import java.util.StringJoiner;
import org.safesched.env.internal.Bits;
import org.safesched.env.internal.kernel.Group;
import org.safesched.env.internal.kernel.Slot;

/**
 * What a scheduler sees: each task's age, and the work that its job has had. Beyond the paper's
 * model it also sees which jobs await release, the histories of guarantees, and what is on the CPU.
 * It holds no drawn time and no probability.
 *
 * <p>This is a live, read-only view that changes with each step. {@link Dynamics#copyFrom} keeps a
 * copy.
 */
public final class State {
  /** The {@link #work} of a task that has no pending job. */
  public static final int NO_JOB = -1;

  /** A fine histogram is merged into about so many points at which to decide. */
  private static final int MOST_OUTCOMES = 16;

  final Structure structure;

  /** One per task, and one for the idle action, which spares a branch. */
  final Slot[] jobs;

  final Group[] groups;
  final Group first;
  private final int switchTime;
  int clock;
  long jumps;

  /** The task whose job holds the CPU or is loaded, or the number of tasks. */
  int onCpu;

  boolean held;
  int dispatchLeft;
  int lateWork;
  int lateArrival;
  boolean recovering;

  State(Structure structure) {
    this.structure = structure;
    switchTime = structure.switchTime();
    groups = new Group[Bits.words(structure.size())];
    Arrays.setAll(
        groups, word -> new Group(structure, word, structure.costs, structure.costsOfSets));
    first = groups[0];
    jobs = new Slot[structure.size() + 1];
    for (int i = 0; i < jobs.length; i++) {
      jobs[i] =
          new Slot(
              i < structure.size() ? structure.deadlines[i] : 0,
              structure.computations[i % structure.size()]);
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
    return clock - jobs[task].arrival;
  }

  /** Returns the ticks that the task's pending job has run, or {@link #NO_JOB}. */
  public int work(int task) {
    return jobs[task].work | (pendingBit(task) - 1);
  }

  /**
   * Returns whether the task has a released job that has neither finished nor reached its deadline.
   */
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
    return jobs[task].longest - jobs[task].work;
  }

  /** Returns the least work that the task's pending job may still need. */
  public int minRemaining(int task) {
    return jobs[task].computation.above(jobs[task].work) - jobs[task].work;
  }

  /** Returns whether the task has a pending job that may yet meet its deadline. */
  public boolean canFinish(int task) {
    return pending(task) && minRemaining(task) + switchAhead(task) <= timeLeft(task);
  }

  /** Returns the ticks of switching that the task's pending job needs before it gets more work. */
  public int switchAhead(int task) {
    return switchTime == 0 || task != loaded() ? switchTime : Math.max(0, dispatchLeft - 1);
  }

  /**
   * Returns the work after which the task's job may next finish, which is when running it tells
   * something new. The points of a fine histogram are merged, so this serves to decide and never
   * for safety. With no pending job, or for the idle action, it is {@link Integer#MAX_VALUE}.
   */
  public int untilOutcome(int task) {
    if (!pending(task)) {
      return Integer.MAX_VALUE;
    }
    Support times = jobs[task].computation;
    if (times.size() <= MOST_OUTCOMES) {
      return minRemaining(task);
    }
    int grain = (times.max() - times.min()) / MOST_OUTCOMES;
    return Math.max(minRemaining(task), Math.min(grain, maxRemaining(task)));
  }

  /** Returns whether the task's job has arrived, but cannot run yet because of its jitter. */
  public boolean awaitsRelease(int task) {
    return ((groupOf(task).unreleased >>> task) & 1) != 0;
  }

  /** Returns the outcomes of the task's latest jobs, as its {@link Guarantee} describes them. */
  public int history(int task) {
    return jobs[task].history;
  }

  /**
   * Returns whether a miss of the task's job, or of its next if it has none, would be a hard miss:
   * the task is hard, or the miss would break its guarantee.
   */
  public boolean bound(int task) {
    return ((groupOf(task).hard >>> task) & 1) != 0
        || structure.guarantees[task].binds(jobs[task].history);
  }

  /**
   * Returns whether a dispatch or a non-preemptive job holds the CPU. The only action is then that
   * of the {@link #holder}, and neither shields nor agents are asked.
   */
  public boolean held() {
    return held;
  }

  /** Returns the task that holds the CPU, or the number of tasks if none does. */
  public int holder() {
    return held ? onCpu : size();
  }

  /**
   * Returns the task whose pending job is on the CPU, so that it goes on without a new switch, or
   * the number of tasks. Where switching is free, a preemptive job never counts as loaded.
   */
  public int loaded() {
    return lateWork < 0 ? onCpu : size();
  }

  /** Returns the ticks left of a dispatch under way, its first tick of work included, or 0. */
  public int dispatchLeft() {
    return dispatchLeft;
  }

  /**
   * Returns the work of a job that still holds the CPU after its deadline, or {@link #NO_JOB}. The
   * holder's {@link #work} is then that of its next job.
   */
  public int lateWork() {
    return lateWork;
  }

  /** Returns the most ticks for which the CPU stays held. */
  public int maxHeld() {
    if (!held || structure.preemptive[onCpu]) {
      return dispatchLeft;
    }
    int work = lateWork >= 0 ? lateWork : jobs[onCpu].work;
    return Math.max(0, dispatchLeft - 1) + structure.computations[onCpu].max() - work;
  }

  /**
   * Returns whether the system is still catching up after a hard miss, such as a guarantee that an
   * overrun broke. That lasts until the CPU is next free with no bound job pending, and shields put
   * hard tasks before guarantees meanwhile. It is always false unless the system {@linkplain
   * Structure#hasOverheads has overheads}.
   */
  public boolean recovering() {
    return recovering;
  }

  /** Returns the fewest ticks after which the task's next job may arrive. */
  public int earliestArrival(int task) {
    int age = age(task);
    if (age >= 0 && structure.sporadic[task]) {
      return Math.max(1, structure.gaps[task].min() - age);
    }
    return (age < 0 ? 0 : structure.gaps[task].above(age)) - age;
  }

  /**
   * Returns a number that grows by one with each tick, and by at least 2<sup>32</sup> when the
   * state is reset or overwritten, or an overrun breaks a guarantee. A cache can tell from it how
   * old its facts are.
   */
  public long revision() {
    return jumps + Integer.toUnsignedLong(clock);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "[", "]");
    for (int i = 0; i < size(); i++) {
      text.add(
          structure.task(i).name()
              + " age "
              + age(i)
              + (pending(i) ? " work " + work(i) : "")
              + (awaitsRelease(i) ? " unreleased" : "")
              + (history(i) != 0 ? " history " + Integer.toBinaryString(history(i)) : ""));
    }
    if (onCpu != size()) {
      text.add(
          "CPU with "
              + structure.task(onCpu).name()
              + (held ? " for up to " + maxHeld() : "")
              + (lateWork >= 0 ? ", late" : ""));
    }
    return text.toString();
  }
}
