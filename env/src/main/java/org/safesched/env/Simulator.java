package org.safesched.env;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.safesched.env.internal.kernel.AliasTable;
import org.safesched.env.internal.kernel.Calendar;
import org.safesched.env.internal.kernel.Group;
import org.safesched.env.internal.kernel.Overheads;
import org.safesched.env.internal.kernel.Slot;

/**
 * Runs a task system on drawn jobs, from event to event and without allocating. It applies no
 * shield.
 *
 * <p>All of a job's times are drawn when it arrives, and arrivals ignore the scheduler, so the job
 * stream depends on the seed alone. Agents are handed the {@link State}, from which nothing leads
 * back here. A planner makes a simulator of its own, and calls {@link #imagine}.
 *
 * <p>Interrupts and decisions take their time from the action of a step, and end no step. Critical
 * sections are not played.
 */
public final class Simulator {
  private final Dynamics dynamics;
  private final State state;
  private final Rng rng = new Rng(0);
  private final Calendar[] arrivals;
  private final Calendar firstArrivals;
  private final Calendar[] releases;
  private final @Nullable JobSource source;
  private final JobSource.Times times = new JobSource.Times();
  private final boolean wide;
  private final @Nullable Overheads overheads;

  /** One per task, and one for the idle action. */
  private final Draws[] draws;

  /** What was drawn for a job that holds the CPU past its deadline. */
  private final Draws late;

  private long overruns;

  /** What has been drawn for a task, and what to draw its next job from. */
  private static final class Draws {
    final Slot job;
    final Task task;
    final int[] computations;
    final int[] gaps;
    int needed;
    int nextArrival;
    int release;

    /** Whether the job is going to overrun, and has not been counted yet. */
    boolean overruns;

    Draws(Slot job, Task task) {
      this.job = job;
      this.task = task;
      computations = task.computation().aliasTable;
      gaps = task.interarrival().aliasTable;
    }
  }

  /** Starts at tick 0 of the job stream of a seed. */
  public Simulator(TaskSystem system, long seed) {
    this(system, seed, null);
  }

  /**
   * Starts at tick 0, with a source that may change each job that the seed draws.
   *
   * <p>A job that needs more than its task's longest computation time <em>overruns</em>. If it is
   * soft and preemptive, it is stopped at that time and misses there and then. Any other runs on,
   * and schedulers see it as one tick from its end.
   */
  public Simulator(TaskSystem system, long seed, @Nullable JobSource source) {
    Feature.require("the simulator", Feature.VERSION_3, system.structure());
    this.source = source;
    wide = source != null || !system.structure().basic();
    dynamics = new Dynamics(system.structure(), wide);
    state = dynamics.state();
    overheads = system.structure().hasOverheads() ? new Overheads(system) : null;
    int longestWait =
        system.tasks().stream()
            .mapToInt(task -> Math.max(task.firstArrival(), task.interarrival().support().max()))
            .max()
            .orElse(1);
    arrivals = new Calendar[state.groups.length];
    Arrays.setAll(arrivals, word -> new Calendar(system.size(), longestWait));
    firstArrivals = arrivals[0];
    releases =
        new Calendar
            [system.tasks().stream().anyMatch(task -> task.jitter().support().max() > 0)
                ? arrivals.length
                : 0];
    Arrays.setAll(releases, word -> new Calendar(system.size(), longestWait));
    draws = new Draws[state.jobs.length];
    Arrays.setAll(draws, i -> new Draws(state.jobs[i], system.task(i % system.size())));
    late = draws[system.size()];
    reset(seed);
  }

  /** Returns the current state. */
  public State state() {
    return state;
  }

  /** Returns what happened in the latest step. */
  public Tick lastTick() {
    return dynamics.lastTick();
  }

  /** Returns how many of the task's jobs have missed their deadline since the last reset. */
  public long misses(int task) {
    return dynamics.misses(task);
  }

  /** Returns how many jobs have outlasted their longest computation time since the last reset. */
  public long overruns() {
    return overruns;
  }

  /** Goes to tick 0 of the job stream of a seed. */
  public void reset(long seed) {
    dynamics.reset();
    overruns = 0;
    if (source != null) {
      source.start(seed);
    }
    drawFuture(Rng.derive(seed, "jobs"), true);
  }

