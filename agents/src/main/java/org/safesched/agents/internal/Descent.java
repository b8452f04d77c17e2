package org.safesched.agents.internal;

/**
 * How gradients move a network's weights. It names no class of DJL's.
 *
 * @param beta2 how much of its mean of squared gradients Adam keeps in each step
 * @param weightDecay the share of each weight that is added to its gradient, or that AdamW takes
 *     off directly, times the step size
 */
public record Descent(Optimiser optimiser, float beta2, float weightDecay) {
  /** How much of its mean of gradients an optimiser keeps in each step. */
  public static final float MOMENTUM = 0.9f;

  /** What Adam adds to a root before it divides by it. */
  public static final float EPSILON = 1e-8f;

  /** The optimisers that DJL's PyTorch engine implements. */
  public enum Optimiser {
    ADAM,
    ADAMW,
    SGD
  }
}
