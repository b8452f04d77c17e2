package org.safesched.env;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Runs a task system on drawn jobs, without allocating. It applies no shield.
 *
 * <p>Both of a job's times are drawn when it arrives, and arrivals ignore the scheduler, so the job
 * stream depends on the seed alone. Agents are handed the {@link State}, from which nothing leads
 * back here. A planner makes a simulator of its own, and calls {@link #imagine}.
 */
public final class Simulator {
  private final Dynamics dynamics;
  private final State state;
  private final Rng rng = new Rng(0);
  private final Wheel[] arrivals;

  /** One per task, and one for the idle action. */
  private final Draws[] draws;

  /** What has been drawn for a task, and what to draw its next job from. */
  private static final class Draws {
    final Job job;
    final Task task;
    final int[] computations;
    final int[] gaps;
    int needed;
    int nextArrival;

    Draws(Job job, Task task) {
      this.job = job;
      this.task = task;
      computations = task.computation().aliasTable;
      gaps = task.interarrival().aliasTable;
    }
  }

  /** Starts at tick 0 of the job stream of a seed. */
  public Simulator(TaskSystem system, long seed) {
    dynamics = new Dynamics(system.structure());
    state = dynamics.state();
    int longestWait =
        system.tasks().stream()
            .mapToInt(task -> Math.max(task.firstArrival(), task.interarrival().support().max()))
            .max()
            .orElse(1);
    arrivals = new Wheel[state.groups.length];
    Arrays.setAll(arrivals, word -> new Wheel(longestWait));
    draws = new Draws[state.jobs.length];
    Arrays.setAll(draws, i -> new Draws(state.jobs[i], system.task(i % system.size())));
    reset(seed);
  }

  /** Returns the current state. */
  public State state() {
    return state;
  }

  /** Returns what happened in the latest tick. */
  public Tick lastTick() {
    return dynamics.lastTick();
  }

  /** Returns how many of the task's jobs have missed their deadline since the last reset. */
  public long misses(int task) {
    return dynamics.misses(task);
  }

  /** Goes to tick 0 of the job stream of a seed. */
  public void reset(long seed) {
    dynamics.reset();
    drawFuture(Rng.derive(seed, "jobs"));
  }

  /** Takes on a state, with a future drawn from what that state leaves possible. */
  public void imagine(State from, long seed) {
    dynamics.copyFrom(from);
    drawFuture(seed);
  }

  /** Takes on the state and the future of another simulator of the same system. */
  public void copyFrom(Simulator other) {
    dynamics.copyFrom(other.state);
    rng.reseed(other.rng.state());
    for (int i = 0; i < state.size(); i++) {
      draws[i].needed = other.draws[i].needed;
      expect(i, other.draws[i].nextArrival - other.state.clock);
    }
  }

  /**
   * Plays one tick.
   *
   * @param action a task with a pending job; any other action idles
   * @return what happened, until the next tick overwrites it
   */
  public Tick step(int action) {
    int played = dynamics.inRange(action);
    Draws drawn = draws[played];
    // A job's work stays below what it needs, so the sign bit says whether this tick is its last.
    dynamics.advance(played, (drawn.needed - drawn.job.work - 2) >>> 31);
    admitArrivals(state.first, arrivals[0]);
    if (arrivals.length > 1) {
      for (int word = 1; word < arrivals.length; word++) {
        admitArrivals(state.groups[word], arrivals[word]);
      }
    }
    return dynamics.lastTick();
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(rng.state());
    for (Group group : state.groups) {
      out.writeLong(group.dropped & ~group.arrived);
    }
    for (int i = 0; i < state.size(); i++) {
      out.writeInt(state.age(i));
      out.writeInt(state.work(i));
      out.writeInt(draws[i].needed);
      out.writeInt(draws[i].nextArrival - state.clock);
    }
  }

  void read(DataInput in) throws IOException {
    dynamics.reset();
    rng.reseed(in.readLong());
    for (Group group : state.groups) {
      group.dropped = in.readLong();
    }
    for (int i = 0; i < state.size(); i++) {
      dynamics.set(i, in.readInt(), in.readInt());
      draws[i].needed = in.readInt();
      expect(i, in.readInt());
    }
  }

  private void admitArrivals(Group group, Wheel wheel) {
    long arriving = wheel.take(state.clock);
    if (!wheel.exact) {
      arriving = keepArrivingNow(group, wheel, arriving);
    }
    group.admit(arriving);
    for (long set = arriving; set != 0; set &= set - 1) {
      Draws drawn = draws[group.base + Long.numberOfTrailingZeros(set)];
      dynamics.renew(group, drawn.job, set & -set);
      long bits = rng.nextLong();
      drawn.needed = AliasTable.draw(drawn.computations, (int) bits);
      drawn.nextArrival += AliasTable.draw(drawn.gaps, (int) (bits >>> 32));
      wheel.add(set & -set, drawn.nextArrival);
    }
  }

  private long keepArrivingNow(Group group, Wheel wheel, long tasks) {
    long later = 0;
    for (long set = tasks; set != 0; set &= set - 1) {
      Draws drawn = draws[group.base + Long.numberOfTrailingZeros(set)];
      later |= drawn.nextArrival == state.clock ? 0 : set & -set;
    }
    wheel.add(later, state.clock);
    return tasks & ~later;
  }

  private void drawFuture(long seed) {
    rng.reseed(seed);
    for (int i = 0; i < state.size(); i++) {
      Draws drawn = draws[i];
      long bits = rng.nextLong();
      int age = state.age(i);
      int work = state.work(i);
      drawn.needed =
          work < 0 ? 0 : drawn.task.computation().drawAbove(work, (bits & 0xffffffffL) * 0x1p-32);
      int gap = age < 0 ? 0 : drawn.task.interarrival().drawAbove(age, (bits >>> 32) * 0x1p-32);
      expect(i, gap - age);
    }
  }

  private void expect(int task, int wait) {
    arrivals[task >> 6].remove(1L << task, draws[task].nextArrival);
    draws[task].nextArrival = state.clock + wait;
    arrivals[task >> 6].add(1L << task, state.clock + wait);
  }
}
