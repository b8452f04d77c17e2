package org.safesched.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.TrainedAgent;
import org.safesched.env.TaskSystems;
import org.safesched.training.Estimate;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;

/**
 * What the learners and searches cost a second at their defaults, each paired with the agent that
 * it starts from or has to beat. Arguments: SYSTEM TICKS_PER_SECOND SEED AGENT..., where {@code
 * search} follows {@code tables}. Times are those of one thread's CPU.
 */
public final class EventGains {
  private static final double SECONDS = 1_000;
  private static final double SEARCH_SECONDS = 30;

  private EventGains() {}

  /** Prints a line for each agent. */
  public static void main(String[] args) throws IOException {
    double perSecond = Double.parseDouble(args[1]);
    AgentContext context =
        AgentContext.of(TaskSystems.load(args[0])).withSeed(Long.parseLong(args[2])).withThreads(1);
    Evaluator evaluator =
        Evaluator.of(context.system())
            .withSeed(context.seed())
            .withTicks((long) (SECONDS * perSecond));
    Evaluation density = evaluator.evaluate(Agents.create("density", context));
    System.out.printf(
        Locale.ROOT,
        "density: %.1f +- %.1f%n",
        density.meanCost() * perSecond,
        density.ci95() * perSecond);
    Evaluation tables = density;
    Path guide = Files.createTempDirectory("guide");
    for (int k = 3; k < args.length; k++) {
      boolean guided = args[k].equals("search");
      double start = cpuSeconds();
      Agent agent = Agents.create(args[k], guided ? context.withSetting("guide", guide) : context);
      double made = cpuSeconds();
      double seconds = agent instanceof TrainedAgent ? SECONDS : SEARCH_SECONDS;
      Evaluation result = evaluator.withTicks((long) (seconds * perSecond)).evaluate(agent);
      Estimate gain = result.costs().minus((guided ? tables : density).costs());
      System.out.printf(
          Locale.ROOT,
          "%s: %.1f +- %.1f; less %s %.1f +- %.1f; %s hard misses; %.0f s to make, %.0f s to run%n",
          args[k],
          result.meanCost() * perSecond,
          result.ci95() * perSecond,
          guided ? "tables" : "density",
          gain.mean() * perSecond,
          gain.ci95() * perSecond,
          result.hardMisses(),
          made - start,
          cpuSeconds() - made);
      if (args[k].equals("tables")) {
        Agents.save((TrainedAgent) agent, guide);
        tables = result;
      }
    }
    try (var files = Files.list(guide)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(guide);
  }

  private static double cpuSeconds() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() * 1e-9;
  }
}
