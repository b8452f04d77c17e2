package org.safesched.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Agents;
import org.safesched.agents.Policy;
import org.safesched.agents.embedded.internal.EmbeddedAgent;
import org.safesched.agents.embedded.internal.EmbeddedSettings;
import org.safesched.agents.exact.Verification;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.baselines.Baselines;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.training.Estimate;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;
import org.safesched.training.experiment.Benchmark;

/**
 * Trains the embedded agent on one core, and measures it on jobs of another seed. The first
 * argument is the share of the default steps to train for. The others are one of:
 *
 * <ul>
 *   <li>{@code costs JOBS SYSTEM...}: its mean cost, and the CPU time of its training;
 *   <li>{@code gaps basic|features COUNT FIRST_SEED}: its exact gap to the optimum, on the small
 *       systems of {@link TuningGaps};
 *   <li>{@code rules FAMILY...}: its paired difference from the best fixed rule, on families of the
 *       suite, or on {@code automotive} for 20 generated systems.
 * </ul>
 */
public final class EmbeddedQuality {
  private static final long SEED = 1001;
  private static final int JOBS = 200_000;

  /** A rule that loses significantly on this share of the jobs does not play the rest. */
  private static final int FIRST_ROUND = 20;

  private EmbeddedQuality() {}

  /** Prints a line for each system. */
  public static void main(String[] args) {
    double share = Double.parseDouble(args[0]);
    List<String> rest = Arrays.asList(args).subList(2, args.length);
    switch (args[1]) {
      case "costs" ->
          rest.stream()
              .skip(1)
              .forEach(
                  name -> cost(TaskSystems.load(name), share, Double.parseDouble(rest.get(0))));
      case "gaps" -> gaps(rest, share);
      default -> rest.forEach(name -> family(name).forEach(system -> rules(system, share)));
    }
  }

  private static EmbeddedAgent train(TaskSystem system, double share) {
    AgentContext context = AgentContext.of(system).withThreads(1);
    var usual = (EmbeddedSettings) Agents.factory(EmbeddedAgent.NAME).settings(context);
    long steps = (long) (share * (double) usual.steps());
    return (EmbeddedAgent) Agents.train(EmbeddedAgent.NAME, context.withSetting("steps", steps));
  }

  private static double cpuSeconds() {
    return 1e-9
        * (double)
            ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime();
  }

  private static Evaluation evaluate(TaskSystem system, Agent agent, double jobs) {
    return Evaluator.of(system)
        .withSeed(SEED)
        .withTicks(Pace.ticksFor(system, jobs))
        .evaluate(agent);
  }

  private static void cost(TaskSystem system, double share, double jobs) {
    double before = cpuSeconds();
    EmbeddedAgent agent = train(system, share);
    double seconds = cpuSeconds() - before;
    Evaluation result = evaluate(system, agent, jobs);
    System.out.printf(
        Locale.ROOT,
        "%s: %.5g +- %.2g, %s hard misses, %.1f CPU s, %s bytes. %s%n",
        system.name(),
        result.meanCost(),
        result.ci95(),
        result.hardMisses(),
        seconds,
        agent.tables().flash(),
        agent.scorecard().sentence());
  }

  private static void gaps(List<String> systems, double share) {
    Repeats gaps = new Repeats(2);
    for (TuningGaps.Solved solved : TuningGaps.systems(systems)) {
      TaskSystem system = solved.context().system();
      Policy agent = train(system, share);
      double cost = Verification.of(solved.context(), agent).meanCost().orElseThrow();
      double gap = 100 * (cost / solved.optimum() - 1);
      gaps.add(gap);
      System.out.printf(
          Locale.ROOT, "%s %s: %.2f%%%n", system.name(), system.structure().features(), gap);
    }
    System.out.println("gap in percent " + gaps);
  }

  private static List<TaskSystem> family(String name) {
    SystemGenerator engines = SystemGenerator.of().with("profile", "automotive");
    return name.equals("automotive")
        ? LongStream.rangeClosed(101, 120).mapToObj(engines::generate).toList()
        : Benchmark.systems(name);
  }

  private static void rules(TaskSystem system, double share) {
    EmbeddedAgent agent = train(system, share);
    Evaluation brief = evaluate(system, agent, (double) JOBS / FIRST_ROUND);
    Evaluation whole = evaluate(system, agent, JOBS);
    AgentContext context = AgentContext.of(system).withThreads(1);
    List<String> close = new ArrayList<>();
    for (AgentFactory factory : Baselines.factories()) {
      // The rule random decides in every tick, which would take hours at a fine one.
      if (factory.name().equals("random") || Agents.refusal(factory, context).isPresent()) {
        continue;
      }
      Agent rule = factory.create(context);
      Estimate first =
          brief.costs().minus(evaluate(system, rule, (double) JOBS / FIRST_ROUND).costs());
      if (first.mean() >= -first.ci95()) {
        Estimate more = whole.costs().minus(evaluate(system, rule, JOBS).costs());
        if (more.mean() >= -more.ci95()) {
          String verdict = more.mean() > more.ci95() ? "LOSES to" : "ties";
          close.add(
              String.format(
                  Locale.ROOT,
                  "%s %s (%+.2g +- %.2g)",
                  verdict,
                  factory.name(),
                  more.mean(),
                  more.ci95()));
        }
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%s: %.5g, %s hard misses, from %s%s; %s%n",
        system.name(),
        whole.meanCost(),
        whole.hardMisses(),
        agent.scorecard().start(),
        agent.scorecard().raced() ? " and races" : "",
        close.isEmpty() ? "beats every rule" : String.join(", ", close));
  }
}
