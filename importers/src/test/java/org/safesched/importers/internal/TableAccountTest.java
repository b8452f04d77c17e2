package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.importers.internal.Imports.misread;
import static org.safesched.importers.internal.Imports.tasks;
import static org.safesched.importers.internal.Imports.verdict;
import static org.safesched.importers.internal.Imports.warnings;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.env.InputException;
import org.safesched.testing.Checkout;

/** Every cell of a table is read, or harmless by a rule, or withholds the verdict. */
class TableAccountTest {
  private static final String MS = "--unit ms --tick 1ms";
  private static final String TABLE = "Task,WCET,Period~a,4,10~b,4,10";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          xlsx-merged-deadline.xlsx | ''        | no   | 0.3  | ''
          ods-merged-deadline.ods   | ''        | no   | 0.3  | ''
          xlsx-scaling-comma.xlsx   | ''        | no   | 1.2  | ''
          time-format.xlsx          | ''        | no   | 1.2  | ''
          two-row-header.xlsx       | --unit us | no   | 1.2  | ''
          numbered-name.csv         | ''        | no   | 1.2  | ''
          job-count.csv             | ''        | none | 0.5  | "Jobs"
          timing-in-title.csv       | ''        | none | 0.8  | "All deadlines are 5 ms"
          timing-in-notes.csv       | ''        | none | 0.31 | "non-preemptive"
          task-without-times.csv    | ''        | none | 0.8  | "estop"
          start-zero.csv            | --unit ms | no   | 0.6  | fixed start
          component.csv             | --unit ms | none | 1.35 | budget or a CPU
          min-max-headings.csv      | --unit ms | yes  | 0.3  | ''
          fixed-start.csv           | --unit ms | yes  | 0.7  | fixed start
          no-styles.xlsx            | ''        | yes  | 0.45 | ''
          """)
  void isRightOnTablesThatAreEasyToMisread(
      String name, String options, String verdict, double load, String named) {
    Conversion.Converted imported = Imports.of(misread(name), options);
    assertThat(verdict(imported)).isEqualTo(verdict);
    assertThat(imported.before().hard()).isCloseTo(load, within(1e-9));
    assertThat(imported.system().caveats().toString()).contains(named);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cover-sheet.xlsx", "partial-totals.csv"})
  void readsTheDroneBesideACoverOrTotals(String name) {
    Conversion.Converted imported = Imports.of(misread(name), "--tick 100us");
    Path drone = Checkout.root().resolve("examples/tutorial/drone.csv");
    assertThat(tasks(imported)).isEqualTo(tasks(Imports.of(drone, "--tick 100us")));
    assertThat(verdict(imported)).isEqualTo("yes");
  }

  @Test
  void namesASetOfJobsAndWhatToBring() {
    assertThatThrownBy(() -> Imports.of(misread("job-set.csv"), ""))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("a set of single jobs", "Bring the table of tasks");
  }

  @Test
  void readsMinimaMaximaAndFixedStarts() {
    assertThat(Imports.of(misread("min-max-headings.csv"), MS).tasksAsRead())
        .containsPattern("wheel +hard +1 ms to 2 ms +10 ms +10 ms")
        .containsPattern("command +hard +3 ms to 5 ms +50 ms +50 ms to 400 ms");
    assertThat(tasks(Imports.of(misread("fixed-start.csv"), MS)))
        .containsExactly("receive 2 2 10 @1", "send 3 3 10 @6", "work 2 10 10");
    assertThat(tasks(Imports.of(misread("fixed-start.csv"), MS + " --scale 1.1")))
        .containsExactly("receive 3 3 10 @1", "send 4 4 10 @6", "work 3 10 10");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "runs with interrupts off",
        "holds the SPI mutex",
        "shares a lock with a",
        "cannot be pre-empted",
        "runs to completion",
        "deadline is half the period",
        "Deadlines halved in degraded mode",
        "due five milliseconds after release",
        "D = 5",
        "WCETs are averages",
        "times exclude cache misses",
        "must finish before a",
        "runs twice",
        "one per wheel",
        "x4",
        "2 of these",
        "calls vTaskDelay",
        "uses taskENTER_CRITICAL",
        "also runs on every CAN frame",
        "add 30 % margin",
        "CPU clock 48 MHz",
        "context switch not counted",
        "execution times in us",
        "Frist 5",
        "nicht unterbrechbar",
        "darf nicht unterbrochen werden",
        "l\u00E4uft zweimal",
        "doit finir avant b",
        "non interrompibile",
        "\uBE44\uC120\uC810",
        "\u30CE\u30F3\u30D7\u30EA\u30A8\u30F3\u30D7\u30C6\u30A3\u30D6",
        "keeps the CPU",
        "woken by a",
        "peak 9",
        "event-driven",
        "no task switching",
        "two of them",
        "values are averages",
        "not including DMA setup",
        "SCHEDULE = NON",
        "\u4E2D\u65AD"
      })
  void textThatSpeaksOfTimingWithholdsTheVerdictWhereverItStands(String text) {
    for (String table : placesOf(text)) {
      assertThat(verdict(Imports.of(folder, table, MS))).as(table).isEqualTo("none");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Drone timing budget",
        "Real-time task set",
        "Worst-case execution times of the drone",
        "Task periods and deadlines",
        "Deadlines equal periods",
        "D = T",
        "All times are in ms",
        "Exported 2024-03-01 12:30:00 by the flight team",
        "reads the I2S microphone",
        "wheel speed and rate controller",
        "door lock control",
        "holds altitude",
        "moving average filter",
        "half-bridge driver",
        "must be reviewed",
        "see ticket 4711"
      })
  void otherTextIsHarmless(String text) {
    for (String table : placesOf(text)) {
      if (!text.endsWith("ms") || table.contains("~# ") || table.startsWith(text)) {
        assertThat(verdict(Imports.of(folder, table, MS))).as(table).isEqualTo("yes");
      }
    }
  }

  private static String[] placesOf(String text) {
    return new String[] {
      text + "~" + TABLE,
      TABLE + "~# " + text,
      TABLE + "~Note: " + text,
      TABLE + ",# " + text,
      TABLE.replace("Period", "Period,Notes") + "," + text,
      TABLE.replace("Period", "Period,Owner") + "," + text,
      TABLE.replace("Period", "Period,") + "," + text,
      TABLE.replace("~b", "~b (" + text + ")")
    };
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          Cost => 5 => 7 => none
          Miss cost => 5 => 7 => yes
          Jobs => 1 => 1 => yes
          Burst => 1 => 3 => none
          Threads => 1 => 2 => none
          Partition => P => P => none
          ECU => front => front => yes
          ECU => front => rear => none
          Parent => - => a => none
          Masked => no => yes => none
          Can be preempted => no => no => none
          Slack => 0 => 0 => none
          Trigger => periodic => periodic => yes
          Utilisation => 40% => 0.4 => yes
          Utilisation => 0.4 => 0.7 => none
          Notes => - => 5 => none
          Notes => the 100 Hz loop => polls every 10 ms => yes
          Notes => - => the 200 Hz loop => none
          Priority => 1 => ISR => none
          Type => periodic => chained => none
          Kind => hard => high => yes
          Function => task_10ms => &log_fn => yes
          Priority (all non-preemptive) => 1 => 2 => none
          All deadlines are 5 ms => - => - => none
          Jitter \u00B1 => 1 => 1 => none
          Deadline % => 5 => 5 => none
          Min period => 10 => 5 => no
          Unit => ms => ms => yes
          Unit => ms => s => none
          Unit => us => us => none
          No. => 1 => 2 => yes
          No. => 3 => 3 => none
          N => 1 => 2 => none
          Schedule => FULL => FULL => yes
          Schedule => FULL => NON => none
          Slot start => 0 => 0 => none
          Owner => MS => Ms Smith => yes
          RAM (kB) => 4 => 8 => yes
          OS priority => 100 => 110 => yes
          Fixed start => 0 => 3 => no
          Fixed start => 0 => 4 => yes
          """)
  void judgesAColumnByItsHeadingAndCells(String heading, String a, String b, String verdict) {
    String text = "Task,WCET,Period,%s~a,4,10,%s~b,4,10,%s".formatted(heading, a, b);
    assertThat(verdict(Imports.of(folder, text, MS))).isEqualTo(verdict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          estop,-,- => none
          emergency stop => none
          estop: see the spec => none
          ... => none
          Background tasks => yes
          ``` => yes
          ,ms,ms => yes
          Prepared by the flight team => yes
          Total,8, => yes
          Total,8,20 => yes
          Total,9, => none
          sum,8,10 => none
          c,8, => none
          Utilisation,0.8, => yes
          Utilisation,1.2, => none
          '# all deadlines,5,5' => none
          Total with interrupts,,20 => none
          '#3,4,10' => no
          '# c,4,10' => yes
          '# 3 motor,4,10' => none
          '# deadline is 5, not 10' => none
          c,1 # 6 when cold,10 => none
          uart_isr,1,10 => none
          motor x4,1,10 => none
          wheel[0..3],1,10 => none
          Background => none
          End of line test => none
          Group sync => none
          End of table => yes
          Last updated 3 March 2024 => yes
          All times in ms => yes
          Author,J. Smith => yes
          Revision,4 => yes
          Revision,4,10 => no
          Page,4 ms => none
          Source,- => none
          Comment,all deadlines are 5 => none
          Total,=SUM(B2:B3), => yes
          """)
  void judgesAnotherRow(String row, String verdict) {
    Conversion.Converted imported = Imports.of(folder, TABLE + "~" + row, MS);
    assertThat(verdict(imported)).isEqualTo(verdict);
    if (verdict.equals("none")) {
      assertThat(warnings(imported)).contains("--ignore 'line 4'");
      assertThat(verdict(Imports.of(folder, TABLE + "~" + row, MS + " --ignore line 4")))
          .isEqualTo("yes");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "All times in ms~name,c,t~a,2,10",
        ",Timing (ms),~name,wcet,period~a,2,10",
        "name,Execution (ms),Timing (ms)~,max,period (us)~a,2,10000",
        "name,Execution (ms),,~,min,max,period~a,2,2,10000",
        "Task,Budget,Timing [ms]~name,wcet (ms),period~a,2,10",
        "name,wcet,min rate,max rate~a,2000,100,100"
      })
  void takesAUnitFromATitleOrAnUpperHeading(String text) {
    Conversion.Converted imported = Imports.of(folder, text, "--unit us --tick 1ms");
    assertThat(tasks(imported)).containsExactly("a 2 10 10");
    assertThat(verdict(imported)).isEqualTo("yes");
  }

  @ParameterizedTest
  @CsvSource({"Safety factor,1.5,none", "Total load,80%,yes", "Total load,120%,none", "Rev,3,yes"})
  void judgesAFigureToTheRightOfTheHeadings(String label, String figure, String verdict) {
    String text = TABLE.replace("Period", "Period,," + label + "," + figure);
    assertThat(verdict(Imports.of(folder, text, MS))).isEqualTo(verdict);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Date,4,about 10", "Owner,high,4,10", "Sum,=SUM(F2:F9),10"})
  void aRowWithAPeriodIsNoFooterWhateverItsName(String row) {
    assertThatThrownBy(() -> Imports.of(folder, TABLE + "~" + row, MS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("in.csv:4");
  }

  @Test
  void aNoteThatStartsWithANumberMayCorrectATime() {
    String text = TABLE.replace("Period", "Period,Notes") + ",";
    assertThat(verdict(Imports.of(folder, text + "9 in fault mode", MS))).isEqualTo("none");
    assertThat(verdict(Imports.of(folder, text + "channel 9 on the ADC", MS))).isEqualTo("yes");
  }

  @Test
  void readsBoldAndCodeInAMarkdownTable() {
    String text = "| Task | C | T |~|---|---|---|~| `a` | **4** | 10 |~| **Total** | **4** | |";
    assertThat(tasks(Imports.of(folder, text, MS))).containsExactly("a 4 10 10");
  }

  /** Handlers do not run by their deadlines, so either may wait for the other. */
  @ParameterizedTest
  @CsvSource({"1,1,none", "1,2,yes", "12,20,no"})
  void judgesTheDeadlinesOfInterruptsThatHaveNoTasksBesideThem(int work, int due, String verdict) {
    String text = "Task,C,T,D,Kind~u,%s,20,%s,ISR~v,%s,20,20,ISR".formatted(work, due, work);
    assertThat(verdict(Imports.of(folder, text, MS))).isEqualTo(verdict);
  }

  @Test
  void countsATaskOnEveryCpuThatItMayRunOn() {
    String text = "name;c;t;cpu~a;4;10;0~b;4;10;Core 0~c;4;10;0,1~d;1;10;1";
    assertThat(tasks(Imports.of(folder, text, MS + " --cpu 0"))).hasSize(3);
  }

  @Test
  void doubtsThatRowsOfOneNameAreJobs() {
    String text = "name,wcet,period~a,4,10~a,4,10~a,4,10";
    assertThat(verdict(Imports.of(folder, text, MS))).isEqualTo("none");
    assertThat(verdict(Imports.of(folder, text, MS + " --format trace"))).isEqualTo("yes");
  }

  @Test
  void saysAsMeasuredWhereAHeadingDoes() {
    assertThat(Imports.of(folder, "name,Measured WCET,t~a,1,9", MS).verdict().explanation())
        .startsWith("schedulable as measured");
  }
}
