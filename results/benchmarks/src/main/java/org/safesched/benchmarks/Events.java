package org.safesched.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.internal.Pace;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;

/**
 * Measures the jobs that {@code density} gets through in a second under MGS, in turns with
 * something else. The arguments are one of:
 *
 * <ul>
 *   <li>{@code peer PROGRAM FILE...}: another event simulator, which is called as {@code PROGRAM
 *       evaluate FILE density JOBS} and prints {@code X M jobs/s};
 *   <li>{@code files FILE FILE}: the first file against the second;
 *   <li>{@code cooperative}: a cooperative system of 50 tasks at 1 µs against its preemptive twin.
 * </ul>
 */
public final class Events {
  private static final int TURNS = 7;
  private static final int JOBS = 1_000_000;
  private static final Pattern RATE = Pattern.compile("([0-9.]+) M jobs/s");

  private interface Rate {
    double millions() throws IOException, InterruptedException;
  }

  private Events() {}

  /** Prints the medians and ranges over the turns. */
  public static void main(String[] args) throws IOException, InterruptedException {
    switch (args[0]) {
      case "peer" -> {
        for (int k = 2; k < args.length; k++) {
          String file = args[k];
          race(file, ours(TaskSystems.read(Path.of(file))), () -> peer(args[1], file));
        }
      }
      case "files" ->
          race(args[1], ours(TaskSystems.load(args[1])), ours(TaskSystems.load(args[2])));
      default -> {
        TaskSystem system =
            SystemGenerator.of(10, 40)
                .withPeriodRange(2_000, 200_000)
                .with("tick", "1us")
                .with("non_preemptive", "1")
                .generate(1);
        race(
            "cooperative",
            ours(system),
            ours(
                system.withTasks(
                    system.tasks().stream().map(task -> task.withPreemptive(true)).toList())));
      }
    }
  }

  private static Rate ours(TaskSystem system) {
    Evaluator evaluator = Evaluator.of(system).withTicks(Pace.ticksFor(system, JOBS));
    Rate rate =
        () -> {
          Evaluation result = evaluator.evaluate(Agents.create("density", AgentContext.of(system)));
          return 1e-6 * (double) result.jobs() / result.seconds();
        };
    evaluator.evaluate(Agents.create("density", AgentContext.of(system)));
    return rate;
  }

  private static double peer(String program, String file) throws IOException, InterruptedException {
    String line = Speed.output(program, "evaluate", file, "density", Integer.toString(JOBS));
    Matcher rate = RATE.matcher(line);
    if (!rate.find()) {
      throw new IOException("no rate in: " + line);
    }
    return Double.parseDouble(rate.group(1));
  }

  private static void race(String name, Rate first, Rate second)
      throws IOException, InterruptedException {
    Repeats[] figures = {new Repeats(2), new Repeats(2), new Repeats(2)};
    for (int turn = 0; turn < TURNS; turn++) {
      double one = first.millions();
      double other = second.millions();
      figures[0].add(one);
      figures[1].add(other);
      figures[2].add(one / other);
    }
    System.out.printf(
        "%s million jobs/s: %s against %s, ratio %s%n", name, figures[0], figures[1], figures[2]);
  }
}
