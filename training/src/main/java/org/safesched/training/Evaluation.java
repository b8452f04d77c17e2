package org.safesched.training;

import java.util.List;
import java.util.OptionalDouble;
import org.safesched.agents.Agent;
import org.safesched.agents.internal.Searcher;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Durations;

/**
 * What an {@link Evaluator} measured in one run of one agent. Costs are true costs, whatever reward
 * the agent learnt from.
 */
public final class Evaluation {
  /** Minus the logarithm of 0.05: the most events to expect, at 95%, when none was seen. */
  private static final double RULE_OF_THREE = 3;

  private final TaskSystem system;
  private final CostSeries costs;
  private final List<TaskStatistics> tasks;
  private final Counts counts;
  private final Search search;
  private final double seconds;

  record Counts(long hardMisses, long interventions, long decisions, long overruns) {}

  /** What an agent that searches tells of the run. */
  record Search(OptionalDouble nodesPerDecision, List<String> warnings) {
    static Search of(Agent agent) {
      return agent instanceof Searcher searcher
          ? new Search(
              OptionalDouble.of(searcher.nodesPerDecision()),
              searcher.shortfall().stream().toList())
          : new Search(OptionalDouble.empty(), List.of());
    }
  }

  Evaluation(
      TaskSystem system,
      CostSeries costs,
      List<TaskStatistics> tasks,
      Counts counts,
      Search search,
      double seconds) {
    this.system = system;
    this.costs = costs;
    this.tasks = tasks;
    this.counts = counts;
    this.search = search;
    this.seconds = seconds;
  }

  /** Returns the mean cost per tick. */
  public double meanCost() {
    return costs.mean().mean();
  }

  /** Returns the half-width of the 95% interval of the mean cost; infinite for a very short run. */
  public double ci95() {
    Estimate mean = costs.mean();
    double dearest = system.tasks().stream().mapToDouble(Task::cost).max().orElse(0);
    return mean.mean() == 0
        ? Math.max(mean.ci95(), RULE_OF_THREE * dearest / (double) ticks())
        : mean.ci95();
  }

  /** Returns the mean cost per second of the system's time, if the system states its tick. */
  public OptionalDouble costPerSecond() {
    return system.tick().stream()
        .mapToDouble(tick -> meanCost() / Durations.seconds(tick).doubleValue())
        .findAny();
  }

  /** Returns how each task fared, in file order. */
  public List<TaskStatistics> tasks() {
    return tasks;
  }

  /** Returns how many jobs met or missed their deadline in the measured ticks. */
  public long jobs() {
    return tasks.stream().mapToLong(TaskStatistics::jobs).sum();
  }

  /** Returns how many jobs outlasted their longest computation time in the measured ticks. */
  public long overruns() {
    return counts.overruns();
  }

  /** Returns the cost over time, from which paired differences are taken. */
  public CostSeries costs() {
    return costs;
  }

  /** Returns the ticks measured, after the warm-up. */
  public long ticks() {
    return costs.ticks();
  }

  /**
   * Returns the hard deadlines missed and guarantees broken, in the warm-up too. Any makes the
   * result unsafe.
   */
  public long hardMisses() {
    return counts.hardMisses();
  }

  /** Returns how many of the task's jobs missed their deadline in the measured ticks. */
  public long misses(int task) {
    return tasks.get(task).misses();
  }

  /** Returns the ticks in which the agent's choice was replaced. */
  public long interventions() {
    return counts.interventions();
  }

  /** Returns how often the agent was offered more than one action. */
  public long decisions() {
    return counts.decisions();
  }

  /** Returns the mean nodes that a search took for a decision, the warm-up's included. */
  public OptionalDouble nodesPerDecision() {
    return search.nodesPerDecision();
  }

  /** Returns what the user should know of the run, such as that a search's budget was too small. */
  public List<String> warnings() {
    return search.warnings();
  }

  /** Returns the time that the measured ticks took, shield and simulation included. */
  public double seconds() {
    return seconds;
  }

  /** Returns {@link #seconds} per decision, which for a fast agent is mostly the simulation. */
  public double secondsPerDecision() {
    return seconds / (double) Math.max(1, decisions());
  }
}
