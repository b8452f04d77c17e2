package org.safesched.env;

import java.util.Arrays;

/** What a scheduler saw happen in the latest tick. A live view, overwritten by the next tick. */
public final class Tick {
  final long[] missed;
  final long[] arrived;

  /** The tasks whose latest job, before this tick's arrivals, was dropped. */
  final long[] unpaid;

  int action;
  int work;
  boolean finished;
  double cost;
  int hardMisses;

  Tick(int tasks) {
    missed = new long[Bits.words(tasks)];
    arrived = new long[Bits.words(tasks)];
    unpaid = new long[Bits.words(tasks)];
    clear(tasks);
  }

  void clear(int idle) {
    Arrays.fill(missed, 0);
    Arrays.fill(arrived, 0);
    Arrays.fill(unpaid, 0);
    action = idle;
    work = 0;
    finished = false;
    cost = 0;
    hardMisses = 0;
  }

  /** Returns the task that ran, or the number of tasks if the CPU idled. */
  public int action() {
    return action;
  }

  /** Returns the work of the job that ran, this tick included; 0 if the CPU idled. */
  public int work() {
    return work;
  }

  /** Returns whether the job that ran finished. Its computation time was then {@link #work}. */
  public boolean finished() {
    return finished;
  }

  /** Returns whether the task's job reached its deadline unfinished, and was dropped. */
  public boolean missed(int task) {
    return Bits.contains(missed, task);
  }

  /** Returns the first task from {@code from} on that missed its deadline, or -1. */
  public int nextMissed(int from) {
    return Bits.next(missed, from);
  }

  /** Returns whether a new job of the task arrived. */
  public boolean arrived(int task) {
    return Bits.contains(arrived, task);
  }

  /** Returns the first task from {@code from} on whose new job arrived, or -1. */
  public int nextArrived(int from) {
    return Bits.next(arrived, from);
  }

  /** Returns the true cost: that of the soft jobs that reached their deadline unfinished. */
  public double cost() {
    return cost;
  }

  /** Returns how many hard jobs missed their deadline. */
  public int hardMisses() {
    return hardMisses;
  }
}
