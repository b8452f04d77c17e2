package org.safesched.agents.dqn;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.function.Function;

/**
 * The online and target networks and their optimiser, on one engine. {@link #differentiate} changes
 * no weight, so one other thread may ask for outputs meanwhile.
 */
interface QNetwork extends AutoCloseable {
  float[] online(SparseRows inputs);

  float[] target(SparseRows inputs);

  /** Computes the gradient of the loss that {@code asked} states, given the outputs; returns it. */
  double differentiate(SparseRows inputs, Function<float[], Regression> asked);

  /** Returns a copy of that gradient, laid out as the weights are. */
  float[][] gradient();

  /** Moves the online weights against that gradient. */
  void step(double stepSize);

  long updates();

  void copyToTarget();

  /** Returns a copy of the online weights. */
  float[][] weights();

  /** Overwrites the online and the target weights. */
  void setWeights(float[][] weights);

  /**
   * Writes the count of updates, the online and target weights, and the optimiser's two moments.
   */
  void write(DataOutputStream out) throws IOException;

  void read(DataInputStream in) throws IOException;

  @Override
  default void close() {}
}
