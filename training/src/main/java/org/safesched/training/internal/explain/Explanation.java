package org.safesched.training.internal.explain;

import java.util.List;
import org.safesched.training.Estimate;
import org.safesched.training.internal.experiment.Schedule;

/**
 * Why one agent costs more or less than another. Every figure is per tick, and every difference is
 * the first agent's cost less the second's. Actions are the tasks' indices, and one more for
 * idling.
 *
 * @param tasks each task's share of the difference. They add up to it.
 * @param kinds the kinds of disagreement, those that do most to make the difference first
 * @param explained the sum of the kinds' costs, which estimates the difference anew
 * @param method how the kinds were priced
 * @param alongFirst whether the disagreements are those met in the first agent's run
 * @param examples one dear disagreement, or none
 */
public record Explanation(
    long ticks,
    long seed,
    Side first,
    Side second,
    Estimate difference,
    List<Estimate> tasks,
    List<Kind> kinds,
    Estimate explained,
    Method method,
    boolean alongFirst,
    List<Example> examples) {
  /** How a disagreement is priced. */
  public enum Method {
    /** Both choices are played on the same future, and one agent goes on from each. */
    RACES,
    /** The exact solver gives what the choice loses against the best one. */
    REGRETS,
    /** Neither agent can be asked in the other's states, so nothing is priced. */
    NONE
  }

  /** What one agent met in its own run. The misses are by task. */
  public record Side(Estimate cost, long hardMisses, long interventions, List<Long> misses) {}

  /** What an agent does with the CPU. */
  public enum Use {
    IDLE,
    /** It runs any hard task's job. */
    HARD,
    /** It runs a soft job that can no longer meet its deadline. */
    LOST,
    SOFT
  }

  /** One side of a disagreement. The task is that of a {@link Use#SOFT} job, and else -1. */
  public record Choice(Use use, int task) {}

  /**
   * What the two agents choose in one state.
   *
   * @param due whether the first's job is due later (1) or sooner (-1) than the second's; 0 on a
   *     tie, and unless both are jobs that can finish
   */
  public record Choices(Choice first, Choice second, int due) {
    Choices swapped() {
      return new Choices(second, first, -due);
    }
  }

  /**
   * All disagreements with the same choices. One lasts for as long as both choices stay the same.
   *
   * @param count how many there were
   * @param priced how many of them were priced
   */
  public record Kind(Choices choices, long count, long priced, Estimate cost) {}

  /**
   * One disagreement, and what followed each choice on the same future.
   *
   * @param at its tick in the run
   * @param cost how much more the first choice cost, in all
   */
  public record Example(
      Choices choices,
      int firstAction,
      int secondAction,
      long at,
      double cost,
      Schedule first,
      Schedule second) {}
}
