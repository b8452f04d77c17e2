package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.safesched.importers.internal.Imports.tasks;
import static org.safesched.importers.internal.Imports.verdict;
import static org.safesched.importers.internal.Imports.warnings;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.testing.Checkout;

/** An import gives the right verdict or none, however the file's headings are spelt. */
class VerdictTest {
  private static final String MS = "--unit ms --tick 1ms";
  private static final List<List<String>> SPELLINGS =
      List.of(
          List.of(
              "WCET",
              "Worst case",
              "Max runtime",
              "maxExecTime",
              "Worst-Case Execution Time",
              "C_max",
              "Peak CPU time",
              "Obergrenze"),
          List.of("Period", "Task period", "Min inter-arrival time", "Cycle time", "T", "Takt"),
          List.of(
              "Deadline", "Task Deadline", "Rel. deadline", "Due", "D", "Response limit", "Termin"),
          List.of(
              "Jitter",
              "Allowed Jitter",
              "Max release jitter",
              "J",
              "Release delay",
              "Schwankung"));
  private static final List<String> EXTRAS =
      List.of("Suspension", "Settling", "B", "Overhead", "Wait time", "Wartezeit", "Cost (ms)");

  @TempDir Path folder;

  @Tag("slow")
  @Property(tries = 3000, seed = "2")
  void isNeverWrongOnManyMoreTables(@ForAll long seed) throws IOException {
    isNeverWrongWhenColumnsAreRenamedAddedAndMisspelt(seed);
  }

