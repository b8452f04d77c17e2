package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.importers.internal.Imports.tasks;
import static org.safesched.importers.internal.Imports.warnings;

import java.nio.charset.Charset;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Utilisation;
import org.safesched.testing.Checkout;
import org.safesched.testing.Encodings;

class TableImportTest {
  private static final String MS = "--tick 0.1ms --unit ms";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,wcet,period,deadline~a,1.2,10,8~b,0.25,20,",
        "  TASK NAME , Execution Time (ms) , Period [ms] , Relative_Deadline ~~ a , 1.2 , 10 , 8 ~,,,~b,0.25,20,-",
        "sep=;~Our tasks: period and deadline;;;~Task;C;T;D~a;1,2;10;8~b;0,25;20;20~Total;1,45;;",
        "name\twcet_us\tperiodMs\tdeadline in s\tnotes~a\t1200\t10\t0.008\t\"two~lines\"~b\t250\t20\t\t5\" disk",
        "name,wcet,rate,deadline~a,1200 \u00B5s,100 Hz,8ms~# c,1,1,1~b,250000ns,0.05kHz,n/a",
        "# name, wcet (us), frequency (Hz), deadline~a,\"1,200.0\",100,8~b,2.5e2,50,20 # late is fine",
        "Name;WCET;Period;Deadline~;us;us;us~a;1.200;10.000,0;8 000~b;250;20.000;20'000",
        "| Task | WCET (C) | Period (T) | Deadline (D) |~|---|---|---|---|~| a | 1.2 | 10 | 8 |~| b | .25 | 20 | 20 |",
        "name   wcet (ms)   period   deadline~a      1.2 ms   10  8~b   0.25   20  20",
        "#,name,stack,wcet,P,T,D~1,a,1,1.2,7,10,8~Background,,,,,,~#,name,stack,wcet,P,T,D~2,b,0.1,0.25,3,20,20",
        "\"name\",\"wcet\",\"period\",\"deadline\"~\"a\", \"1,2\",\"10\",\"8\"~\"b\",\"0,25\",\"20\",\"\""
      })
  void readsATableAsPeopleKeepIt(String text) {
    assertThat(tasks(Imports.of(folder, text, MS))).containsExactly("a 12 80 100", "b 3 200 200");
  }

  @Test
  void readsEveryEncodingAndLineEnd() {
    Encodings.of("Name;WCET (\u00B5s);Period (ms)\nvid\u00E9o;150;2,5\n")
        .forEach(
            (form, bytes) ->
                assertThat(tasks(Imports.of(folder, bytes, "--tick 100us")))
                    .as(form)
                    .containsExactly("vid\u00E9o 2 25 25"));
  }

  @Test
  void readsANamedCodePageAndFullWidthForms() {
    byte[] bytes =
        "name,c\uFF08ms\uFF09,t\n\u8868,\uFF11\uFF0E\uFF12,10"
            .getBytes(Charset.forName("Shift_JIS"));
    assertThat(tasks(Imports.of(folder, bytes, MS + " --encoding Shift_JIS")))
        .containsExactly("\u8868 12 100 100");
  }

  @Test
  void roundsComputationUpAndAllElseDown() {
    Conversion.Converted imported =
        Imports.of(folder, "name,c,t,d,offset~a,0.21,1.09,0.99,0.19", MS);
    assertThat(tasks(imported)).containsExactly("a 3 9 10 @1");
    assertThat(imported.before().hard()).isCloseTo(0.21 / 1.09, within(1e-12));
    assertThat(Utilisation.of(imported.system()).hard()).isEqualTo(0.3);
    assertThat(tasks(Imports.of(folder, "name,c,rate~a,1,30", MS))).containsExactly("a 10 333 333");
  }

  @Test
  void readsDistributionsAndMergesValuesThatRoundTogether() {
    String text = "name,c,t~a,\"0.11: 10% | 0.2 ms: 0.2; 500us: 7/10\",\"{1: 0.5, 2: 0.5}\"";
    assertThat(tasks(Imports.of(folder, text, MS)))
        .containsExactly("a {2: 0.3, 5: 0.7} 10 {10: 0.5, 20: 0.5}");
  }

  @Test
  void namesAllThatItLeavesOut() {
    String text = "Title~name,c,t,owner,priority,suspension~a,1,10,me,1,0~#b,1,10,me,2,0~c,1,10,,,";
    assertThat(warnings(Imports.of(folder, text, MS + " --skip c")))
        .contains("not read: line 1", "\"suspension\"")
        .contains("Commented out, and not read: line 4", "--skip: \"c\"", "No deadline given");
  }

  @Test
  void makesTasksSoftByAColumnOrAnOption() {
    String text = "name,c,t,kind,cost~a,1,9,Hard,~b,1,9,SOFT,2.5~c,1,9,,3~log1,1,9,,~log2,1,9,,";
    assertThat(
            tasks(
                Imports.of(
                    folder,
                    text,
                    "--unit ticks --soft log*=4 --soft log2=7 --scale log1=2.5 --tick 1")))
        .containsExactly(
            "a 1 9 9", "b 1 9 9 $2.5", "c 1 9 9 $3.0", "log1 3 9 9 $4.0", "log2 1 9 9 $7.0");
    Conversion.Converted flagged =
        Imports.of(folder, "name,c,t,hard~a,2,8,yes~b,2,8,FALSE", "--unit ticks");
    assertThat(tasks(flagged)).containsExactly("a 2 8 8", "b 2 8 8 $1.0");
    assertThat(warnings(flagged)).contains("a miss costs 1: \"b\"");
  }

  @Test
  void approximatesOnTheSafeSideWhenAsked() {
    String text = "name,c,t,d,jitter,cpu~a,1,10,15,0,0~b,1,10,8,2,0~c,1,10,10,0,1";
    Conversion.Converted imported =
        Imports.of(folder, text, "--unit ms --tick 1ms --approximate --cpu 0");
    assertThat(tasks(imported)).containsExactly("a 1 10 10", "b 1 8 10");
    assertThat(warnings(imported)).contains("lowered to 10 ms", "only 0 was read");
  }

  @Test
  void takesHeadingsAndTheDecimalMarkFromOptions() {
    String text = "Aufgabe;Laufzeit (ms);Takt~a;1,200;10";
    String columns = " --column name=Aufgabe --column computation=Laufzeit --column period=takt";
    assertThat(tasks(Imports.of(folder, text, MS + columns + " --decimal comma")))
        .containsExactly("a 12 100 100");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          name,c,t~a,1,10~a,1,10 => in.csv:3: task "a" has the name of the task at
          name,c,t~a,-1,10 => in.csv:2: c -1 is negative
          name,c,t~a,NaN,10 => in.csv:2: c "NaN" is not a number
          name,c,t~a,NaN,NaN => in.csv:2: c "NaN" is not a number
          name,c,t~a,,10 => in.csv:2: c is empty
          name,c,t~a,0,10 => in.csv:2: c is 0
          name,c,t~a,1, => in.csv:2: task "a" has no period
          name,c,t~a,1,5,10 => in.csv:2: the row has 4 cells under 3 headings
          name,c,t~a,1,10~b;1;10 => in.csv:3: c is empty
          name,c,t~"a,1,10 => in.csv:2: a quote is never closed
          name;c;t~a;1,200;10 => --decimal comma
          name;c;t~a;1;10.000 => --decimal comma
          name,c,t~a,1 furlong,10 => unknown unit "furlong"
          name,c (cycles),t~a,1,10 => depend on the clock
          name,c,t~a,1 Hz,10 => Correct its unit
          name,c,t,T~a,1,10,10 => in.csv:1: the headings "t" and "T" mean the same
          name,work,period~a,1,10 => --column computation=HEADING
          name,c,t,rate~a,1,10,50 => the rate means 20 ms
          name,c,t~a,1: 0.4 2: 0.5,10 => sum to 0.9
          name,c,t,d~a,1,10,15 => deadline of 15 ms beyond its period of 10 ms
          name,c,t,jitter~a,1,10-12,1 => both jitter and several
          name,c,t,core~a,1,10,0~b,1,10,1 => several CPUs ("0", "1")
          name,c,t~a,11,10 => exceeds its deadline
          name,c,t~a,1,1e8 => past the limit of 100000000 ticks
          t,c~10,1~#DIV/0!,1 => in.csv:3: t "#DIV/0!" is not a number
          name,c,t => has no tasks
          name,c,t~a,1/3,10 => is not a time
          name,min,avg,max,t~a,1,5,3,10 => out of order
          name,c,t,preemptive~a,1,10,maybe => Use yes or no
          """)
  void refusesWithThePlaceAndAFix(String text, String message) {
    assertThatThrownBy(() -> Imports.of(folder, text, MS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Task;Min (us);Avg (us);Max (us);Period (ms)~fuel;120;300;900;2",
        "name,BCET_us,ACET_us,WCET_us,period_ms~fuel,120,300,900,2",
        "name,exec time (max) [us],exec time (mean) [us],exec time (min) [us],rate~fuel,900,300,120,500",
        "name,minRuntimeUs,avgRuntimeUs,maxRuntimeUs,periodMs~fuel,120,300,900,2",
        "name,min/avg/max (us),period (ms)~fuel,120/300/900,2",
        "name;runtime;period~fuel;0,3 / 0,12 / 0,9 ms;2 ms",
        "name,Execution time (us),,,period (ms)~,min,avg,max,~fuel,120,300,900,2"
      })
  void makesADistributionOfARangeAndAMean(String text) {
    Conversion.Converted imported = Imports.of(folder, text, "--tick 10us");
    Distribution computation = imported.system().task(0).computation();
    assertThat(computation.support().min()).isEqualTo(12);
    assertThat(computation.support().max()).isEqualTo(90);
    assertThat(computation.mean()).isCloseTo(30, within(1e-5));
    assertThat(imported.system().task(0).deadline()).isEqualTo(200);
    assertThat(warnings(imported)).contains("truncated exponential");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "100-500",
        "100 \u2013 500",
        "100..500",
        "0.1 to 0.5 ms",
        "300\u00B1200",
        "1e2-5e2"
      })
  void takesARangeWithNoMeanAsUniform(String cell) {
    Distribution computation =
        Imports.of(folder, "name,c,t~a," + cell + ",1000", "--unit us --tick 100us")
            .system()
            .task(0)
            .computation();
    assertThat(computation.support()).isEqualTo(Support.of(1, 2, 3, 4, 5));
    assertThat(computation.probabilityAt(4)).isCloseTo(0.2, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          Summe;5,5;30 => 2
          \u0418\u0442\u043E\u0433\u043E;5,5;20 => 2
          ;5,5;30 => 2
          ;5,5; => 2
          Yekun;5,5; => 2
          Totale:;9; => 2
          c;5,5;30 => 3
          sum;1;30 => 3
          Total;1;30 => 3
          ;1;30 => 3
          """)
  void dropsARowOfTotalsButNeverOneThatMayBeATask(String row, int tasks) {
    String text = "Aufgabe;WCET;Period~a;1,5;10~b;4;20~" + row;
    assertThat(tasks(Imports.of(folder, text, MS))).hasSize(tasks);
  }

  @Test
  void readsEachFeaturesColumn() {
    String text =
        "Task,WCET,Period,Release jitter,Prio,Preemptive,Guarantee,Context switch (us)"
            + "~a,1,10,0.2,7,no,,50~b,2,20,0,3,yes,3 of 5,50";
    TaskSystem system = Imports.of(folder, text, MS + " --priority-order high-first").system();
    assertThat(system.task(0).jitter().support()).isEqualTo(Support.ofDelays(0, 1, 2));
    assertThat(system.tasks().stream().map(Task::preemptive)).containsExactly(false, true);
    assertThat(system.tasks().stream().map(t -> t.priority().orElseThrow())).containsExactly(1, 5);
    assertThat(system.task(1).guarantee()).isEqualTo(new Guarantee(3, 5));
    assertThat(system.structure().switchTime()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"equal, 1, 1", "priority, 1, 2", "utilisation, 10, 25"})
  void givesCostsByARuleAndSaysWhich(String rule, double first, double second) {
    String text = "name,c,t,priority,cost~a,1,10,9,~b,5,20,4,~c,1,10,1,7";
    Conversion.Converted imported = Imports.of(folder, text, MS + " --soft * --costs " + rule);
    assertThat(imported.system().tasks().stream().map(Task::cost))
        .containsExactly(first, second, 7.0);
    assertThat(imported.system().caveats().toString()).contains("--costs " + rule);
  }

  @Test
  void saysWhenTheApproximationAloneIsToBlame() {
    // The deadline of 8 is lowered to 4, and then 5 ms of work are due within 4.
    String text = "name,c,t,d~a,2,4,8~b,%s,100,4";
    Conversion.Converted imported = Imports.of(folder, text.formatted(3), MS + " --approximate");
    assertThat(Imports.verdict(imported)).isEqualTo("no");
    assertThat(imported.byApproximation()).isTrue();
    assertThat(
            Imports.of(folder, text.formatted(3) + "~c,2,100,4", MS + " --approximate")
                .byApproximation())
        .isFalse();
  }

  @Test
  void changesASystemFileAndKeepsItsCaveats() {
    String text =
        "tick: 1ms~caveats: [{unread: x}]~tasks:~- {name: a, kind: hard, computation: {1: 1, 3: 0}, deadline: 8, interarrival: 9}";
    Conversion.Converted imported = Imports.of(folder, text, "--scale 2");
    assertThat(tasks(imported)).containsExactly("a {2: 1.0, 6: 0.0} 8 9");
    assertThat(Imports.verdict(imported)).isEqualTo("none");
  }

  @Test
  void guessesNoUnitAndNoTask() {
    assertThatThrownBy(() -> Imports.of(folder, "name,c,t~a,1,10", "--tick 1ms"))
        .hasMessageContaining("Add --unit");
    assertThatThrownBy(() -> Imports.of(folder, "name,c,t~a,1,9~a,1,9", "--unit ms"))
        .hasMessageContaining("in.csv:3");
    assertThatThrownBy(() -> Imports.of(folder, "name,c,t~video,1,10", MS + " --soft vidoe=1"))
        .hasMessageContaining("Did you mean \"video\"?");
  }

  @Test
  void saysWhetherRoundingAloneIsToBlame() {
    Conversion.Converted rounded = Imports.of(folder, "c,t~1.1,3~1.1,3", "--unit ms --tick 1ms");
    assertThat(Imports.verdict(rounded)).isEqualTo("no");
    assertThat(rounded.schedulableTick()).isEqualTo("500 us");
    Conversion.Converted overloaded = Imports.of(folder, "c,t~1.6,3~1.6,3", "--unit ms --tick 1ms");
    assertThat(Imports.verdict(overloaded)).isEqualTo("no");
    assertThat(overloaded.schedulableTick()).isNull();
    assertThatThrownBy(() -> Imports.of(folder, "c,t,d~1.1,3,1.5", "--unit ms --tick 1ms"))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("Rounding alone");
  }

  @Test
  void withholdsTheVerdictWhenRoundedOffsetsAreAllThatKeepsTasksApart() {
    String text = "c,d,t,offset~1,1,2,0~1,1,%s,1";
    assertThat(Imports.verdict(Imports.of(folder, text.formatted("2.5"), "--unit ms --tick 1ms")))
        .isEqualTo("none");
    assertThat(Imports.verdict(Imports.of(folder, text.formatted("2"), "--unit ms --tick 1ms")))
        .isEqualTo("yes");
  }

  @Test
  void proposesTheLongestTickThatDistortsLittleAndStaysSchedulable() {
    assertThat(Imports.of(folder, "c,t~0.75,3~1.5,6", "--unit ms").tick()).isEqualTo("750 us");
    assertThat(Imports.of(folder, "c,t~0.99,10~1.98,20", "--unit ms").tick()).isEqualTo("1 ms");
    assertThat(Imports.of(folder, "c,t~5.01,10~4.99,10", "--unit ms").tick()).isEqualTo("10 us");
  }

  @ParameterizedTest
  @CsvSource({"10, 0.7839", "50, 0.806", "100, 0.837", "250, 0.93", "500, 1.21"})
  void readsRosace(int tick, double utilisation) {
    Conversion.Converted imported =
        Imports.of(Checkout.shared("outside/rosace_tasks.csv"), "--unit us --tick " + tick);
    assertThat(imported.system().size()).isEqualTo(16);
    assertThat(imported.before().hard()).isCloseTo(0.77903, within(1e-9));
    assertThat(Utilisation.of(imported.system()).hard()).isCloseTo(utilisation, within(1e-9));
    assertThat(imported.verdict().proven()).isEqualTo(tick < 500);
    assertThat(imported.schedulableTick()).isEqualTo(tick < 500 ? null : "200 us");
  }
}
