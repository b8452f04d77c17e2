package org.safesched.agents.internal;

import java.util.function.IntFunction;
import org.safesched.env.Observation;
import org.safesched.env.State;

/** An observation for which a call costs far more than a state, as a Python function does. */
public interface BatchObservation extends Observation {
  /** The name of a reward or an observation that Python computes. */
  String PYTHON = "python";

  /**
   * Returns the observations of states 0 to {@code count} - 1, one after another. Two threads may
   * call it at once.
   */
  float[] encodeAll(int count, IntFunction<State> states);
}
