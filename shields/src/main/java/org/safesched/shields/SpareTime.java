package org.safesched.shields;

import org.safesched.env.State;
import org.safesched.env.Structure;

/**
 * The CPU time that schedulable hard tasks are sure to leave, whatever their jobs do. Not
 * thread-safe.
 */
public final class SpareTime {
  private final Demand demand;

  /** Creates the test for a system whose hard tasks are schedulable. */
  public SpareTime(Structure structure) {
    demand = new Demand(structure);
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