  /** Takes on a state, with a future drawn from what that state leaves possible. */
  public void imagine(State from, long seed) {
    dynamics.copyFrom(from);
    drawFuture(seed, false);
  }

  /** Takes on the state and the future of another simulator of the same system. */
  public void copyFrom(Simulator other) {
    int shift = state.clock - other.state.clock;
    dynamics.copyFrom(other.state);
    rng.reseed(other.rng.state());
    for (int i = 0; i < state.size(); i++) {
      draws[i].needed = other.draws[i].needed;
      expect(i, other.draws[i].nextArrival + shift);
      if (wide) {
        draws[i].overruns = other.draws[i].overruns;
        expectRelease(i, other.draws[i].release + shift);
      }
    }
    late.needed = other.late.needed;
    late.overruns = other.late.overruns;
    if (overheads != null && other.overheads != null) {
      overheads.copyFrom(other.overheads);
    }
  }

  /**
   * Plays one tick.
   *
   * @param action a task with a pending job; any other action idles, unless the CPU is held
   * @return what happened, until the next step overwrites it
   */
  public Tick step(int action) {
    return wide ? serve(action, 1) : play(dynamics.inRange(action), 1);
  }

  /**
   * Plays an action until the next event: an arrival, a release, a finish, a miss, or the end of a
   * dispatch that frees the CPU.
   *
   * @param action a task with a pending job; any other action idles, unless the CPU is held
   * @param limit the most ticks to play; at least one is
   * @return what happened, until the next step overwrites it
   */
  public Tick advance(int action, int limit) {
    if (wide || limit <= 1) {
      return wide ? serve(action, limit) : step(action);
    }
    int played = dynamics.resolve(action);
    int remaining = played == state.size() ? limit : draws[played].needed - draws[played].job.work;
    return play(played, untilEvent(played, Math.min(limit, remaining)));
  }

  /**
   * Plays an action as {@link #advance(int, int)} does, but also stops once the action has had the
   * CPU for some ticks. The two limits differ only in a system with interrupts or a decision time.
   *
   * @param action a task with a pending job; any other action idles, unless the CPU is held
   * @param limit the most ticks that may pass, those that interrupts and decisions steal included
   * @param given the most ticks that the action itself may get, such as {@link
   *     ActionFilter#safeFor}
   * @return what happened, until the next step overwrites it
   */
  public Tick advance(int action, int limit, int given) {
    if (overheads == null) {
      return advance(action, Math.min(limit, given));
    }
    int played = dynamics.resolve(action);
    return serveWhatIsLeft(
        played, limit > 1 ? untilEvent(played, limit) : 1, Math.max(1, given), overheads);
  }

  /** Takes a step in a basic system, where a job just gets every tick as work. */
  private Tick play(int action, int ticks) {
    int left = draws[action].needed - state.jobs[action].work;
    // A job's work stays below what it needs, so the sign bit says whether this step is its last.
    dynamics.work(action, ticks, (left - ticks - 1) >>> 31);
    dynamics.pass(ticks);
    admitArrivals();
    return dynamics.lastTick();
  }

  private void admitArrivals() {
    admitArrivals(state.first, firstArrivals);
    if (arrivals.length > 1) {
      for (int word = 1; word < arrivals.length; word++) {
        admitArrivals(state.groups[word], arrivals[word]);
      }
    }
  }

  private int untilEvent(int played, int limit) {
    int ticks = firstArrivals.until(state.clock, limit);
    if (arrivals.length + releases.length > 1) {
      for (int word = 1; word < arrivals.length; word++) {
        ticks = arrivals[word].until(state.clock, ticks);
      }
      for (Calendar calendar : releases) {
        ticks = calendar.until(state.clock, ticks);
      }
    }
    return dynamics.untilEvent(played, ticks);
  }

  /** Takes a step under every rule, where a job may also overrun. */
  private Tick serve(int action, int limit) {
    int played = dynamics.resolve(action);
    int ticks = limit > 1 ? untilEvent(played, limit) : 1;
    if (overheads != null) {
      return serveWhatIsLeft(played, ticks, ticks, overheads);
    }
    ticks = untilEnd(played, ticks);
    give(played, ticks, ticks);
    pass(played, ticks);
    return admitAndRelease();
  }

