package org.safesched.cli.python;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.function.IntSupplier;
import org.safesched.agents.Agent;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Observation;
import org.safesched.env.Placement;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.internal.observation.Encoders;

/** Lets the evaluator run a Python policy, which reads each decision from shared buffers. */
public final class ForeignAgent {
  /** The observation to act on. */
  public final FloatBuffer observation;

  /** For each action, whether it is on offer. */
  public final ByteBuffer mask;

  /** The state to act on. */
  public final StateRows states;

  private final Observation.Encoder encoder;
  private final float[] encoded;

  /** Allocates the buffers for one way of seeing a system. */
  public ForeignAgent(Structure structure, Observation view) {
    encoder = Encoders.of(view, structure);
    encoded = new float[view.space(structure).size()];
    observation = Buffers.floats(1, encoded.length);
    mask = Buffers.bytes(1, structure.size() + 1);
    states = new StateRows(structure, 1);
  }

  /**
   * Returns the agent that fills the buffers, and then asks {@code policy} for its action.
   *
   * @param eventSteps whether to ask only when an environment with event steps would
   */
  public Agent asking(IntSupplier policy, boolean eventSteps, Placement placement) {
    return new Agent() {
      private int played;

      @Override
      public int act(State state, ActionMask allowed) {
        int chosen = allowed.next(0);
        if (!eventSteps || allowed.count() > 1) {
          publish(state, allowed);
          chosen = policy.getAsInt();
        }
        played = allowed.allows(chosen) ? chosen : ActionFilter.fallback(state, allowed);
        return chosen;
      }

      @Override
      public int holdFor(State state, int action) {
        return eventSteps ? state.untilOutcome(played) : 1;
      }

      @Override
      public Placement placement() {
        return placement;
      }
    };
  }

  private void publish(State state, ActionMask allowed) {
    Arrays.fill(encoded, 0);
    encoder.encode(state, encoded, 0);
    observation.put(0, encoded);
    states.write(0, state);
    for (int action = 0; action <= allowed.idle(); action++) {
      mask.put(action, allowed.allows(action) ? (byte) 1 : 0);
    }
  }
}
