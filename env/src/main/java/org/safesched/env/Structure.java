package org.safesched.env;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A task system without its probabilities: all that a shield or a learner may know. Nothing leads
 * from here back to the system.
 */
public final class Structure {
  /** The most tasks that a system may have. */
  public static final int MAX_TASKS = 1024;

  private final List<TaskStructure> tasks;
  private final int switchTime;
  private final Set<Feature> features;
  private final boolean basic;
  private final double dearest;

  // The same facts as flat arrays, for the tick.
  final int[] deadlines;
  final double[] costs;
  final Support[] computations;
  final Support[] gaps;
  final boolean[] preemptive;
  final Guarantee[] guarantees;

  /** The cost of each set of misses among the first few tasks. */
  final double[] costsOfSets;

  private Structure(List<TaskStructure> tasks, int switchTime) {
    this.switchTime = switchTime;
    this.tasks = tasks;
    EnumSet<Feature> used = EnumSet.allOf(Feature.class);
    used.removeIf(feature -> !feature.usedBy(this));
    features = Collections.unmodifiableSet(used);
    basic = used.isEmpty();
    deadlines = tasks.stream().mapToInt(TaskStructure::deadline).toArray();
    costs = tasks.stream().mapToDouble(TaskStructure::cost).toArray();
    computations = tasks.stream().map(TaskStructure::computation).toArray(Support[]::new);
    gaps = tasks.stream().map(TaskStructure::interarrival).toArray(Support[]::new);
    dearest = Arrays.stream(costs).max().orElse(0);
    guarantees = tasks.stream().map(TaskStructure::guarantee).toArray(Guarantee[]::new);
    preemptive = new boolean[tasks.size()];
    for (int i = 0; i < preemptive.length; i++) {
      preemptive[i] = tasks.get(i).preemptive();
    }
    costsOfSets = new double[1 << Math.min(costs.length, 12)];
    for (int set = 1; set < costsOfSets.length; set++) {
      costsOfSets[set] = costsOfSets[set & (set - 1)] + costs[Integer.numberOfTrailingZeros(set)];
    }
  }

  /** Returns the structure of the given tasks, whose names must differ. */
  public static Structure of(List<TaskStructure> tasks) {
    if (tasks.isEmpty() || tasks.size() > MAX_TASKS) {
      throw new InputException(
          "the system has %s tasks. Give between 1 and %s.".formatted(tasks.size(), MAX_TASKS));
    }
    Set<String> names = new HashSet<>();
    for (TaskStructure task : tasks) {
      if (!names.add(task.name())) {
        throw new InputException("two tasks are named \"" + task.name() + "\". Rename one.");
      }
    }
    return new Structure(List.copyOf(tasks), 0);
  }

  /** Returns this structure with other tasks on the same CPU. */
  public Structure withTasks(List<TaskStructure> others) {
    return of(others).withSwitchTime(switchTime);
  }

  /** Returns this structure with another {@link #switchTime}. */
  public Structure withSwitchTime(int ticks) {
    if (ticks < 0 || ticks > Support.MAX_TICKS) {
      throw new InputException(
          "switch time %s is out of range. Use 0 to %s ticks.".formatted(ticks, Support.MAX_TICKS));
    }
    return ticks == switchTime ? this : new Structure(tasks, ticks);
  }

  /** Returns the ticks of no work that it takes to start or resume a job. */
  public int switchTime() {
    return switchTime;
  }

  /** Returns the rules beyond the paper's model that the system uses. */
  public Set<Feature> features() {
    return features;
  }

  /**
   * Returns whether the system keeps to the paper's model, and so has no {@linkplain #features
   * feature}. Each task's age and work are then the whole state.
   */
  public boolean basic() {
    return basic;
  }

  /** Returns the number of tasks, which is also the action that idles. */
  public int size() {
    return deadlines.length;
  }

  /** Returns the tasks in file order. */
  public List<TaskStructure> tasks() {
    return tasks;
  }

  /** Returns the task that an action runs. */
  public TaskStructure task(int index) {
    return tasks.get(index);
  }

  /** Returns the indices of the hard tasks. */
  public int[] hardTasks() {
    return IntStream.range(0, size()).filter(i -> task(i).hard()).toArray();
  }

  /** Returns the indices of the soft tasks. */
  public int[] softTasks() {
    return IntStream.range(0, size()).filter(i -> !task(i).hard()).toArray();
  }

  /** Returns the greatest cost of a soft miss, or 1 if no miss costs anything. */
  public double costScale() {
    return dearest > 0 ? dearest : 1;
  }

  /** Returns the usual penalty for a hard miss: 1,000 times the dearest soft one. */
  public double hardMissPenalty() {
    return 1000 * costScale();
  }

  /**
   * Returns the median of the tasks' longest inter-arrival times. Horizons, discounts and run
   * lengths are multiples of it, so that they mean the same at any tick length.
   */
  public int timeScale() {
    return tasks.stream().mapToInt(t -> t.interarrival().max()).sorted().toArray()[size() / 2];
  }

  /**
   * Describes the first difference from another structure, task names and priorities aside, if
   * there is one.
   */
  public Optional<String> differenceFrom(Structure other) {
    if (size() != other.size()) {
      return Optional.of("it has %s tasks, not %s".formatted(size(), other.size()));
    }
    if (switchTime != other.switchTime) {
      return Optional.of("it has switch time %s, not %s".formatted(switchTime, other.switchTime));
    }
    for (int i = 0; i < size(); i++) {
      List<String> ours = facts(task(i));
      List<String> theirs = facts(other.task(i));
      for (int k = 0; k < ours.size(); k++) {
        if (!ours.get(k).equals(theirs.get(k))) {
          return Optional.of(
              "task \"%s\" has %s, not %s".formatted(task(i).name(), ours.get(k), theirs.get(k)));
        }
      }
    }
    return Optional.empty();
  }

  private static List<String> facts(TaskStructure task) {
    return List.of(
        task.hard() ? "kind hard" : "kind soft",
        "computation times " + task.computation(),
        "deadline " + task.deadline(),
        "inter-arrival times " + task.interarrival(),
        "cost " + task.cost(),
        "first arrival " + task.firstArrival(),
        task.preemptive() ? "preemptive jobs" : "non-preemptive jobs",
        "jitter " + task.jitter(),
        "guarantee " + task.guarantee());
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Structure that
        && tasks.equals(that.tasks)
        && switchTime == that.switchTime;
  }

  @Override
  public int hashCode() {
    return 31 * tasks.hashCode() + switchTime;
  }
}
