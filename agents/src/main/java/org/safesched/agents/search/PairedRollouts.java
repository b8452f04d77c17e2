package org.safesched.agents.search;

import java.util.Arrays;
import java.util.Comparator;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.internal.Density;
import org.safesched.agents.internal.Runner;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;
import org.safesched.env.internal.Utilisation;

/**
 * Plays one future several times, and measures each run against that of a base agent (common random
 * numbers). Jobs arrive at the same instants in every run, so states are compared there. Once two
 * agree the rest is the same in both and is not played, which mostly happens within a few jobs.
 */
final class PairedRollouts {
  private final Agent base;
  private final TaskSystem system;
  private final int horizon;
  private final double hardPenalty;

  /** What a tick of work is worth, for jobs that are left unfinished at the horizon. */
  private final double price;

  private final Simulator origin;
  private final Lane reference;
  private final Lane trial;

  // The reference's run so far, by instant of arrival.
  private long[] keys = new long[16];
  private double[] costs = new double[16];
  private int recorded;

  /** The steps played so far, in all runs. */
  long steps;

  PairedRollouts(AgentContext context, Agent base, int horizon, double hardPenalty) {
    this.base = base;
    this.horizon = horizon;
    this.hardPenalty = hardPenalty;
    system = context.system();
    price = price(system);
    origin = new Simulator(system, 0);
    reference = new Lane(context);
    trial = new Lane(context);
  }

  /** Returns the value density of the task at which the CPU runs out, taking the densest first. */
  private static double price(TaskSystem system) {
    Density density = new Density(system);
    double[][] tasks = new double[system.size()][];
    for (int i = 0; i < tasks.length; i++) {
      var task = system.task(i);
      double index = task.hard() ? Double.MAX_VALUE : density.index(i, 0, task.deadline());
      tasks[i] = new double[] {index, Utilisation.onAverage(task)};
    }
    Arrays.sort(tasks, Comparator.comparingDouble(task -> -task[0]));
    double load = 0;
    double price = 0;
    for (int k = 0; k < tasks.length && load < 1 && tasks[k][0] > 0; k++) {
      load += tasks[k][1];
      price = tasks[k][0] == Double.MAX_VALUE ? 0 : tasks[k][0];
    }
    // With time to spare, most work can wait at no cost.
    return price * Math.pow(Math.min(1, load), 8);
  }

  /** Draws a future of a state. */
  void imagine(State from, long seed) {
    origin.imagine(from, seed);
    reference.restart();
    recorded = 0;
  }

  /**
   * Returns how much more the future costs under an agent than under the base. The agent is taken
   * to play as the base does from any instant at which the two runs agree.
   */
  double excess(Agent agent) {
    trial.restart();
    for (int instant = 0; ; instant++) {
      if (instant == recorded) {
        reference.playToArrival(base);
        if (recorded == keys.length) {
          keys = Arrays.copyOf(keys, 2 * recorded);
          costs = Arrays.copyOf(costs, 2 * recorded);
        }
        keys[recorded] = reference.key;
        costs[recorded++] = reference.cost;
      }
      trial.playToArrival(agent);
      if (trial.key == keys[instant] || trial.now >= horizon) {
        return trial.cost - costs[instant];
      }
    }
  }

  private final class Lane {
    private final Runner runner;
    private final State state;
    private double paid;
    long now;

    /** A hash of what can differ between runs at one instant, and still matters. */
    long key;

    /** What was paid, what is certain to be, and at the horizon what the open jobs are worth. */
    double cost;

    Lane(AgentContext context) {
      runner = new Runner(new Simulator(system, 0), context.newShield());
      state = runner.simulator().state();
    }

    void restart() {
      runner.simulator().copyFrom(origin);
      runner.forget();
      paid = 0;
      now = 0;
    }

    void playToArrival(Agent agent) {
      Tick tick;
      do {
        tick = runner.advance(agent, Integer.MAX_VALUE);
        paid += tick.cost() + hardPenalty * tick.hardMisses();
        now += tick.ticks();
        steps++;
      } while (tick.nextArrived(0) < 0);
      boolean basic = state.structure().basic();
      key = basic ? 0 : Tree.key(state);
      cost = paid;
      for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
        if (!state.canFinish(task)) {
          cost += missCost(task);
          continue;
        }
        key = Tree.mix(key, task, state.work(task));
        if (now >= horizon) {
          double work = (state.minRemaining(task) + state.maxRemaining(task)) / 2.0;
          cost += Math.min(missCost(task), price * work);
        }
      }
    }

    private double missCost(int task) {
      return system.task(task).cost() + (state.bound(task) ? hardPenalty : 0);
    }
  }
}
