package org.safesched.training.internal.python;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.function.IntSupplier;
import org.safesched.agents.Agent;
import org.safesched.env.ActionMask;
import org.safesched.env.Observation;
import org.safesched.env.State;
import org.safesched.env.Structure;

/** Lets the evaluator run a Python policy, which reads each tick from two shared buffers. */
public final class ForeignAgent {
  /** The observation of the tick. */
  public final FloatBuffer observation;

  /** For each action, whether it is on offer. */
  public final ByteBuffer mask;

  private final Observation.Encoder encoder;
  private final float[] encoded;

  /** Allocates the buffers for one way of seeing a system. */
  public ForeignAgent(Structure structure, Observation view) {
    encoder = view.encoder(structure);
    encoded = new float[view.space(structure).size()];
    observation = SharedSteps.direct(encoded.length, Float.BYTES).asFloatBuffer();
    mask = SharedSteps.direct(structure.size() + 1, 1);
  }

  /** Returns the agent that fills the buffers, and then asks {@code policy} for its action. */
  public Agent asking(IntSupplier policy) {
    return (State state, ActionMask allowed) -> {
      Arrays.fill(encoded, 0);
      encoder.encode(state, encoded, 0);
      observation.put(0, encoded);
      for (int action = 0; action <= allowed.idle(); action++) {
        mask.put(action, allowed.allows(action) ? (byte) 1 : 0);
      }
      return policy.getAsInt();
    };
  }
}
