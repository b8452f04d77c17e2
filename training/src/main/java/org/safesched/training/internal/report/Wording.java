package org.safesched.training.internal.report;

import java.util.List;

/** Words that several tables and captions share. */
final class Wording {
  private Wording() {}

  /** Joins names as in "a, b and c". */
  static String list(List<String> names) {
    int last = names.size() - 1;
    return last < 1
        ? String.join("", names)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }

  /** Returns what must stand beside an arm's value, lest a low cost hide a danger. */
  static String flags(Arm arm) {
    return switch (arm.safety()) {
          case UNSAFE -> " UNSAFE";
          case UNSHIELDED -> " (no shield)";
          case UNPROVEN -> " (unproven)";
          case SAFE -> "";
        }
        + (simulatedInstead(arm) ? " (simulated)" : "")
        + (missedInTraining(arm) ? " *" : "");
  }

  static String flagsExplained(List<Arm> arms) {
    return (arms.stream().anyMatch(Arm::unsafe)
            ? " UNSAFE marks an agent that misses hard deadlines, whose figure counts the soft misses alone."
            : " No agent missed a hard deadline in its evaluation.")
        + (arms.stream().anyMatch(arm -> arm.safety() == Entry.Safety.UNPROVEN)
            ? " Safety is unproven where the system may differ from its source."
            : "")
        + (arms.stream().anyMatch(Wording::missedInTraining)
            ? " A star marks hard misses in training."
            : "");
  }

  private static boolean simulatedInstead(Arm arm) {
    return arm.entries().stream().anyMatch(entry -> entry.first.exact() && !entry.exact());
  }

  private static boolean missedInTraining(Arm arm) {
    return arm.entries().stream().anyMatch(entry -> entry.trainingHardMisses() > 0);
  }
}
