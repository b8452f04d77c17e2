package org.safesched.benchmarks;

import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.exact.Regret;
import org.safesched.agents.exact.Solver;
import org.safesched.agents.exact.Verification;
import org.safesched.agents.internal.Student;
import org.safesched.agents.learning.Learning;
import org.safesched.agents.learning.PacPlan;
import org.safesched.agents.learning.SamplingConditions;
import org.safesched.env.Dynamics;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.training.Evaluator;

/** Writes the data behind the figures on learning into the folder that is its one argument. */
public final class LearningFigures {
  private static final int RUNS = 50;
  private static final int WINDOWS = 13;
  private static final int FIRST_WINDOW = 32;

  private LearningFigures() {}

  /** Writes the files. They depend on nothing but the code. */
  public static void main(String[] args) {
    Path folder = Path.of(args[0]);
    AtomicFiles.write(folder.resolve("errors.csv"), new LearningErrors().curves());
    AtomicFiles.write(folder.resolve("ticks-to-0.02.csv"), new LearningErrors().ticksToGoal());
    AtomicFiles.write(folder.resolve("planning.csv"), planning());
    AtomicFiles.write(folder.resolve("adaptive.csv"), adaptive());
  }

  private static String planning() {
    StringBuilder csv =
        new StringBuilder(
            "system,learner,ticks,optimum,model_optimum,model_ci95,true_cost,true_ci95,worst_true_cost\n");
    AgentContext small = AgentContext.of(TaskSystems.builtIn("1H2S"));
    SamplingConditions sampling = SamplingConditions.of(small.system().structure());
    for (double epsilon :
        new double[] {0.99, 0.7, 0.5, 0.35, 0.25, 0.18, 0.12, 0.08, 0.055, 0.04, 0.028}) {
      PacPlan plan = PacPlan.of(sampling, epsilon, 0.05);
      csv.append(plan(small, "pac", context -> Learning.pac(context, plan, Learning.MAX_TICKS)));
    }
    for (long ticks :
        new long[] {100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000}) {
      csv.append(plan(small, "steered", context -> Learning.forTicks(context, ticks)));
    }
    AgentContext larger = AgentContext.of(TaskSystems.builtIn("1H3S"));
    return csv + plan(larger, "steered", context -> Learning.forTicks(context, 100_000));
  }

  private static String plan(
      AgentContext truth, String learner, Function<AgentContext, Learning> learn) {
    SummaryStatistics ticks = new SummaryStatistics();
    SummaryStatistics believed = new SummaryStatistics();
    SummaryStatistics real = new SummaryStatistics();
    for (int seed = 1; seed <= RUNS; seed++) {
      Learning learnt = learn.apply(truth.withSeed(seed));
      var policy = Solver.of(truth.withSystem(learnt.model())).policy();
      ticks.addValue((double) learnt.ticks());
      believed.addValue(policy.solution().optimum());
      real.addValue(Verification.of(truth, policy).meanCost().orElseThrow());
    }
    return String.format(
        Locale.ROOT,
        "%s,%s,%.0f,%.6f,%.6f,%.6f,%.6f,%.6f,%.6f\n",
        truth.system().name(),
        learner,
        ticks.getMean(),
        Solver.of(truth).solve().optimum(),
        believed.getMean(),
        Student.ci95(believed),
        real.getMean(),
        Student.ci95(real),
        real.getMax());
  }

  /** The cost in windows that double, as the optimum plus the mean regret, which is less noisy. */
  private static String adaptive() {
    AgentContext context = AgentContext.of(TaskSystems.builtIn("1H3S"));
    Regret regret = Solver.of(context).regret();
    Agent agent = Agents.create("adaptive", context);
    var windows = Stream.generate(SummaryStatistics::new).limit(WINDOWS).toList();
    for (int seed = 1; seed <= RUNS; seed++) {
      double[] sums = new double[WINDOWS];
      Evaluator evaluator =
          Evaluator.of(context.system()).withSeed(seed).withWarmUp(0).withTicks(end(WINDOWS - 1));
      Gaps.follow(
          evaluator,
          new Dynamics(context.system().structure()),
          agent,
          regret,
          (lost, tick) -> sums[Long.SIZE - Long.numberOfLeadingZeros(tick / FIRST_WINDOW)] += lost);
      for (int k = 0; k < WINDOWS; k++) {
        windows.get(k).addValue(sums[k] / (end(k) - end(k - 1)));
      }
    }
    StringBuilder csv = new StringBuilder("from,to,optimum,gap,ci95\n");
    for (int k = 0; k < WINDOWS; k++) {
      csv.append(
          String.format(
              Locale.ROOT,
              "%d,%d,%.6f,%.6f,%.6f\n",
              end(k - 1),
              end(k),
              regret.solution().optimum(),
              windows.get(k).getMean(),
              Student.ci95(windows.get(k))));
    }
    return csv.toString();
  }

  private static long end(int window) {
    return window < 0 ? 0 : (long) FIRST_WINDOW << window;
  }
}