  private Tick serveWhatIsLeft(int played, int limit, int given, Overheads taken) {
    if (!state.held) {
      taken.choose(played);
    }
    int ticks = taken.pass(limit, untilEnd(played, Math.min(limit, given)));
    if (taken.given() > 0) {
      give(played, taken.given(), ticks);
    } else {
      dynamics.stall(played);
    }
    pass(played, ticks);
    dynamics.trackRecovery();
    Tick tick = admitAndRelease();
    tick.stolenTicks = ticks - taken.given();
    if ((tick.finished() && played != state.size()) || tick.nextReleased(0) >= 0) {
      taken.expectDecision();
    }
    return tick;
  }

  /**
   * Returns the ticks of CPU, up to a limit, after which a resolved action's job ends or is
   * stopped.
   */
  private int untilEnd(int played, int limit) {
    int reached = dynamics.workAfter(played, limit);
    if (reached == 0) {
      return limit;
    }
    Draws drawn = state.lateWork >= 0 ? late : draws[played];
    Task task = draws[played].task;
    int end = stoppable(drawn, task) ? task.computation().support().max() : drawn.needed;
    return limit - Math.max(0, reached - end);
  }

  private static boolean stoppable(Draws drawn, Task task) {
    return drawn.overruns && task.preemptive() && !task.hard();
  }

  /** Gives a resolved action some ticks of CPU, in a step of at least as many. */
  private void give(int played, int given, int ticks) {
    int reached = dynamics.workAfter(played, given);
    Draws drawn = state.lateWork >= 0 ? late : draws[played];
    dynamics.serve(played, given, reached > 0 && reached == drawn.needed);
    int longest = draws[played].task.computation().support().max();
    if (reached >= longest) {
      if (stoppable(drawn, draws[played].task)) {
        dynamics.abort(played, ticks);
      }
      overruns += drawn.overruns ? 1 : 0;
      drawn.overruns = false;
      drawn.needed -= reached - (longest - 1); // The state shows no work past that.
    }
  }

  private void pass(int played, int ticks) {
    boolean wasLate = state.lateWork >= 0;
    dynamics.pass(ticks);
    if (!wasLate && state.lateWork >= 0) {
      late.needed = draws[played].needed;
      late.overruns = draws[played].overruns;
    }
  }

  private Tick admitAndRelease() {
    admitArrivals();
    for (int word = 0; word < releases.length; word++) {
      state.groups[word].release(releases[word].take(state.clock));
    }
    return dynamics.lastTick();
  }

  private void admitArrivals(Group group, Calendar calendar) {
    long arriving = calendar.take(state.clock);
    group.admit(arriving);
    for (long set = arriving; set != 0; set &= set - 1) {
      int task = group.base + Long.numberOfTrailingZeros(set);
      Draws drawn = draws[task];
      dynamics.renew(group, drawn.job, set & -set);
      long bits = rng.nextLong();
      drawn.needed = AliasTable.draw(drawn.computations, (int) bits);
      int gap = AliasTable.draw(drawn.gaps, (int) (bits >>> 32));
      drawn.nextArrival += wide ? complete(task, gap, bits) : gap;
      calendar.add(set & -set, drawn.nextArrival);
    }
  }

  /** Draws a new job's jitter, lets the source change the job, and returns its gap. */
  private int complete(int task, int gap, long bits) {
    Draws drawn = draws[task];
    // The same bits serve, so that jitter on one task leaves every other time as it was.
    int jitter =
        releases.length == 0
            ? 0
            : AliasTable.draw(drawn.task.jitter().aliasTable, (int) Rng.derive(bits, 0));
    times.computation = drawn.needed;
    times.interarrival = gap;
    times.jitter = jitter;
    if (source != null) {
      source.next(task, times);
      checkTimes(drawn.task);
      drawn.needed = times.computation;
      drawn.overruns = drawn.needed > drawn.task.computation().support().max();
    }
    if (times.jitter == 0) {
      dynamics.release(task);
    }
    expectRelease(task, state.clock + times.jitter);
    return times.interarrival;
  }

