package org.safesched.agents.generalist.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.exact.Regret;
import org.safesched.agents.internal.Runner;
import org.safesched.env.ActionFilter;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/**
 * One system on which choices are raced. The main lane plays the policy. At a close decision a side
 * lane takes a challenger instead, and then plays the policy on the same future (common random
 * numbers) until its state meets the main lane's again. From there the two would be alike for ever,
 * so the difference in cost is an unbiased sample of the challenger's advantage, with no value
 * function. A race that lasts too long is cut off, and the work left over is charged at a price.
 * Lanes that pay regrets owe nothing for their work, so their races can be short.
 */
final class Racetrack {
  /** The races of one {@link #run}. They overlap, and so share the main lane's work. */
  static final int RACES = 4;

  private static final int MOST_ARRIVALS = 200;
  private static final int ARRIVALS_IF_SOLVED = 2;

  /** However far it trails, a candidate is raced this often, so that a wrong belief can heal. */
  private static final double LEAST_CHANCE = 0.001;

  /** No race counts for more units. A lower limit would make the dearest misses look cheap. */
  private static final double GREATEST_VERDICT = 100;

  private final SystemProfile system;
  private final Ranker ranker;
  private final boolean solved;
  private final Rng rng;
  private final Lane main;
  private final Lane[] sides = new Lane[RACES];
  private final Prospect prospect = new Prospect();

  // Per side lane: its cost less the main lane's at the start, and when it may be cut off.
  private final boolean[] racing = new boolean[RACES];
  private final double[] headStart = new double[RACES];
  private final long[] startedAt = new long[RACES];
  private final long[] matterUntil = new long[RACES];

  private int started;
  private long now;
  private long arrivals;
  private long jobs;
  private double squaredCosts;
  private long ticks;
  private long decisions;

  Racetrack(
      TaskSystem tasks, ActionFilter shield, Network network, @Nullable Regret regret, long seed) {
    system = new SystemProfile(tasks);
    ranker = new Ranker(system, network);
    solved = regret != null;
    rng = new Rng(Rng.derive(seed, "races"));
    main = new Lane(new Runner(new Simulator(tasks, seed), shield.copy()), regret);
    Arrays.setAll(
        sides, lane -> new Lane(new Runner(new Simulator(tasks, seed), shield.copy()), regret));
  }

  /** Returns the ticks simulated so far, in all lanes. */
  long ticks() {
    return ticks;
  }

  /** Returns the decisions taken so far, in all lanes. */
  long decisions() {
    return decisions;
  }

  long hardMisses() {
    return main.runner.hardMisses()
        + Arrays.stream(sides).mapToLong(side -> side.runner.hardMisses()).sum();
  }

  /** Runs the races that have the given number and the next few. */
  void run(RaceBatch batch, int first) {
    started = RACES;
    while (jobs < 200 + 10L * system.tasks.length) {
      playMain(batch, first);
    }
    started = 0;
    int ended = 0;
    for (long giveUp = arrivals + MOST_ARRIVALS; ended < started || ended < RACES; ) {
      if (ended == started && arrivals >= giveUp) {
        break;
      }
      playMain(batch, first);
      for (int lane = 0; lane < started; lane++) {
        if (racing[lane] && playSide(lane)) {
          racing[lane] = false;
          batch.extraCost[first + lane] = verdict(lane);
          ended++;
        }
      }
    }
    for (int lane = started; lane < RACES; lane++) {
      batch.scratch(first + lane);
    }
  }

