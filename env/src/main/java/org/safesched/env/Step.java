package org.safesched.env;

/**
 * What one {@link Environment#step} returns: the next observation, the reward, whether the episode
 * has ended, and the facts in {@link #info()}.
 */
public final class Step {
  private final float[] observation;
  private final double reward;
  private final boolean truncated;
  private final Info info;

  /** What a step reveals beside its reward. */
  public static final class Info {
    private final int action;
    private final boolean replaced;
    private final double cost;
    private final int hardMisses;
    private final int ticks;

    Info(Environment after, boolean replaced) {
      action = after.played;
      ticks = after.stepTicks;
      this.replaced = replaced;
      cost = after.cost;
      hardMisses = after.hardMisses;
    }

    /** Returns the ticks that passed: 1, unless steps go from decision to decision. */
    public int ticks() {
      return ticks;
    }

    /** Returns the action that was played. */
    public int action() {
      return action;
    }

    /** Returns whether the chosen action was not allowed, so that another was played. */
    public boolean replaced() {
      return replaced;
    }

    /** Returns the true cost of the step, whatever the reward. */
    public double cost() {
      return cost;
    }

    /** Returns the hard deadlines missed in the step. */
    public int hardMisses() {
      return hardMisses;
    }
  }

  Step(float[] observation, double reward, boolean truncated, Info info) {
    this.observation = observation;
    this.reward = reward;
    this.truncated = truncated;
    this.info = info;
  }

  /** Returns the observation after the step. The array is the caller's to keep. */
  public float[] observation() {
    return observation;
  }

  /** Returns the reward for learning. */
  public double reward() {
    return reward;
  }

  /** Returns false: scheduling never ends, not even with a hard miss. */
  public boolean terminated() {
    return false;
  }

  /** Returns whether the time limit is reached. A learner should bootstrap through it. */
  public boolean truncated() {
    return truncated;
  }

  /** Returns the facts of the step. */
  public Info info() {
    return info;
  }
}
