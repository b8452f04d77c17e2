package org.safesched.agents.search;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Choices;
import org.safesched.agents.internal.Commitment;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.Searcher;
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
 * Improves on a base agent by rollouts (Tesauro and Galperin, 1996), in any model and at any length
 * of tick. Other actions race the base's own on common futures, as a {@link Root} picks them. A
 * trial ends when its state meets that of the base's run, or at the horizon, where a value closes
 * it.
 *
 * <p>Below the root a trial may grow a tree by UCT. A node starts with the base's action alone, and
 * admits others as its visits grow (progressive widening; Coulom, 2007).
 */
final class RolloutSearch implements Searcher {
  private static final double JOBS_PER_TASK = 4;

  /** Without a sharp prior, a race of fewer futures tells nothing. */
  private static final int FEWEST_FUTURES = 12;

  /** A node admits its k-th further action after k squared times this many visits. */
  private static final double WIDENING = 16;

  /**
   * Who advises a search.
   *
   * @param base plays trials out, and its action is the favourite
   * @param prior ranks the actions
   * @param value closes a trial; without one, the work left over is charged at the going price
   */
  record Advice(Agent base, @Nullable Counsel prior, @Nullable Counsel value) {}

  /**
   * How one decision is searched.
   *
   * @param budget a limit on the mean over decisions
   * @param stepsPerNode the imagined steps that count as a node, or {@link #NEW_STATES}
   * @param margin how much a close call is worth
   * @param noise the scale of Gumbel noise
   * @param exploration the UCT constant, or NaN to grow no tree
   */
  record Plan(
      Budget budget,
      double stepsPerNode,
      int horizon,
      int hold,
      double margin,
      Selection selection,
      double noise,
      double exploration,
      double hardPenalty) {
    /** A node is a state that advice is asked for, and each trial counts as at least one. */
    static final double NEW_STATES = 0;
  }

  /** Returns the ticks in which a few jobs arrive for each task, which is the default horizon. */
  static int horizon(TaskSystem system) {
    return (int) Math.min(Support.MAX_TICKS, Pace.ticksFor(system, JOBS_PER_TASK * system.size()));
  }

  /** Returns a race for one heat at a time, which a value or else the going price cuts off. */
  static Race race(
      AgentContext context, Agent leader, @Nullable Counsel value, double hardPenalty) {
    var course =
        new Race.Course(context.system(), context::newShield, Lane.Tariff.ofMisses(hardPenalty));
    GoingPrice price = GoingPrice.of(context.system());
    Race.Appraisal appraisal =
        new Race.Appraisal() {
          @Override
          public double ofTicks(double ticks) {
            return price.ofTicks(ticks);
          }

          @Override
          public double ofState(State state) {
            return value == null ? Double.NaN : value.value(state);
          }
        };
    return new Race(course, leader, appraisal, new Race.Length(0, Integer.MAX_VALUE), 1, 0);
  }

  private final TaskSystem system;
  private final Agent base;
  private final @Nullable Counsel prior;
  private final Counsel[] counsels;
  private final Plan plan;
  private final double costOfLogit;

  /** Whether the prior's differences can be taken as costs, which holds only tick by tick. */
  private final boolean sharp;

  private final @Nullable Counsel luck;
  private final Race race;
  private final Root root;
  private final Tree tree = new Tree();
  private final Trial trial = new Trial();
  private final Rng rng = new Rng(0);
  private final ActionMask scratch;
  private final Effort effort = new Effort();

  /** The nodes that no counsel counts: choices of a base of its own, and trials that added none. */
  private long otherNodes;

  /** The work that earlier decisions took beyond their budgets. */
  private long debt;

  RolloutSearch(AgentContext context, Advice advice, Plan plan) {
    system = context.system();
    base = advice.base();
    prior = advice.prior();
    counsels =
        Arrays.stream(new Counsel[] {advice.value(), prior})
            .filter(counsel -> counsel != null)
            .distinct()
            .toArray(Counsel[]::new);
    this.plan = plan;
    costOfLogit = Counsel.costOfLogit(context);
    sharp = prior != null && plan.hold() == 1;
    luck =
        plan.hold() == 1 && system.structure().basic()
            ? Arrays.stream(counsels).filter(Counsel::knowsLuck).findFirst().orElse(null)
            : null;
    race = race(context, new Player(), advice.value(), plan.hardPenalty());
    int actions = system.size() + 1;
    root =
        switch (plan.selection()) {
          case RACING ->
              sharp
                  ? Contest.ofCloseCalls(actions, plan.margin())
                  : Contest.ofAll(actions, plan.margin());
          case GUMBEL -> new Halving(actions, costOfLogit, plan.noise(), rng);
          case PUCT -> new Puct(actions, costOfLogit);
        };
    scratch = new ActionMask(system.size());
  }

  @Override
  public void start(long seed) {
    rng.reseed(seed);
    debt = 0;
    effort.clear();
    for (Counsel counsel : counsels) {
      counsel.forget(true);
    }
  }

  @Override
  public int act(State state, ActionMask allowed) {
    if (allowed.count() == 1) {
      return allowed.next(0);
    }
    for (Counsel counsel : counsels) {
      counsel.forget(false);
    }
    long before = work();
    Budget.Meter meter = plan.budget().start(before, sharp ? debt : 0);
    int favourite = narrow(state, allowed);
    enter(state, allowed, favourite);
    if (root.open()) {
      effort.contested++;
      // Without a sharp prior, a race overspends a small budget, and the base then decides alone
      // until the debt is paid.
      if (sharp || debt == 0) {
        race(state, meter);
      }
      debt = plan.budget().debt(debt, work() - before);
    }
    effort.decisions++;
    effort.nodes += (double) (work() - before) / Math.max(1, plan.stepsPerNode());
    effort.changed += root.winner() == favourite ? 0 : 1;
    return root.winner();
  }

