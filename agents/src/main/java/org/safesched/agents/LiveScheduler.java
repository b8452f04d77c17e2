package org.safesched.agents;

import java.util.Arrays;
import org.safesched.env.Dynamics;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.TaskStructure;
import org.safesched.env.Tick;
import org.safesched.env.internal.Guard;
import org.safesched.shields.ShieldKind;

/**
 * Puts a shielded agent to work in another program. In each tick, tell it the {@linkplain #arrived
 * arrivals}, ask what to run {@linkplain #next next}, run that, and say if the job {@linkplain
 * #finished finished}. First arrivals are told like any others. Not thread-safe.
 *
 * <p>It allocates nothing per tick, and needs no native library. The shield's guarantee holds for
 * jobs that keep to the declared structure, so one that does not raises a {@link Violation}.
 */
public final class LiveScheduler {
  /** What {@link #next} returns when nothing is to run. */
  public static final int IDLE = -1;

  private final Structure structure;
  private final Agent agent;
  private final Guard guard;
  private final Dynamics dynamics;
  private final State state;
  private final boolean[] arrivals;
  private long ticks;
  private int running = IDLE;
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

  /** Starts at tick 0, with any agent under any shield. The seed is for the agent's own draws. */
  public LiveScheduler(Structure structure, ShieldKind shield, Agent agent, long seed) {
    this.structure = structure;
    this.agent = agent;
    guard = new Guard(structure.size(), shield.create(structure), agent.placement(), seed);
    dynamics = new Dynamics(structure);
    state = dynamics.state();
    arrivals = new boolean[structure.size()];
    agent.start(seed);
  }

  /** Starts at tick 0 with a trained agent, under its own shield, or MGS if it had none. */
  public static LiveScheduler of(TrainedAgent agent) {
    Provenance made = agent.provenance();
    ShieldKind shield = made.shield() == ShieldKind.NONE ? ShieldKind.MGS : made.shield();
    return new LiveScheduler(made.system().structure(), shield, agent, made.seed());
  }

  /** Tells that a job of a task has arrived, and can run in the coming tick. */
  public void arrived(int task) {
    TaskStructure declared = structure.task(task);
    int gap = comingAge(task);
    if (arrivals[task]) {
      throw violation(task, "arrived twice in one tick");
    }
    if (ticks <= declared.firstArrival() && gap != 0) {
      throw violation(task, "arrived before its first arrival, at tick " + declared.firstArrival());
    }
    if (gap != 0 && !declared.interarrival().contains(gap)) {
      throw violation(
          task, "arrived after " + gap + " ticks, not " + among(declared.interarrival()));
    }
    arrivals[task] = true;
  }

  /** Tells that the job which {@link #next} chose has finished in its tick. */
  public void finished() {
    if (running == IDLE) {
      throw new IllegalStateException(
          "no job was running in this tick, so none can have finished.");
    }
    int work = state.work(running) + 1;
    Support times = structure.task(running).computation();
    if (!times.contains(work)) {
      throw violation(running, "finished after " + work + " ticks of work, not " + among(times));
    }
    finishes = true;
  }

  /** Starts the next tick, and returns the task to run in it, or {@link #IDLE}. */
  public int next() {
    if (running != IDLE && !finishes && state.maxRemaining(running) == 1) {
      throw violation(
          running,
          "is unfinished after its longest computation time, " + (state.work(running) + 1));
    }
    for (int task = 0; task < arrivals.length; task++) {
      int age = comingAge(task);
      if (!arrivals[task] && (age == 0 || age == structure.task(task).interarrival().max())) {
        throw violation(task, "has not arrived, though this is the latest tick for it");
      }
    }
    if (ticks > 0) {
      dynamics.advance(running, finishes);
      for (int task = 0; task < arrivals.length; task++) {
        if (arrivals[task]) {
          dynamics.arrive(task);
        }
      }
      agent.observe(dynamics.lastTick(), state);
    }
    Arrays.fill(arrivals, false);
    ticks++;
    finishes = false;
    int action = guard.admit(state, agent.act(state, guard.offer(state)));
    running = action == structure.size() ? IDLE : action;
    return running;
  }

  /** Returns what the previous tick came to. Its missed jobs are dropped: abort them. */
  public Tick lastTick() {
    return dynamics.lastTick();
  }

  /** Returns the state at the start of the current tick. */
  public State state() {
    return state;
  }

  private int comingAge(int task) {
    return state.age(task) + (ticks > 0 ? 1 : 0);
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
            .formatted(ticks, structure.task(task).name(), what));
  }
}
