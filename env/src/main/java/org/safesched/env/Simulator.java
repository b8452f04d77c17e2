package org.safesched.env;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Runs a task system on drawn jobs, without allocating. It applies no shield.
 *
 * <p>Both of a job's times are drawn when it arrives, and arrivals ignore the scheduler, so the job
 * stream depends on the seed alone. Agents are handed the {@link State}, from which nothing leads
 * back here. A planner makes a simulator of its own, and calls {@link #imagine}.
 */
public final class Simulator {
  private final TaskSystem system;
  private final Dynamics dynamics;
  private final State state;
  private final Rng rng = new Rng(0);
  private final Wheel arrivals;
  private final int[][] computations;
  private final int[][] gaps;
  private final int[] needed;
  private final int[] nextArrival;

  /** Starts at tick 0 of the job stream of a seed. */
  public Simulator(TaskSystem system, long seed) {
    this.system = system;
    dynamics = new Dynamics(system.structure());
    state = dynamics.state();
    int size = system.size();
    computations = new int[size][];
    gaps = new int[size][];
    int longestGap = 1;
    for (int i = 0; i < size; i++) {
      computations[i] = system.task(i).computation().aliasTable;
      gaps[i] = system.task(i).interarrival().aliasTable;
      longestGap = Math.max(longestGap, system.task(i).interarrival().support().max());
    }
    arrivals = new Wheel(size, longestGap);
    needed = new int[size];
    nextArrival = new int[size];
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
    for (int i = 0; i < needed.length; i++) {
      needed[i] = other.needed[i];
      expect(i, other.nextArrival[i] - other.state.clock);
    }
  }

  /**
   * Plays one tick.
   *
   * @param action a task with a pending job; any other action idles
   * @return what happened, until the next tick overwrites it
   */
  public Tick step(int action) {
    boolean runs = action >= 0 && action < needed.length;
    // A job's work stays below what it needs, so the sign bit says whether this tick is its last.
    dynamics.advance(action, runs && (needed[action] - state.work[action] - 2) >>> 31 != 0);
    admitArrivals(0);
    for (int word = 1; word < state.pending.length; word++) {
      admitArrivals(word);
    }
    return dynamics.lastTick();
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(rng.state());
    Tick tick = dynamics.lastTick();
    for (int word = 0; word < tick.unpaid.length; word++) {
      out.writeLong(tick.unpaid[word] & ~tick.arrived[word]);
    }
    for (int i = 0; i < needed.length; i++) {
      out.writeInt(state.age(i));
      out.writeInt(state.work(i));
      out.writeInt(needed[i]);
      out.writeInt(nextArrival[i] - state.clock);
    }
  }

  void read(DataInput in) throws IOException {
    dynamics.reset();
    rng.reseed(in.readLong());
    long[] unpaid = dynamics.lastTick().unpaid;
    for (int word = 0; word < unpaid.length; word++) {
      unpaid[word] = in.readLong();
    }
    for (int i = 0; i < needed.length; i++) {
      dynamics.set(i, in.readInt(), in.readInt());
      needed[i] = in.readInt();
      expect(i, in.readInt());
    }
  }

  private void admitArrivals(int word) {
    for (long set = arrivals.at(state.clock, word); set != 0; set &= set - 1) {
      int task = (word << 6) + Long.numberOfTrailingZeros(set);
      if (nextArrival[task] == state.clock) {
        dynamics.arrive(task);
        long bits = rng.nextLong();
        needed[task] = AliasTable.draw(computations[task], (int) bits);
        expect(task, AliasTable.draw(gaps[task], (int) (bits >>> 32)));
      }
    }
  }

  private void drawFuture(long seed) {
    rng.reseed(seed);
    for (int i = 0; i < needed.length; i++) {
      Task task = system.task(i);
      long bits = rng.nextLong();
      int age = state.age(i);
      int work = state.work[i];
      needed[i] = work < 0 ? 0 : task.computation().drawAbove(work, (bits & 0xffffffffL) * 0x1p-32);
      int gap = age < 0 ? 0 : task.interarrival().drawAbove(age, (bits >>> 32) * 0x1p-32);
      expect(i, gap - age);
    }
  }

  private void expect(int task, int wait) {
    arrivals.remove(nextArrival[task], task);
    nextArrival[task] = state.clock + wait;
    arrivals.add(nextArrival[task], task);
  }
}
