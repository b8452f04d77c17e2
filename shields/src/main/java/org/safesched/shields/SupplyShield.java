package org.safesched.shields;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.shields.internal.Demand;
import org.safesched.shields.internal.SupplyRule;

/**
 * MGS for systems with interrupts, critical sections or a decision time. {@link SupplyRule} states
 * the rule and its proof.
 *
 * <p>A choice is safe for as long as {@link #safeFor} says. Asking again within that time may give
 * another answer, since the slack depends on how much was stolen meanwhile.
 */
final class SupplyShield implements ActionFilter {
  private static final int NO_JOB = -1;

  private final Structure structure;
  private final SupplyRule rule;
  private final Demand whole;
  private final @Nullable Demand hard;
  private final boolean[] preemptive;
  private final boolean allPreemptive;

  /** With this much slack in every window, every action is allowed. */
  private final long mostNeeded;

  /** More slack than this is not looked for. */
  private final long enough;

  // A window loses at most one unit of slack per tick, so along one run the least slack is at
  // least what is left until `looseUntil`.
  private @Nullable State scanned;
  private long scannedAt;
  private long looseUntil;

  private Demand demand;
  private boolean hardOnly;
  private int urgent;

  SupplyShield(Structure structure, SupplyRule rule) {
    this.structure = structure;
    this.rule = rule;
    whole = rule.demand(false);
    demand = whole;
    hard = structure.hardTasks().length == 0 ? null : rule.demand(true);
    preemptive = new boolean[structure.size() + 1];
    Arrays.fill(preemptive, true);
    long longest = 1;
    for (int i = 0; i < structure.size(); i++) {
      preemptive[i] = structure.task(i).preemptive();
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
    urgent = urgent(state);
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

  private int urgent(State state) {
    int first = NO_JOB;
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      if (bound(state, task) && (first == NO_JOB || state.timeLeft(task) < state.timeLeft(first))) {
        first = task;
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
    return rule.leastSlack(demand, state.timeLeft(task) - 1L, cap);
  }

  /** Returns the least slack, and leaves the demand looking ahead from the state. */
  private long measure(State state) {
    long now = state.revision();
    if (scanned == null || scannedAt != now) {
      demand.from(state);
      looseUntil = now + rule.leastSlack(demand, Long.MAX_VALUE, enough);
      scanned = state;
      scannedAt = now;
    }
    return looseUntil - now;
  }

  @Override
  public int safeFor(State state, int action) {
    if (state.held() || !preemptive[action] || exempt(action)) {
      return Integer.MAX_VALUE;
    }
    // A job that ends within the slack that is known to be left needs no exact answer.
    long known = scanned == null ? 0 : looseUntil - state.revision();
    if (action < state.size() && known >= state.switchAhead(action) + state.maxRemaining(action)) {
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
}
