package org.safesched.shields.internal;

import java.util.ArrayList;
import java.util.List;
import org.safesched.env.Interrupt;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/**
 * The least CPU time that a window leaves to jobs, after Jeffay and Stone (1993). A source that
 * takes c ticks at most once in any g steals at most c &lceil;s / g&rceil; of the first s ticks,
 * and a window of t ticks supplies the greatest s - stolen(s) for s &le; t. The sources are the
 * interrupts, and the decision that each release of a job causes. Not thread-safe.
 */
public final class Supply {
  /** No window is longer, in ticks. That keeps times in parts of a tick within a long. */
  public static final long LONGEST = 1L << 36;

  private static final long PARTS = 1_000_000;

  /** In parts of a tick. Jitter can bring two arrivals closer than the gap by the lead. */
  private record Source(long cost, long gap, long lead) {}

  private final List<Source> sources = new ArrayList<>();
  private final double share;
  private long budget = Long.MAX_VALUE;

  private Supply(Structure structure, long decision) {
    for (Interrupt interrupt : structure.interrupts()) {
      long cost = interrupt.burst() * Math.round(interrupt.longest() * PARTS);
      sources.add(new Source(cost, Math.round(interrupt.shortestGap() * PARTS), 0));
    }
    for (TaskStructure task : decision > 0 ? structure.tasks() : List.<TaskStructure>of()) {
      long lead = (long) task.jitter().max() - task.jitter().min();
      sources.add(new Source(decision * PARTS, task.interarrival().min() * PARTS, lead * PARTS));
    }
    share = sources.stream().mapToDouble(one -> (double) one.cost / one.gap).sum();
  }

  /** Returns what the interrupts and the decisions at releases leave. */
  public static Supply of(Structure structure) {
    return new Supply(structure, structure.decisionTime());
  }

  /**
   * Returns what the interrupts leave. They can take exactly this much, whatever a scheduler does.
   */
  public static Supply afterInterrupts(Structure structure) {
    return new Supply(structure, 0);
  }

  /**
   * Returns whether a system's events can fall between two ticks, so that a clock which counts
   * whole ticks can be up to one behind.
   */
  public static boolean betweenTicks(Structure structure) {
    return structure.decisionTime() > 0
        || structure.interrupts().stream()
            .anyMatch(one -> one.longest() % 1 != 0 || one.shortestGap() % 1 != 0);
  }

  /** Returns the share of the CPU that is stolen in the long run, rounded up. */
  public double share() {
    return share * (1 + 1e-12);
  }

  /** Returns the most ticks that a window loses beyond its {@link #share}. */
  public double burst() {
    return sources.stream().mapToDouble(one -> one.cost * (1 + (double) one.lead / one.gap)).sum()
        / PARTS;
  }

  /** Limits the work of later searches, in sources times steps. */
  public void allow(long work) {
    budget = work / Math.max(1, sources.size());
  }

  /** Returns whether a search stopped at the limit, and so proved nothing. */
  public boolean exhausted() {
    return budget < 0;
  }

  /**
   * Returns the shortest window of whole ticks that is sure to supply some work, or more than the
   * limit if none up to the limit is known to.
   *
   * @param unit how many of the units of the work, the limit and the result make a tick
   */
  public long timeFor(long work, long limit, long unit) {
    if (sources.isEmpty()) {
      return work;
    }
    // No source steals less than its share, so the search can start from that line.
    double soonest = work / (1 - share * (1 - 1e-12)) * (1 - 1e-12);
    long last = Math.min(limit, LONGEST * unit);
    if (share >= 1 || soonest > last) {
      return limit + 1;
    }
    long scale = PARTS / unit;
    for (long time = Math.max(1, ((long) soonest) * scale);
        time <= last * scale && budget-- > 0; ) {
      long busy = work * scale;
      for (Source source : sources) {
        busy += (time + source.lead + source.gap - 1) / source.gap * source.cost;
      }
      if (busy <= time) {
        return (time + PARTS - 1) / PARTS * unit;
      }
      time = busy;
    }
    budget = last < limit ? -1 : budget;
    return limit + 1;
  }
}
