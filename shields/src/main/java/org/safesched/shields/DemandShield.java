package org.safesched.shields;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.shields.internal.Demand;
import org.safesched.shields.internal.DemandRule;
import org.safesched.shields.internal.Metered;

/**
 * MGS for systems with non-preemptive jobs, jitter, guarantees or a switch time. {@link DemandRule}
 * states the rule and its proof. This class only spares scans.
 */
final class DemandShield implements ActionFilter, Metered {
  private final Structure structure;
  private final DemandRule rule;
  private final Demand demand;
  private final CriticalArrivals arrivals;

  /** Whether this shield keeps only the hard deadlines, and lets guarantees break. */
  private final boolean hardOnly;

  /** What stands in where not everything can be kept. It is made when first needed. */
  private @Nullable ActionFilter lastResort;

  private final int switchTime;
  private final boolean[] preemptive;

  /**
   * Per action, the ticks for which it holds the CPU if it is not loaded. With that much slack in
   * every window, it is allowed.
   */
  private final int[] holds;

  private final int mostNeeded;

  /** The bound jobs that are still to be judged. */
  private final int[] doubtful;

  // A window loses at most one unit of slack per tick, so along one run the least slack is at
  // least what is left until `looseUntil`.
  private @Nullable State scanned;
  private long scannedAt;
  private long looseUntil;
  private long tightestEnd;

  private boolean narrowed;
  private boolean lost;

  DemandShield(Structure structure) {
    this(structure, DemandRule.of(structure), false);
  }

  private DemandShield(Structure structure, DemandRule rule, boolean hardOnly) {
    this.structure = structure;
    this.rule = rule;
    this.hardOnly = hardOnly;
    demand = hardOnly ? rule.hardDemand() : rule.demand();
    MgsShield.refuseIfEndless(demand, "Lower their utilisation.");
    arrivals = new CriticalArrivals(structure);
    switchTime = structure.switchTime();
    int size = structure.size();
    preemptive = new boolean[size + 1];
    holds = new int[size + 1];
    for (int i = 0; i < size; i++) {
      preemptive[i] = structure.task(i).preemptive();
      holds[i] = switchTime + (preemptive[i] ? 1 : structure.task(i).computation().max());
    }
    preemptive[size] = true;
    holds[size] = 1;
    mostNeeded = Arrays.stream(holds).max().orElse(1);
    doubtful = new int[size];
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The same live view means the same run.
  public void allowed(State state, ActionMask out) {
    out.setToAvailable(state);
    narrowed = false;
    lost = false;
    long now = state.revision();
    boolean sameRun = state == scanned && now - scannedAt < 1L << 32;
    if (state.held() || (sameRun && suffices(looseUntil - now, out))) {
      return;
    }
    measure(state, now, sameRun);
    narrow(state, out, looseUntil - now, tightestEnd - now);
  }

  /** Makes {@link #looseUntil} exact. */
  private void measure(State state, long now, boolean sameRun) {
    demand.from(state);
    long known = tightestEnd - now;
    long bound = looseUntil - now;
    // If the tightest window has lost slack in every tick, it is still the tightest.
    if (!sameRun || known <= 0 || bound <= 0 || known - demand.within(known) != bound) {
      looseUntil = now + demand.leastSlack(Long.MIN_VALUE);
      tightestEnd = now + demand.tightest();
    }
    scanned = state;
    scannedAt = now;
  }

  private boolean suffices(long slack, ActionMask available) {
    if (slack >= mostNeeded) {
      return true;
    }
    for (int action = available.next(0); action >= 0; action = available.next(action + 1)) {
      if (holds[action] > slack) {
        return false;
      }
    }
    return true;
  }

  /** Removes the forbidden actions, given the least slack and a window that has it. */
  private void narrow(State state, ActionMask out, long least, long tightest) {
    int count = 0;
    int earliest = Integer.MAX_VALUE;
    int offered = out.count();
    for (int action = out.next(0); action >= 0; action = out.next(action + 1)) {
      boolean bound = bound(state, action);
      earliest = bound ? Math.min(earliest, state.timeLeft(action)) : earliest;
      if (holds[action] <= least) {
        continue;
      }
      if (bound) {
        doubtful[count++] = action;
      } else if (least < 1 || action != state.loaded()) {
        out.remove(action);
      }
    }
    // A job that is due after the tightest window sees that window's slack before its deadline.
    // For the others, look again among the shorter windows.
    long before = least;
    long at = tightest;
    while (count > 0) {
      int left = 0;
      int latest = 0;
      for (int k = 0; k < count; k++) {
        int task = doubtful[k];
        int due = state.timeLeft(task);
        if (due <= at) {
          doubtful[left++] = task;
          latest = Math.max(latest, due);
        } else if (!permits(state, task, before, due == earliest, least, tightest)) {
          out.remove(task);
        }
      }
      count = left;
      before = demand.leastSlack(1, latest - 1, Demand.ENDLESS);
      at = demand.tightest();
    }
    lost = out.count() == 0;
    if (lost && hardOnly) {
      EarliestAllowed.whenLost(state, out);
    } else if (lost) {
      lastResort().allowed(state, out);
      EarliestAllowed.keepMostUrgent(state, out);
    }
    narrowed = out.count() < offered;
  }

  private boolean bound(State state, int action) {
    return action < state.size()
        && (hardOnly ? structure.task(action).hard() : state.bound(action));
  }

  private ActionFilter lastResort() {
    if (lastResort == null) {
      boolean anyHard = structure.hardTasks().length > 0;
      lastResort = anyHard ? new DemandShield(structure, rule, true) : ActionFilter.NONE;
    }
    return lastResort;
  }

  private boolean permits(
      State state, int task, long before, boolean earliest, long least, long tightest) {
    long load = state.switchAhead(task);
    boolean toItsEnd = before >= load + state.maxRemaining(task);
    if (!toItsEnd && (!preemptive[task] || before <= load)) {
      return false;
    }
    long needed =
        load - switchTime + (toItsEnd || (earliest && rule.sliced(task)) ? 0 : switchTime);
    int due = state.timeLeft(task);
    return least >= needed
        || (tightest < due && demand.leastSlack(due, demand.horizon(needed), needed) >= needed);
  }

  @Override
  public int safeFor(State state, int action) {
    if (!preemptive[action] || state.held()) {
      return Integer.MAX_VALUE;
    }
    if (holds[action] > 1 && action != state.loaded()) {
      return holds[action];
    }
    if (lost) {
      int ticks = hardOnly ? Integer.MAX_VALUE : lastResort().safeFor(state, action);
      return (int) Math.max(1, arrivals.untilLate(state, Demand.ENDLESS, ticks));
    }
    long now = state.revision();
    boolean bound = bound(state, action);
    long ticks = arrivals.untilEvent(state, action, bound);
    if (looseUntil - now < ticks) {
      if (scannedAt != now) {
        measure(state, now, true);
      }
      // Only the windows that end before a bound job's deadline lose slack while it runs.
      ticks =
          bound
              ? demand.leastSlack(1, state.timeLeft(action) - 1, ticks)
              : Math.min(ticks, looseUntil - now);
    }
    if (narrowed) {
      long window = switchTime > 0 ? Demand.ENDLESS : tightestEnd - now;
      ticks = arrivals.untilLate(state, window, ticks);
    }
    return (int) Math.max(1, ticks);
  }

  @Override
  public ActionFilter copy() {
    return new DemandShield(structure, rule, hardOnly);
  }

  @Override
  public long effort() {
    return demand.effort();
  }
}
