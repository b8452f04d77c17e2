package org.safesched.training.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.env.internal.Json;
import org.safesched.testing.Checkout;

class StratifiedBootstrapTest {
  private static final String RLIABLE =
      """
      import json, sys
      import numpy as np
      from rliable import library, metrics
      given = json.load(sys.stdin)
      x, y = (np.array(given[key]).T for key in "xy")
      np.random.seed(1)
      tasks = len(x) == 1
      each = [metrics.aggregate_median, metrics.aggregate_iqm, metrics.aggregate_mean,
              metrics.aggregate_optimality_gap]
      found = [
          library.get_interval_estimates(
              {"x": x}, lambda s: np.array([f(s) for f in each]), task_bootstrap=tasks, reps=2000),
          library.create_performance_profile({"x": x}, given["tau"], task_bootstrap=tasks, reps=2000)]
      if not tasks:
          found.append(library.get_interval_estimates(
              {"x": (x, y)}, metrics.probability_of_improvement, reps=400))
      json.dump([[float(v), float(low), float(high)] for value, ends in found
                 for v, low, high in zip(np.ravel(value["x"]), *ends["x"])], sys.stdout)
      """;

  @Test
  void theMeasuresAreThoseWorkedOutByHand() {
    double[][] ours = {{0.2, 0.4}, {0.6, 1.2}, {0.9, 0.9}};
    double[][] theirs = {{0.3, 0.4}, {0.1, 0.1}, {1.0, 1.0}};
    StratifiedBootstrap sample = new StratifiedBootstrap(3, 2, false);

    assertThat(sample.aggregates(ours).stream().mapToDouble(Interval::value).toArray())
        .containsExactly(new double[] {0.9, 2.8 / 4, 4.2 / 6, 2.0 / 6}, within(1e-12));
    assertThat(sample.profile(ours, new double[] {0.4}).get(0).value())
        .isCloseTo(4.0 / 6, within(1e-12));
    assertThat(sample.improvement(ours, theirs, sample).value())
        .isCloseTo((1.5 / 4 + 1 + 0) / 3, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"7, 9", "40, 1"})
  @Tag("slow")
  void figuresAndIntervalsAgreeWithRliable(int systems, int runs) throws Exception {
    double[][] ours = scores(systems, runs, 1);
    double[][] theirs = scores(systems, runs + 2, 2);
    double[] thresholds = {0.5, 0.7, 0.9};
    Process python =
        new ProcessBuilder(Checkout.python("rliable").toString(), "-c", RLIABLE)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    Json.MAPPER.writeValue(
        python.getOutputStream(), Map.of("x", ours, "y", theirs, "tau", thresholds));
    double[][] expected = Json.MAPPER.readValue(python.getInputStream(), double[][].class);

    StratifiedBootstrap bootstrap = new StratifiedBootstrap(systems, runs, true);
    List<Interval> found = new ArrayList<>(bootstrap.aggregates(ours));
    found.addAll(bootstrap.profile(ours, thresholds));
    if (runs > 1) {
      found.add(
          bootstrap.improvement(ours, theirs, new StratifiedBootstrap(systems, runs + 2, true)));
    }

    assertThat(found).hasSize(expected.length);
    for (int k = 0; k < expected.length; k++) {
      // Two bootstraps draw other resamples, and a share moves in steps of one run.
      double noise =
          0.1 * (expected[k][2] - expected[k][1])
              + (k / 4 == 1 && k < 7 ? 1.0 / systems / runs : 0);
      assertThat(found.get(k).value()).as("measure " + k).isCloseTo(expected[k][0], within(1e-12));
      assertThat(found.get(k).low()).as("low " + k).isCloseTo(expected[k][1], within(noise));
      assertThat(found.get(k).high()).as("high " + k).isCloseTo(expected[k][2], within(noise));
    }
  }

  /**
   * The systems differ far more than the runs of one, which only a stratified bootstrap ignores.
   */
  private static double[][] scores(int systems, int runs, long seed) {
    Random random = new Random(seed);
    double[][] scores = new double[systems][runs];
    for (int s = 0; s < systems; s++) {
      for (int r = 0; r < runs; r++) {
        scores[s][r] =
            Math.round(100 * (0.3 + 0.8 * s / systems + 0.1 * random.nextGaussian())) / 100.0;
      }
    }
    return scores;
  }
}
