package org.safesched.agents.dqn;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.safesched.agents.internal.Choices;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.internal.kernel.StateVector;

/**
 * Another agent's decisions, which a DQN imitates while it learns their values. Each update asks,
 * of some of them, that the action shown lead every other by a margin (after Hester et al., 2018).
 * The weight of that demand falls to nothing, so the network can overtake its teacher.
 */
final class Demonstrations {
  private static final float MARGIN = 0.02f;
  private static final float WEIGHT = 10;

  private final DqnSettings settings;
  private final List<Decision> decisions = new ArrayList<>();
  private final List<Decision> batch = new ArrayList<>();
  private float weight;

  private static final class Decision {
    final Dynamics scratch;
    final int[] state;
    final int action;
    final int[] rivals;

    Decision(Dynamics scratch, State state, int action, int[] rivals) {
      this.scratch = scratch;
      this.state = new int[StateVector.length(state.structure())];
      StateVector.write(state, this.state, 0);
      this.action = action;
      this.rivals = rivals;
    }
  }

  Demonstrations(DqnSettings settings) {
    this.settings = settings;
  }

  int size() {
    return decisions.size();
  }

  /**
   * Keeps a decision, if it is one that the DQN would weigh. It may change {@code allowed}.
   *
   * @param scratch of the state's system, and for this object's use alone
   */
  void add(Dynamics scratch, State state, ActionMask allowed, int action) {
    if (settings.prune()) {
      Choices.prune(state, allowed, settings.hold());
    }
    if (allowed.count() > 1 && allowed.allows(action)) {
      int[] rivals =
          IntStream.rangeClosed(0, state.size())
              .filter(other -> other != action && allowed.allows(other))
              .toArray();
      decisions.add(new Decision(scratch, state, action, rivals));
    }
  }

  /** Draws the decisions of an update, when a share of the training is done. */
  void sample(Rng rng, double done) {
    batch.clear();
    if (!decisions.isEmpty() && done < settings.imitation()) {
      weight = (float) (WEIGHT * (1 - done / settings.imitation()));
      while (batch.size() < settings.batch() / 2 + 1) {
        batch.add(decisions.get(rng.nextInt(decisions.size())));
      }
    }
  }

  int sampled() {
    return batch.size();
  }

  /** Returns the state of a drawn decision, until the next call. */
  State state(int index) {
    Decision decision = batch.get(index);
    StateVector.read(decision.state, 0, decision.scratch);
    return decision.scratch.state();
  }

  /** Asks for the margin where it is lacking. The drawn states follow the replay's in the batch. */
  void ask(Inputs layout, float[] outputs, Regression into) {
    for (int index = 0; index < batch.size(); index++) {
      Decision decision = batch.get(index);
      int row = settings.batch() + index;
      int rival = decision.rivals[0];
      for (int other : decision.rivals) {
        boolean better =
            layout.advantage(outputs, row, other) > layout.advantage(outputs, row, rival);
        rival = better ? other : rival;
      }
      float lead =
          layout.advantage(outputs, row, decision.action) - layout.advantage(outputs, row, rival);
      float factor = lead < MARGIN ? weight : 0;
      into.add(layout.placeOf(row, decision.action), factor);
      into.add(layout.placeOf(row, rival), -factor);
      into.aimAt(factor * MARGIN);
    }
  }
}
