package org.safesched.agents.dqn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TandemTest {
  private static final RuntimeException FAILURE = new IllegalStateException();

  private static void fail() {
    throw FAILURE;
  }

  @Test
  void theJobsRunAtOneTime() {
    CompletableFuture<String> handed = new CompletableFuture<>();
    try (Tandem tandem = new Tandem(true)) {
      tandem.run(() -> assertThat(handed.join()).isEqualTo("over"), () -> handed.complete("over"));
    }
  }

  @Test
  void aFailureComesOutAsItselfOnceBothJobsHaveEnded() {
    AtomicBoolean ended = new AtomicBoolean();
    Runnable slow =
        () -> {
          LockSupport.parkNanos(100_000_000);
          ended.set(true);
        };
    try (Tandem tandem = new Tandem(true)) {
      assertThatThrownBy(() -> tandem.run(TandemTest::fail, slow)).isSameAs(FAILURE);
      assertThat(ended).isTrue();
      assertThatThrownBy(() -> tandem.run(slow, TandemTest::fail)).isSameAs(FAILURE);
    }
  }
}
