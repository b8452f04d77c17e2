package org.safesched.env;

import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.safesched.env.internal.Features;

/**
 * A rule that a system may use beyond the basic model, which is that of the paper "Safe Learning
 * for Near-Optimal Scheduling": preemptive tasks on a CPU with no overheads. Each agent,
 * observation, shield, solver and exporter names the features that it handles, and a system with
 * any other is refused before work starts. So nothing can give a wrong answer by overlooking a
 * feature that came after it.
 *
 * <p>Later releases may add constants. Code of your own that copes with every feature of today
 * should therefore return {@link #VERSION_3} from {@link FeatureAware#handledFeatures}, and not
 * {@link #values}.
 */
public enum Feature {
  /** Some task's jobs hold the CPU to their end. */
  NON_PREEMPTIVE(any(task -> !task.preemptive())),
  /** Some task's jobs can run only a while after they arrive. */
  JITTER(any(task -> task.jitter().max() > 0)),
  /** Some soft task must meet M deadlines of any K in a row. */
  GUARANTEE(any(task -> task.guarantee().present())),
  /** Starting or resuming a job takes time. */
  SWITCH_TIME(structure -> structure.switchTime() > 0),
  /** Handlers take the CPU from every job. */
  INTERRUPTS(structure -> !structure.interrupts().isEmpty()),
  /** Some task's jobs have stretches in which they can be neither preempted nor dropped. */
  CRITICAL_SECTION(any(task -> task.criticalSection() > 0)),
  /** Choosing what to run takes time. */
  DECISION_TIME(structure -> structure.decisionTime() > 0),
  /** Some task can arrive after any gap from its shortest up. */
  SPORADIC(any(TaskStructure::sporadic));

  /**
   * The features that version 2 of the system format can state: non-preemptive jobs, jitter,
   * guarantees and a switch time. This set never grows.
   */
  public static final Set<Feature> VERSION_2 =
      Set.of(NON_PREEMPTIVE, JITTER, GUARANTEE, SWITCH_TIME);

  /**
   * The features that version 3 of the system format can state: those of version 2, interrupts,
   * critical sections, a decision time and sporadic tasks. This set never grows.
   */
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

  @SuppressWarnings("ImmutableEnumChecker") // The tests have no state.
  private final Predicate<Structure> test;

  Feature(Predicate<Structure> test) {
    this.test = test;
  }

  private static Predicate<Structure> any(Predicate<TaskStructure> test) {
    return structure -> structure.tasks().stream().anyMatch(test);
  }

  boolean usedBy(Structure structure) {
    return test.test(structure);
  }

  /**
   * Checks that something handles every feature of a system.
   *
   * @param who its name, for the message
   * @throws RefusedException if the system has a feature that is not among those handled
   */
  public static void require(String who, Set<Feature> handled, Structure structure) {
    Optional<String> refusal = Features.refusal(handled, structure);
    if (refusal.isPresent()) {
      throw new RefusedException(who + ": " + refusal.get());
    }
  }
}
