package org.safesched.env;

import org.safesched.env.internal.kernel.Group;
import org.safesched.env.internal.kernel.Slot;

/**
 * The rules of the model, as a step from one event to the next, with every random outcome left to
 * the caller. The simulator draws those outcomes, a solver enumerates them, and a live scheduler is
 * told them.
 *
 * <p>One step is a call to {@link #advance}, then one to {@link #arrive} for each new job, and one
 * to {@link #release} for each job with jitter that can run from now. Every tick goes to the
 * action: only a {@link Simulator} takes the time of interrupts and decisions.
 */
public final class Dynamics {
  /** For {@link #set}: the work of a job that has arrived and awaits its release. */
  public static final int UNRELEASED = -2;

  private final State state;
  private final Structure structure;
  private final Tick tick;
  private final int idle;

  /** Whether the rules beyond the paper's model have to be looked at. */
  private final boolean wide;

  /** Starts at tick 0, where the tasks whose first arrival is 0 have a job. */
  public Dynamics(Structure structure) {
    this(structure, !structure.basic());
  }

  Dynamics(Structure structure, boolean wide) {
    this.structure = structure;
    this.wide = wide;
    state = new State(structure);
    tick = new Tick(state);
    idle = structure.size();
    reset();
  }

  /** Returns the current state. */
  public State state() {
    return state;
  }

  /** Returns what happened in the latest step. */
  public Tick lastTick() {
    return tick;
  }

  /** Returns how many of the task's jobs have missed their deadline since the last reset. */
  public long misses(int task) {
    Group group = state.groupOf(task);
    return state.jobs[task].misses + (((group.dropped & ~group.arrived) >>> task) & 1);
  }

  /** Goes back to tick 0. */
  public void reset() {
    for (int i = 0; i < idle; i++) {
      TaskStructure task = structure.task(i);
      int work = task.firstArrival() > 0 ? State.NO_JOB : task.jitter().max() > 0 ? UNRELEASED : 0;
      set(i, -task.firstArrival(), work);
      state.jobs[i].misses = 0;
      state.jobs[i].history = 0;
    }
    for (Group group : state.groups) {
      group.missed = 0;
      group.arrived = 0;
      group.releasedLate = 0;
      group.dropped = 0;
    }
    setCpu(idle, 0, State.NO_JOB);
    state.recovering = false;
    tick.clear(idle);
  }

  /** Takes on another state of the same structure. */
  public void copyFrom(State other) {
    for (int i = 0; i < idle; i++) {
      set(i, other.age(i), wide && other.awaitsRelease(i) ? UNRELEASED : other.work(i));
    }
    if (wide) {
      for (int i = 0; i < idle; i++) {
        state.jobs[i].history = other.jobs[i].history;
      }
      int lateFor = other.clock - other.lateArrival;
      setCpu(other.onCpu, other.dispatchLeft, other.lateWork);
      state.lateArrival = state.clock - lateFor;
      state.recovering = other.recovering;
    }
  }

  /**
   * Overwrites one task's age and work, unchecked.
   *
   * @param age below the longest inter-arrival time, and below the deadline if it has a job
   * @param work below the longest computation time, or {@link State#NO_JOB} or {@link #UNRELEASED}
   */
  public void set(int task, int age, int work) {
    Slot job = state.jobs[task];
    Group group = state.groupOf(task);
    long bit = 1L << task;
    long pending = bit & ~(work >> 31);
    long unreleased = work == UNRELEASED ? bit : 0;
    group.due.remove(bit, job.arrival + job.deadline);
    job.arrival = state.clock - age;
    job.work = work & ~(work >> 31);
    group.due.add(pending | unreleased, job.arrival + job.deadline);
    group.pending = (group.pending & ~bit) | pending;
    group.unreleased = (group.unreleased & ~bit) | unreleased;
    state.jumps += 1L << 33;
  }

  /** Overwrites one task's {@link State#history}, unchecked. */
  public void setHistory(int task, int history) {
    state.jobs[task].history = history;
    state.jumps += 1L << 33;
  }

  /**
   * Overwrites what the CPU is doing, unchecked.
   *
   * @param task the {@link State#holder} or {@link State#loaded} task, or the number of tasks
   * @param dispatchLeft as {@link State#dispatchLeft}
   * @param lateWork as {@link State#lateWork}
   */
  public void setCpu(int task, int dispatchLeft, int lateWork) {
    state.onCpu = task;
    state.dispatchLeft = dispatchLeft;
    state.lateWork = lateWork;
    state.held = task != idle && (dispatchLeft > 0 || !structure.preemptive[task]);
    state.jumps += 1L << 33;
  }

