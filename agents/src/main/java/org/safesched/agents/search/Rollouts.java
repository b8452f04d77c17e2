package org.safesched.agents.search;

import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/** Independent simulations that choose uniformly among the safe actions. One per thread. */
interface Rollouts {
  /** Returns the summed cost of {@code count} simulations of so many ticks from a state. */
  double totalCost(State from, int ticks, int count, long seed);

  static Rollouts of(TaskSystem system, ActionFilter shield, double hardPenalty) {
    return TabulatedRollouts.fits(system.structure())
        ? new TabulatedRollouts(system, shield, hardPenalty)
        : simulated(system, shield, hardPenalty);
  }

  /** The plain way, which suits any system. */
  static Rollouts simulated(TaskSystem system, ActionFilter shield, double hardPenalty) {
    Simulator simulator = new Simulator(system, 0);
    ActionMask mask = new ActionMask(system.size());
    Rng rng = new Rng(0);
    return (from, ticks, count, seed) -> {
      rng.reseed(seed);
      double cost = 0;
      for (int run = 0; run < count; run++) {
        simulator.imagine(from, rng.nextLong());
        for (int k = 0; k < ticks; k++) {
          shield.allowed(simulator.state(), mask);
          Tick tick = simulator.step(mask.sample(rng));
          cost += tick.cost() + hardPenalty * tick.hardMisses();
        }
      }
      return cost;
    };
  }
}
