package org.safesched.shields.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.safesched.env.State;
import org.safesched.env.Structure;

/**
 * The constants of the demand rule for one system, and the test that admits a system to it.
 *
 * <p><b>The rule.</b> Let S be the switch time. In the {@link Demand}, a released job counts for
 * its remaining work R and one switch, and any other for its {@link #charge}. A job needs l = S
 * ticks to load, or none if it is loaded. Choosing it holds the CPU for H = l + R ticks if it is
 * non-preemptive and l + 1 if not; idling holds it for 1.
 *
 * <ul>
 *   <li>Idling, or a job that is not bound, is allowed if every window has a slack of H.
 *   <li>For a bound job, let <i>before</i> be the least slack of the windows that end before its
 *       deadline, and <i>after</i> that of the others, plus S if the job is loaded. It is allowed
 *       if it can run to its end: before &ge; l + R and after &ge; 0.
 *   <li>A preemptive one is also allowed if it can run one tick and be loaded again later: before
 *       &ge; l + 1 and after &ge; S. If it is {@link #sliced} and no released bound job is due
 *       sooner, after &ge; 0 is enough.
 * </ul>
 *
 * <p><b>The test</b> is the classic one for limited-preemptive EDF. From the worst release, every
 * window has a slack of 0. And for each critical task, every window of the other tasks that can end
 * before its deadline has a slack of H - 1, where H = S + 1 if the task is sliced, and S + C if
 * not.
 *
 * <p><b>Why some action is always allowed, and no bound job misses.</b> Demand due by a given
 * instant never grows as time passes: a late arrival, an early finish and a release only lower it,
 * and so does a job that is met though not bound, as meeting jobs as late as a guarantee permits
 * meets the fewest by any instant. So each decision finds one of three cases.
 *
 * <ol>
 *   <li>No slack is negative, as at the start. Take the released bound job e that is due first. A
 *       window that ends sooner holds only jobs that are released a tick from now or later, so by
 *       the test its slack is at least e's H, and e is allowed. With no such job, the same argument
 *       allows idling.
 *   <li>The loaded job was allowed to run to its end. A tick lowers <i>before</i> and R alike and
 *       leaves <i>after</i>, so it still is.
 *   <li>The loaded job is sliced and was due first. If it still is, it is allowed as in case 1.
 *       Otherwise a more urgent job was released, whose cost fell by the S that its charge held for
 *       this very preemption. That pays for loading the job again, and gives case 1.
 * </ol>
 *
 * <p>Every other allowed action leaves no slack negative, which is case 1. In each case a window is
 * at least as long as the work due in it, so no deadline passes with work left.
 *
 * <p><b>Hard tasks come before guarantees.</b> A preemptive soft job that overruns is stopped at
 * its longest time. If it was bound, its guarantee breaks, more of its task's jobs become bound,
 * and the rule may allow nothing. The same rule is then applied with the {@link #hardDemand}, in
 * which only hard jobs are bound. That always allows something, and no hard job misses:
 *
 * <ul>
 *   <li>Had the stopped job finished instead, no slack would be negative. Its outcome does not
 *       change the hard demand, which is part of the whole, so the hard jobs are in case 1. They
 *       pass the test, being fewer with the same charges, so the three cases carry on for them.
 *   <li>As soon as the whole rule allows an action again, that action leads to one of its own three
 *       cases, whatever came before. The test holds after any history, since no history binds more
 *       than M of the next K jobs.
 * </ul>
 */
public final class DemandRule {
  /** The test's budget, in streams times windows looked at. */
  public static final long MOST_WORK = 200_000_000;

  private final List<Load> loads;
  private final BitSet sliced = new BitSet();
  private final long budget;
  private final boolean admits;

  /** The longest time from release to deadline of a sliced task. */
  private long slicedWindow;

  /** Finds the constants for some critical tasks, and tests them within a budget. */
  public DemandRule(List<Load> loads, long budget) {
    this.loads = loads;
    this.budget = budget;
    admits = loads.isEmpty() || test();
  }

  /** Returns the rule of a system. */
  public static DemandRule of(Structure structure) {
    return new DemandRule(Load.of(structure), MOST_WORK);
  }

  /** Returns whether the system passes the test, which makes the rule safe for it. */
  public boolean admits() {
    return admits;
  }

  /** Returns whether the rule is safe for the system, given that some scheduler is. */
  public boolean serves() {
    return admits || loads.stream().allMatch(Load::plain);
  }

  /**
   * Returns whether more urgent jobs may have to interrupt a task's jobs. The others are short
   * enough to run to their end, so no switch is set aside for resuming them.
   */
  public boolean sliced(int task) {
    return sliced.get(task);
  }

