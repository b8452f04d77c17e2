package org.safesched.env;

import java.util.Arrays;

/**
 * Looks the compact observation up instead of working it out, which takes no division and no branch
 * that depends on chance. Each task's places must follow from its own age and work alone.
 */
final class TabulatedEncoder implements Observation.Encoder {
  /** A larger table would fall out of the processor's caches. */
  private static final int MOST_ROWS = 4096;

  private static final int WIDTH = CompactObservation.PER_TASK;

  private final float[] table;

  /** Per task: where its row for age 0 and work 0 is, and how far a tick of age moves that. */
  private final int[] origins;

  private final int[] strides;

  private TabulatedEncoder(Structure structure, int rows, Observation.Encoder exact) {
    table = new float[rows * WIDTH];
    origins = new int[structure.size()];
    strides = new int[structure.size()];
    Dynamics dynamics = new Dynamics(structure);
    float[] encoded = new float[structure.size() * WIDTH];
    int at = 0;
    for (int i = 0; i < structure.size(); i++) {
      TaskStructure task = structure.task(i);
      strides[i] = (task.computation().max() + 1) * WIDTH;
      origins[i] = at + task.firstArrival() * strides[i] + WIDTH;
      for (int age = -task.firstArrival(); age < task.interarrival().max(); age++) {
        for (int work = State.NO_JOB; work < task.computation().max(); work++, at += WIDTH) {
          if (work == State.NO_JOB || (work <= age && age < task.deadline())) {
            dynamics.set(i, age, work);
            Arrays.fill(encoded, 0);
            exact.encode(dynamics.state(), encoded, 0);
            System.arraycopy(encoded, i * WIDTH, table, at, WIDTH);
          }
        }
      }
    }
  }

  /** Returns a table of an encoder if the system is small, or else the encoder. */
  static Observation.Encoder ifSmall(Structure structure, Observation.Encoder exact) {
    double rows = 0;
    for (TaskStructure task : structure.tasks()) {
      rows += (task.firstArrival() + task.interarrival().max()) * (task.computation().max() + 1.0);
    }
    return rows <= MOST_ROWS ? new TabulatedEncoder(structure, (int) rows, exact) : exact;
  }

  @Override
  public void encode(State state, float[] out, int offset) {
    for (int task = 0; task < origins.length; task++) {
      int row = origins[task] + state.age(task) * strides[task] + state.work(task) * WIDTH;
      int at = offset + task * WIDTH;
      // Written out, since a loop or an array copy takes longer to start than this to finish.
      out[at] = table[row];
      out[at + 1] = table[row + 1];
      out[at + 2] = table[row + 2];
      out[at + 3] = table[row + 3];
      out[at + 4] = table[row + 4];
    }
  }
}