  /** A sharp prior leaves out all but the close calls. Any other gives each rival a handicap. */
  private void enter(State state, ActionMask allowed, int favourite) {
    root.start(favourite);
    for (int action = allowed.next(0); action >= 0; action = allowed.next(action + 1)) {
      if (action == favourite) {
        continue;
      }
      double lag = prior == null ? 0 : costOfLogit * prior.lag(state, allowed, action);
      if (!sharp) {
        root.enter(action, Math.max(plan.margin(), Math.min(lag, 2 * plan.margin())));
      } else if (prior != null && lag <= plan.margin()) {
        double own = costOfLogit * prior.lag(state, allowed, favourite);
        root.enter(action, lag - Math.min(own, plan.margin()));
      }
    }
  }

  private void race(State state, Budget.Meter meter) {
    tree.clear();
    int fewest = sharp || plan.budget().milliseconds() > 0 ? 0 : FEWEST_FUTURES;
    for (int futures = 0; root.open(); futures++) {
      double spent = meter.spent(work());
      if (futures >= fewest && spent >= 1) {
        return;
      }
      race.imagine(state, rng.nextLong());
      race.open(plan.horizon());
      root.play(trial, spent);
      effort.trials++;
    }
  }

  private long work() {
    if (plan.stepsPerNode() != Plan.NEW_STATES) {
      return race.steps();
    }
    long nodes = otherNodes;
    for (Counsel counsel : counsels) {
      nodes += counsel.added();
    }
    return nodes;
  }

  @Override
  public double nodesPerDecision() {
    return effort.nodesPerDecision();
  }

  @Override
  public Optional<String> shortfall() {
    return effort.shortfall(plan.budget());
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
    base.start(0);
    int own = follow(state, allowed);
    Choices.prune(state, allowed, plan.hold());
    return own;
  }

  private int follow(State state, ActionMask allowed) {
    otherNodes += allowed.count() > 1 && !(base instanceof Counsel) ? 1 : 0;
    scratch.copyFrom(allowed);
    return base.act(state, scratch);
  }

  /**
   * Plays as the base does. Whenever a job may finish, the luck that tables see in the outcome is
   * taken off the cost. That has mean zero however wrong they are, and cancels much of the noise.
   */
  private class Player implements Race.Challenger {
    private double finishingLess;

    int choose(State state, ActionMask allowed) {
      return follow(state, allowed);
    }

    Lane lane() {
      return race.leader();
    }

    @Override
    public final int act(State state, ActionMask allowed) {
      int action = choose(state, allowed);
      finishingLess = luck == null ? 0 : luck.finishingLess(state, allowed, action);
      return action;
    }

    @Override
    public int holdFor(State state, int action) {
      return luck == null ? base.holdFor(state, action) : 1;
    }

    @Override
    public final void observe(Tick tick, State next) {
      if (finishingLess != 0) {
        double chance = system.task(tick.action()).computation().hazard(tick.work());
        lane().adjust(finishingLess * ((tick.finished() ? 1 : 0) - chance));
      }
      base.observe(tick, next);
    }
  }

  /** Plays a root action, then follows the tree, and beyond it the base. */
  private final class Trial extends Player implements IntToDoubleFunction {
    private int[] path = new int[16];
    private int length;
    private int first;
    private boolean inTree;
    private boolean own;

    @Override
    public double applyAsDouble(int action) {
      first = action;
      length = 0;
      inTree = !Double.isNaN(plan.exploration());
      long before = work();
      double excess = race.excess(0, this);
      otherNodes += work() == before ? 1 : 0;
      for (int k = 0; k < length; k++) {
        tree.visits[path[k]]++;
        tree.total[path[k]] += excess;
      }
      return excess;
    }

    @Override
    Lane lane() {
      return race.side();
    }

    @Override
    int choose(State state, ActionMask allowed) {
      own = first >= 0;
      if (own) {
        int action = first;
        first = -1;
        return action;
      }
      if (!inTree || allowed.count() == 1) {
        return follow(state, allowed);
      }
      long key = Rng.derive(Tree.key(state), length == 0 ? -1 : path[length - 1]);
      int node = tree.find(key);
      if (node == Tree.ABSENT) {
        inTree = false;
        node = expand(state, allowed, key);
      }
      int width = 1 + (int) Math.sqrt(tree.visits[node] / WIDENING);
      if (length == path.length) {
        path = Arrays.copyOf(path, 2 * length);
      }
      path[length] = tree.select(node, width, plan.exploration(), rng);
      own = path[length] != node;
      return tree.action[path[length++]];
    }

    /** Adds a node with the base's action first, and the others in the order of the prior. */
    private int expand(State state, ActionMask allowed, long key) {
      int advised = narrow(state, allowed);
      allowed.add(advised);
      int node = tree.add(key, allowed);
      for (int edge = node; edge < tree.end[node]; edge++) {
        int action = tree.action[edge];
        tree.prior[edge] =
            action == advised ? -1 : prior == null ? 0 : prior.lag(state, allowed, action);
      }
      tree.sortByPrior(node, sharp ? plan.margin() / costOfLogit : Double.POSITIVE_INFINITY);
      return node;
    }

    @Override
    public int holdFor(State state, int action) {
      return own ? RolloutSearch.this.holdFor(state, action) : super.holdFor(state, action);
    }
  }
}