  /** Returns what a job of a task counts for until it is released; 0 if it is never bound. */
  public long charge(int task) {
    return loads.stream().filter(load -> load.index() == task).mapToLong(this::charge).sum();
  }

  /** A job pays for a second switch if it can be due before a sliced job that has begun. */
  private long charge(Load load) {
    boolean preempts =
        load.dispatch() > 0
            && load.window() + load.tick() < slicedWindow
            && loads.stream().anyMatch(other -> preempts(load, other));
    return load.cost() + (preempts ? load.dispatch() : 0);
  }

  private boolean preempts(Load load, Load other) {
    return other.index() != load.index()
        && sliced(other.index())
        && load.window() + load.tick() < other.longestWindow();
  }

  /** Returns a new measure of the demand that the rule uses. */
  public Demand demand() {
    return new Demand(loads, this::charge);
  }

  /** Returns a new measure of the hard tasks' part of the {@link #demand}. There must be one. */
  public Demand hardDemand() {
    return new Demand(loads.stream().filter(load -> load.task().hard()).toList(), this::charge);
  }

  /** Returns the most ticks for which an action holds the CPU, in a state where it is free. */
  public static long hold(State state, int action) {
    if (action == state.size()) {
      return 1;
    }
    boolean preemptive = state.structure().task(action).preemptive();
    return (long) state.switchAhead(action) + (preemptive ? 1 : state.maxRemaining(action));
  }

  /** Returns the most slack that the rule asks of any action in a system. */
  public static long longestHold(Structure structure) {
    return structure.switchTime()
        + structure.tasks().stream()
            .filter(task -> task.critical() || !task.preemptive())
            .mapToLong(task -> task.computation().max())
            .max()
            .orElse(1);
  }

  /**
   * Returns a window such that no longer one changes an answer of the rule, in any state. It holds
   * every current job.
   */
  public long lookAhead(Structure structure) {
    long wait = 0;
    for (Load load : loads) {
      long arrival = Math.max(load.task().firstArrival(), load.task().interarrival().max());
      wait = Math.max(wait, arrival + load.deadline());
    }
    long deadline = loads.stream().mapToLong(Load::deadline).max().orElse(0);
    return Math.max(deadline, demand().horizonOfAnyState(longestHold(structure), wait));
  }

  /** Slices as few tasks as it can. Each one raises some charges, which may call for another. */
  private boolean test() {
    loads.stream()
        .filter(load -> load.dispatch() == 0 && load.interruptible())
        .forEach(this::slice);
    if (loads.stream().anyMatch(load -> load.cost() > load.window())) {
      return false;
    }
    while (true) {
      Demand demand = demand();
      demand.fromWorstRelease();
      demand.allow(budget);
      if (demand.overload() > 0) {
        return false;
      }
      List<Load> blockers = blockers(demand);
      if (blockers.isEmpty()) {
        return demand.overloadedWindow() == 0 && !demand.exhausted();
      }
      for (Load load : blockers) {
        if (sliced(load.index()) || !load.interruptible()) {
          return false;
        }
        slice(load);
      }
    }
  }

  private void slice(Load load) {
    sliced.set(load.index());
    slicedWindow = Math.max(slicedWindow, load.longestWindow());
  }

  /** Returns the tasks that can hold the CPU for longer than the more urgent ones can wait. */
  private List<Load> blockers(Demand demand) {
    List<Load> blockers = new ArrayList<>();
    long least = Demand.ENDLESS;
    long cleared = 0;
    for (Load load : loads.stream().sorted(Comparator.comparing(Load::longestWindow)).toList()) {
      long blocking = sliced(load.index()) ? load.dispatch() : load.cost() - load.tick();
      // The job began a tick before the window, and is due after it.
      long reach = load.longestWindow() - 2 * load.tick();
      if (blocking > 0) {
        least = demand.leastSlack(cleared + 1, reach, least);
        cleared = reach;
        if (least < blocking && (load.window() > reach || blocksOthers(load, reach, blocking))) {
          blockers.add(load);
        }
      }
    }
    return blockers;
  }

  /** With jitter, a task's own job falls in the windows that it can block. Leaves that job out. */
  private boolean blocksOthers(Load load, long reach, long blocking) {
    List<Load> others = loads.stream().filter(other -> other.index() != load.index()).toList();
    if (others.isEmpty()) {
      return false;
    }
    Demand demand = new Demand(others, this::charge);
    demand.fromWorstRelease();
    demand.allow(budget / loads.size());
    return demand.leastSlack(1, reach, blocking) < blocking || demand.exhausted();
  }
}
