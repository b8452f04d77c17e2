package org.safesched.benchmarks;

import org.safesched.agents.AgentContext;
import org.safesched.agents.exact.Solver;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.Structure;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.kernel.Numbering;

/**
 * Measures what the safe actions that MGS withholds are worth: the optimum behind it, against the
 * optimum over all safe schedulers. It takes the systems named, and then small random ones.
 */
public final class ShieldPrice {
  private static final int SYSTEMS = 100;
  private static final double MOST_COMBINATIONS = 2e7;

  private ShieldPrice() {}

  /** Prints the excess cost in percent. */
  public static void main(String[] args) {
    for (String name : args) {
      System.out.printf(
          "%s: %.4f%n", name, excess(Solver.of(AgentContext.of(TaskSystems.load(name)))));
    }
    Repeats excess = new Repeats(3);
    int solved = 0;
    int above = 0;
    int withholding = 0;
    for (int seed = 1; solved < SYSTEMS; seed++) {
      try {
        TaskSystem system = random(seed);
        if (combinations(system.structure()) <= MOST_COMBINATIONS) {
          Solver solver = Solver.of(AgentContext.of(system));
          withholding += solver.shieldWithholds() ? 1 : 0;
          double percent = excess(solver);
          excess.add(percent);
          above += percent > 1 ? 1 : 0;
          solved++;
        }
      } catch (InputException | RefusedException e) {
        System.err.println("seed " + seed + " is left out: " + e.getMessage());
      }
    }
    System.out.printf(
        "%s random systems: %s, and above 1 in %s. MGS withholds something in %s.%n",
        SYSTEMS, excess, above, withholding);
  }

  /** Counts the combinations of the tasks' and the CPU's states, reachable or not. */
  private static double combinations(Structure structure) {
    double count = structure.basic() ? 1 : (structure.size() + 1.0) * (structure.switchTime() + 1);
    int longestHold = 1;
    for (TaskStructure task : structure.tasks()) {
      count *= Math.scalb((double) Numbering.count(task), task.guarantee().of() - 1);
      longestHold = Math.max(longestHold, task.preemptive() ? 1 : task.computation().max());
    }
    return structure.basic() ? count : count * (1 + longestHold);
  }

  private static TaskSystem random(int seed) {
    return SystemGenerator.of(1 + seed % 2, 2 - seed % 4 / 3)
        .withPeriodRange(6, 16)
        .withHardUtilisation(0.3)
        .with("non_preemptive", "0.3")
        .with("jitter", "0.3")
        .with("guarantees", "0.5")
        .with("switch_time", seed % 3 == 0 ? "0" : "1")
        .generate(seed);
  }

  private static double excess(Solver solver) {
    if (!solver.shieldWithholds()) {
      return 0;
    }
    double best = solver.solve().optimum();
    double shielded = solver.policy().solution().optimum();
    return shielded - best < 1e-6 ? 0 : 100 * (shielded / best - 1);
  }
}
