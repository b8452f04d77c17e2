package org.safesched.agents.search;

import java.util.Arrays;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Choices;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.races.GoingPrice;
import org.safesched.agents.internal.races.Lane;
import org.safesched.agents.internal.races.Race;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.Support;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/**
 * Improves on a base agent by rollouts (Tesauro and Galperin, 1996). It needs no values, so it
 * takes any model and any length of tick. Each other action races the base's own on common futures,
 * and is played only if it proves cheaper.
 *
 * <p>Below the root a trial may grow a tree by UCT. A node starts with the base's action alone, and
 * admits others as its visits grow (progressive widening; Coulom, 2007).
 */
final class RolloutSearch implements Agent {
  private static final double JOBS_PER_TASK = 4;
  private static final int FEWEST_FUTURES = 12;
  private static final int FUTURES_PER_ROUND = 4;
  private static final double DECISIVE = 2;

  /** The size of a race's made-up difference, in margins. */
  private static final double MADE_UP = 8;

  /** A node admits its k-th further action after k squared times this many visits. */
  private static final double WIDENING = 16;

  /**
   * How one decision is searched.
   *
   * @param budget in imagined steps, as a limit on the mean over decisions
   * @param margin how much a close call is worth; the base's action starts that far ahead
   * @param exploration the UCT constant, or NaN to grow no tree
   */
  record Plan(
      Budget budget,
      int horizon,
      int hold,
      double margin,
      double exploration,
      double hardPenalty) {}

  /** Returns the ticks in which a few jobs arrive for each task, which is the default horizon. */
  static int horizon(TaskSystem system) {
    return (int) Math.min(Support.MAX_TICKS, Pace.ticksFor(system, JOBS_PER_TASK * system.size()));
  }

  private final Agent base;
  private final Plan plan;
  private final Race race;
  private final Contest contest;
  private final Tree tree = new Tree();
  private final Trial trial = new Trial();
  private final Rng rng = new Rng(0);
  private final ActionMask scratch;

  /** The steps that earlier decisions took beyond their budgets. */
  private long debt;

  RolloutSearch(AgentContext context, Agent base, Plan plan) {
    this.base = base;
    this.plan = plan;
    var course =
        new Race.Course(
            context.system(), context::newShield, Lane.Tariff.ofMisses(plan.hardPenalty()));
    var length = new Race.Length(0, Integer.MAX_VALUE);
    race = new Race(course, base, GoingPrice.of(context.system()), length, 1, 0);
    contest =
        new Contest(context.system().size() + 1, plan.margin(), MADE_UP * plan.margin(), DECISIVE);
    scratch = new ActionMask(context.system().size());
  }

  @Override
  public void start(long seed) {
    rng.reseed(seed);
    debt = 0;
  }

  @Override
  public int act(State state, ActionMask allowed) {
    int favourite = narrow(state, allowed);
    contest.start(favourite);
    for (int action = allowed.next(0); action >= 0; action = allowed.next(action + 1)) {
      if (action != favourite) {
        contest.enter(action, plan.margin());
      }
    }
    if (contest.open()) {
      long before = race.steps();
      if (debt == 0) {
        race(state);
      }
      debt =
          plan.budget().milliseconds() > 0
              ? 0
              : Math.max(0, debt + race.steps() - before - plan.budget().work());
    }
    return contest.winner();
  }

  /**
   * A race of a few futures tells nothing. So where the budget is that small, a race overspends it,
   * and the base decides alone until the debt is paid.
   */
  private void race(State state) {
    tree.clear();
    Budget budget = plan.budget();
    long end = budget.end(race.steps());
    int fewest = budget.milliseconds() > 0 ? 0 : FEWEST_FUTURES;
    for (int futures = 0;
        contest.open() && (futures < fewest || budget.lasts(end, race.steps()));
        futures++) {
      race.imagine(state, rng.nextLong());
      race.open(plan.horizon());
      for (int k = 1; k < contest.size(); k++) {
        contest.record(k, trial.run(contest.contender(k)));
      }
      contest.endFuture(FUTURES_PER_ROUND);
    }
  }

  @Override
  public int holdFor(State state, int action) {
    int span = Commitment.span(plan.hold(), state, action);
    // A base that idles by choice may know when to stop, which is before the next event.
    int wait = action == state.size() ? base.holdFor(state, action) : 1;
    return wait > 1 ? Math.min(span, wait) : span;
  }

  /** Returns the base's action, and leaves in the mask those worth a trial. */
  private int narrow(State state, ActionMask allowed) {
    scratch.copyFrom(allowed);
    base.start(0);
    int own = base.act(state, scratch);
    Choices.prune(state, allowed, plan.hold());
    return own;
  }

  /** Plays a root action, then follows the tree, and beyond it the base. */
  private final class Trial implements Race.Challenger {
    private int[] path = new int[16];
    private int length;
    private int first;
    private boolean inTree;
    private boolean own;

    double run(int action) {
      first = action;
      length = 0;
      inTree = !Double.isNaN(plan.exploration());
      double excess = race.excess(0, this);
      for (int k = 0; k < length; k++) {
        tree.visits[path[k]]++;
        tree.total[path[k]] += excess;
      }
      return excess;
    }

    @Override
    public int act(State state, ActionMask allowed) {
      own = first >= 0;
      if (own) {
        int action = first;
        first = -1;
        return action;
      }
      if (!inTree || allowed.count() == 1) {
        return base.act(state, allowed);
      }
      long key = Rng.derive(Tree.key(state), length == 0 ? -1 : path[length - 1]);
      int node = tree.find(key);
      if (node == Tree.ABSENT) {
        inTree = false;
        int advised = narrow(state, allowed);
        allowed.add(advised);
        node = tree.add(key, allowed);
        tree.putFirst(node, advised);
      }
      int width = 1 + (int) Math.sqrt(tree.visits[node] / WIDENING);
      if (length == path.length) {
        path = Arrays.copyOf(path, 2 * length);
      }
      path[length] = tree.select(node, width, plan.exploration(), rng);
      own = path[length] != node;
      return tree.action[path[length++]];
    }

    @Override
    public int holdFor(State state, int action) {
      return own ? RolloutSearch.this.holdFor(state, action) : base.holdFor(state, action);
    }

    @Override
    public void observe(Tick tick, State next) {
      base.observe(tick, next);
    }
  }
}
