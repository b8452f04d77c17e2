package org.safesched.env.internal.kernel;

import org.safesched.env.Dynamics;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/**
 * A whole state of any size as ints: each task's age and work, the latter as {@link Dynamics#set}
 * takes it. Beyond the basic model there follow each task's history, and the three numbers of
 * {@link Dynamics#setCpu}.
 */
public final class StateVector {
  private StateVector() {}

  /** Returns how many ints a state takes. */
  public static int length(Structure structure) {
    return structure.basic() ? 2 * structure.size() : 3 * structure.size() + 3;
  }

  /** Writes a state from {@code out[at]} on. */
  public static void write(State state, int[] out, int at) {
    int size = state.size();
    for (int task = 0; task < size; task++) {
      out[at + 2 * task] = state.age(task);
      out[at + 2 * task + 1] = state.awaitsRelease(task) ? Dynamics.UNRELEASED : state.work(task);
    }
    if (!state.structure().basic()) {
      for (int task = 0; task < size; task++) {
        out[at + 2 * size + task] = state.history(task);
      }
      out[at + 3 * size] = state.held() ? state.holder() : state.loaded();
      out[at + 3 * size + 1] = state.dispatchLeft();
      out[at + 3 * size + 2] = state.lateWork();
    }
  }

  /** Returns whether each number of a state from outside lies in its range. */
  public static boolean possible(int[] in, Structure structure) {
    int size = structure.size();
    boolean fits = true;
    for (int index = 0; index < size; index++) {
      TaskStructure task = structure.task(index);
      int age = in[2 * index];
      int work = in[2 * index + 1];
      fits &= age >= -task.firstArrival() && age < task.interarrival().max();
      fits &= work >= Dynamics.UNRELEASED && work < task.computation().max();
      fits &= work < 0 || (work <= age && age < task.deadline());
      fits &=
          structure.basic() || in[2 * size + index] >>> Math.max(0, task.guarantee().of() - 1) == 0;
    }
    return fits && (structure.basic() || (in[3 * size] >= 0 && in[3 * size] <= size));
  }

  /** Gives the dynamics the state that was written from {@code in[at]} on, unchecked. */
  public static void read(int[] in, int at, Dynamics into) {
    int size = into.state().size();
    for (int task = 0; task < size; task++) {
      into.set(task, in[at + 2 * task], in[at + 2 * task + 1]);
    }
    if (!into.state().structure().basic()) {
      for (int task = 0; task < size; task++) {
        into.setHistory(task, in[at + 2 * size + task]);
      }
      into.setCpu(in[at + 3 * size], in[at + 3 * size + 1], in[at + 3 * size + 2]);
    }
  }
}
