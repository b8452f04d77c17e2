package org.safesched.agents.generalist.internal;

import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.exact.Regret;
import org.safesched.agents.internal.races.Detour;
import org.safesched.agents.internal.races.Lane;
import org.safesched.agents.internal.races.Race;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/**
 * One system on which the generalist's choices are {@linkplain Race raced}. The leader plays the
 * policy, and at a close decision a challenger takes another candidate. Lanes that pay regrets owe
 * nothing for their work, so their races can be short.
 *
 * <p>A {@linkplain #taught taught} track runs no challenger. It takes the choice of {@code
 * likely-dasa} for the better of the two.
 */
final class Racetrack {
  /** The races of one {@link #run}. They overlap, and so share the leader's work. */
  static final int RACES = 4;

  private static final int MOST_ARRIVALS = 200;
  private static final int ARRIVALS_IF_SOLVED = 2;

  /** With no shield a hard miss can happen. It counts as so many of the dearest soft one. */
  private static final double HARD_MISS = 1e3;

  /** However far it trails, a candidate is raced this often, so that a wrong belief can heal. */
  private static final double LEAST_CHANCE = 0.001;

  /** No race counts for more units. A lower limit would make the dearest misses look cheap. */
  private static final double GREATEST_VERDICT = 100;

  /** The share of races between two preemptive jobs in which each side keeps its order. */
  private static final double KEEPING = 0.3;

  /** The units that a taught track charges for not choosing as {@code likely-dasa} does. */
  private static final double LESSON = 0.3;

  /** How often it sets that choice against a favourite that differs, whatever their scores. */
  private static final double CORRECTING = 0.25;

  private final SystemProfile system;
  private final double costScale;
  private final Ranker ranker;
  private final Rng rng;
  private final Race race;
  private final Detour detour;
  private final int[] favourites = new int[RACES];
  private final int[] challengers = new int[RACES];
  private final int[] advised = new int[RACES];
  private final boolean solved;
  private boolean taught;
  private boolean keepsOrders;

  /** Where races are noted, while any may start. */
  private @Nullable RaceBatch batch;

  private int first;

  /** What a tick is worth in the races of this run, in units of the dearest soft miss. */
  private double price;

  private long jobs;
  private double squaredCosts;

  Racetrack(
      TaskSystem tasks, ActionFilter shield, Network network, @Nullable Regret regret, long seed) {
    system = new SystemProfile(tasks);
    costScale = tasks.structure().costScale();
    ranker = new Ranker(system, network);
    solved = regret != null;
    detour = new Detour(ranker);
    rng = new Rng(Rng.derive(seed, "races"));
    var tariff = new Lane.Tariff(HARD_MISS * costScale, regret == null ? null : regret::in);
    var length =
        new Race.Length(4 * tasks.size(), regret == null ? MOST_ARRIVALS : ARRIVALS_IF_SOLVED);
    var course = new Race.Course(tasks, shield::copy, tariff);
    race = new Race(course, new Starter(), new Prospects(), length, RACES, seed);
  }

  SystemProfile system() {
    return system;
  }

  /** Makes the track teach the choices of {@code likely-dasa}, if the network is told of them. */
  Racetrack taught() {
    taught = ranker.network().knowsRules();
    return this;
  }

  /**
   * Lets each side of some races keep its order of the two jobs. That helps where events come thick
   * and fast, but over a mix of systems it costs time and gains nothing.
   */
  Racetrack keepingOrders() {
    keepsOrders = !solved;
    return this;
  }

  /** Returns the ticks simulated so far, in all lanes. */
  long ticks() {
    return race.ticks();
  }

  /** Returns the decisions taken so far, in all lanes. */
  long decisions() {
    return race.steps();
  }

  long hardMisses() {
    return race.hardMisses();
  }

  /** Runs the races that have the given number and the next few. */
  void run(RaceBatch into, int number) {
    race.clear();
    while (jobs < 200 + 10L * system.tasks.length) {
      race.lead();
    }
    // The fewer the tasks, the more often a spare tick finds no job that can use it.
    double usable = 1 - 0.6 / Math.sqrt(system.tasks.length);
    // Where little is missed, time is worth less than the weakest job's density.
    price = Math.min(usable * system.price, 10 * cost() / (double) race.leader().now());
    batch = into;
    first = number;
    for (int waited = 0; race.opened() < RACES && waited < MOST_ARRIVALS; waited++) {
      race.lead();
    }
    batch = null;
    for (int heat = 0; heat < RACES; heat++) {
      if (heat < race.opened()) {
        double extra = taught ? lesson(heat) : excess(heat) / costScale / unit();
        into.extraCost[number + heat] =
            (float) Math.max(-GREATEST_VERDICT, Math.min(GREATEST_VERDICT, extra));
      } else {
        into.scratch(number + heat);
      }
    }
  }

