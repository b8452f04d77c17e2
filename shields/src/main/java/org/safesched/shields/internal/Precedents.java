package org.safesched.shields.internal;

import java.util.Arrays;
import org.safesched.env.Dynamics;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;
import org.safesched.env.internal.kernel.StateTable;

/**
 * Decided states of a game under {@link EventRules}, which decide others of the same ages: a state
 * that is ahead of a won one is won, and one that a lost one is ahead of is lost. That spares a
 * search the many ways to share out the same ticks. Forgetting a state changes no answer.
 */
final class Precedents implements SafetyGame.Memory {
  private static final int SHELF_BITS = 12;
  private static final int PER_SHELF = 48;

  private final TaskStructure[] tasks;
  private final int switchTime;
  private final Dynamics now;

  /** By a hash of the ages, the latest states first. A state is its ages, works and histories. */
  private final int[][][] won = new int[1 << SHELF_BITS][][];

  private final int[][][] lost = new int[1 << SHELF_BITS][][];

  /** The state at hand, followed by its loaded task. */
  private final int[] state;

  private final int size;

  Precedents(Structure structure) {
    tasks = structure.tasks().toArray(TaskStructure[]::new);
    switchTime = structure.switchTime();
    now = new Dynamics(structure);
    size = tasks.length;
    state = new int[3 * size + 1];
  }

  @Override
  public int recall(StateTable table, int number) {
    int shelf = read(table, number);
    return shelf < 0 ? 0 : decides(won[shelf], true) ? 1 : decides(lost[shelf], false) ? -1 : 0;
  }

  private boolean decides(int[][] shelf, boolean wins) {
    for (int k = 0; shelf != null && k < shelf.length && shelf[k] != null; k++) {
      if (wins ? ahead(state, shelf[k]) : ahead(shelf[k], state)) {
        int[] used = shelf[k];
        System.arraycopy(shelf, 0, shelf, 1, k);
        shelf[0] = used;
        return true;
      }
    }
    return false;
  }

  @Override
  public void learn(StateTable table, int number, boolean wins) {
    int at = read(table, number);
    int[][][] shelves = wins ? won : lost;
    if (at >= 0 && !decides(shelves[at], wins)) {
      if (shelves[at] == null) {
        shelves[at] = new int[PER_SHELF][];
      }
      System.arraycopy(shelves[at], 0, shelves[at], 1, PER_SHELF - 1);
      shelves[at][0] = state.clone();
    }
  }

  /** Reads a state, and returns its shelf, or -1 if the scheduler has no choice in it. */
  private int read(StateTable table, int number) {
    table.load(number, now);
    State read = now.state();
    int hash = 0;
    for (int k = 0; k < size; k++) {
      state[k] = read.age(k);
      state[size + k] = table.work(number, k);
      state[2 * size + k] = read.history(k);
      hash = (hash + state[k]) * 0x9e3779b9;
    }
    state[3 * size] = read.loaded();
    return read.held() || table.standingTicks(number) > 0 ? -1 : hash >>> (32 - SHELF_BITS);
  }

  private boolean ahead(int[] one, int[] other) {
    if (!Arrays.equals(one, 0, size, other, 0, size)) {
      return false;
    }
    for (int k = 0; k < size; k++) {
      int work = one[size + k];
      int otherWork = other[size + k];
      int history = other[2 * size + k];
      if (work == State.NO_JOB) {
        history = otherWork == State.NO_JOB ? history : tasks[k].guarantee().after(history, false);
      } else if (otherWork == State.NO_JOB || !(doomed(other, k) || keepsUp(one, other, k))) {
        return false;
      }
      if ((one[2 * size + k] & ~history) != 0) {
        return false;
      }
    }
    return true;
  }

  /** An unreleased job's work is below any other. */
  private boolean keepsUp(int[] one, int[] other, int k) {
    return one[size + k] >= other[size + k] && (other[3 * size] != k || one[3 * size] == k);
  }

  private boolean doomed(int[] of, int k) {
    int needs = tasks[k].computation().max() - Math.max(0, of[size + k]);
    return needs + (of[3 * size] == k ? 0 : switchTime) > tasks[k].deadline() - of[k];
  }
}
