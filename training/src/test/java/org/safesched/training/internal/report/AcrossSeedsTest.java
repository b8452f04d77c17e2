package org.safesched.training.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.training.Estimate;

class AcrossSeedsTest {
  private final AcrossSeeds seeds = new AcrossSeeds();

  @Test
  void threeSeedsGiveStudentsInterval() {
    Estimate estimate = seeds.of(new double[][] {{1, 2, 3}}).get(0);

    assertThat(estimate.mean()).isEqualTo(2);
    assertThat(estimate.ci95()).isCloseTo(4.3027 / Math.sqrt(3), within(1e-3));
  }

  @Test
  void theMatrixProductAgreesWithPlainResampling() {
    double[] sample = {9, 1, 4, 2, 30, 3, 5, 8};
    Random random = new Random(1);
    var means = new org.apache.commons.math3.stat.descriptive.SummaryStatistics();
    for (int k = 0; k < 20_000; k++) {
      means.addValue(
          random
              .ints(8, 0, 8)
              .mapToDouble(i -> sample[i])
              .sorted()
              .skip(2)
              .limit(4)
              .average()
              .orElseThrow());
    }

    Estimate estimate = seeds.of(new double[][] {sample}).get(0);

    assertThat(estimate.mean()).isEqualTo((3 + 4 + 5 + 8) / 4.0);
    double expected = 2.3646 * Math.sqrt(8.0 / 7) * means.getStandardDeviation();
    assertThat(estimate.ci95()).isCloseTo(expected, within(0.1 * expected));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 10, 30})
  void intervalsCoverTheTruthNineteenTimesInTwenty(int n) {
    Random random = new Random(n);
    double[][] samples = new double[2000][];
    Arrays.setAll(samples, i -> DoubleStream.generate(random::nextGaussian).limit(n).toArray());

    long covered = seeds.of(samples).stream().filter(estimate -> !estimate.significant()).count();

    assertThat(covered / 2000.0).isBetween(0.93, 0.975);
  }

  @Test
  void seedsThatAgreeByChanceClaimNoMoreThanTheirRuns() {
    Estimate estimate = seeds.combine(List.of(new Estimate(1, 0.2), new Estimate(1, 0.2)));

    assertThat(estimate.ci95()).isCloseTo(0.2 / Math.sqrt(2), within(1e-12));
  }
}
