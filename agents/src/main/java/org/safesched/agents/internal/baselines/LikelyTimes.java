package org.safesched.agents.internal.baselines;

import java.util.stream.IntStream;
import org.safesched.agents.internal.Density;
import org.safesched.env.Distribution;
import org.safesched.env.State;
import org.safesched.env.Support;
import org.safesched.env.TaskSystem;

/**
 * The estimates of {@code likely-dasa}: a job's value density, and the time within which it is
 * likely to finish, given the work that it has had. Where the longest time is rare, to plan with it
 * rejects jobs that would fit.
 */
public final class LikelyTimes implements Dasa.Estimates {
  /** The greatest chance that a job outlasts its likely time. */
  private static final double RISK = 0.2;

  private final Density density;
  private final Support[] supports;

  /** By task and possible time, the likely time of a job that takes at least that long. */
  private final int[][] likely;

  LikelyTimes(TaskSystem system) {
    density = new Density(system);
    supports = new Support[system.size()];
    likely = new int[system.size()][];
    for (int task = 0; task < system.size(); task++) {
      Distribution times = system.task(task).computation();
      supports[task] = times.support();
      int count = supports[task].size();
      likely[task] =
          of(
              IntStream.range(0, count).map(supports[task]::value).toArray(),
              IntStream.range(0, count).mapToDouble(times::probabilityAt).toArray());
    }
  }

  /** Returns, for each of some rising times, the likely time of a job that takes at least that. */
  public static int[] of(int[] times, double[] probabilities) {
    int[] likely = new int[times.length];
    double reached = 0;
    double beyond = 0;
    int end = likely.length - 1;
    for (int k = end; k >= 0; k--) {
      reached += probabilities[k];
      while (end > k && beyond + probabilities[end] <= RISK * reached) {
        beyond += probabilities[end--];
      }
      likely[k] = times[end];
    }
    return likely;
  }

  @Override
  public double density(State state, int task) {
    return density.index(state, task);
  }

  @Override
  public int need(State state, int task) {
    int work = state.work(task);
    int rest = likely[task][supports[task].indexAbove(work)] - work;
    return Math.min(state.timeLeft(task), state.switchAhead(task) + rest);
  }
}
