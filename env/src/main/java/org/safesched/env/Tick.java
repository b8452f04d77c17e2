package org.safesched.env;

import org.safesched.env.internal.kernel.Group;

/**
 * What a scheduler saw happen in the latest step: one tick, or {@linkplain #ticks several} of one
 * action. Finishes, misses, arrivals and releases all fall at its end. A live view, overwritten by
 * the next step.
 */
public final class Tick {
  private final Group[] groups;
  private final State state;
  int action;
  int ticks;
  int switchTicks;
  int stolenTicks;
  int arrival;
  boolean late;
  long earlierMisses;

  /** Whether a dispatch ended and left the CPU open to a new choice. */
  boolean freed;

  int work;
  int finished;
  double cost;
  int hardMisses;

  Tick(State state) {
    this.state = state;
    groups = state.groups;
  }

  void clear(int idle) {
    action = idle;
    ticks = 0;
    switchTicks = 0;
    stolenTicks = 0;
    late = false;
    freed = false;
    earlierMisses = 0;
    work = 0;
    finished = 0;
    cost = 0;
    hardMisses = 0;
  }

  /** Returns the ticks that passed. */
  public int ticks() {
    return ticks;
  }

  /** Returns how many of the ticks, at the start, went to switching and gave no work. */
  public int switchTicks() {
    return switchTicks;
  }

  /** Returns how many of the ticks went to interrupts and decisions, and not to the action. */
  public int stolenTicks() {
    return stolenTicks;
  }

  /** Returns whether the job on the CPU had already missed its deadline when the step began. */
  public boolean late() {
    return late;
  }

  /** Returns the ticks since the job that ran arrived: its response time, if it finished. */
  public int responseTime() {
    return state.clock - arrival;
  }

  /**
   * Returns how many jobs of the task that ran had missed since the last reset, before this step.
   * Its rise between two jobs that finish in time is the length of the run of misses between them.
   * It means nothing if the CPU idled or the job was {@link #late()}.
   */
  public long earlierMisses() {
    return earlierMisses;
  }

  /** Returns whether the step ended at an event, and not just at its limit. */
  public boolean endedAtEvent() {
    Group first = state.first;
    long events = finished | first.missed | first.arrived | first.releasedLate;
    if (groups.length > 1) {
      for (Group group : groups) {
        events |= group.missed | group.arrived | group.releasedLate;
      }
    }
    return events != 0 || freed;
  }

  /** Returns the first task from {@code from} on whose job can run from now, or -1. */
  public int nextReleased(int from) {
    return Group.next(groups, Group.RELEASED, from);
  }

  /** Returns the task that ran, or the number of tasks if the CPU idled. */
  public int action() {
    return action;
  }

  /** Returns the work of the job that ran, this step included; 0 if the CPU idled. */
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

  /** Returns how many misses were of hard jobs, or broke a guarantee. */
  public int hardMisses() {
    return hardMisses;
  }
}
