package org.safesched.device.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.RefusedException;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.importers.internal.verdict.Assessment;
import org.safesched.shields.internal.Demand;
import org.safesched.shields.internal.DemandRule;
import org.safesched.shields.internal.Load;

/** The constants that the C shield needs, for a system that it is proven safe for. */
final class ShieldConstants {
  /** The library's longest time. The sum of a few still fits in 31 bits. */
  private static final long FOREVER = 1 << 29;

  /** Up to here times are stored in 16 bits, which leaves room to measure a long overrun. */
  private static final int SHORT = 1 << 14;

  private final TaskSystem system;
  private final Structure structure;
  private final DemandRule rule;
  private final @Nullable SupplyConstants supply;
  private final boolean exactArrivals;
  private final List<Load> critical;
  private final List<Integer> gaps = new ArrayList<>();
  private final long lookAhead;

  /** What the slack can fall by: one job of each stream. */
  private final long burst;

  /**
   * Works the constants out.
   *
   * @throws RefusedException if the C shield is not proven safe for the system
   */
  ShieldConstants(TaskSystem declared) {
    system = SporadicJitter.removedFrom(declared);
    Assessment verdict = Assessment.of(system);
    if (!verdict.proven()) {
      throw new RefusedException(
          "only a system that is proven schedulable can be exported to C. For this one: "
              + verdict.explanation()
              + SporadicJitter.notes(declared).stream()
                  .map(note -> " Note that " + note)
                  .collect(Collectors.joining()));
    }
    exactArrivals = verdict.restsOnArrivals();
    structure = asExported(system).structure();
    rule = DemandRule.of(structure);
    supply = structure.hasOverheads() ? new SupplyConstants(structure) : null;
    refuseWhatTheShieldLacks();
    critical = Load.of(structure);
    lookAhead =
        critical.isEmpty() ? 0 : supply == null ? rule.lookAhead(structure) : supply.lookAhead();
    // The line of a supply is rounded, which can cost a tick more.
    burst = critical.stream().mapToLong(this::chargePerWindow).sum() + (supply == null ? 0 : 1);
    if (lookAhead + burst > FOREVER) {
      throw new RefusedException(
          CText.fill(
              "the shield may have to look %,d ticks ahead, and a 32-bit clock allows %,d. Use a"
                  + " longer tick, or lower the hard utilisation.",
              lookAhead + burst, FOREVER));
    }
    for (TaskStructure task : structure.tasks()) {
      IntStream.range(0, task.interarrival().size())
          .forEach(k -> gaps.add(task.interarrival().value(k)));
    }
  }

  private void refuseWhatTheShieldLacks() {
    if (supply == null && !rule.serves()) {
      throw new RefusedException(
          "this system is safe only under a table of its states, which the C shield does not have."
              + " Its demand test fails when all hard jobs are released at once, or just after a"
              + " non-preemptive one has begun. Lengthen the hard deadlines, or shorten or split"
              + " the longest hard job.");
    }
  }

  /**
   * Returns a system as its C shield sees it. That expects any gap from a task's shortest up,
   * unless the verdict rests on the listed ones.
   */
  static TaskSystem asExported(TaskSystem system) {
    boolean exact = Assessment.of(system).restsOnArrivals();
    return system.withTasks(
        system.tasks().stream()
            .map(
                task -> {
                  Support gaps = task.interarrival().support();
                  boolean holes = gaps.max() - gaps.min() >= gaps.size();
                  return holes && !(exact && task.structure().critical())
                      ? task.withSporadic(true)
                      : task;
                })
            .toList());
  }

  private long charge(int task) {
    return supply == null ? rule.charge(task) : supply.charge(task);
  }

  private long chargePerWindow(Load load) {
    return load.guarantee().met() * charge(load.index());
  }

  /** Returns the most deadlines that one scan passes. */
  long mostDeadlines() {
    return critical.stream().mapToLong(load -> lookAhead / load.period() + 1).sum();
  }

