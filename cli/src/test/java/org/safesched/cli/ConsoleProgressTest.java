package org.safesched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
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

  private static String lastLine(String status, long... updates) {
    StringWriter log = new StringWriter();
    try (Progress.Stage stage =
        new ConsoleProgress(new PrintWriter(log), Duration.ZERO).start("running", 100)) {
      stage.status(status);
      Arrays.stream(updates).forEach(stage::update);
    }
    List<String> lines = log.toString().lines().toList();
    assertThat(lines).doesNotHaveDuplicates();
    return lines.get(lines.size() - 1);
  }
}
