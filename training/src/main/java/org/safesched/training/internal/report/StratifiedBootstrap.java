package org.safesched.training.internal.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.safesched.env.Rng;

/**
 * The measures of Agarwal et al., "Deep Reinforcement Learning at the Edge of the Statistical
 * Precipice" (2021), as their package rliable has them. Scores are given by system and run.
 *
 * <p>An interval holds the middle 95% of the measure over resamples, each of which draws every
 * system's runs anew. With one run of each system, the systems are drawn instead.
 */
final class StratifiedBootstrap {
  static final List<String> AGGREGATES = List.of("median", "iqm", "mean", "optimality_gap");

  private static final int RESAMPLES = 2_000;
  private static final int FEWEST_RESAMPLES = 200;
  private static final int MOST_COUNTS = 1_000_000;

  private final int systems;
  private final int runs;
  private final int size;

  /** How often each resample draws each score. Row 0 is the sample itself. */
  private final double[][] counts;

  private final @Nullable Product product;

  /** Without {@code resample}, there are no intervals, and ND4J is not loaded. */
  StratifiedBootstrap(int systems, int runs, boolean resample) {
    this.systems = systems;
    this.runs = runs;
    size = systems * runs;
    counts =
        new double
            [1
                + (resample
                    ? Math.max(FEWEST_RESAMPLES, Math.min(RESAMPLES, MOST_COUNTS / size))
                    : 0)]
            [size];
    Arrays.fill(counts[0], 1);
    Rng rng = new Rng(size);
    int stratum = runs == 1 ? systems : runs;
    for (int r = 1; r < counts.length; r++) {
      for (int i = 0; i < size; i++) {
        counts[r][i - i % stratum + rng.nextInt(stratum)]++;
      }
    }
    product = resample ? new Product(counts) : null;
  }

  /** Returns the measures that {@link #AGGREGATES} names. */
  List<Interval> aggregates(double[][] scores) {
    double[] flat = flat(scores);
    double[][] linear =
        means(
            new double[][] {
              flat, Arrays.stream(flat).map(score -> 1 - Math.min(score, 1)).toArray()
            });
    int[] order =
        IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> flat[i]))
            .mapToInt(i -> i)
            .toArray();
    return List.of(
        interval(r -> median(flat, counts[r])),
        interval(r -> interquartileMean(flat, order, counts[r])),
        interval(r -> linear[0][r]),
        interval(r -> linear[1][r]));
  }

  /** Returns the share of all runs that score above each threshold. */
  List<Interval> profile(double[][] scores, double[] thresholds) {
    double[] flat = flat(scores);
    double[][] above =
        Arrays.stream(thresholds)
            .mapToObj(least -> Arrays.stream(flat).map(score -> score > least ? 1 : 0).toArray())
            .toArray(double[][]::new);
    return Arrays.stream(means(above)).map(shares -> interval(r -> shares[r])).toList();
  }

  /**
   * Returns the probability that a run of one agent scores above a run of another, on a system
   * drawn at random. A tie counts half. The two agents' runs are resampled independently.
   */
  Interval improvement(double[][] ours, double[][] theirs, StratifiedBootstrap other) {
    boolean bySystem = runs == 1 && other.runs == 1;
    int resamples = Math.min(counts.length, other.counts.length);
    int[][] order = new int[systems][];
    Arrays.setAll(
        order,
        s ->
            IntStream.range(0, other.runs)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> theirs[s][j]))
                .mapToInt(j -> j)
                .toArray());
    int[][] below = new int[systems][runs];
    int[][] notAbove = new int[systems][runs];
    for (int s = 0; s < systems; s++) {
      for (int i = 0; i < runs; i++) {
        for (double score : theirs[s]) {
          below[s][i] += score < ours[s][i] ? 1 : 0;
          notAbove[s][i] += score <= ours[s][i] ? 1 : 0;
        }
      }
    }
    double[] drawnUpTo = new double[other.runs + 1];
    double[] shares = new double[resamples];
    for (int r = 0; r < resamples; r++) {
      // A lone run is drawn every time, and the other agent takes another resample than ours.
      double[] own = counts[runs == 1 && !bySystem ? 0 : r];
      double[] their = other.counts[r == 0 || other.runs == 1 ? 0 : 1 + r % (resamples - 1)];
      for (int s = 0; s < systems; s++) {
        for (int j = 0; j < other.runs; j++) {
          drawnUpTo[j + 1] = drawnUpTo[j] + their[s * other.runs + order[s][j]];
        }
        for (int i = 0; i < runs; i++) {
          shares[r] += own[s * runs + i] * (drawnUpTo[below[s][i]] + drawnUpTo[notAbove[s][i]]) / 2;
        }
      }
      shares[r] /= (double) size * other.runs;
    }
    return percentiles(shares);
  }

  /** The median is over the systems, of each one's mean. */
  private double median(double[] scores, double[] count) {
    double[] means = new double[systems];
    int next = 0;
    for (int i = 0; i < size; i++) {
      if (runs > 1) {
        means[i / runs] += count[i] * scores[i] / runs;
      } else {
        Arrays.fill(means, next, next + (int) count[i], scores[i]);
        next += (int) count[i];
      }
    }
    Arrays.sort(means);
    return (means[(systems - 1) / 2] + means[systems / 2]) / 2;
  }

  private double interquartileMean(double[] scores, int[] order, double[] count) {
    int cut = size / 4;
    double below = 0;
    double sum = 0;
    for (int i : order) {
      sum += scores[i] * Math.max(0, Math.min(below + count[i], size - cut) - Math.max(below, cut));
      below += count[i];
    }
    return sum / (size - 2 * cut);
  }

  /** Returns the mean of each row of values, in each resample. */
  private double[][] means(double[][] values) {
    double[][] means = product == null ? new double[values.length][1] : product.means(values);
    for (int k = 0; k < values.length; k++) {
      means[k][0] = Arrays.stream(values[k]).average().orElseThrow();
    }
    return means;
  }

  private Interval interval(IntToDoubleFunction measure) {
    return percentiles(IntStream.range(0, counts.length).mapToDouble(measure).toArray());
  }

  /** The first value is that of the sample, and the others those of the resamples. */
  private static Interval percentiles(double[] values) {
    if (values.length == 1) {
      return new Interval(values[0], Double.NaN, Double.NaN);
    }
    Percentile percentile = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    percentile.setData(values, 1, values.length - 1);
    return new Interval(values[0], percentile.evaluate(2.5), percentile.evaluate(97.5));
  }

  private static double[] flat(double[][] scores) {
    return Arrays.stream(scores).flatMapToDouble(Arrays::stream).toArray();
  }

  /** A class of its own, so that ND4J loads only when it is needed. */
  private static final class Product {
    private final INDArray weights;

    Product(double[][] counts) {
      weights = Nd4j.createFromArray(counts).transpose().div(counts[0].length);
    }

    double[][] means(double[][] values) {
      try (INDArray rows = Nd4j.createFromArray(values);
          INDArray means = rows.mmul(weights);
          INDArray byRow = means.dup('c')) {
        double[] flat = byRow.data().asDouble();
        int width = flat.length / values.length;
        return IntStream.range(0, values.length)
            .mapToObj(k -> Arrays.copyOfRange(flat, k * width, (k + 1) * width))
            .toArray(double[][]::new);
      }
    }
  }
}
