package org.safesched.agents.dqn;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntFunction;
import org.safesched.agents.internal.BatchObservation;
import org.safesched.env.Box;
import org.safesched.env.Feature;
import org.safesched.env.Observation;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;

/**
 * Turns states into a network's inputs, and its outputs into the values of actions. A state is one
 * row of inputs. There is an output for each action and then, in a dueling network, a state value
 * that is added to each. {@link JobInputs} lays both out in another way.
 */
class Inputs {
  /** The actions of the largest system. */
  final int actions;

  final boolean dueling;
  final SparseRows batch = new SparseRows();
  private final Observation observation;
  private final View first;
  private final IdentityHashMap<Structure, View> views = new IdentityHashMap<>();

  Inputs(List<TaskSystem> systems, Observation observation, DqnSettings settings) {
    this.observation = observation;
    actions = systems.stream().mapToInt(TaskSystem::size).max().orElseThrow() + 1;
    dueling = settings.dueling();
    first = new View(systems.get(0).structure(), observation, settings.normalise());
    for (TaskSystem system : systems.subList(1, systems.size())) {
      views.put(
          system.structure(), new View(system.structure(), observation, settings.normalise()));
    }
  }

  static Inputs of(List<TaskSystem> systems, Observation observation, DqnSettings settings) {
    return settings.sharesWeights()
        ? new JobInputs(systems, observation, settings)
        : new Inputs(systems, observation, settings);
  }

  /** Returns the inputs of a state of the first system, until the next call. */
  final SparseRows of(State state) {
    batch.clear();
    add(0, state, first.observe(state));
    return batch;
  }

  /** Returns the inputs of states 0 to {@code count} - 1, until the next call. */
  final SparseRows of(int count, IntFunction<State> states) {
    batch.clear();
    if (observation instanceof BatchObservation together) {
      float[] all = together.encodeAll(count, states);
      for (int index = 0; index < count; index++) {
        batch.add(first.scaled(all, index));
      }
      return batch;
    }
    for (int index = 0; index < count; index++) {
      State state = states.apply(index);
      add(index, state, views.getOrDefault(state.structure(), first).observe(state));
    }
    return batch;
  }

  /** Returns the factor on each place of the first system's observation. */
  final float[] scales() {
    return first.scales.clone();
  }

  int size() {
    return first.scales.length;
  }

  int outputs() {
    return actions + (dueling ? 1 : 0);
  }

  int mostRowsPerState() {
    return 1;
  }

  /** Adds the rows of the state that has an index in the batch. */
  void add(int index, State state, float[] observed) {
    batch.add(observed);
  }

  /** Returns an action's value in one state of the latest batch. */
  final float value(float[] outputs, int state, int action) {
    return advantage(outputs, state, action) + (dueling ? stateValue(outputs, state) : 0);
  }

  /** Returns an action's own output, which ranks the actions of a state as their values do. */
  final float advantage(float[] outputs, int state, int action) {
    int own = placeOf(state, action);
    return own < 0 ? 0 : outputs[own];
  }

  /** Returns which of the latest batch's outputs is an action's own, or a negative number. */
  int placeOf(int state, int action) {
    return state * outputs() + action;
  }

  float stateValue(float[] outputs, int state) {
    return outputs[state * outputs() + actions];
  }

  /** Adds the outputs that make up a {@link #stateValue} to a prediction. */
  void addStateValue(int state, Regression into) {
    into.add(state * outputs() + actions, 1);
  }

  /** How one system's states are observed. */
  private static final class View {
    final float[] scales;
    private final Observation.Encoder encoder;
    private final boolean scaled;
    private final float[] observed;

    View(Structure structure, Observation observation, boolean normalise) {
      Feature.require(
          "observation " + observation.name(), observation.handledFeatures(), structure);
      encoder = observation.encoder(structure);
      Box space = observation.space(structure);
      float[] low = space.low();
      float[] high = space.high();
      scales = new float[space.size()];
      boolean any = false;
      for (int i = 0; i < scales.length; i++) {
        float bound = Math.max(Math.abs(low[i]), Math.abs(high[i]));
        scales[i] = normalise && bound > 0 && Float.isFinite(bound) ? 1 / bound : 1;
        any |= scales[i] != 1;
      }
      scaled = any;
      observed = new float[scales.length];
    }

    float[] observe(State state) {
      Arrays.fill(observed, 0);
      encoder.encode(state, observed, 0);
      return scaled ? scaled(observed, 0) : observed;
    }

    float[] scaled(float[] observations, int index) {
      for (int i = 0; i < observed.length; i++) {
        observed[i] = observations[index * observed.length + i] * scales[i];
      }
      return observed;
    }
  }
}
