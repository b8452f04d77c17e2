package org.safesched.env;

/**
 * The rules of a tick, with every random outcome left to the caller. The simulator draws those
 * outcomes, a solver enumerates them, and a live scheduler is told them.
 *
 * <p>One tick is a call to {@link #advance}, then one to {@link #arrive} for each new job.
 */
public final class Dynamics {
  private final State state;
  private final Tick tick;
  private final int idle;

  /** Starts at tick 0, where the tasks whose first arrival is 0 have a job. */
  public Dynamics(Structure structure) {
    state = new State(structure);
    tick = new Tick(state);
    idle = structure.size();
    reset();
  }

  /** Returns the current state. */
  public State state() {
    return state;
  }

  /** Returns what happened in the latest tick. */
  public Tick lastTick() {
    return tick;
  }

  /** Returns how many of the task's jobs have missed their deadline since the last reset. */
  public long misses(int task) {
    boolean uncounted = tick.followsMiss(task) && !tick.arrived(task);
    return state.jobs[task].misses + (uncounted ? 1 : 0);
  }

  /** Goes back to tick 0. */
  public void reset() {
    for (int i = 0; i < idle; i++) {
      int first = state.structure.task(i).firstArrival();
      set(i, -first, first == 0 ? 0 : State.NO_JOB);
      state.jobs[i].misses = 0;
    }
    for (Group group : state.groups) {
      group.missed = 0;
      group.arrived = 0;
      group.dropped = 0;
    }
    tick.clear(idle);
  }

  /** Takes on another state of the same structure. */
  public void copyFrom(State other) {
    for (int i = 0; i < idle; i++) {
      set(i, other.age(i), other.work(i));
    }
  }

  /**
   * Overwrites one task's part of the state, unchecked.
   *
   * @param age below the longest inter-arrival time, and below the deadline if a job is pending
   * @param work below the longest computation time, or {@link State#NO_JOB}
   */
  public void set(int task, int age, int work) {
    Job job = state.jobs[task];
    Group group = state.groupOf(task);
    long bit = 1L << task;
    long pending = bit & ~(work >> 31);
    group.due.remove(bit, job.release + job.deadline);
    job.release = state.clock - age;
    job.work = work;
    group.due.add(pending, job.release + job.deadline);
    group.pending = (group.pending & ~bit) | pending;
    state.jumps += 1L << 33;
  }

  /**
   * Runs a job for one tick, lets the tick pass, and drops the jobs that reach their deadline.
   *
   * @param action a task with a pending job; any other action idles
   * @param finishes whether this tick completes that job
   */
  public void advance(int action, boolean finishes) {
    advance(inRange(action), finishes ? 1 : 0);
  }

  /** The same for an action in range. Arithmetic stands in for branches on random outcomes. */
  void advance(int action, int finishes) {
    Job job = state.jobs[action];
    int runs = state.pendingBit(action);
    job.work += runs;
    state.groupOf(action).pending &= ~((long) finishes << action);
    tick.action = idle + ((action - idle) & -runs);
    tick.work = job.work & -runs;
    tick.finished = finishes & runs;

    if (++state.clock == 0) {
      state.jumps += 1L << 32;
    }
    tick.hardMisses = 0;
    tick.cost = dropOverdue(state.first);
    if (idle >= 64) {
      for (int word = 1; word < state.groups.length; word++) {
        tick.cost += dropOverdue(state.groups[word]);
      }
    }
  }

  /** Gives the task a new job, which can run in the next tick. */
  public void arrive(int task) {
    renew(state.groupOf(task), state.jobs[task], 1L << task);
    state.groupOf(task).admit(1L << task);
  }

  /**
   * The part of an arrival that is per task. {@link Group#admit} does the rest for many at once.
   */
  void renew(Group group, Job job, long bit) {
    // The previous job's deadline has passed, so the wheel holds nothing of it.
    job.release = state.clock;
    job.work = 0;
    job.misses += Long.bitCount(group.dropped & bit);
    group.due.add(bit, state.clock + job.deadline);
  }

  int inRange(int action) {
    return action < 0 || action > idle ? idle : action;
  }

  private double dropOverdue(Group group) {
    long missed = group.due.take(state.clock) & group.pending;
    if (!group.due.exact) {
      missed = keepDueNow(group, missed);
    }
    group.pending &= ~missed;
    group.missed = missed;
    group.dropped = (group.dropped & ~group.arrived) | missed;
    group.arrived = 0;
    tick.hardMisses += Long.bitCount(missed & group.hard);
    return group.cost(missed);
  }

  private long keepDueNow(Group group, long tasks) {
    long later = 0;
    for (long set = tasks; set != 0; set &= set - 1) {
      int task = group.base + Long.numberOfTrailingZeros(set);
      later |= state.timeLeft(task) == 0 ? 0 : 1L << task;
    }
    group.due.add(later, state.clock);
    return tasks & ~later;
  }
}
