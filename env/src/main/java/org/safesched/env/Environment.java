package org.safesched.env;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.safesched.env.internal.Guard;

/**
 * A Gym-style environment: {@link #reset}, then {@link #step} once per tick with an action that
 * {@link #actionMask} allows. Action i runs task i, and the last action idles. Not thread-safe.
 *
 * <p>After {@code reset(seed)} the jobs are those that the evaluator gives every agent for that
 * seed.
 */
public final class Environment {
  private static final int SAVED_VERSION = 1;

  private final Simulator simulator;
  private final State state;
  private final Guard guard;
  private final Box space;
  private final Observation.Encoder encoder;
  private final RewardSignal reward;
  private final long timeLimit;
  private ActionMask mask;
  private long seed;
  private long ticks;

  Environment(EnvironmentBuilder parts, ActionFilter shield, Observation.Encoder encoder) {
    Structure structure = parts.system.structure();
    simulator = new Simulator(parts.system, 0);
    state = simulator.state();
    guard = new Guard(structure.size(), shield, parts.placement, 0);
    space = parts.observation.space(structure);
    this.encoder = encoder;
    reward = new RewardSignal(parts);
    timeLimit = parts.timeLimit;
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

  /** Plays one tick. An action that is not allowed never throws: it is replaced. */
  public Step step(int action) {
    double earned = advance(action);
    Tick tick = lastTick();
    return new Step(
        observation(), earned, truncated(), new Step.Info(tick, tick.action() != action));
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
    int played = guard.admit(state, action);
    Tick tick = simulator.step(played);
    ticks++;
    mask = guard.offer(state);
    return reward.of(tick, state, played != action);
  }

  /** Returns what happened in the latest tick. */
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
    out.writeInt(SAVED_VERSION);
    out.writeLong(seed);
    out.writeLong(ticks);
    out.writeLong(guard.rng().state());
    simulator.write(out);
  }

  /** Goes on from what an environment built in the same way {@linkplain #save saved}. */
  public void restore(DataInput in) throws IOException {
    int version = in.readInt();
    if (version != SAVED_VERSION) {
      throw new InputException(
          "a saved environment has format version %s, and this release reads %s. Upgrade safesched, or check the file."
              .formatted(version, SAVED_VERSION));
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
    seed = episodeSeed;
    ticks = 0;
    simulator.reset(seed);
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
