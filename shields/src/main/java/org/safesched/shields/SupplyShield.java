package org.safesched.shields;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.internal.Bits;
import org.safesched.shields.internal.Demand;
import org.safesched.shields.internal.Metered;
import org.safesched.shields.internal.SupplyRule;

/**
 * MGS for systems with interrupts, critical sections or a decision time. {@link SupplyRule} states
 * the rule and its proof.
 *
 * <p>A choice is safe for as long as {@link #safeFor} says. Asking again within that time may give
 * another answer, since the slack depends on how much was stolen meanwhile.
 */
final class SupplyShield implements ActionFilter, Metered {
  private static final int NO_JOB = -1;

  /** Windows of up to so many times {@link #enough} count as short. */
  private static final int SHORT = 3;

  private final Structure structure;
  private final SupplyRule rule;
  private final CriticalArrivals arrivals;
  private final Demand whole;
  private final @Nullable Demand hard;
  private final boolean[] preemptive;
  private final boolean allPreemptive;

  /** The tasks that can have bound jobs, as bits. */
  private final long[] critical;

  /** With this much slack in every window, every action is allowed. */
  private final long mostNeeded;

  /** More slack than this is not looked for. */
  private final long enough;

  // A window loses at most one unit of slack per tick, so along one run the least slack is at
  // least what is left until `looseUntil`.
  private @Nullable State scanned;
  private long scannedAt;
  private long looseUntil;

  // The same for the windows that end after `farFrom`.
  private long farFrom;
  private long farLooseUntil;

  private Demand demand;
  private boolean hardOnly;
  private int urgent;

  SupplyShield(Structure structure, SupplyRule rule) {
    this.structure = structure;
    this.rule = rule;
    arrivals = new CriticalArrivals(structure);
    whole = rule.demand(false);
    demand = whole;
    hard = structure.hardTasks().length == 0 ? null : rule.demand(true);
    preemptive = new boolean[structure.size() + 1];
    Arrays.fill(preemptive, true);
    critical = new long[Bits.words(structure.size())];
    long longest = 1;
    for (int i = 0; i < structure.size(); i++) {
      preemptive[i] = structure.task(i).preemptive();
      critical[i >> 6] |= structure.task(i).critical() ? 1L << i : 0;
      longest = Math.max(longest, preemptive[i] ? 1 : structure.task(i).computation().max());
    }
    allPreemptive = structure.tasks().stream().allMatch(task -> task.preemptive());
    mostNeeded = structure.switchTime() + longest;
    long fastest =
        rule.loads().stream()
            .mapToLong(load -> load.period() * load.guarantee().of() + load.deadline())
            .min()
            .orElse(1);
    enough = Math.max(mostNeeded, fastest);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // The same live view means the same run.
  public void allowed(State state, ActionMask out) {
    out.setToAvailable(state);
    if (state.held()) {
      return;
    }
    boolean recovering = state.recovering() && hard != null;
    if (recovering || hardOnly) {
      scanned = null;
      hardOnly = recovering;
      demand = recovering && hard != null ? hard : whole;
    }
    urgent = urgent(state, out);
    long now = state.revision();
    scanned = state == scanned && now - scannedAt < 1L << 32 ? state : null;
    boolean open = urgent == NO_JOB && allPreemptive;
    if (!open && (scanned == null || looseUntil - now < mostNeeded)) {
      long least = measure(state);
      for (int action = out.next(0); action >= 0; action = out.next(action + 1)) {
        if (!exempt(action) && !fits(state, action, least)) {
          out.remove(action);
        }
      }
    }
    if (recovering) {
      EarliestAllowed.keepMostUrgent(state, out);
    }
  }

  private int urgent(State state, ActionMask pending) {
    int first = NO_JOB;
    int soonest = Integer.MAX_VALUE;
    for (int word = 0; word < critical.length; word++) {
      for (long set = pending.bits(word) & critical[word]; set != 0; set &= set - 1) {
        int task = 64 * word + Long.numberOfTrailingZeros(set);
        if (state.timeLeft(task) < soonest && bound(state, task)) {
          soonest = state.timeLeft(task);
          first = task;
        }
      }
    }
    return first;
  }

  private boolean bound(State state, int action) {
    return action < state.size()
        && (hardOnly ? structure.task(action).hard() : state.bound(action));
  }

  /** Returns whether an action needs no slack. */
  private boolean exempt(int action) {
    return urgent == NO_JOB ? preemptive[action] : action == urgent;
  }

  private boolean fits(State state, int action, long least) {
    long load = action == state.size() ? 0 : state.switchAhead(action);
    long hold = load + (preemptive[action] ? 1 : state.maxRemaining(action));
    return least >= hold
        || (least >= load && bound(state, action) && slackBefore(state, action, hold) >= hold);
  }

  private long slackBefore(State state, int task, long cap) {
    return rule.leastSlack(demand, 1, state.timeLeft(task) - 1L, cap);
  }

  /** Returns the least slack, and leaves the demand looking ahead from the state. */
  private long measure(State state) {
    long now = state.revision();
    if (scanned == null || scannedAt != now) {
      demand.from(state);
      looseUntil = now + leastSlack(state, now);
      scanned = state;
      scannedAt = now;
    }
    return looseUntil - now;
  }

  /**
   * The shortest windows are mostly the tightest, so they go first, and their slack lets the search
   * skip more of the others. The long ones are searched again only when their bound no longer shows
   * that they have more slack.
   */
  private long leastSlack(State state, long now) {
    long first = urgent == NO_JOB ? 0 : state.timeLeft(urgent);
    long cap = rule.leastSlack(demand, 1, first, enough);
    if (scanned != null && now < farFrom) {
      long near = rule.leastSlack(demand, first + 1, farFrom - now, cap);
      if (near <= farLooseUntil - now) {
        return near;
      }
    }
    long split = SHORT * enough;
    long far = rule.leastSlack(demand, split + 1, Long.MAX_VALUE, split + enough);
    farFrom = now + split;
    farLooseUntil = now + far;
    return rule.leastSlack(demand, first + 1, split, Math.min(far, cap));
  }

  @Override
  public int safeFor(State state, int action) {
    if (state.held() || !preemptive[action] || exempt(action)) {
      return Integer.MAX_VALUE;
    }
    // No exact answer is needed if an event comes within the slack that is known to be left.
    long known = scanned == null ? 0 : looseUntil - state.revision();
    if (known >= arrivals.untilNext(state)
        || (action < state.size()
            && known >= state.switchAhead(action) + state.maxRemaining(action))) {
      return (int) known;
    }
    long least = measure(state);
    long ticks = bound(state, action) ? slackBefore(state, action, enough) : least;
    return (int) Math.max(1, Math.min(ticks, Integer.MAX_VALUE));
  }

  @Override
  public ActionFilter copy() {
    return new SupplyShield(structure, rule);
  }

  @Override
  public long effort() {
    return whole.effort() + (hard == null ? 0 : hard.effort());
  }
}
