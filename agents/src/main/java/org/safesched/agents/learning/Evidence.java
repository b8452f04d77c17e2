package org.safesched.agents.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.safesched.agents.Agent;
import org.safesched.env.Distribution;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/**
 * Estimates a system's probabilities from the steps of one run, under any scheduler. Jobs that were
 * cut off count too, without bias (the Kaplan-Meier estimator). Its memory depends on the number of
 * possible times, and not on the length of the run.
 */
public final class Evidence {
  private static final int MOST_VALUES_NAMED = 6;
  private static final long UNKNOWN = -1;

  final Structure structure;
  final Hazards[] computations;
  final Hazards[] jitters;
  private final boolean anyJitter;

  /** Whether the task has jitter, and its job was seen to arrive and not yet to be released. */
  private final boolean[] unreleased;

  private final long[][] gaps;
  private final long[] latestArrival;
  private long ticks;

  /** Starts with nothing seen, at tick 0. */
  public Evidence(Structure structure) {
    this.structure = structure;
    computations =
        structure.tasks().stream().map(t -> new Hazards(t.computation())).toArray(Hazards[]::new);
    jitters = structure.tasks().stream().map(t -> new Hazards(t.jitter())).toArray(Hazards[]::new);
    anyJitter = structure.tasks().stream().anyMatch(t -> t.jitter().size() > 1);
    unreleased = new boolean[structure.size()];
    gaps =
        structure.tasks().stream()
            .map(t -> new long[t.interarrival().size()])
            .toArray(long[][]::new);
    latestArrival =
        structure.tasks().stream().mapToLong(t -> t.firstArrival() == 0 ? 0 : UNKNOWN).toArray();
  }

  /** Counts a step of one tick or more. It must be shown every step of the run, in order. */
  public void observe(Tick tick) {
    ticks += tick.ticks();
    if (tick.action() < computations.length) {
      int worked = tick.ticks() - tick.switchTicks();
      computations[tick.action()].pass(tick.work() - worked, tick.work(), tick.finished());
    }
    for (int task = anyJitter ? tick.nextMissed(0) : -1;
        task >= 0;
        task = tick.nextMissed(task + 1)) {
      countJitter(task, structure.task(task).deadline() - 1, false);
    }
    for (int task = tick.nextArrived(0); task >= 0; task = tick.nextArrived(task + 1)) {
      countArrival(task, ticks);
      unreleased[task] = anyJitter;
    }
    for (int task = anyJitter ? tick.nextReleased(0) : -1;
        task >= 0;
        task = tick.nextReleased(task + 1)) {
      countJitter(task, (int) (ticks - latestArrival[task]), true);
    }
  }

  private void countJitter(int task, int waited, boolean released) {
    if (unreleased[task]) {
      jitters[task].pass(-1, waited, released);
      unreleased[task] = false;
    }
  }

  /** Notes an arrival, and counts the gap before it. */
  void countArrival(int task, long time) {
    if (latestArrival[task] != UNKNOWN) {
      int gap = (int) (time - latestArrival[task]);
      gaps[task][structure.task(task).interarrival().indexAbove(gap - 1)]++;
    }
    latestArrival[task] = time;
  }

  /**
   * Returns a scheduler that gives the CPU to the jobs whose next ticks teach the most. Run it
   * under a shield, and go on showing each step to {@link #observe}.
   */
  public Agent explorer() {
    return new Explorer(this);
  }

  /** Returns the most likely system. A value that was never seen stays, with probability 0. */
  public TaskSystem model(String name) {
    return model(name, 0);
  }

  TaskSystem model(String name, double prior) {
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < computations.length; i++) {
      tasks.add(
          structure
              .task(i)
              .with(
                  computations[i].distribution(prior),
                  gaps(i).distribution(prior),
                  jitters[i].distribution(prior)));
    }
    return TaskSystem.of(name, tasks).withSwitchTime(structure.switchTime());
  }

  /** Returns the estimate for each of a task's possible computation times. */
  public List<Probability> computation(int task) {
    return computations[task].probabilities();
  }

  /** Returns the estimate for each of a task's possible inter-arrival times. */
  public List<Probability> interarrival(int task) {
    return gaps(task).probabilities();
  }

  /** Returns the estimate for each of a task's possible jitters. */
  public List<Probability> jitter(int task) {
    return jitters[task].probabilities();
  }

  /** Returns how many of a task's jitters were seen, or cut off by the deadline. */
  public long jitterSamples(int task) {
    return jitters[task].reached(0);
  }

  /** Returns how many of a task's jobs ran for at least its shortest computation time. */
  public long computationSamples(int task) {
    return computations[task].reached(0);
  }

  /** Returns how many of a task's inter-arrival times were seen. */
  public long interarrivalSamples(int task) {
    return Arrays.stream(gaps[task]).sum();
  }

  /** Returns a sentence for each thing that the run did not show. */
  public List<String> unobserved() {
    List<String> notes = new ArrayList<>();
    for (int i = 0; i < computations.length; i++) {
      String task = "task \"" + structure.task(i).name() + "\": ";
      describe(computations[i], "computation", structure.task(i).deadline())
          .forEach(note -> notes.add(task + note));
      describe(gaps(i), "inter-arrival", Integer.MAX_VALUE).forEach(note -> notes.add(task + note));
      describe(jitters[i], "jitter", structure.task(i).deadline() - 1)
          .forEach(note -> notes.add(task + note));
    }
    return notes;
  }

  private static List<String> describe(Hazards hazards, String kind, int deadline) {
    Support values = hazards.values;
    Distribution estimate = hazards.distribution(0);
    List<String> notes = new ArrayList<>();
    int[] unseen =
        IntStream.range(0, values.size()).filter(k -> estimate.probabilityAt(k) == 0).toArray();
    if (unseen.length > 0) {
      notes.add(
          "never saw %s %s, which the model keeps at probability 0."
              .formatted(kind, list(values, unseen)));
    }
    int first = hazards.firstUntested();
    if (first >= 0 && estimate.probabilityAt(first) > 0) {
      notes.add(
          "could not tell apart %s %s, since %s; the model makes them equally likely."
              .formatted(
                  kind,
                  list(values, IntStream.range(first, values.size()).toArray()),
                  values.value(first) > deadline
                      ? "they exceed the deadline"
                      : "nothing was seen to last so long"));
    }
    return notes;
  }

  private static String list(Support values, int[] indices) {
    List<String> shown =
        Arrays.stream(indices)
            .limit(MOST_VALUES_NAMED)
            .mapToObj(k -> Integer.toString(values.value(k)))
            .toList();
    int more = indices.length - shown.size();
    return (indices.length == 1 ? "time " : "times ")
        + String.join(", ", shown)
        + (more > 0 ? " and " + more + " more" : "");
  }

  Hazards gaps(int task) {
    return Hazards.ofWhole(structure.task(task).interarrival(), gaps[task]);
  }
}
