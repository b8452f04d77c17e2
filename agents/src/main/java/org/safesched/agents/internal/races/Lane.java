package org.safesched.agents.internal.races;

import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.internal.Runner;
import org.safesched.env.ActionFilter;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/** One shielded run of a race: its clock, what it has paid, and whether it has met another. */
public final class Lane {
  /**
   * What a lane pays.
   *
   * @param hardMiss the cost of a hard miss, which only a run without a shield can meet
   * @param regrets if the system is solved, each action's regret in a state. A lane then pays those
   *     in place of its misses. That is a control variate: two lanes differ by as much on average,
   *     and the luck of the jobs drops out.
   */
  public record Tariff(double hardMiss, @Nullable Function<State, double[]> regrets) {
    /** Returns the tariff that charges misses. */
    public static Tariff ofMisses(double hardMiss) {
      return new Tariff(hardMiss, null);
    }
  }

  private final Runner runner;
  private final State state;
  private final double hardMiss;
  private final @Nullable Function<State, double[]> regrets;
  private final boolean basic;
  private final double[] costs;

  /** The tasks with a guarantee. */
  private final int[] guaranteed;

  private long now;
  private long ticks;
  private long steps;
  private double paid;

  /** What the jobs that could no longer finish at the last {@link #fingerprint} will cost. */
  private double lost;

  /** Starts at tick 0 of the job stream of a seed. */
  public Lane(TaskSystem system, ActionFilter shield, Tariff tariff, long seed) {
    runner = new Runner(new Simulator(system, seed), shield);
    state = runner.simulator().state();
    hardMiss = tariff.hardMiss();
    regrets = tariff.regrets();
    basic = system.structure().basic();
    costs = system.tasks().stream().mapToDouble(Task::cost).toArray();
    guaranteed =
        IntStream.range(0, system.size())
            .filter(task -> system.task(task).guarantee().present())
            .toArray();
  }

  public Runner runner() {
    return runner;
  }

  public State state() {
    return state;
  }

  /** Returns the time, which is the same in two lanes at the same instant of one future. */
  public long now() {
    return now;
  }

  /** Returns the ticks that this lane has simulated, in all its runs. */
  public long ticks() {
    return ticks;
  }

  /** Returns the steps that it has taken, in all its runs. */
  public long steps() {
    return steps;
  }

  /** Takes on the state, the future and the time of another lane. */
  public void copyFrom(Lane other) {
    restart(other.runner.simulator(), other.now, other.paid);
  }

  void restart(Simulator from, long time, double paidSoFar) {
    runner.simulator().copyFrom(from);
    runner.forget();
    now = time;
    paid = paidSoFar;
  }

  void imagine(State from, long seed) {
    runner.simulator().imagine(from, seed);
    runner.forget();
    now = 0;
    paid = 0;
  }

  /** Takes one step of an action that the runner has just offered, which holds for some ticks. */
  public Tick play(int action, int hold) {
    runner.choose(action, hold);
    return charge(runner.step(Integer.MAX_VALUE));
  }

  /** Lets an agent play up to the next instant at which a job arrives. */
  public void playToArrival(Agent agent) {
    Tick tick;
    do {
      tick =
          regrets == null
              ? charge(runner.advance(agent, Integer.MAX_VALUE))
              : regret(regrets, agent);
    } while (tick.nextArrived(0) < 0);
  }

  private Tick regret(Function<State, double[]> solved, Agent agent) {
    double[] ofActions = solved.apply(state);
    Tick tick = count(runner.advance(agent, 1));
    paid += Math.min(hardMiss, ofActions[tick.action()]);
    return tick;
  }

  private Tick charge(Tick tick) {
    paid += tick.cost() + hardMiss * tick.hardMisses();
    return count(tick);
  }

  /** Adds to what it has paid. A control variate does, with amounts whose mean is 0. */
  public void adjust(double amount) {
    paid += amount;
  }

  private Tick count(Tick tick) {
    now += tick.ticks();
    ticks += tick.ticks();
    steps++;
    return tick;
  }

  /**
   * Returns whether two lanes on one future have met: from here on, one policy makes the same
   * choices in both, and they pay the same but for jobs that are already lost.
   */
  public boolean meets(Lane other) {
    return now == other.now && fingerprint() == other.fingerprint();
  }

  /**
   * Returns a hash of all that can differ between two lanes at one instant, and still matters. Ages
   * and releases cannot differ, since arrivals ignore the scheduler. A job that can no longer
   * finish is as good as gone, unless a history is yet to record it.
   */
  long fingerprint() {
    long key = 0;
    lost = 0;
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      if (state.canFinish(task)) {
        key = mix(key, task, state.work(task));
      } else {
        lost += missCost(task);
      }
    }
    if (basic) {
      return key;
    }
    for (int task : guaranteed) {
      key = mix(key, state.history(task), state.pending(task) ? 1 : 0);
    }
    return mix(mix(key, state.loaded(), state.holder()), state.dispatchLeft(), state.maxHeld());
  }

  private static long mix(long key, int high, int low) {
    return (key ^ (key >>> 29)) * 0x9e3779b97f4a7c15L + ((long) high << 32) + low + 1;
  }

  private double missCost(int task) {
    return costs[task] + (state.bound(task) ? hardMiss : 0);
  }

  double paid() {
    return paid;
  }

  /** Returns what it has paid, and at its last fingerprint was certain to pay. */
  double bill() {
    return regrets == null ? paid + lost : paid;
  }

  /** Estimates what the jobs that can still finish will cost. Regrets leave nothing owing. */
  double owed(Race.Appraisal appraisal) {
    if (regrets != null) {
      return 0;
    }
    double whole = appraisal.ofState(state);
    if (!Double.isNaN(whole)) {
      return whole;
    }
    double sum = state.lateWork() >= 0 ? appraisal.ofTicks(state.maxHeld() / 2.0) : 0;
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      if (state.canFinish(task)) {
        double tried = appraisal.ofJob(state, task);
        sum += state.bound(task) ? tried : Math.min(tried, costs[task]);
      }
    }
    return sum;
  }
}
