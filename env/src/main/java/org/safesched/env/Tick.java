package org.safesched.env;

/** What a scheduler saw happen in the latest tick. A live view, overwritten by the next tick. */
public final class Tick {
  private final Group[] groups;
  int action;
  int work;
  int finished;
  double cost;
  int hardMisses;

  Tick(State state) {
    groups = state.groups;
  }

  void clear(int idle) {
    action = idle;
    work = 0;
    finished = 0;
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
    return finished != 0;
  }

  /** Returns whether the task's job reached its deadline unfinished, and was dropped. */
  public boolean missed(int task) {
    return ((groups[task >> 6].missed >>> task) & 1) != 0;
  }

  /** Returns the first task from {@code from} on that missed its deadline, or -1. */
  public int nextMissed(int from) {
    return Group.next(groups, Group.MISSED, from);
  }

  /** Returns whether a new job of the task arrived. */
  public boolean arrived(int task) {
    return ((groups[task >> 6].arrived >>> task) & 1) != 0;
  }

  /** Returns the first task from {@code from} on whose new job arrived, or -1. */
  public int nextArrived(int from) {
    return Group.next(groups, Group.ARRIVED, from);
  }

  /** Returns whether the task's latest job, before this tick's arrivals, was dropped. */
  boolean followsMiss(int task) {
    return ((groups[task >> 6].dropped >>> task) & 1) != 0;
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
