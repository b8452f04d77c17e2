package org.safesched.env;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A rule of the model that goes beyond the paper's. Each agent, observation, shield, solver and
 * exporter names the features that it handles, and a system with any other is refused before work
 * starts. So nothing can give a wrong answer by overlooking a feature that came after it.
 *
 * <p>Later releases may add constants.
 */
public enum Feature {
  /** Some task's jobs hold the CPU to their end. */
  NON_PREEMPTIVE("non-preemptive jobs", any(task -> !task.preemptive())),
  /** Some task's jobs can run only a while after they arrive. */
  JITTER("release jitter", any(task -> task.jitter().max() > 0)),
  /** Some soft task must meet M deadlines of any K in a row. */
  GUARANTEE("guarantees", any(task -> task.guarantee().present())),
  /** Starting or resuming a job takes time. */
  SWITCH_TIME("a switch time", structure -> structure.switchTime() > 0),
  /** Handlers take the CPU from every job. */
  INTERRUPTS("interrupts", structure -> !structure.interrupts().isEmpty()),
  /** Some task's jobs have stretches in which they can be neither preempted nor dropped. */
  CRITICAL_SECTION("critical sections", any(task -> task.criticalSection() > 0)),
  /** Choosing what to run takes time. */
  DECISION_TIME("a decision time", structure -> structure.decisionTime() > 0),
  /** Some task can arrive after any gap from its shortest up. */
  SPORADIC("sporadic tasks", any(TaskStructure::sporadic));

  /** The features that version 2 of the system format can state. This set never grows. */
  public static final Set<Feature> VERSION_2 =
      Set.of(NON_PREEMPTIVE, JITTER, GUARANTEE, SWITCH_TIME);

  /** The features that version 3 of the system format can state. This set never grows. */
  public static final Set<Feature> VERSION_3 =
      Set.of(
          NON_PREEMPTIVE,
          JITTER,
          GUARANTEE,
          SWITCH_TIME,
          INTERRUPTS,
          CRITICAL_SECTION,
          DECISION_TIME,
          SPORADIC);

  /**
   * What an agent or an observation handles unless it says otherwise: those of version 2, and
   * sporadic tasks, which change only what a shield must allow for. This set never grows.
   */
  public static final Set<Feature> DEFAULT =
      Set.of(NON_PREEMPTIVE, JITTER, GUARANTEE, SWITCH_TIME, SPORADIC);

  private final String words;

  @SuppressWarnings("ImmutableEnumChecker") // The tests have no state.
  private final Predicate<Structure> test;

  Feature(String words, Predicate<Structure> test) {
    this.words = words;
    this.test = test;
  }

  private static Predicate<Structure> any(Predicate<TaskStructure> test) {
    return structure -> structure.tasks().stream().anyMatch(test);
  }

  boolean usedBy(Structure structure) {
    return test.test(structure);
  }

  /** Returns why something that handles only the given features cannot take a system, if so. */
  public static Optional<String> refusal(Set<Feature> handled, Structure structure) {
    List<String> others =
        structure.features().stream()
            .filter(feature -> !handled.contains(feature))
            .map(feature -> feature.words)
            .toList();
    String fix =
        others.equals(List.of(SPORADIC.words))
            ? " To take their listed gaps as the only ones, remove \"sporadic: true\" from the file."
            : "";
    return others.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "it does not handle %s, which this system has.%s"
                .formatted(String.join(" or ", others), fix));
  }

  /**
   * Checks that something handles every feature of a system.
   *
   * @param who its name, for the message
   * @throws RefusedException if the system has a feature that is not among those handled
   */
  public static void require(String who, Set<Feature> handled, Structure structure) {
    Optional<String> refusal = refusal(handled, structure);
    if (refusal.isPresent()) {
      throw new RefusedException(who + ": " + refusal.get());
    }
  }
}
