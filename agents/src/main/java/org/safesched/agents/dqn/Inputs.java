package org.safesched.agents.dqn;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.safesched.env.Box;
import org.safesched.env.Observation;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.internal.observation.Encoders;

/**
 * Turns states into a network's inputs, and its outputs into the values of actions. A state is one
 * row of inputs. There is an output for each action and then, in a dueling network, a state value
 * that is added to each. {@link JobInputs} lays both out in another way.
 */
class Inputs {
  final int actions;
  final boolean dueling;
  final float[] scales;
  final SparseRows batch = new SparseRows();
  private final Observation.Encoder encoder;
  private final boolean scaled;
  private final float[] observed;

  Inputs(Structure structure, DqnSettings settings) {
    actions = structure.size() + 1;
    dueling = settings.dueling();
    Observation observation = Observation.named(settings.observation());
    encoder = Encoders.of(observation, structure);
    Box space = observation.space(structure);
    float[] low = space.low();
    float[] high = space.high();
    scales = new float[space.size()];
    boolean any = false;
    for (int i = 0; i < scales.length; i++) {
      float bound = Math.max(Math.abs(low[i]), Math.abs(high[i]));
      scales[i] = settings.normalise() && bound > 0 && Float.isFinite(bound) ? 1 / bound : 1;
      any |= scales[i] != 1;
    }
    scaled = any;
    observed = new float[scales.length];
  }

  static Inputs of(Structure structure, DqnSettings settings) {
    return settings.sharesWeights()
        ? new JobInputs(structure, settings)
        : new Inputs(structure, settings);
  }

  /** Returns the inputs of a state, until the next call. */
  final SparseRows of(State state) {
    batch.clear();
    add(0, state, observe(state));
    return batch;
  }

  /** Returns the inputs of states 0 to {@code count} - 1, until the next call. */
  final SparseRows of(int count, IntFunction<State> states) {
    batch.clear();
    for (int index = 0; index < count; index++) {
      State state = states.apply(index);
      add(index, state, observe(state));
    }
    return batch;
  }

  int size() {
    return scales.length;
  }

  int outputs() {
    return actions + (dueling ? 1 : 0);
  }

  int mostRowsPerState() {
    return 1;
  }

  /** Adds the rows of the state that has an index in the batch. */
  void add(int index, State state, float[] observation) {
    batch.add(observation);
  }

  /** Returns an action's value in one state of the latest batch. */
  final float value(float[] outputs, int state, int action) {
    int own = placeOf(state, action);
    return (own < 0 ? 0 : outputs[own]) + (dueling ? stateValue(outputs, state) : 0);
  }

  /** Returns which of the latest batch's outputs is an action's own, or -1. */
  int placeOf(int state, int action) {
    return state * outputs() + action;
  }

  float stateValue(float[] outputs, int state) {
    return outputs[state * outputs() + actions];
  }

  /** Writes the gradient in the outputs, given that in a {@link #stateValue}. */
  void spread(float slope, int state, float[] gradient) {
    gradient[state * outputs() + actions] = slope;
  }

  private float[] observe(State state) {
    Arrays.fill(observed, 0);
    encoder.encode(state, observed, 0);
    if (scaled) {
      for (int i = 0; i < observed.length; i++) {
        observed[i] *= scales[i];
      }
    }
    return observed;
  }
}
