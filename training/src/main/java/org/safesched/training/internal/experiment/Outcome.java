package org.safesched.training.internal.experiment;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.List;
import org.safesched.training.CostSeries;

/**
 * What a trial measured. Only the seconds and the origin may differ between two runs of it.
 *
 * @param totals the parts of {@link #costs}
 * @param misses per task
 * @param tasks empty in a result of the first release
 * @param exact whether the mean cost is the true one. All else is from the simulated run.
 * @param whyNotExact empty, unless an exact cost was asked for in vain
 * @param canMiss whether some possible jobs are proven to lead to a hard miss
 */
public record Outcome(
    double meanCost,
    double ci95,
    long hardMisses,
    long interventions,
    long decisions,
    long ticks,
    double seconds,
    int timeScale,
    List<Double> totals,
    List<Long> misses,
    @JsonSetter(nulls = Nulls.AS_EMPTY) List<TaskFigures> tasks,
    Training training,
    Schedule schedule,
    Origin origin,
    @JsonSetter(nulls = Nulls.AS_EMPTY) boolean exact,
    @JsonSetter(nulls = Nulls.AS_EMPTY) String whyNotExact,
    @JsonSetter(nulls = Nulls.AS_EMPTY) boolean canMiss) {

  /** Checks that the totals fit the ticks. */
  public Outcome {
    series(ticks, timeScale, totals);
  }

  /**
   * What it took to make the agent. All is zero for one that learns nothing.
   *
   * @param steps ticks of experience, those spent on a model included
   */
  public record Training(long steps, double seconds, long hardMisses, List<Point> curve) {}

  /** The mean cost of a short evaluation after so many steps of training. */
  public record Point(long steps, double meanCost, long hardMisses) {}

  /** Returns whether the agent missed a hard deadline, or is proven able to. */
  public boolean unsafe() {
    return hardMisses > 0 || canMiss;
  }

  /** Returns the cost over time, from which paired differences are taken. */
  public CostSeries costs() {
    return series(ticks, timeScale, totals);
  }

  /** Returns the time per decision, simulation included. */
  public double secondsPerDecision() {
    return seconds / (double) Math.max(1, decisions);
  }

  private static CostSeries series(long ticks, int timeScale, List<Double> totals) {
    return new CostSeries(ticks, timeScale, totals.stream().mapToDouble(x -> x).toArray());
  }
}
