package org.safesched.agents.dqn;

import java.util.Arrays;
import org.safesched.env.Box;
import org.safesched.env.Observation;
import org.safesched.env.State;
import org.safesched.env.Structure;

/** Turns states into a network's inputs. */
final class Inputs {
  private final Observation.Encoder encoder;
  private final float[] scales;
  private final boolean scaled;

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
  }

  int size() {
    return scales.length;
  }

  void write(State state, float[] rows, int row) {
    int offset = row * scales.length;
    Arrays.fill(rows, offset, offset + scales.length, 0);
    encoder.encode(state, rows, offset);
    if (scaled) {
      for (int i = 0; i < scales.length; i++) {
        rows[offset + i] *= scales[i];
      }
    }
  }
}
