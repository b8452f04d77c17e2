package org.safesched.agents.internal;

import org.safesched.agents.Policy;
import org.safesched.env.ActionMask;
import org.safesched.env.Distribution;
import org.safesched.env.State;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;

/**
 * Runs the soft job with the best expected saving per tick of work, a Gittins index cut off at the
 * deadline. Failing that, it runs the hard job with the earliest deadline. Thread-safe.
 */
public final class Density implements Policy {
  private static final int MOST_TABULATED = 4096;

  private final Task[] tasks;

  /** Per task, the index by work and usable time left; empty where the table would be large. */
  private final double[][] tables;

  private final int[] widths;

  /** Creates the policy for the system that it is to believe in. */
  public Density(TaskSystem system) {
    tasks = system.tasks().toArray(Task[]::new);
    tables = new double[tasks.length][];
    widths = new int[tasks.length];
    for (int i = 0; i < tasks.length; i++) {
      int longest = tasks[i].computation().support().max();
      widths[i] = longest + 1;
      tables[i] =
          new double[(long) longest * widths[i] <= MOST_TABULATED ? longest * widths[i] : 0];
      for (int cell = 0; cell < tables[i].length; cell++) {
        tables[i][cell] = compute(tasks[i], cell / widths[i], cell % widths[i]);
      }
    }
  }

  /**
   * Returns the index of a pending soft job, or a negative number if it has no chance to finish.
   */
  public double index(int task, int work, int timeLeft) {
    return tables[task].length == 0
        ? compute(tasks[task], work, timeLeft)
        : tables[task][work * widths[task] + Math.min(timeLeft, widths[task] - 1)];
  }

  /**
   * The best budget of ticks always ends on a possible computation time, so only those are tried.
   */
  private static double compute(Task task, int work, int timeLeft) {
    Distribution computation = task.computation();
    Support times = computation.support();
    double best = -1;
    double unfinished = 1;
    double used = 0;
    int reached = work;
    for (int k = times.indexAbove(work);
        k < times.size() && times.value(k) <= work + timeLeft;
        k++) {
      used += unfinished * (times.value(k) - reached);
      reached = times.value(k);
      unfinished *= 1 - computation.hazard(reached);
      best = Math.max(best, task.cost() * (1 - unfinished) / used);
    }
    return best;
  }

  @Override
  public int act(State state, ActionMask allowed) {
    int idle = allowed.idle();
    int best = allowed.allows(idle) ? idle : allowed.next(0);
    double top = Double.NEGATIVE_INFINITY;
    for (int task = allowed.next(0); task >= 0 && task < idle; task = allowed.next(task + 1)) {
      int left = state.timeLeft(task);
      boolean hard = tasks[task].hard();
      double score = hard ? -left : index(task, state.work(task), left);
      if (score > top && (hard || score >= 0)) {
        top = score;
        best = task;
      }
    }
    return best;
  }
}
