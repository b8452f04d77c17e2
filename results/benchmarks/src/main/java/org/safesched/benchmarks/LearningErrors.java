package org.safesched.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.safesched.agents.Agent;
import org.safesched.agents.internal.Student;
import org.safesched.agents.learning.Evidence;
import org.safesched.env.ActionMask;
import org.safesched.env.Distribution;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.Tick;

/** How quickly the six soft tasks of 3H6S are learnt when they run on their own. */
final class LearningErrors {
  private static final int TICKS = 40_000;
  private static final int STRIDE = 200;
  private static final double GOAL = 0.02;
  private static final String ROUND_ROBIN = "round-robin";
  private static final String STEERED = "steered";

  /** Not a scheduler, but the limit for any: each task has a CPU of its own. */
  private static final String EVERY_JOB = "every-job";

  private final List<Task> tasks =
      TaskSystems.builtIn("3H6S").tasks().stream().filter(task -> !task.hard()).toList();

  /** What is known at one time. Errors are the largest, and samples the fewest, over the tasks. */
  private static final class Point {
    double computationError;
    double interarrivalError;
    long computationSamples = Long.MAX_VALUE;
    long interarrivalSamples = Long.MAX_VALUE;

    void add(TaskSystem truth, Evidence seen) {
      TaskSystem model = seen.model("model");
      for (int i = 0; i < truth.size(); i++) {
        Task task = truth.task(i);
        computationError =
            Math.max(computationError, error(task.computation(), model.task(i).computation()));
        interarrivalError =
            Math.max(interarrivalError, error(task.interarrival(), model.task(i).interarrival()));
        interarrivalSamples = Math.min(interarrivalSamples, seen.interarrivalSamples(i));
        if (task.computation().support().size() > 1) {
          computationSamples = Math.min(computationSamples, seen.computationSamples(i));
        }
      }
    }

    double largestError() {
      return Math.max(computationError, interarrivalError);
    }
  }

  private static double error(Distribution truth, Distribution model) {
    double error = 0;
    for (int k = 0; k < truth.support().size(); k++) {
      error = Math.max(error, Math.abs(truth.probabilityAt(k) - model.probabilityAt(k)));
    }
    return error;
  }

  private List<Point> run(String learner, long seed) {
    List<Point> points = new ArrayList<>();
    while (points.size() < TICKS / STRIDE) {
      points.add(new Point());
    }
    List<List<Task>> cpus =
        learner.equals(EVERY_JOB) ? tasks.stream().map(List::of).toList() : List.of(tasks);
    for (int cpu = 0; cpu < cpus.size(); cpu++) {
      TaskSystem system = TaskSystem.of("soft", cpus.get(cpu));
      Simulator simulator = new Simulator(system, Rng.derive(seed, cpu));
      Evidence seen = new Evidence(system.structure());
      Agent agent = learner.equals(STEERED) ? seen.explorer() : new RoundRobin();
      ActionMask allowed = new ActionMask(system.size());
      for (Point point : points) {
        for (int k = 0; k < STRIDE; k++) {
          allowed.setToAvailable(simulator.state());
          Tick tick = simulator.step(agent.act(simulator.state(), allowed));
          agent.observe(tick, simulator.state());
          seen.observe(tick);
        }
        point.add(system, seen);
      }
    }
    return points;
  }

  private List<List<Point>> runs(String learner, int firstSeed, int count) {
    List<List<Point>> runs = new ArrayList<>();
    for (int seed = firstSeed; seed < firstSeed + count; seed++) {
      runs.add(run(learner, seed));
    }
    return runs;
  }

  /** Returns the means of 50 runs, as CSV. */
  String curves() {
    StringBuilder csv =
        new StringBuilder(
            "learner,ticks,computation_error,interarrival_error,computation_samples,interarrival_samples\n");
    for (String learner : List.of(ROUND_ROBIN, STEERED)) {
      List<List<Point>> runs = runs(learner, 1, 50);
      for (int k = 0; k < TICKS / STRIDE; k++) {
        List<Point> points = at(runs, k);
        csv.append(
            String.format(
                Locale.ROOT,
                "%s,%d,%.5f,%.5f,%.1f,%.1f\n",
                learner,
                (k + 1) * STRIDE,
                points.stream().mapToDouble(p -> p.computationError).average().orElseThrow(),
                points.stream().mapToDouble(p -> p.interarrivalError).average().orElseThrow(),
                points.stream().mapToLong(p -> p.computationSamples).average().orElseThrow(),
                points.stream().mapToLong(p -> p.interarrivalSamples).average().orElseThrow()));
      }
    }
    return csv.toString();
  }

  /** Returns when the mean of 50 runs' largest errors falls to the goal, over 20 such means. */
  String ticksToGoal() {
    StringBuilder csv = new StringBuilder("learner,ticks,ci95\n");
    for (String learner : List.of(ROUND_ROBIN, STEERED, EVERY_JOB)) {
      SummaryStatistics ticks = new SummaryStatistics();
      for (int batch = 0; batch < 20; batch++) {
        List<List<Point>> runs = runs(learner, 1 + 50 * batch, 50);
        int k = 0;
        while (at(runs, k).stream().mapToDouble(Point::largestError).average().orElseThrow()
            > GOAL) {
          k++;
        }
        ticks.addValue((k + 1) * STRIDE);
      }
      csv.append(
          String.format(
              Locale.ROOT, "%s,%.0f,%.0f\n", learner, ticks.getMean(), Student.ci95(ticks)));
    }
    return csv.toString();
  }

  private static List<Point> at(List<List<Point>> runs, int k) {
    return runs.stream().map(run -> run.get(k)).toList();
  }
}
