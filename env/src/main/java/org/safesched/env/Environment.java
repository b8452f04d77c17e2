package org.safesched.env;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safesched.env.internal.Guard;
import org.safesched.env.internal.observation.TextView;

/**
 * A Gym-style environment: {@link #reset}, then {@link #step} once per tick, or {@linkplain
 * EnvironmentBuilder#eventSteps per decision}, with an action that {@link #actionMask} allows.
 * Action i runs task i, and the last action idles. Not thread-safe.
 *
 * <p>After {@code reset(seed)} the jobs are those that the evaluator gives every agent for that
 * seed.
 *
 * <p>This plays at random behind a shield. {@link VectorEnvironment} steps many copies at once.
 *
 * <pre>{@code
 * TaskSystem system = TaskSystems.load("2H5S");
 * Environment environment =
 *     Environment.builder(system).shield(ShieldKind.MGS.create(system.structure())).build();
 * float[] observation = environment.reset(42);
 * Rng rng = new Rng(1);
 * double cost = 0;
 * for (int i = 0; i < 1000; i++) {
 *   Step step = environment.step(environment.actionMask().sample(rng));
 *   observation = step.observation();
 *   cost += step.info().cost();
 * }
 * System.out.println(cost / environment.ticks());
 * }</pre>
 */
public final class Environment {
  /**
   * Version 2 adds the state of features, and 3 that of overheads. A system gets the lowest that
   * fits.
   */
  private static final int SAVED_VERSION = 3;

  private final Simulator simulator;
  private final State state;
  private final Guard guard;
  private final Box space;
  private final Observation.Encoder encoder;
  private final RewardSignal reward;
  private final long timeLimit;
  private final boolean eventSteps;
  private final int timeScale;
  private final int savedVersion;
  private ActionMask mask;
  private @Nullable Consumer<Tick> listener;
  private long seed;
  private long ticks;

  // What the latest step came to.
  int played;
  int stepTicks;
  double cost;
  int hardMisses;

  Environment(EnvironmentBuilder parts, ActionFilter shield, Observation.Encoder encoder) {
    Structure structure = parts.system.structure();
    simulator = new Simulator(parts.system, 0);
    state = simulator.state();
    guard = new Guard(structure.size(), shield, parts.placement, 0);
    space = parts.observation.space(structure);
    this.encoder = encoder;
    reward = new RewardSignal(parts);
    timeLimit = parts.timeLimit;
    eventSteps = parts.eventSteps;
    timeScale = eventSteps ? structure.timeScale() : 0;
    savedVersion = structure.basic() ? 1 : structure.hasOverheads() ? SAVED_VERSION : 2;
    played = structure.size();
    reward.start(state);
    mask = guard.offer(state);
  }

  /** Starts to build an environment for a system. */
  public static EnvironmentBuilder builder(TaskSystem system) {
    return new EnvironmentBuilder(system);
  }

  /** Starts an episode on the jobs of a seed, and returns its first observation. */
  public float[] reset(long seed) {
    restart(seed);
    return observation();
  }

  /** Starts an episode on new jobs, which follow from the last seed. */
  public float[] reset() {
    restart();
    return observation();
  }

  /**
   * Starts an episode in a state of the same system, with a future drawn from what that state
   * leaves possible. A planner can so look ahead without seeing the true future.
   */
  public void imagine(State from, long futureSeed) {
    simulator.imagine(from, futureSeed);
    begin(futureSeed);
  }

  /** Sets who is told each tick, or each stretch up to an event, of the steps from now on. */
  public void setListener(Consumer<Tick> value) {
    listener = value;
  }

  /** Takes one step. An action that is not allowed never throws: it is replaced. */
  public Step step(int action) {
    double earned = advance(action);
    return new Step(observation(), earned, truncated(), new Step.Info(this, played != action));
  }

  /** Returns the actions on offer now. It is a live view, and changing it changes nothing else. */
  public ActionMask actionMask() {
    return mask;
  }

