package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.safesched.agents.internal.Student;
import org.safesched.env.RefusedException;
import org.safesched.env.Rng;
import org.safesched.training.Estimate;

/**
 * The interquartile mean of one figure per seed, with a 95% interval (Agarwal et al., 2021).
 *
 * <p>The interval is Student's quantile times the bootstrap's standard error. Percentiles of the
 * bootstrap would be far too narrow for the handful of seeds that most experiments have.
 */
final class AcrossSeeds {
  private static final int RESAMPLES = 2_000;
  private static final int FEWEST_RESAMPLES = 200;
  private static final int MOST_WEIGHTS = 1_000_000;

  private final Map<Integer, Bootstrap> bootstraps = new HashMap<>();
  private final Map<Integer, Double> quantiles = new HashMap<>();

  /** Combines the runs' own estimates. The result claims no more than they do, pooled. */
  Estimate combine(List<Estimate> runs) {
    if (runs.size() == 1) {
      return runs.get(0);
    }
    double[] means = runs.stream().mapToDouble(Estimate::mean).toArray();
    Estimate across = of(new double[][] {means}).get(0);
    return new Estimate(across.mean(), Math.max(across.ci95(), pooled(runs)));
  }

  /** Returns whether the interquartile mean of so many runs leaves any out. */
  static boolean trims(int runs) {
    return runs >= 4;
  }

  static String statistic(boolean trimmed) {
    return trimmed ? "interquartile mean" : "mean";
  }

  /** Returns the arithmetic mean of the runs, with Student's interval, or else their pooled one. */
  static Estimate mean(List<Estimate> runs) {
    if (runs.size() == 1) {
      return runs.get(0);
    }
    double[] means = runs.stream().mapToDouble(Estimate::mean).toArray();
    return new Estimate(
        Arrays.stream(means).average().orElseThrow(), Math.max(Student.ci95(means), pooled(runs)));
  }

  private static double pooled(List<Estimate> runs) {
    double pooled =
        Math.sqrt(runs.stream().mapToDouble(r -> r.ci95() * r.ci95()).sum()) / runs.size();
    return Double.isFinite(pooled) ? pooled : 0;
  }

  /** Returns an estimate for each sample. All have one size; a size of 1 gives no interval. */
  List<Estimate> of(double[][] samples) {
    int n = samples[0].length;
    double[][] sorted =
        Arrays.stream(samples)
            .map(row -> Arrays.stream(row).sorted().toArray())
            .toArray(double[][]::new);
    double[] errors =
        !trims(n)
            ? Arrays.stream(sorted).mapToDouble(AcrossSeeds::errorOfMean).toArray()
            : bootstrap(n).errors(sorted);
    List<Estimate> estimates = new ArrayList<>();
    for (int i = 0; i < sorted.length; i++) {
      double mean = Arrays.stream(sorted[i], n / 4, n - n / 4).average().orElseThrow();
      estimates.add(new Estimate(mean, n == 1 ? Double.POSITIVE_INFINITY : errors[i] * factor(n)));
    }
    return estimates;
  }

  /** Under four seeds nothing is trimmed, and the bootstrap's error has this closed form. */
  private static double errorOfMean(double[] sample) {
    double mean = Arrays.stream(sample).average().orElseThrow();
    return Math.sqrt(Arrays.stream(sample).map(x -> (x - mean) * (x - mean)).sum()) / sample.length;
  }

  private double factor(int seeds) {
    return quantiles.computeIfAbsent(seeds, n -> Student.quantile(n) * Math.sqrt(n / (n - 1.0)));
  }

  private Bootstrap bootstrap(int seeds) {
    try {
      return bootstraps.computeIfAbsent(seeds, n -> new Bootstrap(weights(n)));
    } catch (LinkageError e) {
      throw new RefusedException(
          "results.csv is written, but intervals over four or more seeds need ND4J, which did not"
              + " load (%s). Put org.nd4j:nd4j-native on the class path. On Linux arm64 it also needs libgomp (Debian: apt install libgomp1)."
                  .formatted(e));
    }
  }

  /**
   * A resample's interquartile mean is a weighted sum of the sorted sample, and the weights depend
   * on the draw alone. So one matrix product resamples any number of samples.
   */
  private static double[][] weights(int n) {
    Rng rng = new Rng(n);
    int cut = n / 4;
    double[][] weights =
        new double[Math.max(FEWEST_RESAMPLES, Math.min(RESAMPLES, MOST_WEIGHTS / n))][n];
    for (double[] row : weights) {
      for (int k = 0; k < n; k++) {
        row[rng.nextInt(n)]++;
      }
      double below = 0;
      for (int i = 0; i < n; i++) {
        double kept = Math.min(below + row[i], n - cut) - Math.max(below, cut);
        below += row[i];
        row[i] = Math.max(0, kept) / (n - 2 * cut);
      }
    }
    return weights;
  }

  /** A class of its own, so that ND4J loads only when it is needed. */
  private static final class Bootstrap {
    private final INDArray weights;

    Bootstrap(double[][] weights) {
      this.weights = Nd4j.createFromArray(weights);
    }

    double[] errors(double[][] sorted) {
      try (INDArray samples = Nd4j.createFromArray(sorted);
          INDArray means = weights.mmul(samples.transpose());
          INDArray errors = means.std(0)) {
        return errors.reshape(sorted.length).toDoubleVector();
      }
    }
  }
}
