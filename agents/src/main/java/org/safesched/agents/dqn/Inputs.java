package org.safesched.agents.dqn;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.safesched.env.Box;
import org.safesched.env.Observation;
import org.safesched.env.State;
import org.safesched.env.Structure;

/** Turns states into a network's inputs. */
final class Inputs {
  private final Observation.Encoder encoder;
  private final float[] scales;
  private final boolean scaled;
  private final float[] row;
  private final SparseRows batch;

  Inputs(Structure structure, DqnSettings settings) {
    Observation observation = Observation.named(settings.observation());
    encoder = observation.encoder(structure);
    Box space = observation.space(structure);
    float[] low = space.low();
    float[] high = space.high();
    scales = new float[space.size()];
    boolean any = false;
    for (int i = 0; i < scales.length; i++) {
      float bound = Math.max(Math.abs(low[i]), Math.abs(high[i]));
      scales[i] = bound > 0 && Float.isFinite(bound) ? 1 / bound : 1;
      any |= scales[i] != 1;
    }
    scaled = any && settings.normalise();
    row = new float[scales.length];
    batch = new SparseRows(Math.max(settings.batch(), settings.environments()), row.length);
  }

  int size() {
    return scales.length;
  }

  /** Returns the inputs of a state, until the next call. */
  float[] of(State state) {
    Arrays.fill(row, 0);
    encoder.encode(state, row, 0);
    if (scaled) {
      for (int i = 0; i < row.length; i++) {
        row[i] *= scales[i];
      }
    }
    return row;
  }

  /** Returns the inputs of states 0 to {@code count} - 1, until the next call. */
  SparseRows of(int count, IntFunction<State> states) {
    batch.clear();
    for (int i = 0; i < count; i++) {
      batch.add(of(states.apply(i)));
    }
    return batch;
  }
}
