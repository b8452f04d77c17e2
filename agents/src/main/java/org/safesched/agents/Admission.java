package org.safesched.agents;

import org.safesched.agents.internal.Density;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;

/**
 * EDF with admission control, after Locke's best-effort scheduler (1986). Each tick it admits the
 * hard jobs, then soft jobs by falling value density while every admitted job's worst case still
 * meets its deadline. It runs the earliest admitted job, or failing that the densest.
 */
final class Admission implements Policy {
  private final Density density;
  private final boolean[] hard;
  private final int[] candidates;
  private final double[] value;

  /** The admitted jobs by rising deadline. */
  private final int[] admitted;

  private int count;

  Admission(TaskSystem system) {
    density = new Density(system);
    hard = new boolean[system.size()];
    for (int task : system.structure().hardTasks()) {
      hard[task] = true;
    }
    candidates = new int[system.size()];
    value = new double[system.size()];
    admitted = new int[system.size()];
  }

  @Override
  public int act(State state, ActionMask allowed) {
    if (allowed.count() == 1) {
      return allowed.next(0);
    }
    count = 0;
    int waiting = 0;
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      if (hard[task]) {
        admit(state, task);
      } else if (state.mostRemaining(task) <= state.timeLeft(task)) {
        value[task] = density.index(task, state.work(task), state.timeLeft(task));
        int place = waiting++;
        for (; place > 0 && value[candidates[place - 1]] < value[task]; place--) {
          candidates[place] = candidates[place - 1];
        }
        candidates[place] = task;
      }
    }
    for (int k = 0; k < waiting; k++) {
      int place = admit(state, candidates[k]);
      if (!allFit(state)) {
        System.arraycopy(admitted, place + 1, admitted, place, --count - place);
      }
    }
    for (int k = 0; k < count; k++) {
      if (allowed.allows(admitted[k])) {
        return admitted[k];
      }
    }
    return density.act(state, allowed);
  }

  private int admit(State state, int task) {
    int place = count++;
    for (; place > 0 && state.timeLeft(admitted[place - 1]) > state.timeLeft(task); place--) {
      admitted[place] = admitted[place - 1];
    }
    admitted[place] = task;
    return place;
  }

  private boolean allFit(State state) {
    long work = 0;
    for (int k = 0; k < count; k++) {
      work += state.mostRemaining(admitted[k]);
      if (work > state.timeLeft(admitted[k])) {
        return false;
      }
    }
    return true;
  }
}
