package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.safesched.agents.Progress;

class ConsoleProgressTest {
  @Test
  void theBarNeverGoesBackAndEndsOnce() {
    assertThat(lastLine("", 60, 100)).contains("100%");
    assertThat(lastLine("", 60, 40)).contains(" 60%");
  }

  @Test
  void aLongerStatusDoesNotShortenTheBar() {
    assertThat(lastLine("dqn", 100).indexOf(']'))
        .isEqualTo(lastLine("dqn, mcts, search, tables", 100).indexOf(']'));
  }

  @Test
  void aShortRunLeavesNoLineInALog() {
    StringWriter log = new StringWriter();
    try (Progress.Stage stage = inLog(log, Duration.ofSeconds(5)).start("running", 100)) {
      List.of(10, 50, 90, 100).forEach(stage::update);
    }
    assertThat(log.toString()).isEmpty();
  }

  @Test
  void theFirstLineAlreadyShowsWhatIsDone() {
    for (int run = 0; run < 50; run++) {
      StringWriter log = new StringWriter();
      try (Progress.Stage stage = inLog(log, Duration.ofMinutes(1)).start("running", 100)) {
        stage.update(60);
      }
      assertThat(log.toString().lines()).isNotEmpty().allMatch(line -> line.contains(" 60% [="));
    }
  }

  /** Its clock moves on by a step whenever it is read. */
  private static ConsoleProgress inLog(StringWriter log, Duration step) {
    AtomicLong now = new AtomicLong();
    return new ConsoleProgress(new PrintWriter(log), false, () -> now.addAndGet(step.toNanos()));
  }

  private static String lastLine(String status, long... updates) {
    StringWriter log = new StringWriter();
    try (Progress.Stage stage = inLog(log, Duration.ofMinutes(1)).start("running", 100)) {
      stage.status(status);
      Arrays.stream(updates).forEach(stage::update);
    }
    List<String> lines = log.toString().lines().toList();
    assertThat(lines).doesNotHaveDuplicates();
    return lines.get(lines.size() - 1);
  }
}
