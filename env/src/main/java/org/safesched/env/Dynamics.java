package org.safesched.env;

import java.util.Arrays;

/**
 * The rules of a tick, with every random outcome left to the caller. The simulator draws those
 * outcomes, a solver enumerates them, and a live scheduler is told them.
 *
 * <p>One tick is a call to {@link #advance}, then one to {@link #arrive} for each new job.
 */
public final class Dynamics {
  private final State state;
  private final Tick tick;
  private final Wheel due;
  private final int[] deadlines;
  private final double[] costs;
  private final int[] hardness;
  private final long[] misses;

  /** Starts at tick 0, where the tasks whose first arrival is 0 have a job. */
  public Dynamics(Structure structure) {
    state = new State(structure);
    tick = new Tick(structure.size());
    deadlines = structure.deadlines;
    costs = structure.costs;
    hardness = structure.tasks().stream().mapToInt(task -> task.hard() ? 1 : 0).toArray();
    due = new Wheel(structure.size(), Arrays.stream(deadlines).max().orElse(1));
    misses = new long[structure.size()];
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
    return misses[task];
  }

  /** Goes back to tick 0. */
  public void reset() {
    for (int i = 0; i < deadlines.length; i++) {
      int first = state.structure.task(i).firstArrival();
      set(i, -first, first == 0 ? 0 : State.NO_JOB);
    }
    Arrays.fill(misses, 0);
    tick.clear(deadlines.length);
  }

  /** Takes on another state of the same structure. */
  public void copyFrom(State other) {
    for (int i = 0; i < deadlines.length; i++) {
      set(i, other.age(i), other.work[i]);
    }
  }

  /**
   * Overwrites one task's part of the state, unchecked.
   *
   * @param age below the longest inter-arrival time, and below the deadline if a job is pending
   * @param work below the longest computation time, or {@link State#NO_JOB}
   */
  public void set(int task, int age, int work) {
    release(task, state.clock - age);
    state.work[task] = work;
    long pending = ~work >>> 31;
    state.pending[task >> 6] = (state.pending[task >> 6] & ~(1L << task)) | (pending << task);
    state.jumps += 1L << 33;
  }

  /**
   * Runs a job for one tick, lets the tick pass, and drops the jobs that reach their deadline.
   *
   * @param action a task with a pending job; any other action idles
   * @param finishes whether this tick completes that job
   */
  public void advance(int action, boolean finishes) {
    run(action, finishes);
    if (++state.clock == 0) {
      state.jumps += 1L << 32;
    }
    tick.cost = 0;
    tick.hardMisses = 0;
    dropOverdue(0);
    for (int word = 1; word < state.pending.length; word++) {
      dropOverdue(word);
    }
  }

  /** Gives the task a new job, which can run in the next tick. */
  public void arrive(int task) {
    release(task, state.clock);
    state.work[task] = 0;
    state.pending[task >> 6] |= 1L << task;
    tick.arrived[task >> 6] |= 1L << task;
  }

  private void run(int action, boolean finishes) {
    int[] work = state.work;
    if (action < 0 || action >= work.length || work[action] == State.NO_JOB) {
      tick.action = work.length;
      tick.work = 0;
      tick.finished = false;
      return;
    }
    tick.action = action;
    tick.work = work[action] + 1;
    tick.finished = finishes;
    // Arithmetic, because a branch on a random outcome is mispredicted half the time.
    int done = finishes ? 1 : 0;
    work[action] = tick.work | -done;
    state.pending[action >> 6] &= ~((long) done << action);
  }

  private void dropOverdue(int word) {
    long missed = 0;
    for (long set = due.at(state.clock, word) & state.pending[word]; set != 0; set &= set - 1) {
      int task = (word << 6) + Long.numberOfTrailingZeros(set);
      if (state.age(task) == deadlines[task]) {
        missed |= 1L << task;
        state.work[task] = State.NO_JOB;
        tick.cost += costs[task];
        tick.hardMisses += hardness[task];
        misses[task]++;
      }
    }
    state.pending[word] &= ~missed;
    tick.missed[word] = missed;
    tick.unpaid[word] = (tick.unpaid[word] & ~tick.arrived[word]) | missed;
    tick.arrived[word] = 0;
  }

  private void release(int task, int time) {
    due.remove(state.release[task] + deadlines[task], task);
    state.release[task] = time;
    due.add(time + deadlines[task], task);
  }
}
