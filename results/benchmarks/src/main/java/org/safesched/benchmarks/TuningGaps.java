package org.safesched.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Policy;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.exact.Verification;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;

/**
 * The generalist's exact gap to the optimum, untuned and tuned. Arguments: WEIGHTS STEPS, and then
 * systems, or {@code basic COUNT FIRST_SEED} or {@code features COUNT FIRST_SEED} for small random
 * ones whose optimum is above 0.1.
 */
public final class TuningGaps {
  private static final long MOST_STATES = 400_000;

  private TuningGaps() {}

  /** Prints a line for each system, then the medians and ranges in percent. */
  public static void main(String[] args) {
    Repeats untuned = new Repeats(2);
    Repeats tuned = new Repeats(2);
    for (Solved solved : systems(List.of(args).subList(2, args.length))) {
      AgentContext context = solved.context.withSetting("weights", args[0]);
      double before = gap(context, solved.optimum);
      double after = gap(context.withSetting("steps", args[1]), solved.optimum);
      untuned.add(before);
      tuned.add(after);
      System.out.printf(
          Locale.ROOT,
          "%-20s optimum %.5f, untuned %.2f%%, tuned %.2f%%%n",
          context.system().name(),
          solved.optimum,
          before,
          after);
    }
    System.out.println("untuned " + untuned + ", tuned " + tuned);
  }

  record Solved(AgentContext context, double optimum) {}

  private static double gap(AgentContext context, double optimum) {
    Policy policy = (Policy) Agents.create("generalist", context);
    return 100 * (Verification.of(context, policy).meanCost().orElseThrow() / optimum - 1);
  }

  static List<Solved> systems(List<String> args) {
    List<Solved> systems = new ArrayList<>();
    if (!List.of("basic", "features").contains(args.get(0))) {
      for (String name : args) {
        AgentContext context = AgentContext.of(TaskSystems.load(name)).withThreads(1);
        systems.add(new Solved(context, Solver.of(context).solve().optimum()));
      }
      return systems;
    }
    int count = Integer.parseInt(args.get(1));
    for (long seed = Long.parseLong(args.get(2)); systems.size() < count; seed++) {
      try {
        AgentContext context =
            AgentContext.of(draw(args.get(0).equals("features"), seed)).withThreads(1);
        Solver solver = Solver.of(context);
        double optimum = solver.states() <= MOST_STATES ? solver.solve().optimum() : 0;
        if (optimum > 0.1) {
          systems.add(new Solved(context, optimum));
        }
      } catch (InputException | RefusedException unfit) {
        System.err.println("seed " + seed + " is passed over: " + unfit.getMessage());
      }
    }
    return systems;
  }

  /** A system with features has one of the four, or two. */
  private static TaskSystem draw(boolean featured, long seed) {
    SystemGenerator generator =
        SystemGenerator.of(1, (featured ? 2 : 3) + (int) (seed / 8 % 2))
            .withSoftUtilisation(featured ? 0.9 : 1)
            .withHardUtilisation(featured ? 0.3 : 0.4)
            .withPeriodRange(5, 12);
    String[] features = {"non_preemptive", "jitter", "guarantees", "switch_time"};
    for (int k = 0; featured && k <= seed / 4 % 2; k++) {
      String feature = features[(int) ((seed + k) % features.length)];
      generator = generator.with(feature, feature.equals("switch_time") ? "1" : "0.5");
    }
    return generator.generate(seed);
  }
}
