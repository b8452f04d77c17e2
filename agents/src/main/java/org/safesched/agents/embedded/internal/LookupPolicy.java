package org.safesched.agents.embedded.internal;

import static org.safesched.agents.embedded.internal.LookupTables.BIAS_SHIFT;
import static org.safesched.agents.embedded.internal.LookupTables.LANES;

import org.safesched.agents.Policy;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.State;

/**
 * Runs the candidate that scores best in some {@link LookupTables}, the first on a tie, exactly as
 * device/policies/embedded.c does. One instance serves one thread, and follows changes to the
 * tables.
 *
 * <p>The candidates are the allowed jobs that can finish. Where no job commits the CPU, the most
 * urgent hard job stands for all of them, and comes last. Idling is a candidate only if each of the
 * others would commit the CPU, since work that may stop at any tick never hurts.
 */
final class LookupPolicy implements Policy {
  private static final long EVEN_BYTES = 0x00ff00ff00ff00ffL;

  // The last decision. All but the candidates are set only if it had more than one.
  int count;
  final int[] candidates;
  final int[] scores;

  /** The row of each task, and of the CPU. */
  final int[] rows;

  final int[] context = new int[LANES];

  private final LookupTables tables;
  private final TaskAxes[] axes;
  private final int[] first;
  private final int size;
  private final int switchTime;
  private final boolean commits;

  /** By task, the first row of a live job. */
  private final int[] firstLive;

  /** By word of a mask, the hard tasks of which only the most urgent is a candidate. */
  private final long[] byDeadline;

  LookupPolicy(LookupTables tables) {
    this.tables = tables;
    axes = tables.axes;
    first = tables.first;
    size = axes.length;
    switchTime = tables.structure.switchTime();
    commits = tables.commits;
    candidates = new int[size + 1];
    scores = new int[size + 1];
    rows = new int[size + 1];
    firstLive = new int[size];
    byDeadline = new long[size / 64 + 1];
    for (int task = 0; task < size; task++) {
      firstLive[task] = first[task] + axes[task].vacantRows;
      byDeadline[task >> 6] |= !commits && axes[task].task.hard() ? 1L << task : 0;
    }
  }

  @Override
  public int act(State state, ActionMask allowed) {
    list(state, allowed);
    return candidates[count > 1 ? score() : 0];
  }

  /** Finds the rows and the candidates of a state. There is at least one candidate. */
  void list(State state, ActionMask allowed) {
    if (!commits && allowed.count() <= (allowed.allows(size) ? 2 : 1)) {
      int only = allowed.next(0);
      boolean live = only < size && axes[only].row(state, only, 0) >= axes[only].vacantRows;
      candidates[0] = live || !allowed.allows(size) ? only : size;
      count = 1;
      return;
    }
    int loaded = switchTime > 0 ? state.loaded() : size;
    for (int task = 0; task < size; task++) {
      rows[task] = first[task] + axes[task].row(state, task, task == loaded ? 0 : switchTime);
    }
    rows[size] = first[size];
    count = listJobs(state, allowed);
    if (count == 0) {
      candidates[count++] = ActionFilter.fallback(state, allowed);
    } else if (commits) {
      listIdling(allowed, loaded);
    }
  }

  private int listJobs(State state, ActionMask allowed) {
    int listed = 0;
    long urgent = Long.MAX_VALUE;
    for (int word = 0; word < byDeadline.length; word++) {
      long jobs = allowed.jobs(word);
      for (long set = jobs & ~byDeadline[word]; set != 0; set &= set - 1) {
        int task = 64 * word + Long.numberOfTrailingZeros(set);
        candidates[listed] = task;
        listed += (firstLive[task] - 1 - rows[task]) >>> 31;
      }
      for (long set = jobs & byDeadline[word]; set != 0; set &= set - 1) {
        int task = 64 * word + Long.numberOfTrailingZeros(set);
        if (rows[task] >= firstLive[task]) {
          urgent = Math.min(urgent, ((long) state.timeLeft(task) << 32) | task);
        }
      }
    }
    candidates[listed] = (int) urgent;
    return urgent == Long.MAX_VALUE ? listed : listed + 1;
  }

  private void listIdling(ActionMask allowed, int loaded) {
    boolean free = false;
    for (int k = 0; k < count; k++) {
      int task = candidates[k];
      free |= task == loaded || (switchTime == 0 && axes[task].task.preemptive());
      rows[size] += task == loaded ? 1 + task : 0;
    }
    if (!free && allowed.allows(size)) {
      candidates[count++] = size;
    }
  }

  /** Scores the candidates by the rows, and returns the number of the best. */
  int score() {
    long even = 0;
    long odd = 0;
    for (int row : rows) {
      long gives = tables.gives[row];
      even += gives & EVEN_BYTES;
      odd += (gives >>> 8) & EVEN_BYTES;
    }
    int zeros = tables.zero * rows.length;
    for (int pair = 0; pair < LANES / 2; pair++) {
      context[2 * pair] = rectified(((int) (even >>> (16 * pair)) & 0xffff) - zeros);
      context[2 * pair + 1] = rectified(((int) (odd >>> (16 * pair)) & 0xffff) - zeros);
    }
    int loaded = loaded();
    int best = 0;
    int top = Integer.MIN_VALUE / 2;
    for (int k = 0; k < count; k++) {
      int action = candidates[k];
      int score = scoreOf(rows[action]) + (action == loaded ? scoreOf(rows[size]) : 0);
      scores[k] = score;
      // Masks stand in for a branch on which candidate is best, which is hard to predict.
      int better = (top - score) >> 31;
      best += (k - best) & better;
      top += (score - top) & better;
    }
    return best;
  }

  /** Returns the candidate that needs no switch, or -1. */
  int loaded() {
    return rows[size] - first[size] - 1;
  }

  private static int rectified(int sum) {
    return sum & ~(sum >> 31);
  }

  private int scoreOf(int row) {
    byte[] takes = tables.takes;
    int score = tables.biases[row] << BIAS_SHIFT;
    for (int lane = 0; lane < LANES; lane++) {
      score += takes[row * LANES + lane] * context[lane];
    }
    return score;
  }

  /**
   * A job holds until it may finish. To idle by choice is to wait for the next possible arrival.
   */
  @Override
  public int holdFor(State state, int action) {
    if (action < size) {
      TaskAxes task = axes[action];
      return commits && !task.task.preemptive()
          ? UNTIL_EVENT
          : task.untilOutcome(state.work(action));
    }
    int wait = UNTIL_EVENT;
    if (commits && state.nextPending(0) >= 0) {
      for (int task = 0; task < size; task++) {
        wait = axes[task].task.sporadic() ? wait : Math.min(wait, state.earliestArrival(task));
      }
    }
    return wait;
  }
}
