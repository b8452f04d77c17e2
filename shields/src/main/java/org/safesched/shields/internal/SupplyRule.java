package org.safesched.shields.internal;

import java.util.Comparator;
import java.util.List;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/**
 * The demand rule for a system with interrupts, critical sections or a decision time: its
 * constants, and the test that admits a system to it.
 *
 * <p><b>The machine.</b> Handlers run ahead of everything but a critical section. A decision takes
 * at most d ticks, and is made after each release, after each finish, and when a choice's time is
 * up. It may have to wait for a section, a dispatch or another decision. B is the longest section,
 * and S the switch time.
 *
 * <p><b>Demand and supply.</b> In the {@link Demand}, a bound job counts for its remaining work, a
 * switch, and the decision after its finish. Until its release it counts for one more switch, which
 * pays for the job that it may preempt. The {@link Supply} pays for the handlers and for the
 * decisions at releases. The rule uses a straight line under it, lowered by B, by 2d, and by a tick
 * if events can fall between ticks. The <em>slack</em> at a bound job's deadline is that line less
 * the demand.
 *
 * <p><b>The rule.</b> A job needs l = S ticks to load, or none if it is loaded. Choosing it holds
 * the CPU for H = l + 1 ticks, or l + R if it is non-preemptive with R left. Idling holds it for 1.
 *
 * <ol>
 *   <li>The <em>urgent</em> job is always allowed: the released bound job that is due first, and of
 *       equals the first in the file. Unless item 3 allows it too, it runs until the next release
 *       or finish.
 *   <li>With no bound job released, so are idling and every preemptive job.
 *   <li>Any other choice needs a slack of H at every deadline. A bound job needs only l from its
 *       own deadline on. The choice lasts, after its decision, for at most the least slack of which
 *       it needed H.
 * </ol>
 *
 * <p><b>The test.</b> From the worst release, the supply of every window covers its demand, one
 * decision, a tick if d &gt; 0, and the longest <em>blocking</em>. A preemptive job blocks for a
 * dispatch and a section, and a non-preemptive bound job for a switch and its whole time. A hard or
 * non-preemptive job blocks only windows that are shorter than its own. With interrupts, B is
 * counted in every window, since any job's section may have kept handlers waiting.
 *
 * <p><b>Why no bound job misses.</b> Slack may be negative, since each decision assumes the worst
 * phase of the interrupts afresh. Suppose that the first miss is at time m. Go back to the last
 * decision that did not leave a job due by m to run under item 1. From the next decision up to m,
 * the CPU runs only handlers, decisions, and bound jobs due by m, in a fixed order. So a job is
 * preempted only by a release, and each decision follows a release or a bound job's finish. All of
 * that is in the demand, or is stolen from the supply. Meeting a job that is not bound never raises
 * the demand, as {@link DemandRule} explains. There are two cases.
 *
 * <ul>
 *   <li>That last decision was made under item 3. Outside the demand, it took its own d, its hold,
 *       a section of at most B, and the d of the decision that ended it. The line leaves out B and
 *       2d, and the slack at m covered the hold. For a job due by m, only its load is outside the
 *       demand. So the window from that decision to m had room for everything.
 *   <li>It was made under item 1 or 2, so no bound job due by m was released yet. From the first
 *       such release, the CPU may finish one decision and one blocking, and then runs only jobs
 *       that are released and due within the window. The test gave that window room. Handlers that
 *       were waiting at its start only move the start back to when they arrived, past at most one
 *       section.
 * </ul>
 *
 * <p>Either way the job that is due at m was done by then. In the first case a section may also
 * have kept handlers waiting when the decision began, so the line counts their share of B more
 * ticks.
 *
 * <p><b>Hard tasks come before guarantees.</b> From a hard miss or a broken guarantee until the CPU
 * is free with no bound job released, only hard jobs count as bound. The argument then holds for
 * them: each job that ran before the break kept to its charge, and the hard tasks alone pass the
 * test.
 */
public final class SupplyRule {
  private final Structure structure;
  private final List<Load> loads;
  private final Supply supply;
  private final long reload;
  private final double utilisation;
  private final double burst;
  private final double lost;
  private final double rate;

  /** The inverses of the rate, and of what the bound jobs leave of it. */
  private final double stretch;

  private final double reach;

  /** Finds the constants, with hard computation times multiplied by {@code growth / tick}. */
  public SupplyRule(Structure structure, long growth, long tick) {
    this.structure = structure;
    long decision = structure.decisionTime();
    loads =
        Load.of(structure, growth, tick).stream()
            .map(
                one ->
                    new Load(
                        one.index(),
                        one.task(),
                        one.work(),
                        one.dispatch() + decision * tick,
                        tick))
            .toList();
    supply = Supply.of(structure);
    boolean preemptible = loads.stream().anyMatch(load -> load.task().preemptive());
    reload = preemptible ? structure.switchTime() * tick : 0;
    utilisation =
        loads.stream()
            .mapToDouble(load -> (double) perWindow(load) / (load.period() * load.guarantee().of()))
            .sum();
    burst = loads.stream().mapToDouble(this::perWindow).sum();
    rate = 1 - supply.share();
    stretch = 1 / rate;
    reach = 1 / (rate - utilisation);
    lost =
        supply.burst()
            + longestSection() * (1 + Supply.afterInterrupts(structure).share())
            + 2.0 * decision
            + (Supply.betweenTicks(structure) ? 1 : 0);
  }

