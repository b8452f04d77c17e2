package org.safesched.training.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FiguresTest {
  @ParameterizedTest
  @CsvSource({
    "2.1032, 0.00066, 2.10320 ± 0.00066",
    "0.01896, 1e-18, 0.01896 ± 0.00000",
    "0.001423, 0, 0.001423 ± 0.000000",
    "0, 0, 0.0000 ± 0.0000"
  })
  void theDecimalsFollowTheIntervalUnlessItIsNil(double mean, double ci95, String shown) {
    assertThat(Figures.interval(mean, ci95)).isEqualTo(shown);
  }
}
