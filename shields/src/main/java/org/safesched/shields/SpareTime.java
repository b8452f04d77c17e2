package org.safesched.shields;

import org.safesched.env.RefusedException;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.shields.internal.Demand;
import org.safesched.shields.internal.Load;

/**
 * Tests whether some extra work fits into the CPU time that the hard tasks are sure to leave,
 * whatever their jobs do. An agent can use it as an admission test for a soft job. Not thread-safe.
 */
public final class SpareTime {
  private final Demand demand;

  /**
   * Creates the test for a system whose hard tasks are schedulable.
   *
   * @throws RefusedException if the system is not {@linkplain Structure#basic basic}
   */
  public SpareTime(Structure structure) {
    if (!structure.basic()) {
      throw new RefusedException(
          "spare time is known only for preemptive tasks with no jitter, guarantee or switch time.");
    }
    demand = new Demand(Load.of(structure));
  }

  /**
   * Returns whether some more work can be done within some ticks from a state, with every hard
   * deadline from then on kept too. If so, EDF does it.
   */
  public boolean fits(State state, int work, int ticks) {
    demand.from(state);
    for (long window = demand.horizon(work) + ticks; window >= ticks; ) {
      long due = demand.within(window) + work;
      if (due > window) {
        return false;
      }
      window = due - 1;
    }
    return true;
  }
}
