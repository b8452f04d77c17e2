package org.safesched.agents.tables;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Policy;
import org.safesched.agents.internal.Admission;
import org.safesched.agents.internal.Admission.Margins;
import org.safesched.agents.internal.Density;
import org.safesched.agents.internal.HoldingAgent;
import org.safesched.agents.internal.Workers;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/**
 * Fits {@link Advice} by coordinate search: candidates play the same jobs, and the cheapest stays.
 */
final class AdviceTuner {
  /** About how many runs a whole training makes. */
  static final int RUNS = 80;

  private static final int PASSES = 2;

  private final AgentContext context;
  private final Workers workers;
  private final int hold;
  private final long ticksPerRun;
  private final Rng rng;

  /** The value densities of new soft jobs, rising. */
  private final double[] densities;

  long ticks;

  AdviceTuner(AgentContext context, Workers workers, int hold, long ticksPerRun) {
    this.context = context;
    this.workers = workers;
    this.hold = hold;
    this.ticksPerRun = ticksPerRun;
    rng = new Rng(Rng.derive(context.seed(), "advice"));
    TaskSystem system = context.system();
    Density density = new Density(system);
    densities =
        Arrays.stream(system.structure().softTasks())
            .mapToDouble(task -> Math.max(0, density.index(task, 0, system.task(task).deadline())))
            .sorted()
            .toArray();
  }

  /** Returns advice that decides alone. */
  Advice fitMargins(Runnable afterStep) {
    double scale = context.system().structure().timeScale();
    double[][] choices = {
      {0, 0.25, 0.5, 0.75, 1},
      {0, 0.5, 1, 1.5, 2.5},
      {0, density(0.05), density(0.15), density(0.3), density(0.5)},
      {hold, scale / 16, scale / 6, scale / 2, Double.MAX_VALUE},
      {0, density(0.2), density(0.5), density(0.9)}
    };
    double[] best = {0.5, 1, 0, scale / 6, density(0.2)};
    for (int step = 0; step < PASSES * choices.length; step++) {
      int axis = step % choices.length;
      DoubleFunction<Margins> with =
          value -> {
            double[] tried = best.clone();
            tried[axis] = value;
            return new Margins(tried[0], tried[1], tried[2], tried[3], tried[4]);
          };
      best[axis] =
          cheapest(choices[axis], value -> new Admission(context.system(), with.apply(value)));
      afterStep.run();
    }
    return new Advice(new Margins(best[0], best[1], best[2], best[3], best[4]), Advice.DECISIVE);
  }

  /** Returns the advice with the weight that suits the tables as they are. */
  Advice fitWeight(Advice advice, Layout layout, float[] weights) {
    double unit = density(0.5);
    double[] choices = {Advice.DECISIVE, unit, unit / 3, unit / 10, unit / 30, unit / 100, 0};
    double weight =
        cheapest(
            choices,
            value ->
                new TableValues(layout, weights, new Advice(advice.margins(), value))
                    .greedy(layout.cells.length));
    return new Advice(advice.margins(), weight);
  }

  private double density(double quantile) {
    return densities.length == 0 ? 1 : densities[(int) (quantile * (densities.length - 1))];
  }

  private double cheapest(double[] choices, DoubleFunction<Policy> policyOf) {
    long seed = rng.nextLong();
    double[] costs = new double[choices.length];
    workers.forEach(choices.length, k -> costs[k] = cost(policyOf.apply(choices[k]), seed));
    ticks += ticksPerRun * choices.length;
    int best = 0;
    for (int k = 1; k < costs.length; k++) {
      best = costs[k] < costs[best] ? k : best;
    }
    return choices[best];
  }

  private double cost(Policy policy, long seed) {
    Simulator simulator = new Simulator(context.system(), seed);
    State state = simulator.state();
    ActionFilter shield = context.shield().create(state.structure());
    ActionMask allowed = new ActionMask(state.size());
    HoldingAgent agent = new HoldingAgent(policy, true, hold);
    double hardPenalty = state.structure().hardMissPenalty();
    double cost = 0;
    for (long t = 0; t < ticksPerRun; t++) {
      shield.allowed(state, allowed);
      Tick tick = simulator.step(agent.act(state, allowed));
      agent.observe(tick, state);
      cost += tick.cost() + hardPenalty * tick.hardMisses();
    }
    return cost;
  }
}
