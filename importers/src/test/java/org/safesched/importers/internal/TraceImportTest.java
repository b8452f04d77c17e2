package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.importers.internal.Imports.tasks;
import static org.safesched.importers.internal.Imports.warnings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.env.Distribution;
import org.safesched.env.InputException;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.testing.Checkout;

class TraceImportTest {
  private static final String MS = "--tick 1ms --unit ms";

  @TempDir Path folder;

  @Test
  void fitsEachTaskOfAnInterleavedTrace() {
    String text =
        "task,release,cpu time~a,100,0.5~b,103.5,2~a,110.2,1~a,120,1.01~b,123.5,0~a,130,1";
    Conversion.Converted imported = Imports.of(folder, text, MS + " --soft b=2");
    assertThat(tasks(imported))
        .containsExactly(
            "a {1: 0.75, 2: 0.25} 9 {9: 0.333333333333333, 10: 0.666666666666667}",
            "b {1: 0.5, 2: 0.5} 20 20 @3 $2.0");
    assertThat(warnings(imported)).contains("not a proven worst case", "4 of \"a\", 2 of \"b\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          release,wcet,deadline~0,2,7~10,2,7 => in 2 7 10
          release,wcet,deadline~0,2,7~10,2,17 => in 2 7 10
          release,wcet,abs deadline~0,2,7~10,2,16 => in 2 6 10
          release,start,finish~0,1,3~10,14,16 => in 2 10 10
          job,release,period,runtime~1,0,10,2~2,10,10,2 => in 2 10 10
          task,release,runtime~sum,0,2~sum,10,2~Total,10,4 => sum 2 10 10
          start,runtime,period~0,2,10~11,2,10~20,2,10 => in 2 10 10
          release,runtime,period~0,2,10~8,2,10~16,2,10 => in 2 8 8
          release,runtime,wcet~0,2,3~10,2,3 => in {2: 1.0, 3: 0.0} 10 10
          task,runtime,jobs,period~a,1,3,10~a,2,1,10 => a {1: 0.75, 2: 0.25} 10 10
          release,runtime~65520,2~65530,2~4,2~14,2 => in 2 10 10
          release,runtime~2147483640,2~-2147483646,2 => in 2 10 10
          start,finish~4294967285,4294967287~4294967295,1~9,11 => in 2 10 10
          release (s),runtime~0.2,2~0.30000000000000004,2~0.4,2 => in 2 100 100
          timestamp (s);duration (us)~1700000000,000001;1500~1700000000,010001;2000 => in 2 10 10
          """)
  void readsTheUsualShapesOfATrace(String text, String task) {
    assertThat(tasks(Imports.of(folder, text, MS))).containsExactly(task);
  }

  @Test
  void scalesBeforeItRoundsAndTakesAPeriodFromAnOption() {
    assertThat(tasks(Imports.of(folder, "execution time~0.4~1.1", MS + " --period 8 --scale 2")))
        .containsExactly("in {1: 0.5, 3: 0.5} 8 8");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "job,release,period,wcet~1,0,10,6~2,0,10,6",
        "release,period,wcet~0,10,6~5,10,6",
        "job,release,period,wcet~1,0,10,6~2,9,20,12"
      })
  void neverTakesTasksWithOffsetsForTheJobsOfOne(String text) {
    assertThat(Imports.verdict(Imports.of(folder, text, MS))).isEqualTo("no");
  }

  @Test
  void keepsATickOfOneForTimesInTicks() {
    Conversion.Converted imported =
        Imports.of(folder, "release,runtime~0,200~1000,400", "--unit ticks");
    assertThat(tasks(imported)).containsExactly("in {200: 0.5, 400: 0.5} 1000 1000");
  }

  @Test
  void streamsJobsInTheTicksOfASystem() throws IOException {
    String text = "task,release (us),runtime (us)\na,50,101\nb,70,0\na,1040,300\na,2130,300";
    Path file = Files.writeString(folder.resolve("t.csv"), text);
    TaskSystem system = Imports.of(file, "--tick 100us --period b=1ms").system();
    try (TraceJobs jobs = TraceJobs.open(file, system, ImportOptions.NONE)) {
      assertThat(
              Stream.generate(jobs::next)
                  .takeWhile(Objects::nonNull)
                  .map(j -> j.task() + " " + j.arrival() + " " + j.computation()))
          .containsExactly("a 0 2", "b 0 1", "a 9 3", "a 19 3");
    }
  }

  @Test
  void warnsOfCorrelationOnlyWhereThereIsSome() {
    Random random = new Random(1);
    assertThat(warnings(withComputations(job -> 1 + job / 10 % 2)))
        .contains("correlated", "(0.80)");
    assertThat(warnings(withComputations(job -> 1 + random.nextInt(2))))
        .doesNotContain("correlated");
  }

  private Conversion.Converted withComputations(IntUnaryOperator computation) {
    String rows =
        IntStream.range(0, 20_000)
            .mapToObj(job -> job * 10 + "," + computation.applyAsInt(job))
            .collect(Collectors.joining("~"));
    return Imports.of(folder, "release,runtime~" + rows, MS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          release,wcet~10,1~0,1 => in.csv:3: this job of "in" is released earlier
          release,wcet~10,1~10,1 => Remove repeated rows
          release,wcet~0,1 => no gap between two jobs
          release,wcet~0,1~10 => in.csv:3: wcet is empty
          release,wcet,cpu~0,1,0~10,1,1 => several CPUs
          start,finish~5,4 => finishes before it starts
          """)
  void refusesWithThePlaceAndAFix(String text, String message) {
    assertThatThrownBy(() -> Imports.of(folder, text, MS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void readsThePendulumTrace() {
    Path file = Checkout.shared("outside/pendulum_control_trace.csv");
    Conversion.Converted imported = Imports.of(file, "--unit ns --tick 100us");
    Task task = imported.system().task(0);
    hasCounts(task.computation(), Support.of(2, 3, 4, 5, 6), 47545, 279, 64, 106, 6);
    hasCounts(task.interarrival(), Support.of(39, 40), 33365, 14634);
    assertThat(warnings(imported))
        .contains("computation times of \"pendulum_control_trace\" (0.63)");
    assertThat(Imports.of(file, "--unit ns").tick()).isEqualTo("10 us");
  }

  private static void hasCounts(Distribution distribution, Support values, int... counts) {
    assertThat(distribution.support()).isEqualTo(values);
    for (int i = 0; i < counts.length; i++) {
      assertThat(distribution.probabilityAt(i) * IntStream.of(counts).sum())
          .isCloseTo(counts[i], within(1e-6));
    }
  }
}