  /** Returns what an action comes to: the holder while the CPU is held, and idling with no job. */
  public int resolve(int action) {
    return state.held ? state.onCpu : state.pending(inRange(action)) ? action : idle;
  }

  /**
   * Returns the most ticks, up to a limit, that one step of a {@linkplain #resolve resolved} action
   * can take. A deadline ends a step, and so does the end of a preemptive job's dispatch.
   */
  public int untilEvent(int action, int limit) {
    int ticks = limit;
    if (wide && action != idle && structure.preemptive[action] && dispatchAhead(action) > 0) {
      ticks = Math.min(ticks, dispatchAhead(action));
    }
    ticks = state.first.due.until(state.clock, ticks);
    if (idle >= 64) {
      for (int word = 1; word < state.groups.length; word++) {
        ticks = state.groups[word].due.until(state.clock, ticks);
      }
    }
    return ticks;
  }

  /**
   * Returns the work that the job of a {@linkplain #resolve resolved} action has after a step of so
   * many ticks, or 0 if the step gives it none. It can finish only at a possible computation time.
   */
  public int workAfter(int action, int ticks) {
    int worked = action == idle ? 0 : ticks - switchAhead(action);
    boolean late = state.lateWork >= 0;
    if (worked <= 0 || (late && structure.preemptive[action])) {
      return 0;
    }
    return worked + (late ? state.lateWork : state.jobs[action].work);
  }

  /**
   * Takes a step of one tick.
   *
   * @param action a task with a pending job; any other action idles, unless the CPU is held
   * @param finishes whether this tick completes that job
   */
  public void advance(int action, boolean finishes) {
    advance(action, 1, finishes);
  }

  /**
   * Gives the CPU to a job for some ticks, lets them pass, and drops the jobs that then reach their
   * deadline.
   *
   * @param action a task with a pending job; any other action idles, unless the CPU is held
   * @param ticks from 1 to {@link #untilEvent}, and not past the next arrival or release
   * @param finishes whether the last of the ticks completes that job
   */
  public void advance(int action, int ticks, boolean finishes) {
    if (wide) {
      serve(resolve(action), ticks, finishes);
    } else {
      work(inRange(action), ticks, finishes ? 1 : 0);
    }
    pass(ticks);
  }

  /** Gives the task a new job. It can run in the next tick, unless the task has jitter. */
  public void arrive(int task) {
    renew(state.groupOf(task), state.jobs[task], 1L << task);
    state.groupOf(task).admit(1L << task);
  }

  /** Lets the task's job run from the next tick on, if it {@link State#awaitsRelease}. */
  public void release(int task) {
    state.groupOf(task).release(1L << task);
  }

  /** Gives a job work, if it is pending. Arithmetic stands in for branches on random outcomes. */
  void work(int action, int ticks, int finishes) {
    Slot job = state.jobs[action];
    Group group = state.groupOf(action);
    int runs = (int) (group.pending >>> action) & 1;
    long done = (long) (finishes & runs) << action;
    job.work += ticks & -runs;
    group.pending &= ~done;
    group.due.remove(done, job.arrival + job.deadline);
    tick.action = idle + ((action - idle) & -runs);
    tick.work = job.work & -runs;
    tick.finished = finishes & runs;
    tick.arrival = job.arrival;
    tick.earlierMisses = job.misses;
  }

  /** Spends a step on a resolved action under every rule: a dispatch first, and then work. */
  void serve(int action, int ticks, boolean finishes) {
    boolean late = state.lateWork >= 0;
    int reached = workAfter(action, ticks);
    int dispatch = action == idle ? 0 : dispatchAhead(action);
    boolean ends = action == idle || (finishes && reached > 0);
    int switching =
        action == idle
            ? 0
            : late && structure.preemptive[action] ? ticks : Math.min(ticks, switchAhead(action));
    // A job that overruns shows one tick short of its longest time, so that it stays in range.
    int shown =
        reached == 0 ? 0 : Math.min(reached, structure.computations[action].max() - (ends ? 0 : 1));
    if (late) {
      state.lateWork = reached == 0 ? state.lateWork : shown;
      tick.action = action;
      tick.work = state.lateWork;
      tick.finished = ends ? 1 : 0;
      tick.arrival = state.lateArrival;
    } else {
      work(action, reached == 0 ? 0 : shown - state.jobs[action].work, ends ? 1 : 0);
      if (ends && action != idle) {
        remember(action, false);
      }
    }
    tick.late = late;
    tick.switchTicks = switching;
    state.dispatchLeft = Math.max(0, dispatch - ticks);
    state.held = !ends && (state.dispatchLeft > 0 || !structure.preemptive[action]);
    tick.freed = dispatch > 0 && !state.held;
    // Where switching is free, a preemptive job gains nothing from being on the CPU.
    state.onCpu = state.held || (!ends && !late && structure.switchTime() > 0) ? action : idle;
    state.lateWork = state.held ? state.lateWork : State.NO_JOB;
  }

