package org.safesched.agents.dqn;

/** The activation of the built-in network's hidden units. */
enum Nonlinearity {
  RELU,
  LEAKY_RELU,
  ELU,
  TANH;

  /** The slope of a leaky unit below 0. */
  static final float LEAK = 0.01f;

  float of(float sum) {
    return switch (this) {
      case RELU -> sum > 0 ? sum : 0;
      case LEAKY_RELU -> sum > 0 ? sum : LEAK * sum;
      case ELU -> sum > 0 ? sum : (float) StrictMath.expm1(sum);
      case TANH -> (float) StrictMath.tanh(sum);
    };
  }

  /** Returns the derivative where {@link #of} gave a value. */
  float slopeAt(float value) {
    return switch (this) {
      case RELU -> value > 0 ? 1 : 0;
      case LEAKY_RELU -> value > 0 ? 1 : LEAK;
      case ELU -> value > 0 ? 1 : value + 1;
      case TANH -> 1 - value * value;
    };
  }
}
