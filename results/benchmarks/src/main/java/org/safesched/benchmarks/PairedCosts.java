package org.safesched.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.exact.Regret;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.internal.races.PairedRuns;
import org.safesched.env.Dynamics;
import org.safesched.env.TaskSystems;
import org.safesched.training.Estimate;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;

/**
 * Plays agents on one stream of jobs, and pairs each with those before it on the ticks that both
 * played. Arguments: SYSTEM SEED costs|regrets, and then TICKS AGENT for each agent, written as for
 * {@link Gaps}. With {@code regrets} the system is solved first, and the exact regrets of the
 * choices are paired too: they differ by as much as the costs on average, with far less noise.
 */
public final class PairedCosts {
  private static final int BATCHES = 20;

  private PairedCosts() {}

  /** Prints each agent's cost, and its differences from the earlier ones. */
  public static void main(String[] args) {
    AgentContext context = AgentContext.of(TaskSystems.load(args[0])).withThreads(1);
    Regret regret = args[2].equals("regrets") ? Solver.of(context).regret() : null;
    List<Evaluation> runs = new ArrayList<>();
    List<double[]> regrets = new ArrayList<>();
    for (int k = 3; k + 1 < args.length; k += 2) {
      long ticks = (long) Double.parseDouble(args[k]);
      Evaluator evaluator =
          Evaluator.of(context.system())
              .withSeed(Long.parseLong(args[1]))
              .withTicks(ticks)
              .withWarmUp(0);
      Agent agent = Gaps.agent(args[k + 1], context);
      double[] lost = new double[regret == null ? 0 : (int) ticks];
      Evaluation run =
          regret == null
              ? evaluator.evaluate(agent)
              : Gaps.follow(
                  evaluator,
                  new Dynamics(context.system().structure()),
                  agent,
                  regret,
                  (amount, tick) -> lost[(int) tick] = amount);
      System.out.printf(
          Locale.ROOT,
          "%s: %.5g +- %.2g, %s hard misses, %.0f nodes a decision%n",
          args[k + 1],
          run.meanCost(),
          run.ci95(),
          run.hardMisses(),
          run.nodesPerDecision().orElse(0));
      for (int other = 0; other < runs.size(); other++) {
        Estimate costs = run.costs().minus(runs.get(other).costs());
        System.out.printf(
            Locale.ROOT,
            "  less %s: %.3g +- %.2g%s%n",
            args[4 + 2 * other],
            costs.mean(),
            costs.ci95(),
            regret == null ? "" : difference(lost, regrets.get(other)));
      }
      runs.add(run);
      regrets.add(lost);
    }
  }

  private static String difference(double[] ones, double[] others) {
    int batch = Math.min(ones.length, others.length) / BATCHES;
    PairedRuns.Mean mean = PairedRuns.Mean.difference(means(ones, batch), means(others, batch));
    return String.format(Locale.ROOT, ", in regret %.3g +- %.2g", mean.value(), mean.ci95());
  }

  private static double[] means(double[] values, int batch) {
    double[] means = new double[BATCHES];
    Arrays.setAll(means, k -> Arrays.stream(values, k * batch, (k + 1) * batch).sum() / batch);
    return means;
  }
}
