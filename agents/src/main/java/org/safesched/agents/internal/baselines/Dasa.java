package org.safesched.agents.internal.baselines;

import org.safesched.agents.Policy;
import org.safesched.env.ActionMask;
import org.safesched.env.State;

/**
 * The dependent activity scheduling algorithm (Clark, 1990), for jobs with no dependencies. At each
 * event it takes the jobs by falling value per tick of work left, keeps each that leaves the
 * schedule feasible, and runs the earliest deadline among those. One instance serves one thread.
 */
public final class Dasa implements Policy {
  /** What the rule believes of a pending job that can still finish. */
  public interface Estimates {
    /** Returns the value per tick of a job whose miss would be a soft one. */
    double density(State state, int task);

    /** Returns the ticks to set aside for a job, its switch included. */
    int need(State state, int task);
  }

  private static final class WorstCase implements Estimates {
    @Override
    public double density(State state, int task) {
      return Accepted.value(state, task) / Accepted.need(state, task);
    }

    @Override
    public int need(State state, int task) {
      return Accepted.need(state, task);
    }
  }

  private final Accepted schedule;
  private final int[] candidates;
  private final Accepted.Score density;
  private final Estimates estimates;
  private final boolean denserFirst;

  /** Creates the rule as it was published, which goes by the longest times. */
  Dasa(int tasks) {
    this(tasks, new WorstCase(), false);
  }

  /** Creates the rule with other estimates. Of two jobs with one deadline, it runs the denser. */
  public Dasa(int tasks, Estimates estimates) {
    this(tasks, estimates, true);
  }

  private Dasa(int tasks, Estimates estimates, boolean denserFirst) {
    schedule = new Accepted(tasks);
    candidates = new int[tasks];
    density =
        (state, task) ->
            state.bound(task) ? Double.POSITIVE_INFINITY : estimates.density(state, task);
    this.estimates = estimates;
    this.denserFirst = denserFirst;
  }

  @Override
  public int act(State state, ActionMask allowed) {
    schedule.clear();
    schedule.fill(state, candidates, schedule.others(state, density, candidates), estimates);
    return denserFirst ? schedule.first(state, allowed) : schedule.earliest(state, allowed);
  }

  @Override
  public int holdFor(State state, int action) {
    return state.untilOutcome(action);
  }
}
