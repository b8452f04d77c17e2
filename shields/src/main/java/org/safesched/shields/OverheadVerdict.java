package org.safesched.shields;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.safesched.env.Feature;
import org.safesched.env.Structure;
import org.safesched.env.internal.TaskDraft;
import org.safesched.shields.Schedulability.Verdict;
import org.safesched.shields.internal.Demand;
import org.safesched.shields.internal.DemandRule;
import org.safesched.shields.internal.Load;
import org.safesched.shields.internal.Supply;
import org.safesched.shields.internal.SupplyRule;

/**
 * The verdict on a system with interrupts, critical sections or a decision time. Only the test of
 * {@link SupplyRule} proves one schedulable. Where that fails, a scheduler might still avoid its
 * worst case, so "unschedulable" needs a reason of its own.
 */
final class OverheadVerdict {
  private static final long MOST_WINDOWS = 100_000;

  private OverheadVerdict() {}

  static Schedulability of(Structure structure) {
    String counted = counted(structure);
    if (SupplyRule.of(structure).admits(DemandRule.MOST_WORK)) {
      return Schedulability.schedulable(
          "every window leaves its hard work enough time, counting %s.".formatted(counted));
    }
    Schedulability ideal = Schedulability.of(withoutOverheads(structure));
    if (ideal.verdict() == Verdict.UNSCHEDULABLE) {
      return ideal;
    }
    return overloadedByInterrupts(structure)
        .orElseGet(
            () ->
                Schedulability.notProven(
                    "the demand test fails when it counts " + counted,
                    "Shorten those or the hard computation times, or lengthen the shortest hard deadlines"));
  }

  /** Returns a system on a CPU that loses no time. What it cannot keep, the real one cannot. */
  static Structure withoutOverheads(Structure structure) {
    return structure
        .withInterrupts(List.of())
        .withDecisionTime(0)
        .withTasks(
            structure.tasks().stream()
                .map(task -> TaskDraft.changed(task, draft -> draft.criticalSection = 0))
                .toList());
  }

  /**
   * Interrupts can come at any phase, so also just as the jobs of the worst window are released.
   */
  private static Optional<Schedulability> overloadedByInterrupts(Structure structure) {
    List<Load> loads = Load.of(structure);
    Supply supply = Supply.afterInterrupts(structure);
    supply.allow(DemandRule.MOST_WORK / 10);
    Demand demand = new Demand(loads);
    demand.fromCleanHistory(Load::window);
    long steps = MOST_WINDOWS / loads.size();
    for (long cleared = 0; cleared < Supply.LONGEST / 2 && steps > 0; cleared = 2 * cleared + 1) {
      for (long window = 2 * cleared + 1; window > cleared && steps-- > 0; ) {
        long due = demand.within(window);
        long last = demand.lastDeadline();
        long needed = due == 0 ? 0 : supply.timeFor(due, last, 1);
        if (needed > last && !supply.exhausted()) {
          List<Load> involved = demand.dueWithin(last);
          if (Schedulability.canArriveTogether(involved)) {
            return Optional.of(Schedulability.overloaded(last, due, involved, leaves(structure)));
          }
        }
        window = Math.min(needed, last) - 1;
      }
    }
    return Optional.empty();
  }

  private static String leaves(Structure structure) {
    return String.format(
        Locale.ROOT,
        ", and the interrupts can leave less than that (they take up to %.1f%% of the CPU, and more in a short window)",
        100 * Supply.afterInterrupts(structure).share());
  }

  private static String counted(Structure structure) {
    return String.join(
            ", ",
            Stream.of(
                    structure.features().contains(Feature.INTERRUPTS) ? "interrupts" : "",
                    structure.features().contains(Feature.CRITICAL_SECTION)
                        ? "critical sections"
                        : "",
                    structure.decisionTime() > 0 ? "decision time" : "")
                .filter(word -> !word.isEmpty())
                .toList())
        .replaceFirst(", (?=[^,]*$)", " and ");
  }
}
