package org.safesched.training.internal.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.safesched.env.InputException;

class SlurmWaitTest {
  private static final String FAILS = "Socket timed out";

  private final Deque<String> answers = new ArrayDeque<>();

  @Test
  void failedQueriesNeitherEndNorAbortTheWait() throws InterruptedException {
    List<String> outage = Collections.nCopies(Slurm.MOST_FAILED_POLLS - 1, FAILS);
    answers.addAll(outage);
    answers.add("7\n8\n");
    answers.addAll(outage);
    answers.addAll(List.of("8\n99\n", "99\n", "never asked"));

    await();

    assertThat(answers).containsExactly("never asked");
  }

  @Test
  void aLongOutageEndsTheWaitAndSaysThatTheJobsGoOn() {
    answers.addAll(Collections.nCopies(Slurm.MOST_FAILED_POLLS, FAILS));

    assertThatThrownBy(this::await)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("Jobs 7 and 8 go on", FAILS);
  }

  private void await() throws InterruptedException {
    Slurm.await(
        new Slurm.Submission("7", "8", 1, Path.of(""), ""), () -> {}, this::ask, Duration.ZERO);
  }

  private String ask() {
    String answer = answers.remove();
    if (answer.equals(FAILS)) {
      throw new InputException("squeue failed: " + answer);
    }
    return answer;
  }
}
