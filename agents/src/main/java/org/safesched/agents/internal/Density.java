package org.safesched.agents.internal;

import java.util.Arrays;
import org.safesched.agents.Policy;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Bits;

/**
 * Runs the soft job with the best expected saving per tick of CPU, a Gittins index cut off at the
 * deadline. Failing that, it runs the hard job with the earliest deadline. Thread-safe.
 */
public final class Density implements Policy {
  private final DensityIndex[] indices;
  private final long[] hard;
  private final boolean dense;

  /** Whether every index is in a table. A choice per task would be a branch hard to predict. */
  private final boolean tabulated;

  /** Creates the policy for the system that it is to believe in. */
  public Density(TaskSystem system) {
    indices = system.tasks().stream().map(DensityIndex::new).toArray(DensityIndex[]::new);
    tabulated = Arrays.stream(indices).allMatch(DensityIndex::tabulated);
    hard = new long[Bits.words(system.size())];
    for (int task : system.structure().hardTasks()) {
      hard[task >> 6] |= 1L << task;
    }
    dense = Pace.dense(system);
  }

  /** Returns the index of a soft job that needs no switch, or -1 if it has no chance to finish. */
  public double index(int task, int work, int timeLeft) {
    return tabulated ? indices[task].lookUp(work, timeLeft) : indices[task].of(work, timeLeft);
  }

  /** Returns the index of a pending soft job, or -1 if it has no chance to finish. */
  public double index(State state, int task) {
    int switching = state.switchAhead(task);
    return switching == 0
        ? index(task, state.work(task), state.timeLeft(task))
        : indices[task].of(state.work(task), state.timeLeft(task), switching);
  }

  /**
   * While a job runs its index rises and the others' fall, until it outlasts a computation time.
   */
  @Override
  public int holdFor(State state, int action) {
    return dense ? 1 : state.untilOutcome(action);
  }

  @Override
  public int act(State state, ActionMask allowed) {
    int idle = allowed.idle();
    int best = idle;
    long top = -1;
    // Most systems have one word, and a counted loop takes longer to start than to run once.
    int word = 0;
    do {
      for (long jobs = allowed.jobs(word) & ~hard[word]; jobs != 0; jobs &= jobs - 1) {
        int task = 64 * word + Long.numberOfTrailingZeros(jobs);
        // An index's bits rise with it, and only those of a job that cannot finish are negative.
        long score = Double.doubleToRawLongBits(index(state, task));
        score |= score >> 63;
        // Masks stand in for a branch on which job is best, which is hard to predict.
        long better = (top - score) >> 63;
        best += (task - best) & (int) better;
        top += (score - top) & better;
      }
    } while (++word * 64L <= idle);
    best = top < 0 ? mostUrgentHardJob(state, allowed) : best;
    return allowed.allows(best) ? best : allowed.next(0);
  }

  private int mostUrgentHardJob(State state, ActionMask allowed) {
    long first = ((long) Integer.MAX_VALUE << 32) | allowed.idle();
    int word = 0;
    do {
      for (long jobs = allowed.jobs(word) & hard[word]; jobs != 0; jobs &= jobs - 1) {
        int task = 64 * word + Long.numberOfTrailingZeros(jobs);
        long sooner = (((long) state.timeLeft(task) << 32) | task) - first;
        first += sooner & (sooner >> 63);
      }
    } while (++word * 64L <= allowed.idle());
    return (int) first;
  }
}
