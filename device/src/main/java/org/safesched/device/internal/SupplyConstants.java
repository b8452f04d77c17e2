package org.safesched.device.internal;

import org.safesched.env.RefusedException;
import org.safesched.env.Structure;
import org.safesched.shields.internal.DemandRule;
import org.safesched.shields.internal.Load;
import org.safesched.shields.internal.Supply;
import org.safesched.shields.internal.SupplyRule;

/** The constants by which the C library counts overheads. With none, they change nothing. */
final class SupplyConstants {
  private static final long ONE = 1 << 16;
  private static final long MOST_TICKS = 1 << 28;

  private final Structure structure;
  private final SupplyRule rule;
  private final Supply handlers;

  SupplyConstants(Structure structure) {
    this.structure = structure;
    rule = SupplyRule.of(structure);
    handlers = Supply.afterInterrupts(structure);
    if (rule.share() > 0.999 || rule.lost() > MOST_TICKS || latency() > MOST_TICKS) {
      throw new RefusedException(
          "interrupts and decisions can take nearly all of the CPU. Shorten them, or make them rarer.");
    }
  }

  long charge(int task) {
    return rule.loads().stream().filter(load -> load.index() == task).mapToLong(rule::charge).sum();
  }

  /** Returns the slack beyond which no more is looked for: a choice is made again by then. */
  long farSlack() {
    long shortest =
        structure.tasks().stream().mapToLong(task -> task.interarrival().min()).min().orElse(1);
    return Math.max(DemandRule.longestHold(structure), shortest);
  }

  /** Returns the share of every window that the line of the supply leaves out. */
  double share() {
    return rule.share();
  }

  long lookAhead() {
    long deadline = rule.loads().stream().mapToLong(Load::deadline).max().orElse(0);
    return Math.max(deadline, rule.horizon(farSlack()));
  }

  /**
   * Returns by how many ticks a pick may be late: a decision, a dispatch and a section, with
   * handlers.
   */
  long latency() {
    if (!structure.hasOverheads()) {
      return 0;
    }
    long held = 1L + structure.decisionTime() + structure.switchTime() + 2L * rule.longestSection();
    return handlers.timeFor(held, MOST_TICKS, 1) + 1;
  }

  /** Returns the lines of safesched_config.h. */
  String macros() {
    boolean between = Supply.betweenTicks(structure);
    long rate = (long) Math.floor((1 - handlers.share()) * ONE);
    double loss = handlers.burst() + handlers.share() * rule.longestSection() + (between ? 1 : 0);
    long lost = (long) Math.ceil(loss * ONE);
    return CText.fill(
        """
        #define SAFESCHED_OVERHEADS %d

        /* The declared time of a decision, and by how many ticks a pick may be late. */
        #define SAFESCHED_DECISION_TIME UINT32_C(%d)
        #define SAFESCHED_LATENCY UINT32_C(%d)
        #define SAFESCHED_BETWEEN_TICKS %d

        /* A window of t ticks can lose t * SHARE + TICKS, in units of 2^-32 and rounded down. */
        #define SAFESCHED_LOST_SHARE UINT32_C(%d)
        #define SAFESCHED_LOST_TICKS UINT64_C(%d)

        /* In t ticks, handlers leave a job at least t * RATE - LOSS. So work w is done within
         * w * STRETCH + DELAY. All four are in units of 2^-16. */
        #define SAFESCHED_JOB_RATE UINT32_C(%d)
        #define SAFESCHED_JOB_STRETCH UINT32_C(%d)
        #define SAFESCHED_JOB_LOSS UINT64_C(%d)
        #define SAFESCHED_JOB_DELAY UINT64_C(%d)
        """,
        ShieldConstants.flag(structure.hasOverheads()),
        structure.decisionTime(),
        latency(),
        ShieldConstants.flag(between),
        (long) Math.ceil(rule.share() * 0x1p32),
        structure.hasOverheads() ? (long) Math.ceil(rule.lost() * 0x1p32) + 0xffffffffL : 0,
        rate,
        (ONE * ONE + rate - 1) / rate,
        lost,
        (lost * ONE + rate - 1) / rate);
  }
}
