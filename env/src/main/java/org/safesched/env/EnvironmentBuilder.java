package org.safesched.env;

import java.util.Arrays;
import org.safesched.env.internal.observation.Encoders;

/**
 * Chooses an environment's shield, observation, reward and kind of step. Start from {@link
 * Environment#builder}, and end with {@link #build} or {@link #buildVector}. There is no shield
 * unless you give one.
 */
public final class EnvironmentBuilder {
  final TaskSystem system;
  ActionFilter shield = ActionFilter.NONE;
  Placement placement = Placement.MASK;
  Observation observation = Observation.named("compact");
  Reward reward = Reward.named("early");
  double hardPenalty;
  double interventionPenalty;
  double shaping;
  double rewardScale = 1;
  double rewardCentre;
  boolean eventSteps;
  long timeLimit = Long.MAX_VALUE;

  EnvironmentBuilder(TaskSystem system) {
    this.system = system;
    hardPenalty = system.structure().hardMissPenalty();
  }

  /** Sets the shield, such as {@code ShieldKind.MGS.create(system.structure())}. Default: none. */
  public EnvironmentBuilder shield(ActionFilter value) {
    shield = value;
    return this;
  }

  /** Sets where the shield stands. The default is {@link Placement#MASK}. */
  public EnvironmentBuilder placement(Placement value) {
    placement = value;
    return this;
  }

  /** Sets the observation. The default is {@code compact}. */
  public EnvironmentBuilder observation(Observation value) {
    observation = value;
    return this;
  }

  /** Sets the observation by name. */
  public EnvironmentBuilder observation(String name) {
    return observation(Observation.named(name));
  }

  /** Sets the reward. The default is {@code early}. */
  public EnvironmentBuilder reward(Reward value) {
    reward = value;
    return this;
  }

  /** Sets the reward by name. */
  public EnvironmentBuilder reward(String name) {
    return reward(Reward.named(name));
  }

  /** Sets the penalty for a hard miss. The default is 1,000 times the dearest soft miss. */
  public EnvironmentBuilder hardPenalty(double value) {
    hardPenalty = checked("hard penalty", value);
    return this;
  }

  /** Sets the penalty for each action that is replaced. The default is 0. */
  public EnvironmentBuilder interventionPenalty(double value) {
    interventionPenalty = checked("intervention penalty", value);
    return this;
  }

  /**
   * Adds a potential that pays for progress: minus {@code weight} times each soft job's cost times
   * the share of its longest computation time that is left, while it can finish. The default is 0.
   */
  public EnvironmentBuilder shaping(double weight) {
    shaping = checked("shaping", weight);
    return this;
  }

  /**
   * Adds a constant for each tick to the reward, before scaling; the mean cost centres it. The
   * default is 0.
   */
  public EnvironmentBuilder rewardCentre(double meanCost) {
    rewardCentre = checked("reward centre", meanCost);
    return this;
  }

  /** Multiplies each reward, penalties included. The default is 1. */
  public EnvironmentBuilder rewardScale(double value) {
    rewardScale = checked("reward scale", value);
    return this;
  }

  /**
   * Makes each step last from one decision to the next, and not one tick. A decision is due when an
   * event happens, the running job outlasts a possible computation time, or the shield's answer may
   * change. Moments with only one action on offer are played through. The step's reward and cost
   * are sums over its {@linkplain Step.Info#ticks ticks}, so discount by those. Default: false.
   */
  public EnvironmentBuilder eventSteps(boolean value) {
    eventSteps = value;
    return this;
  }

  /** Truncates each episode after so many ticks. By default none ever is. */
  public EnvironmentBuilder timeLimit(long ticks) {
    if (ticks < 1) {
      throw new InputException("time limit " + ticks + " is too short. Use at least 1 tick.");
    }
    timeLimit = ticks;
    return this;
  }

  /** Returns an environment, as after {@code reset(0)}. */
  public Environment build() {
    return new Environment(this, shield.copy(), encoder());
  }

  /** Returns so many environments that step together on one thread, as after {@code reset(0)}. */
  public VectorEnvironment buildVector(int copies, VectorEnvironment.AutoReset autoReset) {
    if (copies < 1) {
      throw new InputException(copies + " copies is too few. Use at least 1.");
    }
    ActionFilter shared = shield.copy();
    Observation.Encoder encoder = encoder();
    Environment[] all = new Environment[copies];
    Arrays.setAll(all, copy -> new Environment(this, shared, encoder));
    return new VectorEnvironment(all, autoReset);
  }

  private Observation.Encoder encoder() {
    return Encoders.of(observation, system.structure());
  }

  private static double checked(String name, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new InputException(name + " " + value + " is out of range. Use 0 or more.");
    }
    return value;
  }
}
