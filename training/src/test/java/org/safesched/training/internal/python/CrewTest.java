package org.safesched.training.internal.python;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CrewTest {
  private final Crew crew = new Crew(3);

  @Test
  void runsEachPartOnceEvenForSeveralCallers() {
    IntStream.rangeClosed(1, 9)
        .parallel()
        .forEach(
            parts -> {
              int[] runs = new int[parts];
              for (int round = 0; round < 2000; round++) {
                crew.run(parts, part -> runs[part]++);
              }
              assertThat(runs).containsOnly(2000);
            });
  }

  @Test
  void passesAFailureToTheCaller() {
    int[] tooShort = new int[7];
    assertThatThrownBy(() -> crew.run(8, part -> tooShort[part]++))
        .isInstanceOf(ArrayIndexOutOfBoundsException.class);
    assertThat(tooShort).containsOnly(1);
  }
}
