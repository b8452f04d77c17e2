package org.safesched.benchmarks;

import java.util.Locale;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Policy;
import org.safesched.agents.exact.Verification;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.training.Estimate;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;

/**
 * Trains an agent on seeds 1 to N and evaluates each on the jobs of its seed, beside density.
 * Arguments: AGENT N TICKS SYSTEM..., with the agent as for {@link Gaps}. Up to four tasks, the
 * cost is the exact one from {@code verify}.
 */
public final class Quality {
  private static final int MOST_TASKS_VERIFIED = 4;

  private Quality() {}

  /** Prints a line for each seed, then the median and range. */
  public static void main(String[] args) {
    long ticks = (long) Double.parseDouble(args[2]);
    for (int k = 3; k < args.length; k++) {
      TaskSystem system = TaskSystems.load(args[k]);
      Repeats costs = new Repeats(4);
      for (int seed = 1; seed <= Integer.parseInt(args[1]); seed++) {
        costs.add(measure(args[0], AgentContext.of(system).withSeed(seed), ticks));
      }
      System.out.printf("%s on %s: %s%n", args[0], system.label(), costs);
    }
  }

  private static double measure(String described, AgentContext context, long ticks) {
    long start = System.nanoTime();
    Agent agent = Gaps.agent(described, context);
    double seconds = (System.nanoTime() - start) * 1e-9;
    Evaluator evaluator = Evaluator.of(context.system()).withSeed(context.seed()).withTicks(ticks);
    Evaluation result = evaluator.evaluate(agent);
    Estimate gain =
        result.costs().minus(evaluator.evaluate(Agents.create("density", context)).costs());
    double cost =
        context.system().size() <= MOST_TASKS_VERIFIED && agent instanceof Policy policy
            ? Verification.of(context, policy).meanCost().orElseThrow()
            : result.meanCost();
    System.out.printf(
        Locale.ROOT,
        "  seed %s: %.5f; simulated %.4f +- %.4f, less density %.4f +- %.4f, %s hard misses, %.0f s to train, %.2f us a decision%n",
        context.seed(),
        cost,
        result.meanCost(),
        result.ci95(),
        gain.mean(),
        gain.ci95(),
        result.hardMisses(),
        seconds,
        1e6 * result.secondsPerDecision());
    return cost;
  }
}
