package org.safesched.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;

/**
 * Times the evaluator and MCTS in turns with another simulator of the model. Arguments: that
 * program, then system files. It is called as {@code PROGRAM FILE random|mcts mgs TICKS}, and must
 * print {@code X ms/decision Y M ticks/s} at the end of its line.
 */
public final class Speed {
  private static final int TURNS = 9;
  private static final int SEARCH_TURNS = 5;
  private static final int SEARCHED_TICKS = 25;

  private Speed() {}

  /** Prints the medians and ranges over the turns. */
  public static void main(String[] args) throws IOException, InterruptedException {
    for (int k = 1; k < args.length; k++) {
      TaskSystem system = TaskSystems.read(Path.of(args[k]));
      ticks(args[0], args[k], system);
    }
    for (int k = 1; k < args.length; k++) {
      search(args[0], args[k], TaskSystems.read(Path.of(args[k])));
    }
  }

  private static void ticks(String program, String file, TaskSystem system)
      throws IOException, InterruptedException {
    Agent random = Agents.create("random", AgentContext.of(system));
    Evaluator evaluator = Evaluator.of(system).withTicks(10_000_000);
    evaluator.evaluate(random);
    Repeats ours = new Repeats(1);
    Repeats theirs = new Repeats(1);
    Repeats ratio = new Repeats(2);
    for (int turn = 0; turn < TURNS; turn++) {
      double other = figure(3, program, file, "random", "mgs", "5000000");
      double own = 10 / evaluator.evaluate(random).seconds();
      ours.add(own);
      theirs.add(other);
      ratio.add(own / other);
    }
    System.out.printf(
        "%s million ticks/s: %s against %s, ratio %s%n", system.name(), ours, theirs, ratio);
  }

  private static void search(String program, String file, TaskSystem system)
      throws IOException, InterruptedException {
    Evaluator evaluator = Evaluator.of(system).withWarmUp(0).withTicks(SEARCHED_TICKS);
    Agent[] agents = new Agent[2];
    Repeats[] times = {new Repeats(1), new Repeats(1)};
    Repeats[] ratios = {new Repeats(2), new Repeats(2)};
    Repeats[] perTick = {new Repeats(2), new Repeats(2)};
    Repeats theirs = new Repeats(1);
    for (int k = 0; k < agents.length; k++) {
      agents[k] = Agents.create("mcts", AgentContext.of(system).withThreads(k + 1));
      evaluator.evaluate(agents[k]);
    }
    for (int turn = 0; turn < SEARCH_TURNS; turn++) {
      double other = figure(5, program, file, "mcts", "mgs", Integer.toString(SEARCHED_TICKS));
      theirs.add(other);
      for (int k = 0; k < agents.length; k++) {
        // The other program searches in every tick; we skip those with one action. Both are shown.
        Evaluation result = evaluator.withSeed(turn).evaluate(agents[k]);
        times[k].add(1e3 * result.secondsPerDecision());
        ratios[k].add(other / (1e3 * result.secondsPerDecision()));
        perTick[k].add(other * SEARCHED_TICKS / (1e3 * result.seconds()));
      }
    }
    for (int k = 0; k < agents.length; k++) {
      System.out.printf(
          "%s ms a search on %s threads: %s against %s, ratio %s; per tick %s%n",
          system.name(), k + 1, times[k], theirs, ratios[k], perTick[k]);
    }
  }

  private static double figure(int fromEnd, String... command)
      throws IOException, InterruptedException {
    String[] words = output(command).strip().split("\\s+", -1);
    return Double.parseDouble(words[words.length - fromEnd]);
  }

  static String output(String... command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String line = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(line);
    }
    return line;
  }
}