  private double lesson(int heat) {
    return advised[heat] == challengers[heat] ? -LESSON : LESSON;
  }

  /** Idling and a job that holds the CPU move much time at once, and need keep no order. */
  private double excess(int heat) {
    boolean ordered = keepsOrders && preemptive(challengers[heat]) && preemptive(favourites[heat]);
    return ordered && rng.nextDouble() < KEEPING
        ? detour.excessInOrder(race, heat, challengers[heat], favourites[heat])
        : race.excess(heat, detour.taking(challengers[heat]));
  }

  private boolean preemptive(int action) {
    return action < system.tasks.length && system.tasks[action].preemptive;
  }

  /** Returns the cost of the leader's soft misses, in units of the dearest. */
  private double cost() {
    return race.leader().runner().cost() / costScale;
  }

  /**
   * Returns the cost per job, which makes each system's relative gap count alike. Where misses are
   * rare and dear it is more, or that system's noise would drown the rest.
   */
  private double unit() {
    double spread = Math.sqrt(squaredCosts / (double) jobs) / costScale;
    double worthOfTime = system.price * (double) race.leader().now() / (double) jobs;
    return Math.max(cost() / (double) jobs, 0.35 * spread) + 0.02 * worthOfTime;
  }

  /** Plays the policy for the leader, and starts races on the way. */
  private final class Starter implements Agent {
    @Override
    public int act(State state, ActionMask allowed) {
      int favourite = ranker.rank(state, allowed);
      RaceBatch open = batch;
      int challenger = open != null && race.opened() < RACES ? rival(favourite) : -1;
      if (open != null && challenger >= 0) {
        int action = ranker.candidate(challenger);
        int heat = race.open(ranker.candidate(favourite), action);
        favourites[heat] = ranker.candidate(favourite);
        challengers[heat] = action;
        advised[heat] = ranker.advised();
        open.open(first + heat, ranker, favourite, challenger);
      }
      return ranker.candidate(favourite);
    }

    /** On a taught track, one of the two candidates is the choice of {@code likely-dasa}. */
    private int rival(int favourite) {
      int drawn = challenger(favourite);
      if (!taught || ranker.candidate(favourite) == ranker.advised()) {
        return drawn;
      }
      for (int k = 0; k < ranker.candidates(); k++) {
        if (ranker.candidate(k) == ranker.advised()) {
          return k == drawn || rng.nextDouble() < CORRECTING ? k : -1;
        }
      }
      return -1;
    }

    /**
     * Draws a challenger, or -1. Its chance follows the slope of a softmax over the two scores, so
     * that each race has the same weight in the policy gradient.
     */
    private int challenger(int favourite) {
      double draw = rng.nextDouble();
      for (int k = 0; k < ranker.candidates(); k++) {
        if (k != favourite) {
          double odds = StrictMath.exp(ranker.score(k) - ranker.score(favourite));
          draw -= odds / ((1 + odds) * (1 + odds)) + LEAST_CHANCE;
          if (draw < 0) {
            return k;
          }
        }
      }
      return -1;
    }

    @Override
    public int holdFor(State state, int action) {
      return ranker.holdFor(state, action);
    }

    @Override
    public void observe(Tick tick, State next) {
      squaredCosts += tick.cost() * tick.cost();
      for (int task = tick.nextArrived(0); task >= 0; task = tick.nextArrived(task + 1)) {
        jobs++;
      }
    }
  }

  /** Estimates what a pending job will yet cost, in misses and in time. */
  private final class Prospects implements Race.Appraisal {
    private final Prospect prospect = new Prospect();

    @Override
    public double ofTicks(double ticks) {
      return price * costScale * ticks;
    }

    @Override
    public double ofJob(State state, int index) {
      TaskProfile task = system.tasks[index];
      prospect.assess(
          task, state.work(index), state.switchAhead(index), (float) state.timeLeft(index));
      return ofTicks(prospect.mean) + costScale * task.cost * (1 - prospect.chance);
    }
  }
}
