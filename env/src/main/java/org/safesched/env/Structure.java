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
 * A task system without its probabilities: the deadlines, the costs, and the times that are
 * possible. It is all that a shield or a learner may know, which is why safety never depends on a
 * probability. {@link TaskSystem#structure} returns one, and nothing leads from here back to the
 * system.
 */
public final class Structure {
  /** The most tasks that a system may have. */
  public static final int MAX_TASKS = 1024;

  private final List<TaskStructure> tasks;
  private final int switchTime;
  private final int decisionTime;
  private final List<Interrupt> interrupts;
  private final Set<Feature> features;
  private final boolean basic;
  private final double dearest;

  // The same facts as flat arrays, for the tick.
  final int[] deadlines;
  final double[] costs;
  final Support[] computations;
  final Support[] gaps;
  final boolean[] preemptive;
  final boolean[] sporadic;
  final Guarantee[] guarantees;

  /** The cost of each set of misses among the first few tasks. */
  final double[] costsOfSets;

  private Structure(
      List<TaskStructure> tasks, int switchTime, int decisionTime, List<Interrupt> interrupts) {
    this.switchTime = switchTime;
    this.decisionTime = decisionTime;
    this.interrupts = interrupts;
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
    sporadic = new boolean[tasks.size()];
    for (int i = 0; i < preemptive.length; i++) {
      preemptive[i] = tasks.get(i).preemptive();
      sporadic[i] = tasks.get(i).sporadic();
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
    return new Structure(List.copyOf(tasks), 0, 0, List.of());
  }

  /** Returns this structure with other tasks on the same CPU. */
  public Structure withTasks(List<TaskStructure> others) {
    return of(others)
        .withSwitchTime(switchTime)
        .withDecisionTime(decisionTime)
        .withInterrupts(interrupts);
  }

  /** Returns this structure with another {@link #switchTime}. */
  public Structure withSwitchTime(int ticks) {
    checkTime("switch time", ticks);
    return ticks == switchTime ? this : new Structure(tasks, ticks, decisionTime, interrupts);
  }

  /** Returns this structure with another {@link #decisionTime}. */
  public Structure withDecisionTime(int ticks) {
    checkTime("decision time", ticks);
    return ticks == decisionTime ? this : new Structure(tasks, switchTime, ticks, interrupts);
  }

  private static void checkTime(String what, int ticks) {
    if (ticks < 0 || ticks > Support.MAX_TICKS) {
      throw new InputException(
          "%s %s is out of range. Use 0 to %s ticks.".formatted(what, ticks, Support.MAX_TICKS));
    }
  }

  /** Returns this structure with other {@link #interrupts}, of which it keeps the worst case. */
  public Structure withInterrupts(List<Interrupt> others) {
    if (others.isEmpty() && interrupts.isEmpty()) {
      return this;
    }
    if (others.size() > Interrupt.MAX_COUNT) {
      throw new InputException(
          "the system has %s interrupts. Give at most %s."
              .formatted(others.size(), Interrupt.MAX_COUNT));
    }
    Set<String> names = new HashSet<>(tasks.stream().map(TaskStructure::name).toList());
    for (Interrupt interrupt : others) {
      if (!names.add(interrupt.name())) {
        throw new InputException(
            "the name \"%s\" is used twice. Rename the interrupt.".formatted(interrupt.name()));
      }
    }
    return new Structure(
        tasks, switchTime, decisionTime, others.stream().map(Interrupt::atWorst).toList());
  }

  /** Returns the interrupts, each with only its longest handler and its shortest gap. */
  public List<Interrupt> interrupts() {
    return interrupts;
  }

  /**
   * Returns the most ticks from the start of a pick to the start of its choice, whether or not it
   * switches. They are no job's work.
   */
  public int decisionTime() {
    return decisionTime;
  }

  /** Returns the ticks of no work that it takes to start or resume a job. */
  public int switchTime() {
    return switchTime;
  }

  /**
   * Returns whether the system has interrupts, critical sections or a decision time. Its shields
   * then work with a bound on the CPU time that a window can lose.
   */
  public boolean hasOverheads() {
    return features.contains(Feature.INTERRUPTS)
        || features.contains(Feature.CRITICAL_SECTION)
        || decisionTime > 0;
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
    if (decisionTime != other.decisionTime) {
      return Optional.of(
          "it has decision time %s, not %s".formatted(decisionTime, other.decisionTime));
    }
    if (!interruptFacts().equals(other.interruptFacts())) {
      return Optional.of(
          "it has interrupts %s, not %s".formatted(interruptFacts(), other.interruptFacts()));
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

  private List<String> interruptFacts() {
    return interrupts.stream()
        .map(
            one ->
                "%s of %s ticks every %s".formatted(one.burst(), one.longest(), one.shortestGap()))
        .toList();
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
        "guarantee " + task.guarantee(),
        "critical section " + task.criticalSection(),
        task.sporadic() ? "sporadic arrivals" : "listed arrivals");
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Structure that
        && tasks.equals(that.tasks)
        && switchTime == that.switchTime
        && decisionTime == that.decisionTime
        && interrupts.equals(that.interrupts);
  }

  @Override
  public int hashCode() {
    return 31 * tasks.hashCode() + switchTime;
  }
}