  /**
   * Returns whether a hard job can always wait for a decision to idle that began just before it.
   */
  boolean coversIdling() {
    if (critical.isEmpty() || supply != null) {
      return true;
    }
    Demand demand = rule.demand();
    demand.fromWorstRelease();
    long waiting = structure.switchTime() - 1L;
    return waiting <= 0 || demand.leastSlack(1, demand.horizon(waiting), waiting) >= waiting;
  }

  /** Returns the share of the CPU that bound jobs are charged for in the long run. */
  private double utilisation() {
    return critical.stream()
        .mapToDouble(
            load -> (double) chargePerWindow(load) / (load.period() * load.guarantee().of()))
        .sum();
  }

  /** Returns the most ticks in which the slack gains one, or more than any scan lasts. */
  private long reach() {
    // The margin is more than the rounding of these sums and of the library's share.
    double spare = 1 - utilisation() - (supply == null ? 0 : supply.share()) - 0x1p-31;
    return spare * FOREVER > 1 ? (long) Math.ceil(1 / spare) : FOREVER + 1;
  }

  /** Past the look-ahead, a slack is at least this or at least some earlier one. */
  private long farSlack() {
    if (supply != null) {
      return supply.farSlack();
    }
    return Math.max(
        DemandRule.longestHold(structure), (long) (lookAhead * (1 - utilisation())) - burst - 1);
  }

  /** Returns safesched_config.h. */
  String header(DevicePolicy policy, String policyBounds, int filePieces) {
    List<TaskStructure> tasks = structure.tasks();
    StringBuilder names = new StringBuilder();
    List<String> identifiers = CText.identifiers(system);
    for (int i = 0; i < tasks.size(); i++) {
      names.append(CText.fill("#define SAFESCHED_TASK_%s %d\n", identifiers.get(i), i));
    }
    return CText.banner("The system's constants.")
        + CText.fill(
            """
            #ifndef SAFESCHED_CONFIG_H
            #define SAFESCHED_CONFIG_H

            #include <stdint.h>

            #define SAFESCHED_TASKS %d
            %s
            /* The length of a tick, or 0 if the system gives none. */
            #define SAFESCHED_TICK_NANOSECONDS UINT64_C(%d)
            #define SAFESCHED_SWITCH_TIME UINT32_C(%d)
            #define SAFESCHED_HAS_POLICY %d

            /*
             * The bounds of the loops.
             *
             * A pick passes over the SAFESCHED_TASKS tasks twice, and four times over the
             * SAFESCHED_CRITICAL ones, which are hard or have a guarantee. The shield passes at most
             * SAFESCHED_MOST_DEADLINES deadlines, and looks at the critical tasks for each: at most
             * %,d steps in all, or twice that after a guarantee has broken. Bringing a task up to date,
             * in a pick or a release, bisects its SAFESCHED_MOST_GAPS inter-arrival times, and with
             * jitter passes at most 33 periods. Measuring a job may pass over SAFESCHED_BINS + 1 bins.
             * safesched_init passes over the bytes of the counters, and safesched_dump over the
             * SAFESCHED_FILE_PIECES pieces of its text, the bins, and the 10 digits of each number.
             *
            %s */
            #define SAFESCHED_CRITICAL %d
            #define SAFESCHED_MOST_DEADLINES UINT32_C(%d)
            #define SAFESCHED_MOST_GAPS %d
            #define SAFESCHED_GAPS %d
            #define SAFESCHED_FILE_PIECES %d

            /* No deadline past the look-ahead is the first to have less than the far slack. */
            #define SAFESCHED_LOOK_AHEAD UINT32_C(%d)
            #define SAFESCHED_FAR_SLACK UINT32_C(%d)

            /* The most that bound jobs can need at once, beyond their share of the CPU. */
            #define SAFESCHED_BURST UINT32_C(%d)

            /* In the long run, the slack grows by a tick in at most so many. */
            #define SAFESCHED_REACH UINT32_C(%d)

            %s
            /* Holds any of the system's times. */
            typedef %s safesched_span;

            #endif
            """,
            tasks.size(),
            names,
            system.tick().map(tick -> tick.toNanos()).orElse(0L),
            structure.switchTime(),
            flag(policy != DevicePolicy.NONE),
            (mostDeadlines() + 1) * critical.size(),
            policyBounds.lines().map(line -> " * " + line + "\n").reduce("", String::concat),
            critical.size(),
            mostDeadlines(),
            tasks.stream().mapToInt(task -> task.interarrival().size()).max().orElse(1),
            gaps.size(),
            filePieces,
            lookAhead,
            farSlack(),
            burst,
            reach(),
            features() + new SupplyConstants(structure).macros(),
            longestTime() < SHORT ? "uint16_t" : "uint32_t");
  }

