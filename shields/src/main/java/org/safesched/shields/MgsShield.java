package org.safesched.shields;

import org.jspecify.annotations.Nullable;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.RefusedException;
import org.safesched.env.State;
import org.safesched.env.Structure;

/**
 * The most general safe scheduler, without a safety game.
 *
 * <p>EDF is optimal, so a state is safe exactly when no window can hold more hard work than time.
 * Windows that start later cannot, because the system is schedulable. For a window that starts now,
 * let its slack be its length less its {@link Demand}. A tick costs one unit of slack unless it
 * goes to a job that is due inside the window. So when no window is tight (slack 0) every action is
 * safe, and otherwise the safe ones are the hard jobs due within the shortest tight window.
 */
final class MgsShield implements ActionFilter {
  private static final long NOT_TIGHT = Long.MAX_VALUE;
  private static final double MOST_JOBS_AHEAD = 1e8;

  private final Structure structure;
  private final HardJobs jobs;
  private final Demand demand;

  // What the last scan found. A window loses at most one unit of slack per tick, so along one run
  // the windows that end before the tight one stay loose for `margin` ticks.
  private @Nullable State scanned;
  private long scannedAt;
  private long tight;
  private long margin;

  MgsShield(Structure structure) {
    this.structure = structure;
    jobs = new HardJobs(structure);
    demand = new Demand(structure);
    demand.fromSimultaneousRelease();
    if (demand.jobsWithin(demand.horizon(1)) > MOST_JOBS_AHEAD) {
      throw new RefusedException(
          "the hard tasks fill the CPU so nearly that MGS would look more than 100 million jobs"
              + " ahead. Use the edf shield, or lower their utilisation.");
    }
  }

  @Override
  public void allowed(State state, ActionMask out) {
    out.setToAvailable(state);
    long window = shortestTightWindow(state);
    if (window != NOT_TIGHT) {
      jobs.keepDueWithin(window, state, out);
      if (out.count() == 0) {
        // Only in a state that is already lost, which no shielded run reaches.
        out.setToAvailable(state);
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // The same live view means the same run.
  private long shortestTightWindow(State state) {
    long elapsed = state.revision() - scannedAt;
    boolean sameRun = state == scanned && elapsed < 1L << 32;
    if (sameRun && tight == NOT_TIGHT && elapsed < margin) {
      return NOT_TIGHT;
    }
    demand.from(state);
    long window = tight - elapsed;
    boolean stillTight =
        sameRun && tight != NOT_TIGHT && window > 0 && demand.within(window) >= window;
    if (stillTight && elapsed < margin) {
      return window;
    }
    scanned = state;
    scannedAt = state.revision();
    scan(stillTight ? window : NOT_TIGHT);
    return tight;
  }

  /**
   * Walks from long windows to short ones, as in Zhang and Burns's quick processor-demand analysis
   * (2009): a window with demand d vouches for all shorter ones down to length d + margin.
   */
  private void scan(long knownTight) {
    long first = demand.firstDeadline();
    long firstSlack = first - demand.within(first);
    tight = firstSlack <= 0 ? first : knownTight;
    margin = firstSlack <= 0 ? first : (firstSlack + 1) / 2;
    long window = tight == NOT_TIGHT ? demand.horizon(margin) : tight - 1;
    while (window > first) {
      long due = demand.within(window);
      if (due >= window) {
        tight = window--;
      } else {
        margin = Math.min(margin, (window - due + 1) / 2);
        window = due + margin - 1;
      }
    }
  }

  @Override
  public ActionFilter copy() {
    return new MgsShield(structure);
  }
}