  private void checkTimes(Task task) {
    if (times.computation < 1
        || !task.interarrival().support().contains(times.interarrival)
        || times.jitter < 0
        || times.jitter > task.jitter().support().max()) {
      throw new InputException(
          "task \"%s\": a job source gave computation %s, inter-arrival time %s and jitter %s. Keep to the task's possible times; only the computation may be longer."
              .formatted(task.name(), times.computation, times.interarrival, times.jitter));
    }
  }

  private void drawFuture(long seed, boolean start) {
    rng.reseed(seed);
    if (overheads != null) {
      overheads.start(seed, start);
    }
    for (int i = 0; i < state.size(); i++) {
      Draws drawn = draws[i];
      long bits = rng.nextLong();
      int age = state.age(i);
      int work = wide && state.awaitsRelease(i) ? 0 : state.work(i);
      drawn.needed = work < 0 ? 0 : drawn.task.computation().drawAbove(work, unit(bits));
      int gap = age < 0 ? 0 : drawn.task.interarrival().drawAbove(age, unit(bits >>> 32));
      if (wide && start && age == 0) {
        gap = complete(i, gap, bits);
      } else if (wide) {
        drawn.overruns = false;
        int jitter =
            state.awaitsRelease(i)
                ? drawn.task.jitter().drawAbove(age, unit(Rng.derive(bits, 0)))
                : 0;
        expectRelease(i, state.clock + jitter - age);
      }
      expect(i, state.clock + gap - age);
    }
    if (state.lateWork >= 0) {
      late.needed =
          draws[state.onCpu]
              .task
              .computation()
              .drawAbove(state.lateWork, unit(Rng.derive(seed, 1)));
      late.overruns = false;
    }
  }

  private static double unit(long bits) {
    return (bits & 0xffffffffL) * 0x1p-32;
  }

  private void expect(int task, int time) {
    arrivals[task >> 6].remove(1L << task, draws[task].nextArrival);
    draws[task].nextArrival = time;
    arrivals[task >> 6].add(1L << task, time);
  }

  /** A job that would be released at its deadline or later is dropped without ever being so. */
  private void expectRelease(int task, int time) {
    if (releases.length > 0) {
      releases[task >> 6].remove(1L << task, draws[task].release);
      draws[task].release = time;
      if (state.awaitsRelease(task) && time - state.clock < state.timeLeft(task)) {
        releases[task >> 6].add(1L << task, time);
      }
    }
  }

  /** Writes the run. What features add follows what a basic system has. */
  void write(DataOutput out) throws IOException {
    out.writeLong(rng.state());
    for (Group group : state.groups) {
      out.writeLong(group.dropped & ~group.arrived);
    }
    for (int i = 0; i < state.size(); i++) {
      out.writeInt(state.age(i));
      out.writeInt(state.awaitsRelease(i) ? Dynamics.UNRELEASED : state.work(i));
      out.writeInt(draws[i].needed);
      out.writeInt(draws[i].nextArrival - state.clock);
    }
    if (wide) {
      for (int i = 0; i < state.size(); i++) {
        out.writeInt(state.history(i));
        out.writeInt(draws[i].release - state.clock);
      }
      out.writeInt(state.onCpu);
      out.writeInt(state.dispatchLeft);
      out.writeInt(state.lateWork);
      out.writeInt(state.clock - state.lateArrival);
      out.writeInt(late.needed);
    }
    if (overheads != null) {
      out.writeBoolean(state.recovering);
      overheads.write(out);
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
      expect(i, state.clock + in.readInt());
    }
    if (wide) {
      for (int i = 0; i < state.size(); i++) {
        dynamics.setHistory(i, in.readInt());
        expectRelease(i, state.clock + in.readInt());
      }
      dynamics.setCpu(in.readInt(), in.readInt(), in.readInt());
      state.lateArrival = state.clock - in.readInt();
      late.needed = in.readInt();
    }
    if (overheads != null) {
      state.recovering = in.readBoolean();
      overheads.read(in);
    }
  }
}
