package org.safesched.shields;

import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Structure;

/** Safe because EDF is optimal on one CPU (Dertouzos, 1974) and the hard tasks are schedulable. */
final class EdfShield implements ActionFilter {
  private final HardJobs jobs;

  EdfShield(Structure structure) {
    jobs = new HardJobs(structure);
  }

  @Override
  public void allowed(State state, ActionMask out) {
    out.setToAvailable(state);
    long earliest = jobs.earliestDeadline(state, out);
    if (earliest != Long.MAX_VALUE) {
      jobs.keepDueWithin(earliest, state, out);
    }
  }

  @Override
  public ActionFilter copy() {
    return this;
  }
}