  /** Returns the size of the action space: one action per task, and idling. */
  public int actionCount() {
    return state.size() + 1;
  }

  /** Returns the size and bounds of observations. */
  public Box observationSpace() {
    return space;
  }

  /** Returns the state as text, one line per task. */
  public String render() {
    return TextView.of(state, mask, ticks);
  }

  /** Returns the state that observations are made from. */
  public State state() {
    return state;
  }

  /** Does what {@link #step} does, but allocates nothing and returns only the reward. */
  public double advance(int action) {
    if (eventSteps) {
      guard.offer(state); // The copies of a vector share a shield, which is asked for the span.
    }
    played = guard.admit(state, action);
    stepTicks = 0;
    cost = 0;
    hardMisses = 0;
    double earned = play(played, played != action);
    // The time scale ends a step on a system that never leaves a choice.
    while (eventSteps && mask.count() == 1 && !truncated() && stepTicks < timeScale) {
      earned += play(guard.admit(state, mask.next(0)), false);
    }
    return earned;
  }

  private double play(int action, boolean replaced) {
    int limit = 1;
    if (eventSteps) {
      int wanted = state.held() ? Integer.MAX_VALUE : state.untilOutcome(action);
      limit =
          guard.span(
              state, action, (int) Math.min(wanted, truncated() ? wanted : timeLimit - ticks));
    }
    Tick tick = simulator.advance(action, limit);
    ticks += tick.ticks();
    stepTicks += tick.ticks();
    cost += tick.cost();
    hardMisses += tick.hardMisses();
    if (listener != null) {
      listener.accept(tick);
    }
    mask = guard.offer(state);
    return reward.of(tick, state, replaced);
  }

  /** Returns the ticks that the latest step took. */
  public int stepTicks() {
    return stepTicks;
  }

  /** Returns the ticks since the episode began. */
  public long ticks() {
    return ticks;
  }

  /** Returns what happened in the latest tick, or last of all in a step between decisions. */
  public Tick lastTick() {
    return simulator.lastTick();
  }

  /** Returns whether the episode has reached its time limit. */
  public boolean truncated() {
    return ticks >= timeLimit;
  }

  /** Writes the current observation into a buffer, from {@code offset} on. */
  public void writeObservation(float[] out, int offset) {
    Arrays.fill(out, offset, offset + space.size(), 0);
    encoder.encode(state, out, offset);
  }

  /** Writes the episode so far, drawn times included, for a checkpoint. */
  public void save(DataOutput out) throws IOException {
    out.writeInt(savedVersion);
    out.writeLong(seed);
    out.writeLong(ticks);
    out.writeLong(guard.rng().state());
    simulator.write(out);
  }

  /** Goes on from what an environment built in the same way {@linkplain #save saved}. */
  public void restore(DataInput in) throws IOException {
    int version = in.readInt();
    if (version < 1 || version > SAVED_VERSION) {
      throw new InputException(
          "a saved environment has format version %s, and this release reads up to %s. Upgrade safesched, or check the file."
              .formatted(version, SAVED_VERSION));
    }
    if (version != savedVersion) {
      throw new InputException(
          "a saved environment of format version %s is of another system. Restore it into an environment built in the same way."
              .formatted(version));
    }
    seed = in.readLong();
    ticks = in.readLong();
    guard.rng().reseed(in.readLong());
    simulator.read(in);
    reward.start(state);
    mask = guard.offer(state);
  }

  void restart() {
    restart(Rng.derive(seed, "next episode"));
  }

  void restart(long episodeSeed) {
    simulator.reset(episodeSeed);
    begin(episodeSeed);
  }

  private void begin(long episodeSeed) {
    seed = episodeSeed;
    ticks = 0;
    played = state.size();
    stepTicks = 0;
    cost = 0;
    hardMisses = 0;
    guard.reseed(seed);
    reward.start(state);
    mask = guard.offer(state);
  }

  private float[] observation() {
    float[] observation = new float[space.size()];
    encoder.encode(state, observation, 0);
    return observation;
  }
}
