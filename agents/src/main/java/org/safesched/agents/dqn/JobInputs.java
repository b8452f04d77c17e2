package org.safesched.agents.dqn;

import static org.safesched.agents.generalist.internal.JobFeatures.WIDTH;

import java.util.Arrays;
import java.util.List;
import org.safesched.env.Observation;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;

/**
 * One network shared by all jobs. Each pending job, and idling, is a row: its block of the
 * observation and, unless the network is portable, a one-hot of its action. Through that the
 * network learns what the observation cannot know, the task's probabilities. A row's first output
 * is its action's advantage. In a dueling network the second is its share of the state's value,
 * which is the sum of all shares (value decomposition; Sunehag et al., 2018).
 */
final class JobInputs extends Inputs {
  private final boolean prune;
  private final boolean namesTasks;
  private final float[] row;

  /** By state of the batch and then by action: the row, or -1. */
  private final int[] rows;

  /** By state of the batch, and one more: its first row. */
  private final int[] firstRows;

  JobInputs(List<TaskSystem> systems, Observation observation, DqnSettings settings) {
    super(systems, observation, settings);
    prune = settings.prune();
    namesTasks = !settings.portable();
    row = new float[WIDTH + (namesTasks ? actions : 0)];
    rows = new int[settings.mostStates() * actions];
    firstRows = new int[settings.mostStates() + 1];
  }

  @Override
  int size() {
    return row.length;
  }

  @Override
  int outputs() {
    return dueling ? 2 : 1;
  }

  @Override
  int mostRowsPerState() {
    return actions;
  }

  @Override
  void add(int index, State state, float[] observed) {
    Arrays.fill(rows, index * actions, (index + 1) * actions, -1);
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      if (!prune || state.canFinish(task)) {
        addRow(index, task, observed);
      }
    }
    addRow(index, state.size(), observed);
    firstRows[index + 1] = batch.rows();
  }

  private void addRow(int index, int action, float[] observed) {
    rows[index * actions + action] = batch.rows();
    System.arraycopy(observed, action * WIDTH, row, 0, WIDTH);
    if (namesTasks) {
      Arrays.fill(row, WIDTH, row.length, 0);
      row[WIDTH + action] = 1;
    }
    batch.add(row);
  }

  @Override
  int placeOf(int state, int action) {
    return rows[state * actions + action] * outputs();
  }

  @Override
  float stateValue(float[] outputs, int state) {
    float value = 0;
    for (int share = firstRows[state]; share < firstRows[state + 1]; share++) {
      value += outputs[2 * share + 1];
    }
    return value;
  }

  @Override
  void addStateValue(int state, Regression into) {
    for (int share = firstRows[state]; share < firstRows[state + 1]; share++) {
      into.add(2 * share + 1, 1);
    }
  }
}