  private String features() {
    List<TaskStructure> tasks = structure.tasks();
    return CText.fill(
        """
        /* Whether the verdict rests on exactly the listed gaps, so that others are put off. */
        #define SAFESCHED_EXACT_ARRIVALS %d

        /* The compiler leaves out the code for what the system does not have. */
        #define SAFESCHED_ANY_PREEMPTIVE %d
        #define SAFESCHED_ALL_PREEMPTIVE %d
        #define SAFESCHED_ANY_JITTER %d
        #define SAFESCHED_ANY_GUARANTEE %d
        """,
        flag(exactArrivals),
        flag(tasks.stream().anyMatch(TaskStructure::preemptive)),
        flag(tasks.stream().allMatch(TaskStructure::preemptive)),
        flag(tasks.stream().anyMatch(task -> task.jitter().max() > 0)),
        flag(tasks.stream().anyMatch(task -> task.guarantee().present())));
  }

  private long longestTime() {
    long longest = gaps.size();
    for (int i = 0; i < structure.size(); i++) {
      TaskStructure task = structure.task(i);
      long drawn = Math.max(task.computation().max(), task.interarrival().max());
      long delay = Math.max(task.firstArrival(), task.jitter().max());
      longest = Math.max(Math.max(longest, charge(i)), Math.max(drawn, delay));
    }
    return longest;
  }

  /** Returns safesched_shield_config.h. */
  String tasks() {
    List<String> rows = new ArrayList<>();
    int firstGap = 0;
    for (int i = 0; i < structure.size(); i++) {
      TaskStructure task = structure.task(i);
      rows.add(
          CText.braces(
              task.computation().max(),
              task.deadline(),
              charge(i),
              task.firstArrival(),
              firstGap,
              firstGap + task.interarrival().size() - 1,
              task.guarantee().of(),
              tolerance(task),
              task.hard(),
              task.preemptive(),
              supply == null && rule.sliced(i),
              task.sporadic(),
              system.task(i).sporadic()));
      firstGap += task.interarrival().size();
    }
    List<Integer> indices = new ArrayList<>(critical.stream().map(Load::index).toList());
    indices.add(0);
    return CText.banner("The tasks, as the shield sees them.")
        + "\n/* computation, deadline, charge, first arrival, first and last gap, window,\n"
        + " * tolerance, hard, preemptive, sliced, any gap, sporadic */"
        + CText.table(
            "const safesched_task safesched_tasks[SAFESCHED_TASKS]", CText.named(system, rows))
        + CText.array("const uint16_t safesched_critical[SAFESCHED_CRITICAL + 1]", indices)
        + CText.array(
            "static const safesched_span shortest_gaps[SAFESCHED_CRITICAL + 1]",
            indices.stream().map(task -> structure.task(task).interarrival().min()).toList());
  }

  /** Returns safesched_config.c. */
  String arrivals() {
    boolean anyJitter = structure.tasks().stream().anyMatch(task -> task.jitter().max() > 0);
    List<String> jitters =
        structure.tasks().stream()
            .limit(anyJitter ? structure.size() : 1)
            .map(task -> CText.braces(task.jitter().min(), task.jitter().max()))
            .toList();
    return CText.banner("The tasks' gaps and jitters.")
        + "#include \"safesched_internal.h\"\n"
        + CText.array("const safesched_span safesched_gaps[SAFESCHED_GAPS]", gaps)
        + CText.array("const safesched_span safesched_jitters[][2]", jitters);
  }

  /** Returns the most misses in a task's window that are no hard miss. */
  static int tolerance(TaskStructure task) {
    return task.hard() ? 0 : task.guarantee().of() - task.guarantee().met();
  }

  static int flag(boolean value) {
    return value ? 1 : 0;
  }
}