  /** Spends a step in which overheads leave a resolved action no tick. The CPU stays as it is. */
  void stall(int action) {
    tick.late = state.lateWork >= 0;
    work(tick.late ? idle : action, 0, 0);
    if (tick.late) {
      tick.action = action;
      tick.work = state.lateWork;
      tick.arrival = state.lateArrival;
    }
    tick.switchTicks = 0;
    tick.freed = false;
  }

  /** Keeps {@link State#recovering} up to date after a step, and before its arrivals. */
  void trackRecovery() {
    if (state.recovering || tick.hardMisses > 0) {
      boolean busy = state.held;
      for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
        busy |= state.bound(task);
      }
      state.recovering = busy;
    }
  }

  /** Makes a pending job miss at the end of the step of so many ticks that is being taken. */
  void abort(int task, int ticks) {
    Slot job = state.jobs[task];
    state.groupOf(task).due.remove(1L << task, job.arrival + job.deadline);
    state.groupOf(task).due.add(1L << task, state.clock + ticks);
    // A guarantee that breaks ahead of its deadline binds more jobs than any shield foresaw.
    state.jumps += state.bound(task) ? 1L << 33 : 0;
  }

  /** Lets the ticks of a step pass, and drops the jobs that reach their deadline. */
  void pass(int ticks) {
    state.clock += ticks;
    if (Integer.compareUnsigned(state.clock, ticks) < 0) {
      state.jumps += 1L << 32;
    }
    tick.ticks = ticks;
    tick.hardMisses = 0;
    tick.cost = dropOverdue(state.first);
    if (idle >= 64) {
      for (int word = 1; word < state.groups.length; word++) {
        tick.cost += dropOverdue(state.groups[word]);
      }
    }
  }

  /**
   * The part of an arrival that is per task. {@link Group#admit} does the rest for many at once.
   */
  void renew(Group group, Slot job, long bit) {
    // The previous job's deadline has passed, so the calendar holds nothing of it.
    job.arrival = state.clock;
    job.work = 0;
    job.misses += Long.bitCount(group.dropped & bit);
    group.due.add(bit, state.clock + job.deadline);
  }

  int inRange(int action) {
    return action < 0 || action > idle ? idle : action;
  }

  /** Returns the ticks of no work that come first if a resolved action's job is given the CPU. */
  int switchAhead(int task) {
    return Math.max(0, dispatchAhead(task) - 1);
  }

  /** A dispatch is the switch and the first tick of work. With no switch time there is none. */
  private int dispatchAhead(int task) {
    int switchTime = structure.switchTime();
    return task == state.onCpu || switchTime == 0 ? state.dispatchLeft : switchTime + 1;
  }

  private double dropOverdue(Group group) {
    long missed = group.due.take(state.clock);
    group.pending &= ~missed;
    group.missed = missed;
    group.dropped = (group.dropped & ~group.arrived) | missed;
    group.arrived = 0;
    tick.hardMisses += Long.bitCount(missed & group.hard);
    if (wide) {
      group.releasedLate = 0;
      group.unreleased &= ~missed;
      for (long set = missed; set != 0; set &= set - 1) {
        noteMiss(group.base + Long.numberOfTrailingZeros(set));
      }
    }
    return group.cost(missed);
  }

  private void noteMiss(int task) {
    Slot job = state.jobs[task];
    tick.hardMisses += structure.guarantees[task].binds(job.history) ? 1 : 0;
    remember(task, true);
    if (task == state.onCpu && !state.held) {
      state.onCpu = idle;
    } else if (task == state.onCpu && state.lateWork < 0) {
      state.lateWork = structure.preemptive[task] ? 0 : job.work;
      state.lateArrival = job.arrival;
    }
  }

  private void remember(int task, boolean missed) {
    state.jobs[task].history = structure.guarantees[task].after(state.jobs[task].history, missed);
  }
}
