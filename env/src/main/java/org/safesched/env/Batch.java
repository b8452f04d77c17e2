package org.safesched.env;

/**
 * The arrays into which a {@link VectorEnvironment} writes its observations, masks and rewards. The
 * caller owns them, and may keep several batches. Each array holds one row for each copy of the
 * environment, and the rows lie one after another.
 */
public final class Batch {
  /** The observations to act on next. */
  public final float[] observations;

  /** For each action, whether it is on offer next. */
  public final boolean[] masks;

  /** The rewards of the step. */
  public final float[] rewards;

  /** Whether the step reached the time limit. No episode ever terminates. */
  public final boolean[] truncated;

  /** In rows that were truncated and reset at once: the observation that ended the episode. */
  public final float[] finalObservations;

  /** In rows that were truncated and reset at once: the mask that ended the episode. */
  public final boolean[] finalMasks;

  /** The true costs of the step. */
  public final double[] costs;

  /** The ticks that passed in the step; 0 in a step that only resets. */
  public final int[] ticks;

  /** The hard deadlines missed in the step. */
  public final int[] hardMisses;

  /** The actions that were played. */
  public final int[] actions;

  /** Whether the chosen action was replaced. */
  public final boolean[] replaced;

  /** Allocates buffers that fit an environment. */
  public Batch(VectorEnvironment environment) {
    int copies = environment.size();
    Environment one = environment.get(0);
    observations = new float[Math.multiplyExact(copies, one.observationSpace().size())];
    masks = new boolean[Math.multiplyExact(copies, one.actionCount())];
    rewards = new float[copies];
    truncated = new boolean[copies];
    finalObservations = new float[observations.length];
    finalMasks = new boolean[masks.length];
    costs = new double[copies];
    ticks = new int[copies];
    hardMisses = new int[copies];
    actions = new int[copies];
    replaced = new boolean[copies];
  }
}
