package org.safesched.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.Student;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import org.safesched.training.Evaluator;

/**
 * Trains one DQN on 8 generated systems, and compares it with fixed rules on 20 others of their
 * family. Arguments: AGENT SEED FOLDER [KEY=VALUE...], with the agent as for {@link Gaps}, a folder
 * to keep it in, and the generator's options.
 */
public final class UnseenSystems {
  private static final int SEEN = 8;
  private static final int UNSEEN = 20;
  private static final double JOBS = 30_000;

  private UnseenSystems() {}

  /** Prints, for each rule, the DQN's cost over the rule's on the same jobs. */
  public static void main(String[] args) throws IOException {
    long seed = Long.parseLong(args[1]);
    Path folder = Files.createDirectories(Path.of(args[2]));
    SystemGenerator family = SystemGenerator.of();
    for (String option : Arrays.copyOfRange(args, 3, args.length)) {
      family = family.with(option.split("=", 2)[0], option.split("=", 2)[1]);
    }
    List<TaskSystem> systems =
        LongStream.range(1000 * seed, 1000 * seed + SEEN + UNSEEN)
            .mapToObj(family::generate)
            .toList();
    AgentContext context =
        AgentContext.of(systems.get(0))
            .withTrainingSystems(systems.subList(0, SEEN))
            .withSeed(seed)
            .withThreads(1);
    Agents.save((TrainedAgent) Gaps.agent(args[0], context), folder);
    List<TaskSystem> unseen = systems.subList(SEEN, systems.size());
    double[] ours = unseen.stream().mapToDouble(it -> cost(it, Agents.load(folder, it))).toArray();
    for (String rule : List.of("density", "urgent-density")) {
      double[] logs = new double[UNSEEN];
      for (int k = 0; k < UNSEEN; k++) {
        logs[k] =
            Math.log(
                ours[k] / cost(unseen.get(k), Agents.create(rule, AgentContext.of(unseen.get(k)))));
      }
      double mean = Arrays.stream(logs).average().orElseThrow();
      System.out.printf(
          Locale.ROOT,
          "%s over %s: %.3f (95%% interval %.3f to %.3f), cheaper on %s of %s%n",
          args[0],
          rule,
          Math.exp(mean),
          Math.exp(mean - Student.ci95(logs)),
          Math.exp(mean + Student.ci95(logs)),
          Arrays.stream(logs).filter(log -> log < 0).count(),
          UNSEEN);
    }
  }

  private static double cost(TaskSystem system, Agent agent) {
    return Evaluator.of(system).withTicks(Pace.ticksFor(system, JOBS)).evaluate(agent).meanCost();
  }
}
