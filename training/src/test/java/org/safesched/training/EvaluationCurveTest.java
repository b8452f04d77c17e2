package org.safesched.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldKind;
import org.safesched.testing.Checkout;

class EvaluationCurveTest {
  /** The reports are as far apart as those of the default DQN on this system. */
  @Test
  void atARealTimeScaleSomeRowsAreLongEnoughToShowATenth(@TempDir Path folder) throws IOException {
    TaskSystem engine =
        TaskSystems.read(Checkout.root().resolve("results/headline/systems/engine.yaml"));
    TrainingLog log = new TrainingLog(folder, engine, ShieldKind.MGS, false);
    for (int row = 1; row <= 6; row++) {
      log.report(
          row * 3_470_000L,
          Map.of("time/progress", row / 40.0),
          Agents.create("dasa", AgentContext.of(engine)));
    }
    List<String> rows = Files.readAllLines(folder.resolve("progress.csv"));
    assertThat(rows.get(0)).startsWith("eval/ci95,eval/hard_misses,eval/mean_reward,");
    assertThat(rows.stream().skip(1).filter(row -> !row.startsWith(",")))
        .containsExactly(rows.get(5));
    String[] cells = rows.get(5).split(",", -1);
    assertThat(Double.parseDouble(cells[0])).isLessThan(-0.08 * Double.parseDouble(cells[2]));
  }
}
