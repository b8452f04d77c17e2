package org.safesched.agents.exact;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.safesched.agents.Policy;
import org.safesched.agents.Provenance;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.internal.Density;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.InputException;
import org.safesched.env.State;

/**
 * The solver's scheduler: a table with an action for each state. It is safe with or without a
 * shield. Until every task has started, which no long-run mean depends on, it plays {@code
 * density}.
 */
public final class OptimalPolicy implements Policy, TrainedAgent {
  private static final int VERSION = 1;

  private final Provenance provenance;
  private final Solution solution;
  private final Layers layers;
  private final Actions actions;
  private final Density fallback;
  private final ActionFilter shield;
  private final ActionMask safe;

  OptimalPolicy(Provenance provenance, Solution solution, Layers layers, Actions actions) {
    this.provenance = provenance;
    this.solution = solution;
    this.layers = layers;
    this.actions = actions;
    fallback = new Density(layers.system);
    shield = Solver.protecting(provenance.shield()).create(layers.system.structure());
    safe = new ActionMask(layers.system.size());
  }

  static OptimalPolicy read(Provenance provenance, DataInputStream in) throws IOException {
    int version = in.readInt();
    if (version != VERSION) {
      throw new InputException(
          "format version %s is newer than this release reads. Upgrade safesched."
              .formatted(version));
    }
    Solution solution =
        new Solution(
            in.readDouble(),
            in.readDouble(),
            in.readBoolean(),
            in.readLong(),
            in.readInt(),
            provenance.seconds());
    Layers layers = Solver.layers(provenance.system(), provenance.shield(), Layers.MOST_STATES);
    Solver.requireMemory(layers, Actions.bytes(layers));
    Actions actions = new Actions(layers);
    actions.read(in);
    return new OptimalPolicy(provenance, solution, layers, actions);
  }

  /** Returns the interval that holds the optimum. */
  public Solution solution() {
    return solution;
  }

  @Override
  public int act(State state, ActionMask allowed) {
    int time = layers.layerOf(state);
    int hard = time < 0 ? -1 : layers.hard.rankOf(state);
    if (hard >= 0) {
      int row = hard * layers.outerSize(time) + Layers.indexOf(layers.outer, time, state);
      int action = actions.get(time, row, Layers.indexOf(layers.inner, time, state));
      if (allowed.allows(action)) {
        return action;
      }
    }
    shield.allowed(state, safe);
    for (int word = 0; word <= state.size() / Long.SIZE; word++) {
      safe.retain(word, allowed.bits(word));
    }
    return fallback.act(state, safe.count() > 0 ? safe : allowed);
  }

  @Override
  public Provenance provenance() {
    return provenance;
  }

  @Override
  public void write(DataOutputStream out) throws IOException {
    out.writeInt(VERSION);
    out.writeDouble(solution.lower());
    out.writeDouble(solution.upper());
    out.writeBoolean(solution.converged());
    out.writeLong(solution.states());
    out.writeInt(solution.sweeps());
    actions.write(out);
  }
}
