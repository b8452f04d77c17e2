package org.safesched.agents;

import java.util.Arrays;
import org.safesched.agents.internal.Decider;
import org.safesched.env.Dynamics;
import org.safesched.env.Feature;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.TaskStructure;
import org.safesched.env.Tick;
import org.safesched.env.internal.Features;
import org.safesched.env.internal.Guard;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;
import org.safesched.shields.internal.Shields;

/**
 * Puts a shielded agent to work in another program. In each tick, tell it the {@linkplain #arrived
 * arrivals}, ask what to run {@linkplain #next next}, run that, and say if the job {@linkplain
 * #finished finished}. First arrivals are told like any others, and a task with jitter also has its
 * {@linkplain #released releases} told. Not thread-safe.
 *
 * <p>To go from event to event instead, run the choice until something happens or for {@link
 * #holdsFor} ticks, whichever is first, and call {@link #elapsed} before telling what happened.
 *
 * <p>It allocates nothing per tick, and needs no native library. The shield's guarantee holds for
 * jobs that keep to the declared structure, so one that does not raises a {@link Violation}. A
 * sporadic task may arrive after any gap from its shortest to its longest listed one.
 *
 * <pre>{@code
 * TaskSystem system = TaskSystems.load("example1");
 * AgentContext context = AgentContext.of(system).withSetting("steps", 10_000);
 * LiveScheduler scheduler = LiveScheduler.of((TrainedAgent) Agents.create("tables", context));
 * scheduler.arrived(0);
 * scheduler.arrived(1);
 * int task = scheduler.next();
 * if (task != LiveScheduler.IDLE) {
 *   System.out.println("Run task " + task + " for one tick.");
 *   scheduler.finished(); // If the job ended in that tick.
 * }
 * }</pre>
 */
public final class LiveScheduler {
  /** What {@link #next} returns when nothing is to run. */
  public static final int IDLE = -1;

  private final Structure structure;
  private final Agent agent;
  private final Decider decider;
  private final Dynamics dynamics;
  private final State state;
  private final boolean[] arrivals;
  private final boolean[] releases;

  /** The tick at which the current step began, and its length, which is 0 before the first. */
  private long began;

  private int span;
  private int action;
  private boolean finishes;

  /** A job broke the declared structure. The scheduler is left as it was before the call. */
  public static final class Violation extends IllegalStateException {
    private static final long serialVersionUID = 1;

    private final int task;

    private Violation(int task, String message) {
      super(message);
      this.task = task;
    }

    /** Returns the index of the task at fault. */
    public int task() {
      return task;
    }
  }

  /**
   * Starts at tick 0, with any agent under a built-in shield. The seed is for the agent's draws.
   */
  public LiveScheduler(Structure structure, ShieldKind shield, Agent agent, long seed) {
    this(structure, (ShieldFactory) shield, agent, seed);
  }

  /** The same under any shield. */
  public LiveScheduler(Structure structure, ShieldFactory shield, Agent agent, long seed) {
    Feature.require("the live scheduler", Features.HANDLED_BY_DEFAULT, structure);
    this.structure = structure;
    this.agent = agent;
    Guard guard =
        new Guard(structure.size(), Shields.of(shield, structure), agent.placement(), seed);
    dynamics = new Dynamics(structure);
    state = dynamics.state();
    decider = new Decider(state, guard);
    arrivals = new boolean[structure.size()];
    releases = new boolean[structure.size()];
    action = structure.size();
    agent.start(seed);
  }

  /** Starts at tick 0 with a trained agent, under its own shield, or MGS if it had none. */
  public static LiveScheduler of(TrainedAgent agent) {
    Provenance made = agent.provenance();
    ShieldFactory shield =
        ShieldKind.NONE.equals(made.shieldFactory()) ? ShieldKind.MGS : made.shieldFactory();
    return new LiveScheduler(made.system().structure(), shield, agent, made.seed());
  }

  /** Returns the most ticks that may pass before the next call of {@link #next}. */
  public int holdsFor() {
    return dynamics.untilEvent(action, Math.min(decider.stands(), Support.MAX_TICKS));
  }

  /** Tells that the last choice was played for so many ticks, from 1 to {@link #holdsFor}. */
  public void elapsed(int ticks) {
    if (span == 0 || ticks < 1 || ticks > holdsFor()) {
      throw new IllegalStateException(
          "%s ticks cannot have passed: the choice held for %s. Call next() in time."
              .formatted(ticks, span == 0 ? 0 : holdsFor()));
    }
    span = ticks;
  }