  /** Plays to the next arrival, and starts races on the way. */
  private void playMain(RaceBatch batch, int first) {
    Tick tick;
    do {
      if (!main.runner.stands() && !main.state.held()) {
        int favourite = ranker.rank(main.state, main.runner.offer());
        int challenger = started < RACES ? challenger(favourite) : -1;
        if (challenger >= 0) {
          batch.open(first + started, ranker, favourite, challenger);
          start(ranker.candidate(favourite), ranker.candidate(challenger));
        }
        main.runner.choose(
            ranker.candidate(favourite), ranker.holdFor(main.state, ranker.candidate(favourite)));
      }
      tick = advance(main);
      now += tick.ticks();
      squaredCosts += tick.cost() * tick.cost();
    } while (tick.nextArrived(0) < 0);
    arrivals++;
    for (int task = tick.nextArrived(0); task >= 0; task = tick.nextArrived(task + 1)) {
      jobs++;
    }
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

  private void start(int favourite, int challenger) {
    Runner side = sides[started].runner;
    State state = sides[started].state;
    side.simulator().copyFrom(main.runner.simulator());
    side.offer();
    side.choose(challenger, ranker.holdFor(state, challenger));
    racing[started] = true;
    headStart[started] = sides[started].paid() - main.paid();
    startedAt[started] = arrivals;
    matterUntil[started] = now + Math.max(timeLeft(state, favourite), timeLeft(state, challenger));
    started++;
  }

  private static int timeLeft(State state, int action) {
    return action < state.size() ? state.timeLeft(action) : 0;
  }

  /** Plays to the main lane's arrival, and returns whether the race is over. */
  private boolean playSide(int lane) {
    Tick tick;
    do {
      tick = advance(sides[lane]);
    } while (tick.nextArrived(0) < 0);
    long length = arrivals - startedAt[lane];
    return length >= (solved ? ARRIVALS_IF_SOLVED : MOST_ARRIVALS)
        || (length >= 4L * system.tasks.length && now >= matterUntil[lane])
        || alike(sides[lane].state, main.state);
  }

  private Tick advance(Lane lane) {
    Tick tick = lane.advance(ranker);
    ticks += tick.ticks();
    decisions++;
    return tick;
  }

  /** A job that can no longer finish is as good as gone, unless a history is yet to record it. */
  private boolean alike(State one, State other) {
    for (int task = 0; task < one.size(); task++) {
      boolean differs =
          system.tasks[task].guarantee.present()
              ? one.work(task) != other.work(task) || one.history(task) != other.history(task)
              : one.work(task) != other.work(task)
                  && (one.canFinish(task) || other.canFinish(task));
      if (differs) {
        return false;
      }
    }
    return system.basic
        || (one.loaded() == other.loaded()
            && one.holder() == other.holder()
            && one.maxHeld() == other.maxHeld());
  }

  private float verdict(int lane) {
    double costPerTick = main.cost() / (double) now;
    // The fewer the tasks, the more often a spare tick finds no job that can use it.
    double usable = 1 - 0.6 / Math.sqrt(system.tasks.length);
    // Where little is missed, time is worth less than the weakest job's density.
    float price = (float) Math.min(usable * system.price, 10 * costPerTick);
    double extra = sides[lane].paid() - main.paid() - headStart[lane];
    if (!solved) {
      extra = extra + owed(sides[lane].state, price) - owed(main.state, price);
    }
    return (float) Math.max(-GREATEST_VERDICT, Math.min(GREATEST_VERDICT, extra / unit()));
  }

  /**
   * Returns the cost per job, which makes each system's relative gap count alike. Where misses are
   * rare and dear it is more, or that system's noise would drown the rest.
   */
  private double unit() {
    double spread = Math.sqrt(squaredCosts / (double) jobs) / main.state.structure().costScale();
    double worthOfTime = system.price * (double) now / (double) jobs;
    return Math.max(main.cost() / (double) jobs, 0.35 * spread) + 0.02 * worthOfTime;
  }

  /** Estimates what the pending jobs will yet cost, in misses and in time. */
  private double owed(State state, float price) {
    double sum = state.lateWork() >= 0 ? price * (float) state.maxHeld() / 2 : 0;
    for (int index = state.nextPending(0); index >= 0; index = state.nextPending(index + 1)) {
      TaskProfile task = system.tasks[index];
      prospect.assess(
          task, state.work(index), state.switchAhead(index), (float) state.timeLeft(index));
      float tried = price * prospect.mean + task.cost * (1 - prospect.chance);
      sum += state.bound(index) ? tried : Math.min(tried, task.cost);
    }
    return sum;
  }
}
