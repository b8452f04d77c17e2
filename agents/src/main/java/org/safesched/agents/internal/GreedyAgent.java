package org.safesched.agents.internal;

import java.io.DataOutputStream;
import java.io.IOException;
import org.safesched.agents.Policy;
import org.safesched.agents.Provenance;
import org.safesched.agents.TrainedAgent;
import org.safesched.env.ActionMask;
import org.safesched.env.Placement;
import org.safesched.env.State;
import org.safesched.env.Tick;

/** Plays the action that a guide values best, and asks it only when there is a real choice. */
public class GreedyAgent implements TrainedAgent {
  /** A guide that can be stored. */
  public interface Learnt extends Guide {
    /** Writes the values. */
    void write(DataOutputStream out) throws IOException;
  }

  /**
   * How the guide's values become actions.
   *
   * @param prune whether to leave out what {@link Choices#prune} does
   * @param hold the longest {@link Commitment}
   * @param placement where the shield stands
   */
  public record Manner(boolean prune, int hold, Placement placement) {}

  private final Learnt guide;
  private final Manner manner;
  private final Provenance provenance;
  private final Commitment commitment;
  private final double[] costs;

  private GreedyAgent(Learnt guide, Manner manner, Provenance provenance) {
    this.guide = guide;
    this.manner = manner;
    this.provenance = provenance;
    commitment = new Commitment(manner.hold());
    costs = new double[provenance.system().size() + 1];
  }

  /** Returns the agent, which is a {@link Policy} if it decides anew in every tick. */
  public static GreedyAgent of(Learnt guide, Manner manner, Provenance provenance) {
    return manner.hold() == 1
        ? new Memoryless(guide, manner, provenance)
        : new GreedyAgent(guide, manner, provenance);
  }

  /** Returns the values that it plays by. */
  public Guide guide() {
    return guide;
  }

  @Override
  public int act(State state, ActionMask allowed) {
    if (manner.prune()) {
      Choices.prune(state, allowed);
    }
    if (allowed.count() == 1) {
      return allowed.next(0);
    }
    if (manner.hold() > 1 && commitment.stands(allowed)) {
      return commitment.action();
    }
    guide.costs(state, allowed, costs);
    return commitment.to(Choices.least(allowed, costs));
  }

  @Override
  public void start(long seed) {
    commitment.end();
  }

  @Override
  public void observe(Tick tick, State next) {
    commitment.observe(tick);
  }

  @Override
  public Placement placement() {
    return manner.placement();
  }

  @Override
  public Provenance provenance() {
    return provenance;
  }

  @Override
  public void write(DataOutputStream out) throws IOException {
    guide.write(out);
  }

  private static final class Memoryless extends GreedyAgent implements Policy {
    Memoryless(Learnt guide, Manner manner, Provenance provenance) {
      super(guide, manner, provenance);
    }
  }
}
