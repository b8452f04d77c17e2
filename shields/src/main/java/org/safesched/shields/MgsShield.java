package org.safesched.shields;

import org.jspecify.annotations.Nullable;
import org.safesched.env.ActionMask;
import org.safesched.env.RefusedException;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.shields.internal.Demand;
import org.safesched.shields.internal.Load;
import org.safesched.shields.internal.Metered;

/**
 * The most general safe scheduler of a basic system, without a safety game.
 *
 * <p>EDF is optimal, so a state is safe exactly when no window can hold more hard work than time.
 * Windows that start later cannot, because the system is schedulable. For a window that starts now,
 * let its slack be its length less its {@link Demand}. A tick costs one unit of slack unless it
 * goes to a job that is due inside the window. So when no window is tight (slack 0) every action is
 * safe, and otherwise the safe ones are the hard jobs due within the shortest tight window. With no
 * hard job pending, all demand starts later, and no window is tight.
 */
final class MgsShield extends WindowShield implements Metered {
  private static final double MOST_JOBS_AHEAD = 1e8;

  private final Structure structure;
  private final Demand demand;
  private final CriticalArrivals arrivals;

  // What the last scan found, as revisions of the state. A window loses at most one unit of slack
  // per tick, so along one run these bounds stay true.
  private @Nullable State scanned;
  private long scannedAt;

  /** No window is tight before this. */
  private long looseUntil;

  /** The end of the first window that had the least slack. */
  private long tightestEnd;

  /** No window that ends sooner is tight before this. */
  private long soonerLooseUntil;

  private boolean anyPending;

  MgsShield(Structure structure) {
    super(structure);
    this.structure = structure;
    demand = new Demand(Load.of(structure));

    arrivals = new CriticalArrivals(structure);
    refuseIfEndless(demand, "Use the edf shield, or lower their utilisation.");
  }

  static void refuseIfEndless(Demand demand, String advice) {
    demand.fromWorstRelease();
    if (demand.jobsWithin(demand.horizon(1)) > MOST_JOBS_AHEAD) {
      throw new RefusedException(
          "the hard tasks fill the CPU so nearly that MGS would look more than 100 million jobs"
              + " ahead. "
              + advice);
    }
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The same live view means the same run.
  long window(State state, ActionMask available) {
    anyPending = jobs.anyIn(available);
    if (!anyPending) {
      return OPEN;
    }
    long now = state.revision();
    boolean sameRun = state == scanned && now - scannedAt < 1L << 32;
    if (!sameRun || (now >= looseUntil && !stillTight(state, now))) {
      scan(state, now);
    }
    if (now < looseUntil) {
      return OPEN;
    }
    // Slack below 0 is a lost state, which only an overrun causes.
    return now == looseUntil ? tightestEnd - now : jobs.earliestDeadline(state, available);
  }

  /** Returns whether the window that was tightest is now the shortest tight one. */
  private boolean stillTight(State state, long now) {
    long window = tightestEnd - now;
    if (window <= 0 || demand.stillWithin(state, window) != window) {
      return false;
    }
    if (now >= soonerLooseUntil) {
      demand.from(state);
      soonerLooseUntil = now + demand.leastSlack(1, window - 1, Demand.ENDLESS);
    }
    looseUntil = now;
    return now < soonerLooseUntil;
  }

  private void scan(State state, long now) {
    demand.from(state);
    looseUntil = now + demand.leastSlack(0);
    tightestEnd = now + demand.tightest();
    soonerLooseUntil = now + demand.slackBefore();
    scanned = state;
    scannedAt = now;
  }

  @Override
  public int safeFor(State state, int action) {
    if (!anyPending) {
      return Integer.MAX_VALUE;
    }
    long now = state.revision();
    boolean hard = jobs.contains(action);
    long ticks = arrivals.untilEvent(state, action, hard);
    if (hard) {
      return (int) safeForHard(state, state.timeLeft(action), now, ticks);
    }
    // If the tightest window has lost slack in every tick, the bound is exact.
    if (looseUntil - now < ticks
        && scannedAt != now
        && demand.stillWithin(state, tightestEnd - now) != tightestEnd - looseUntil) {
      scan(state, now);
    }
    return (int) Math.max(1, Math.min(ticks, looseUntil - now));
  }

  /** Only the windows that end before a hard job's deadline lose slack while it runs. */
  private long safeForHard(State state, int due, long now, long limit) {
    long ticks = limit;
    if ((due <= tightestEnd - now ? soonerLooseUntil : looseUntil) - now < limit) {
      if (scannedAt != now) {
        demand.from(state);
      }
      ticks = demand.leastSlack(1, due - 1, limit);
    }
    if (now >= looseUntil) {
      ticks =
          arrivals.untilLate(state, now == looseUntil ? tightestEnd - now : Demand.ENDLESS, ticks);
    }
    return Math.max(1, ticks);
  }

  @Override
  public MgsShield copy() {
    return new MgsShield(structure);
  }

  @Override
  public long effort() {
    return demand.effort();
  }
}
