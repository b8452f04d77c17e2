package org.safesched.cli.python;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.generalist.JobObservation;
import org.safesched.env.Dynamics;
import org.safesched.env.Observation;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/**
 * Where an observation shows the facts by which {@code Choices.prune} narrows a mask, so that an
 * exported network can narrow it too. Each is a matrix to multiply the observation by, with a row
 * for each place and a column for each task.
 */
public final class Pruning {
  /** With {@link #loaded} times {@link #switchTicks}, above 0 for a job that can finish. */
  public final float[][] slack;

  /** Above 0 for a job that runs without a switch. */
  public final float[][] loaded;

  /** Among hard jobs, the greatest for the one that is due first. */
  public final float[][] urgency;

  /** The switch time that {@link #slack} takes off even for a job that is on the CPU. */
  public int switchTicks;

  private final Structure structure;
  private final Observation.Encoder encoder;

  private Pruning(Structure structure, Observation observation) {
    this.structure = structure;
    encoder = observation.encoder(structure);
    int places = observation.space(structure).size();
    slack = new float[places][structure.size()];
    loaded = new float[places][structure.size()];
    urgency = new float[places][structure.size()];
  }

  /** Returns the matrices of an observation, or null if it is not one of the DQN's defaults. */
  static @Nullable Pruning of(Structure structure, String name) {
    if (!Arrays.asList("jobs", "compact", "one-hot").contains(name)) {
      return null;
    }
    Pruning pruning = new Pruning(structure, Observation.named(name));
    for (int task = 0; task < structure.size(); task++) {
      switch (name) {
        case "jobs" -> pruning.readJob(task);
        case "compact" -> pruning.readCompact(task);
        default -> pruning.readOneHot(task);
      }
    }
    return pruning;
  }

  private void readJob(int task) {
    var names = JobObservation.featureNames();
    int row = task * names.size();
    slack[row + names.indexOf("chance")][task] = 1;
    loaded[row + names.indexOf("loaded")][task] = 1;
    urgency[row + names.indexOf("first_by_deadline")][task] = 1;
  }

  private void readCompact(int task) {
    slack[5 * task][task] = 1;
    urgency[5 * task + 2][task] = (float) -structure.task(task).deadline();
    findLoaded(task);
  }

  /** Finds the place of each age and work, by seeing what it adds to the observation of no job. */
  private void readOneHot(int task) {
    TaskStructure own = structure.task(task);
    Dynamics probe = new Dynamics(structure);
    State state = probe.state();
    probe.set(task, 0, -1);
    float[] without = observe(state);
    for (int age = 0; age < own.deadline(); age++) {
      for (int work = 0; work <= age && work < own.computation().max(); work++) {
        probe.set(task, age, work);
        int place = risen(without, observe(state));
        slack[place][task] =
            (float) (state.timeLeft(task) - state.minRemaining(task) - structure.switchTime())
                + 0.5f;
        urgency[place][task] = (float) -state.timeLeft(task);
      }
    }
    switchTicks = structure.switchTime();
    findLoaded(task);
  }

  private void findLoaded(int task) {
    if (structure.switchTime() > 0) {
      Dynamics probe = new Dynamics(structure);
      probe.set(task, 0, 0);
      float[] without = observe(probe.state());
      probe.setCpu(task, 0, -1);
      loaded[risen(without, observe(probe.state()))][task] = 1;
    }
  }

  private float[] observe(State state) {
    float[] observation = new float[slack.length];
    encoder.encode(state, observation, 0);
    return observation;
  }

  private static int risen(float[] before, float[] after) {
    int place = 0;
    while (after[place] <= before[place]) {
      place++;
    }
    return place;
  }
}