  @Property(tries = 100, seed = "1")
  void isNeverWrongWhenColumnsAreRenamedAddedAndMisspelt(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<List<String>> columns = new ArrayList<>();
    SPELLINGS.forEach(names -> columns.add(new ArrayList<>(List.of(spelt(names, random)))));
    List<String> names = new ArrayList<>(List.of("Task"));
    List<String> usual =
        new ArrayList<>(List.of(spelt(List.of("Runtime", "Avg", "Execution time"), random)));
    List<String> extra = new ArrayList<>(List.of(spelt(EXTRAS, random)));
    List<String> owners = new ArrayList<>(List.of("Owner"));
    int[][] tasks = new int[2 + random.nextInt(3)][];
    for (int i = 0; i < tasks.length; i++) {
      int period = 10 * (1 + random.nextInt(3));
      int work = 1 + random.nextInt(5);
      tasks[i] =
          new int[] {work, period, work + random.nextInt(period - work + 1), random.nextInt(4)};
      for (int k = 0; k < 4; k++) {
        columns.get(k).add("" + tasks[i][k]);
      }
      names.add("t" + i);
      usual.add("1");
      extra.add("" + (1 + random.nextInt(9)));
      owners.add("team " + i);
    }
    boolean hasExtra = random.nextInt(4) == 0;
    columns.addAll(List.of(names, owners));
    columns.addAll(random.nextBoolean() ? List.of(usual) : List.of());
    columns.addAll(hasExtra ? List.of(extra) : List.of());
    Collections.shuffle(columns, random);
    String text =
        IntStream.rangeClosed(0, tasks.length)
            .mapToObj(
                row ->
                    columns.stream()
                        .map(column -> column.get(row))
                        .collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n"));
    Path file = Files.createTempFile("table", ".csv");
    String verdict;
    try {
      verdict = verdict(Imports.of(Files.writeString(file, text), MS));
    } catch (InputException e) {
      verdict = "refused";
    } finally {
      Files.delete(file);
    }
    String kind = verdict.matches("yes|no") ? "given" : "withheld";
    Statistics.collect(kind);
    Statistics.coverage(coverage -> coverage.check("given").percentage(share -> share > 10));
    if (kind.equals("given")) {
      assertThat(hasExtra).as(text).isFalse();
      assertThat(verdict).as(text).isEqualTo(meetsDemand(tasks) ? "yes" : "no");
    }
  }

  /** Picks a heading, and perhaps drops, doubles, swaps or replaces letters, and adds a unit. */
  private static String spelt(List<String> names, Random random) {
    StringBuilder name =
        new StringBuilder(names.get(random.nextInt(random.nextBoolean() ? 2 : names.size())));
    for (int slips = random.nextInt(8) - 5; slips > 0 && name.length() > 3; slips--) {
      int at = random.nextInt(name.length() - 1);
      char letter = name.charAt(at);
      switch (random.nextInt(4)) {
        case 0 -> name.deleteCharAt(at);
        case 1 -> name.insert(at, letter);
        case 2 -> name.deleteCharAt(at).insert(at + 1, letter);
        default -> name.setCharAt(at, (char) ('a' + random.nextInt(26)));
      }
    }
    return name + List.of("", " (ms)", "_ms", " [ms]").get(random.nextInt(4));
  }

  /**
   * Every task is (work, period, deadline, jitter), and all arrive at 0 and then as late as can be.
   */
  private static boolean meetsDemand(int[][] tasks) {
    for (int from = 0; from < 60; from++) {
      for (int to = from; to <= 180; to++) {
        int demand = 0;
        for (int[] task : tasks) {
          for (int arrival = 0; arrival + task[2] <= to; arrival += task[1]) {
            demand += arrival + task[3] >= from ? task[0] : 0;
          }
        }
        if (demand > to - from) {
          return false;
        }
      }
    }
    return true;
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          Task Deadline (ms) => 4 => no
          Dealine => 4 => no
          rel_deadlnie_ms => 4 => no
          Worst case => 6 => no
          Max runtime (us) => 6000 => no
          Allowed Jitter => 8 => no
          Settling (ms) => 7 => none
          Dead time => 7 => none
          WCRT => 7 => none
          Time => 5 => none
          Cost (ms) => 7 => none
          Instances => 4 => none
          Due date => 4 => none
          B => 4 => none
          Load => 4 ms => none
          Review notes => was 4 ms => none
          Number of copies => 4 => none
          Max period => 20 => none
          Locks => bus => none
          Depends on => a => none
          Requirement => within 4 ms => none
          Mode => non-preemptive => none
          '' => 7 => none
          Blocking (ms) => 0 => yes
          Owner => team 7 => yes
          Comment => was 4 ms => none
          Stack size (bytes) => 512 => yes
          Utilization => 0.3 => yes
          Subsystem => power => yes
          """)
  void judgesAnotherColumn(String heading, String cell, String verdict) {
    String text = "Task,Runtime,Period,%s~a,3,10,%2$s~b,3,10,%2$s".formatted(heading, cell);
    assertThat(verdict(Imports.of(folder, text, MS))).isEqualTo(verdict);
    if (verdict.equals("none")) {
      String name = heading.isEmpty() ? "column 4" : heading;
      assertThat(warnings(Imports.of(folder, text, MS)))
          .contains("--ignore " + ImportOptions.shellWord(name));
      Conversion.Converted ignored = Imports.of(folder, text, MS + " --ignore " + name);
      assertThat(verdict(ignored)).isEqualTo("yes");
      assertThat(ignored.system().has(Caveat.Kind.IGNORED)).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,avg runtime,period~a,1,10",
        "Context switch: 2 ms~name,wcet,period~a,1,10",
        "name,wcet,period~a,1,10~# All tasks are non-preemptive",
        "name,wcet,period,deadline,task deadline~a,1,10,10,2",
        "Task,Deadline~a,2~~name,wcet,period~a,1,10",
        "task,release,wcet,jitter~a,0,1,0~a,10,1,9~a,20,1,0",
        "task,step,wcet,period~a,read,4,10~a,mix,4,10~a,write,4,10",
        "Dienst,release,wcet~x,0,1~y,10,1"
      })
  void withholdsItForOtherDoubts(String text) {
    assertThat(verdict(Imports.of(folder, text, MS))).isEqualTo("none");
  }

  @Test
  void neverTakesTheRunnablesOfATaskForItsJobs() {
    String text = "task,runnable,wcet,period~a,read,4,10~a,mix,4,10~a,write,4,10";
    assertThatThrownBy(() -> Imports.of(folder, text, MS)).hasMessageContaining("has the name of");
    assertThat(verdict(Imports.of(folder, text, MS + " --column name=runnable"))).isEqualTo("no");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          deadline-heading.csv   | ''                                 | no   | 2  | 0.6
          deadline-misspelt.csv  | ''                                 | no   | 2  | 0.6
          mean-beside-max.csv    | ''                                 | no   | 2  | 1.15
          worst-case.csv         | ''                                 | no   | 2  | 1.15
          jitter-heading.csv     | ''                                 | no   | 2  | 0.35
          unknown-times.csv      | ''                                 | none | 2  | 0.5
          unknown-times.csv      | --ignore Settling                  | yes  | 2  | 0.5
          simso-penalty.xml      | ''                                 | no   | 2  | 0.95
          processing-element.csv | --cpu each                         | yes  | 1  | 0.6
          rate-table.csv         | ''                                 | yes  | 3  | 0.2537
          min-avg-max.csv        | ''                                 | yes  | 2  | 0.53
          totals-row.csv         | ''                                 | yes  | 2  | 0.35
          float-dust.csv         | --tick 0.1ms                       | yes  | 2  | 1
          trace-with-period.csv  | --tick 10us                        | yes  | 1  | 0.48
          trace-wraps.csv        | --tick 10us                        | yes  | 1  | 0.3
          samples.txt            | --unit us --period 1ms --tick 10us | yes  | 1  | 0.48
          rt-app.json            | ''                                 | yes  | 2  | 0.5125
          units.yaml             | --tick 100us                       | yes  | 1  | 0.15
          flight-controller.txt  | ''                                 | yes  | 12 | 0.554
          """)
  void isRightOnTheKnownFaults(
      String name, String options, String verdict, int tasks, double load) {
    Conversion.Converted imported =
        Imports.of(Checkout.root().resolve("importers/src/test/resources/faults/" + name), options);
    assertThat(verdict(imported)).isEqualTo(verdict);
    assertThat(imported.system().size()).isEqualTo(tasks);
    assertThat(imported.before().hard()).isCloseTo(load, within(1e-9));
  }
}
