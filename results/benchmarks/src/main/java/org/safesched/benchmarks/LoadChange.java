package org.safesched.benchmarks;

import java.util.Arrays;
import java.util.Locale;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.Runner;
import org.safesched.agents.internal.Student;
import org.safesched.env.Distribution;
import org.safesched.env.JobSource;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;

/**
 * The cost before, during and after a change of load, in which the probabilities of each soft
 * task's computation times are reversed. Arguments: SYSTEM RUNS.
 */
public final class LoadChange {
  /**
   * The jobs of a mean task in: settling, before, the change's first jobs, during, and the same
   * after.
   */
  private static final int[] PHASES = {500, 1000, 200, 1000, 200, 1000};

  private LoadChange() {}

  /** Prints each agent's mean cost per tick in each phase, with its 95% interval. */
  public static void main(String[] args) {
    TaskSystem usual = TaskSystems.load(args[0]);
    TaskSystem changed = usual.withTasks(usual.tasks().stream().map(LoadChange::reversed).toList());
    AgentContext context = AgentContext.of(usual).withThreads(1);
    AgentContext fresh = context.withSetting("planner", "generalist");
    Agent forUsual = Agents.create("generalist", context);
    Agent forChanged = Agents.create("generalist", context.withSystem(changed));
    int runs = Integer.parseInt(args[1]);
    System.out.println("agent: before, change begins, during, change ends, after");
    print("told of the change", usual, changed, runs, forUsual, forChanged);
    print("generalist", usual, changed, runs, forUsual, forUsual);
    for (int memory : new int[] {0, 2000}) {
      Agent agent = Agents.create("adaptive", fresh.withSetting("memory", memory));
      print("adaptive, memory " + memory, usual, changed, runs, agent, agent);
    }
  }

  private static Task reversed(Task task) {
    Distribution times = task.computation();
    double[] probabilities = new double[times.support().size()];
    Arrays.setAll(probabilities, k -> times.probabilityAt(probabilities.length - 1 - k));
    return task.hard()
        ? task
        : task.withComputation(Distribution.of(times.support(), probabilities));
  }

  private static void print(
      String name, TaskSystem usual, TaskSystem changed, int runs, Agent... agents) {
    double[][] costs = new double[PHASES.length][runs];
    for (int run = 0; run < runs; run++) {
      Rng rng = new Rng(run);
      boolean[] during = {false};
      JobSource jobs =
          (task, job) ->
              job.computation =
                  during[0] ? draw(changed.task(task).computation(), rng) : job.computation;
      Runner runner =
          new Runner(new Simulator(usual, run, jobs), AgentContext.of(usual).newShield());
      agents[0].start(run);
      for (int phase = 0; phase < PHASES.length; phase++) {
        during[0] = phase == 2 || phase == 3;
        long ticks = Pace.ticksFor(usual, (double) PHASES[phase] * usual.size());
        runner.clearCounts();
        runner.play(agents[during[0] ? 1 : 0], ticks);
        costs[phase][run] = runner.cost() / (double) ticks;
      }
      if (runner.hardMisses() > 0) {
        throw new IllegalStateException(name + " missed a hard deadline");
      }
    }
    System.out.printf("%-24s", name);
    for (double[] phase : Arrays.copyOfRange(costs, 1, costs.length)) {
      double mean = Arrays.stream(phase).average().orElseThrow();
      System.out.printf(Locale.ROOT, "  %.4g +- %.2g", mean, Student.ci95(phase));
    }
    System.out.println();
  }

  private static int draw(Distribution times, Rng rng) {
    double rest = rng.nextDouble();
    int k = 0;
    for (; k + 1 < times.support().size() && rest >= times.probabilityAt(k); k++) {
      rest -= times.probabilityAt(k);
    }
    return times.support().value(k);
  }
}