  /**
   * Tells that a job of a task has arrived. Unless it has jitter, it can run in the coming tick.
   */
  public void arrived(int task) {
    TaskStructure declared = structure.task(task);
    int gap = state.age(task) + span;
    if (arrivals[task]) {
      throw violation(task, "arrived twice in one tick");
    }
    if ((state.age(task) < 0 || span == 0) && gap != 0) {
      throw violation(
          task,
          "arrived "
              + (gap < 0 ? "before" : "after")
              + " its first arrival, at tick "
              + declared.firstArrival());
    }
    Support gaps = declared.interarrival();
    boolean between = declared.sporadic() && gap > gaps.min() && gap < gaps.max();
    if (gap != 0 && !between && !gaps.contains(gap)) {
      throw violation(task, "arrived after " + gap + " ticks, not " + among(gaps));
    }
    arrivals[task] = true;
  }

  /**
   * Tells that the job of a task with jitter, whose arrival was told, can run in the coming tick.
   */
  public void released(int task) {
    int delay = arrivals[task] ? 0 : state.age(task) + span;
    Support jitter = structure.task(task).jitter();
    if (!jitter.contains(delay)) {
      throw violation(
          task, "was released " + delay + " ticks after its arrival, not " + among(jitter));
    }
    releases[task] = true;
  }

  /** Tells that the job which {@link #next} chose has finished in its tick. */
  public void finished() {
    if (action == structure.size()) {
      throw new IllegalStateException(
          "no job was running in this tick, so none can have finished.");
    }
    int work = dynamics.workAfter(action, span);
    Support times = structure.task(action).computation();
    if (!times.contains(work)) {
      throw violation(action, "finished after " + work + " ticks of work, not " + among(times));
    }
    finishes = true;
  }

  /**
   * Starts the next tick, and returns the task that has the CPU in it, or {@link #IDLE}. The first
   * ticks of a dispatch go to the switch.
   */
  public int next() {
    requireAllTold();
    if (span > 0) {
      dynamics.advance(action, span, finishes);
    }
    for (int task = 0; task < arrivals.length; task++) {
      if (arrivals[task] && span > 0) {
        dynamics.arrive(task);
      }
      if (releases[task]) {
        dynamics.release(task);
      }
    }
    if (span > 0) {
      agent.observe(dynamics.lastTick(), state);
      decider.passed(dynamics.lastTick());
    }
    Arrays.fill(arrivals, false);
    Arrays.fill(releases, false);
    began += span;
    span = 1;
    finishes = false;
    if (decider.stands() == 0) {
      decider.decide(agent);
      action = decider.action();
    }
    return action == structure.size() ? IDLE : action;
  }

  private void requireAllTold() {
    int work = dynamics.workAfter(action, span);
    if (!finishes && work > 0 && work >= structure.task(action).computation().max()) {
      throw violation(
          action,
          "is unfinished after its longest computation time, "
              + structure.task(action).computation().max());
    }
    for (int task = 0; task < arrivals.length; task++) {
      TaskStructure declared = structure.task(task);
      int age = state.age(task) + span;
      boolean first = state.age(task) < 0 || span == 0;
      if (!arrivals[task] && age >= (first ? 0 : declared.interarrival().max())) {
        throw violation(task, "has not arrived, though this is the latest tick for it");
      }
      if (state.awaitsRelease(task)
          && !releases[task]
          && age >= declared.jitter().max()
          && declared.jitter().max() < declared.deadline()) {
        throw violation(task, "has not been released, though this is the latest tick for it");
      }
    }
  }

  /**
   * Returns what the previous step came to. Its missed jobs are dropped: abort those that can be.
   */
  public Tick lastTick() {
    return dynamics.lastTick();
  }

  /** Returns the state at the start of the current step. */
  public State state() {
    return state;
  }

  private static String among(Support times) {
    return times.size() <= 8
        ? "one of " + times
        : "a declared time from " + times.min() + " to " + times.max();
  }

  private Violation violation(int task, String what) {
    return new Violation(
        task,
        "tick %s: task \"%s\" %s. Hard deadlines are guaranteed only for the declared times: correct the system."
            .formatted(began + span, structure.task(task).name(), what));
  }
}
