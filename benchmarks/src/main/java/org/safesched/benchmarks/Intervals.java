package org.safesched.benchmarks;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Student's interval for a mean of independent runs. */
final class Intervals {
  private Intervals() {}

  static double ci95(SummaryStatistics runs) {
    double count = (double) runs.getN();
    double quantile = new TDistribution(null, count - 1).inverseCumulativeProbability(0.975);
    return quantile * runs.getStandardDeviation() / Math.sqrt(count);
  }
}
