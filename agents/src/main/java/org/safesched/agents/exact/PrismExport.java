package org.safesched.agents.exact;

import java.util.stream.Stream;
import org.safesched.agents.exact.internal.prism.PrismCpuModel;
import org.safesched.agents.exact.internal.prism.PrismModel;
import org.safesched.env.Feature;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;

/**
 * Writes a system as a Markov decision process in the PRISM language, which Storm reads too. One
 * transition is one tick. The rules are spelled out anew as formulas, so a model checker's answer
 * is independent of the solver's. So is a built-in shield in the paper's model; elsewhere the
 * shield is a table from the solver's explicit game.
 */
public final class PrismExport {
  /** The query whose answer is the optimum. */
  public static final String PROPERTY = "R{\"cost\"}min=? [LRA]";

  private static final int MOST_TASKS = 64;
  private static final int MOST_VALUES = 500;

  private PrismExport() {}

  /**
   * Returns the model's text.
   *
   * @throws RefusedException if the shield refuses the system, or no model checker could use it
   */
  public static String of(TaskSystem system, ShieldKind shield) {
    return of(system, (ShieldFactory) shield);
  }

  /** The same under any shield. */
  public static String of(TaskSystem system, ShieldFactory shield) {
    Feature.require("the PRISM export", Feature.VERSION_2, system.structure());
    boolean fine =
        system.tasks().stream()
            .flatMap(task -> Stream.of(task.computation(), task.interarrival(), task.jitter()))
            .anyMatch(time -> time.support().size() > MOST_VALUES);
    if (system.size() > MOST_TASKS || fine) {
      throw new RefusedException(
          "%s is too large to export: the limits are %s tasks, and %s possible values for a time."
              .formatted(system.name(), MOST_TASKS, MOST_VALUES));
    }
    String title =
        """
        // %s under shield %s, exported by safesched (format version %s).
        // The least mean cost is %s in Storm.
        // PRISM has no long-run average for an MDP. There, take R{"cost"}min=? [C<=T] for a
        // long T and for 2T, and divide their difference by T.
        """;
    boolean formulas = system.structure().basic() && shield instanceof ShieldKind;
    return title.formatted(
            PrismModel.comment(system.label()),
            PrismModel.comment(shield.id()),
            formulas ? 1 : 2,
            PROPERTY)
        + (formulas
            ? PrismModel.of(system, (ShieldKind) shield)
            : PrismCpuModel.of(system, shield));
  }
}
