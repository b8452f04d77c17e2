package org.safesched.cli.python;

import java.nio.IntBuffer;
import org.safesched.env.Dynamics;
import org.safesched.env.State;
import org.safesched.env.Structure;

/**
 * States as arrays of integers for NumPy, one row per state. {@code _state.py} names the planes.
 */
public final class StateRows {
  private static final int AGE = 0;
  private static final int WORK = 1;
  private static final int MIN_REMAINING = 2;
  private static final int CAN_FINISH = 3;
  private static final int BOUND = 4;
  private static final int AWAITS_RELEASE = 5;
  private static final int HISTORY = 6;
  private static final int JOB_PLANES = 7;

  private static final int LOADED = 0;
  private static final int HOLDER = 1;
  private static final int DISPATCH_LEFT = 2;
  private static final int LATE_WORK = 3;
  private static final int CPU_PLANES = 4;

  /** Indexed by plane, row and task. */
  public final IntBuffer jobs;

  /** Indexed by plane and row. */
  public final IntBuffer cpu;

  private final int rows;
  private final int tasks;
  private final int plane;
  private final boolean basic;

  /** Allocates so many rows, each with the state of tick 0. */
  public StateRows(Structure structure, int rows) {
    this.rows = rows;
    tasks = structure.size();
    plane = Math.multiplyExact(rows, tasks);
    basic = structure.basic();
    jobs = Buffers.ints(plane, JOB_PLANES);
    cpu = Buffers.ints(rows, CPU_PLANES);
    State first = new Dynamics(structure).state();
    for (int row = 0; row < rows; row++) {
      write(row, first);
      writeFeatures(row, first);
    }
  }

  int size() {
    return rows;
  }

  /** Overwrites a row. */
  public void write(int row, State state) {
    for (int task = 0, at = row * tasks; task < tasks; task++, at++) {
      jobs.put(AGE * plane + at, state.age(task));
      jobs.put(WORK * plane + at, state.work(task));
      jobs.put(MIN_REMAINING * plane + at, 0);
      jobs.put(CAN_FINISH * plane + at, 0);
    }
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      int at = row * tasks + task;
      jobs.put(MIN_REMAINING * plane + at, state.minRemaining(task));
      jobs.put(CAN_FINISH * plane + at, state.canFinish(task) ? 1 : 0);
    }
    if (!basic) {
      writeFeatures(row, state);
    }
  }

  /** Writes what never changes in a system of the paper's model. */
  private void writeFeatures(int row, State state) {
    for (int task = 0, at = row * tasks; task < tasks; task++, at++) {
      jobs.put(BOUND * plane + at, state.bound(task) ? 1 : 0);
      jobs.put(AWAITS_RELEASE * plane + at, state.awaitsRelease(task) ? 1 : 0);
      jobs.put(HISTORY * plane + at, state.history(task));
    }
    cpu.put(LOADED * rows + row, state.loaded());
    cpu.put(HOLDER * rows + row, state.holder());
    cpu.put(DISPATCH_LEFT * rows + row, state.dispatchLeft());
    cpu.put(LATE_WORK * rows + row, state.lateWork());
  }

  /** Makes {@code into} take on the state of a row, and returns that. */
  State read(int row, Dynamics into) {
    for (int task = 0, at = row * tasks; task < tasks; task++, at++) {
      boolean unreleased = jobs.get(AWAITS_RELEASE * plane + at) != 0;
      int work = unreleased ? Dynamics.UNRELEASED : jobs.get(WORK * plane + at);
      into.set(task, jobs.get(AGE * plane + at), work);
      into.setHistory(task, jobs.get(HISTORY * plane + at));
    }
    int holder = cpu.get(HOLDER * rows + row);
    into.setCpu(
        holder < tasks ? holder : cpu.get(LOADED * rows + row),
        cpu.get(DISPATCH_LEFT * rows + row),
        cpu.get(LATE_WORK * rows + row));
    return into.state();
  }
}
