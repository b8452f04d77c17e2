package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.importers.internal.Imports.tasks;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.importers.internal.verdict.Assessment;

/** What an import says of its result, whatever the format. */
class ImportReportTest {
  @TempDir Path folder;

  @Test
  void showsTheTasksBeforeRounding() {
    String text = "name,c,rate,d,offset,cost,preemptive~a,0.25,30,8,1,,no~b,1-2,10,,,2.5,yes";
    assertThat(Imports.of(folder, text, "--unit ms --tick 1ms").tasksAsRead())
        .isEqualTo(
            """
            task  kind  computation   deadline  inter-arrival  other
            a     hard  250 us        8 ms      33.3333 ms     first at 1 ms, non-preemptive
            b     soft  1 ms to 2 ms  100 ms    100 ms         cost 2.5
            """);
  }

  @Test
  void aVerdictOnMeasuredTimesSaysSoEvenAfterSaving() {
    Conversion.Converted trace = Imports.of(folder, "1~2~3", "--unit ms --period 9 --tick 1");
    TaskSystem saved = TaskSystems.parse(TaskSystems.toYaml(trace.system()), "saved", w -> {});
    assertThat(trace.verdict().explanation()).startsWith("schedulable as measured: ");
    assertThat(Assessment.of(saved).explanation()).startsWith("schedulable as measured: ");
    assertThat(Imports.of(folder, "c,t~1,9", "--unit ms").verdict().explanation())
        .startsWith("schedulable: ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--scale a=2 --scale 1.1",
        "--scale 1.1 --scale a=2",
        "--scale a*=2 --scale *=1.1",
        "--scale a=2 --scale a*=9 --scale 3 --scale 1.1"
      })
  void anOptionForOneTaskWinsOverAGeneralOne(String options) {
    assertThat(Imports.of(Imports.misread("scaled.csv"), options).before().hard())
        .isCloseTo(1.24, within(1e-9));
  }

  @Test
  void blamesRoundingOnlyWhereAFinerTickWorks() {
    assertThatThrownBy(() -> Imports.of(Imports.misread("overloaded.csv"), "--tick 20ms"))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("utilisation in the file is 1.2.")
        .hasMessageNotContaining("Rounding alone");
    assertThatThrownBy(() -> Imports.of(folder, "c,t,d~3,50,5~3,50,5", "--unit ms --tick 20ms"))
        .hasMessageNotContaining("Rounding alone");
  }

  @Test
  void keepsATickThatIsGivenAsARate() {
    Conversion.Converted imported =
        Imports.of(folder, "name,c (ms),rate~a,1,600~b,0.1,100", "--tick 3kHz");
    assertThat(tasks(imported)).containsExactly("a 3 5 5", "b 1 30 30");
    assertThat(imported.system().tick()).contains(Duration.ofNanos(333_333));
  }
}
