package org.safesched.benchmarks;

import java.util.Locale;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Policy;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.exact.Verification;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.SystemGenerator;

/**
 * An agent's exact gap to the optimum on random systems of 4 to 6 tasks that the solver finishes
 * quickly, and whose optimum is above 0.1. Arguments: AGENT COUNT FIRST_SEED.
 */
public final class RandomGaps {
  private static final long MOST_STATES = 3_000_000;

  private RandomGaps() {}

  /** Prints a line for each system, then the median and range in percent. */
  public static void main(String[] args) {
    Repeats gaps = new Repeats(3);
    int left = Integer.parseInt(args[1]);
    for (long seed = Long.parseLong(args[2]); left > 0; seed++) {
      int hard = 1 + (int) (seed % 2);
      int soft = 3 + (int) (seed / 2 % 2);
      AgentContext context;
      Solver solver;
      try {
        context =
            AgentContext.of(
                SystemGenerator.of(hard, soft)
                    .withSoftUtilisation(1)
                    .withPeriodRange(5, 12)
                    .generate(seed));
        solver = Solver.of(context);
      } catch (InputException | RefusedException unfit) {
        continue;
      }
      double optimum = solver.states() <= MOST_STATES ? solver.solve().optimum() : 0;
      if (optimum > 0.1) {
        Policy policy = (Policy) Gaps.agent(args[0], context);
        double gap =
            100 * (Verification.of(context, policy).meanCost().orElseThrow() / optimum - 1);
        System.out.printf(
            Locale.ROOT,
            "seed %s, %s tasks: optimum %.5f, gap %.3f%%%n",
            seed,
            hard + soft,
            optimum,
            gap);
        gaps.add(gap);
        left--;
      }
    }
    System.out.println("gap in percent: " + gaps);
  }
}
