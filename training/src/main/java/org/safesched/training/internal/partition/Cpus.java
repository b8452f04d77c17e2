package org.safesched.training.internal.partition;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.internal.Pace;
import org.safesched.env.TaskSystem;
import org.safesched.importers.internal.verdict.Assessment;
import org.safesched.training.CostSeries;
import org.safesched.training.Evaluator;
import org.safesched.training.internal.jobs.JobsByName;

/** Judges sets of a system's tasks as the load of one CPU. A placement gives each task's CPU. */
final class Cpus {
  final TaskSystem whole;
  final int count;
  private final AgentContext context;
  private final String agent;
  private final BitSet critical = new BitSet();
  private final Map<BitSet, Boolean> verdicts = new HashMap<>();
  private boolean undecided;
  private double jobs;

  Cpus(AgentContext context, String agent, int count) {
    this.context = context;
    this.agent = agent;
    this.count = count;
    whole = context.system();
    for (int task = 0; task < whole.size(); task++) {
      critical.set(task, whole.structure().task(task).critical());
    }
  }

  static BitSet on(int[] placement, int cpu) {
    BitSet tasks = new BitSet();
    for (int task = 0; task < placement.length; task++) {
      tasks.set(task, placement[task] == cpu);
    }
    return tasks;
  }

  TaskSystem system(BitSet tasks) {
    return whole.withTasks(tasks.stream().mapToObj(whole::task).toList());
  }

  /**
   * Tasks that are neither hard nor guaranteed play no part, since the shield can refuse them. With
   * overheads they do, by their sections and their releases.
   */
  boolean schedulable(BitSet tasks) {
    BitSet bound = (BitSet) tasks.clone();
    if (!whole.structure().hasOverheads()) {
      bound.and(critical);
    }
    return bound.isEmpty() || verdicts.computeIfAbsent(bound, this::decide);
  }

  private boolean decide(BitSet tasks) {
    var verdict = Assessment.of(system(tasks)).schedulable();
    undecided |= verdict.isEmpty();
    return verdict.orElse(false);
  }

  /** Returns whether a set was ever turned down without proof. */
  boolean undecided() {
    return undecided;
  }

  /** Returns how many jobs have been simulated. */
  double jobs() {
    return jobs;
  }

  /** Simulates a set that is not empty. A task has the same jobs under one seed in every set. */
  CostSeries costs(BitSet tasks, long ticks, long seed) {
    TaskSystem system = system(tasks);
    Agent scheduler = Agents.create(agent, context.withSystem(system));
    long warmUp =
        2L * whole.structure().timeScale()
            + whole.tasks().stream().mapToInt(task -> task.firstArrival()).max().orElse(0);
    jobs += (double) (warmUp + ticks) * Pace.jobsPerTick(system);
    return Evaluator.of(system)
        .withShield(context.shieldFactory())
        .withJobs(new JobsByName(system))
        .withSeed(seed)
        .withWarmUp(warmUp)
        .withTicks(ticks)
        .evaluate(scheduler)
        .costs();
  }

  /** Simulates every CPU of a placement, and adds their costs up. */
  CostSeries costs(int[] placement, long ticks, long seed) {
    double[][] parts =
        Arrays.stream(placement)
            .distinct()
            .sorted()
            .mapToObj(cpu -> costs(on(placement, cpu), ticks, seed).totals())
            .toArray(double[][]::new);
    double[] sum = new double[parts[0].length];
    Arrays.setAll(sum, mark -> Arrays.stream(parts).mapToDouble(part -> part[mark]).sum());
    return new CostSeries(ticks, whole.structure().timeScale(), sum);
  }
}
