package org.safesched.benchmarks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.ObjLongConsumer;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.exact.Regret;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.internal.Student;
import org.safesched.env.Dynamics;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;

/**
 * Measures gaps to the optimum as mean regrets, which are far less noisy than costs. Arguments:
 * SYSTEM TICKS AGENT..., where an agent is a folder, or a name with settings: {@code
 * tables,steps=1e6}. 2H5S needs 6 GB of heap.
 */
public final class Gaps {
  private static final int RUNS = 20;

  private Gaps() {}

  /** Prints one line for each agent. */
  public static void main(String[] args) {
    TaskSystem system = TaskSystems.load(args[0]);
    long ticks = (long) Double.parseDouble(args[1]) / RUNS;
    Regret regret = Solver.of(AgentContext.of(system)).regret();
    double optimum = regret.solution().optimum();
    System.out.printf(Locale.ROOT, "optimum %.6f%n", optimum);
    for (String described : Arrays.asList(args).subList(2, args.length)) {
      Agent agent = agent(described, AgentContext.of(system));
      SummaryStatistics gaps = new SummaryStatistics();
      for (int seed = 1; seed <= RUNS; seed++) {
        gaps.addValue(meanRegret(system, agent, regret, seed, ticks));
      }
      System.out.printf(
          Locale.ROOT,
          "%-40s gap %.6f +- %.6f, so cost %.6f%n",
          described,
          gaps.getMean(),
          Student.ci95(gaps),
          optimum + gaps.getMean());
    }
  }

  static Agent agent(String described, AgentContext given) {
    String[] words = described.split("[,=]", -1);
    if (Agents.isSaved(Path.of(described))) {
      return Agents.load(Path.of(described), given.system());
    }
    AgentContext context = given;
    for (int k = 1; k + 1 < words.length; k += 2) {
      context = context.withSetting(words[k], words[k + 1]);
    }
    return Agents.create(words[0], context);
  }

  private static double meanRegret(
      TaskSystem system, Agent agent, Regret regret, long seed, long ticks) {
    long warmUp = 10L * system.structure().timeScale();
    double[] sum = {0};
    follow(
        Evaluator.of(system).withSeed(seed).withWarmUp(warmUp).withTicks(ticks),
        new Dynamics(system.structure()),
        agent,
        regret,
        (lost, tick) -> sum[0] += tick < warmUp ? 0 : lost);
    return sum[0] / ticks;
  }

  /** Reports the regret of each tick of a run. {@code before} starts at tick 0, and trails it. */
  static Evaluation follow(
      Evaluator evaluator,
      Dynamics before,
      Agent agent,
      Regret regret,
      ObjLongConsumer<Double> report) {
    long[] played = {0};
    return evaluator
        .withListener(
            (chosen, tick, next) -> {
              report.accept(regret.in(before.state())[tick.action()], played[0]++);
              before.copyFrom(next);
            })
        .evaluate(agent);
  }
}