  /** Returns the rule of a system, in ticks. */
  public static SupplyRule of(Structure structure) {
    return new SupplyRule(structure, 1, 1);
  }

  /** Returns what a job counts for until it is released. */
  public long charge(Load load) {
    return load.dispatch() + load.work() + reload;
  }

  private long perWindow(Load load) {
    return load.guarantee().met() * charge(load);
  }

  /** Returns the critical tasks. The decision after a job's finish is part of its dispatch. */
  public List<Load> loads() {
    return loads;
  }

  /** Returns a new measure of the demand of all bound jobs, or of the hard ones. */
  public Demand demand(boolean hardOnly) {
    return new Demand(
        loads.stream().filter(load -> load.task().hard() || !hardOnly).toList(), this::charge);
  }

  /** Returns the longest critical section that can delay a decision, in ticks. */
  public int longestSection() {
    return structure.tasks().stream()
        .filter(task -> task.preemptive() || !structure.interrupts().isEmpty())
        .mapToInt(TaskStructure::criticalSection)
        .max()
        .orElse(0);
  }

  /** Returns the share of the CPU that bound jobs are charged for in the long run. */
  public double utilisation() {
    return utilisation;
  }

  /** Returns the share of every window that the line leaves out. */
  public double share() {
    return supply.share();
  }

  /** Returns the ticks of every window that the line leaves out beside that share. */
  public double lost() {
    return lost;
  }

  /** Returns the line's supply in a window, in ticks. */
  public long supply(long window) {
    return (long) Math.floor(window * rate - lost);
  }

  /** Returns a window from which on no window has less than some slack, in any state. In ticks. */
  public long horizon(long slack) {
    return (long) Math.min(Supply.LONGEST, (burst + lost + slack + 1) * reach + 1);
  }

  /**
   * Returns the least slack of the windows in a range of lengths, or {@code cap} if that is less.
   * The shortest counts even if no deadline ends it, as one may later move there.
   */
  public long leastSlack(Demand demand, long shortest, long longest, long cap) {
    long least = cap;
    for (long window = Math.min(longest, horizon(cap)); window >= shortest; demand.countWindow()) {
      long due = demand.within(window);
      if (due == 0) {
        break;
      }
      long last = Math.max(shortest, demand.lastDeadline());
      least = Math.min(least, supply(last) - due);
      // This demand vouches for every shorter window whose supply still covers it.
      window =
          Math.min(Math.min(last - 1, horizon(least)), (long) ((due + least + lost) * stretch) + 1);
    }
    return least;
  }

  /**
   * Returns whether the system passes the test within a budget, which makes the rule safe for it.
   */
  public boolean admits(long budget) {
    if (loads.isEmpty()) {
      return true;
    }
    long tick = loads.get(0).tick();
    long masked = structure.interrupts().isEmpty() ? 0 : longestSection();
    long extra =
        (structure.decisionTime() + Integer.signum(structure.decisionTime()) + masked) * tick;
    long always = 0;
    for (TaskStructure task : structure.tasks()) {
      always = Math.max(always, task.hard() || !task.preemptive() ? 0 : blocking(task, tick));
    }
    double longest = (burst + (lost + 1) * tick + extra + always) * reach;
    if (!(longest > 0 && longest < Supply.LONGEST * tick)
        || loads.stream().anyMatch(load -> load.cost() > load.window())) {
      return false;
    }
    Demand demand = demand(false);
    demand.fromWorstRelease();
    long[] steps = {budget / (long) loads.stream().mapToInt(load -> load.guarantee().met()).sum()};
    supply.allow(budget);
    boolean fits = covers(demand, (long) longest + 1, extra + always, steps);
    long worst = always;
    for (Load load :
        loads.stream().sorted(Comparator.comparing(Load::longestWindow).reversed()).toList()) {
      long blocking =
          load.task().preemptive()
              ? blocking(load.task(), tick)
              : structure.switchTime() * tick + load.work();
      if (fits && blocking > worst) {
        worst = blocking;
        fits = covers(demand, load.longestWindow() - 1, extra + blocking, steps);
      }
    }
    return fits;
  }

  /**
   * A dispatch ends with a tick of work, in which a section may begin. With interrupts, a section
   * alone is already counted.
   */
  private long blocking(TaskStructure preemptive, long tick) {
    int switchTime = structure.switchTime();
    if (switchTime > 0) {
      return (switchTime + Math.max(1, preemptive.criticalSection())) * tick;
    }
    return structure.interrupts().isEmpty() ? preemptive.criticalSection() * tick : 0;
  }

  /** Returns whether each window up to a length supplies its demand and some more. */
  private boolean covers(Demand demand, long longest, long more, long[] steps) {
    for (long window = longest; window > 0; ) {
      long due = demand.within(window);
      if (due == 0) {
        return true;
      }
      long needed = supply.timeFor(due + more, demand.lastDeadline(), loads.get(0).tick());
      if (needed > demand.lastDeadline() || steps[0]-- < 0) {
        return false;
      }
      window = needed - 1;
    }
    return true;
  }
}
