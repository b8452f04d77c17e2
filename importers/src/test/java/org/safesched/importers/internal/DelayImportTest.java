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
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safesched.env.Interrupt;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.testing.Checkout;

/** Imports of interrupts, critical sections, sporadic tasks and chains. */
class DelayImportTest {
  private static final String MS = "--unit ms --tick 1ms";

  @TempDir Path folder;

  private static Path sample(String name) {
    return Checkout.root().resolve("importers/src/test/resources/chip/" + name);
  }

  @ParameterizedTest
  @CsvSource({"Kind", "Type", "Context"})
  void writesATablesInterruptsWithTheirBursts(String heading) {
    String text =
        "name,%s,wcet,period,burst~uart,ISR,0.01,2,16~control,task,3,10,".formatted(heading);
    Conversion.Converted imported = Imports.of(folder, text, MS);
    assertThat(imported.system().interrupts())
        .containsExactly(Interrupt.of("uart", 0.01, 2).withBurst(16));
    assertThat(tasks(imported)).containsExactly("control 3 10 10");
    assertThat(imported.before().hard()).isCloseTo(0.38, within(1e-9));
    assertThat(imported.after().hard()).isCloseTo(0.38, within(1e-9));
    assertThat(verdict(imported)).isEqualTo("yes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          name,kind,c,t,d~i,ISR,1,20,~a,hard,2,10,3 => yes
          name,kind,c,t,d~i,ISR,4,20,~a,hard,2,10,3 => no
          name,kind,c,t,d,burst~i,ISR,1,20,,2~a,hard,2,10,3, => no
          name,kind,c,t,d,jitter~i,ISR,1,20,,19.5~a,hard,2,10,3, => no
          name,kind,c,t,d~i,ISR,1,20,3~j,ISR,2,20,~a,hard,2,10, => yes
          name,kind,c,t,d~i,ISR,1,20,2~j,ISR,2,20,~a,hard,2,10, => none
          name,kind,c,t~i,ISR,3,2~a,soft,2,10 => none
          name,kind,c,t,burst~i,ISR,1,2,9 => none
          name,c,t,d,critical section~a,1,10,3,0~b,6,50,50,2 => yes
          name,c,t,d,critical section~a,1,10,3,0~b,6,50,50,4 => none
          name,c,t,d,blocking~a,1,10,3,4~b,6,50,50,0 => none
          name,c,t,d,blocking~a,1,10,3,2~b,1,50,50,0 => none
          name,c,t,d,blocking~a,4,10,5,2~b,2,10,4,0 => none
          """)
  void countsInterruptsAndLocksInTheVerdict(String text, String verdict) {
    assertThat(verdict(Imports.of(folder, text, "--unit ms"))).isEqualTo(verdict);
  }

  @Test
  void makesABlockingTimeTheCriticalSectionOfTheOtherTasks() {
    Conversion.Converted imported = Imports.of(sample("lock.csv"), "");
    assertThat(imported.system().tasks()).map(Task::criticalSection).containsExactly(0, 1);
    assertThat(verdict(imported)).isEqualTo("yes");
    assertThatThrownBy(() -> Imports.of(folder, "c,t,critical section~1,9,2", MS))
        .hasMessageContaining("longer than the computation time");
  }

  @Test
  void writesAmaltheasInterrupts() {
    Conversion.Converted imported = Imports.of(sample("interrupt.amxmi"), "--tick 100us");
    assertThat(imported.system().interrupts()).containsExactly(Interrupt.of("pwm_isr", 0.1, 0.5));
    assertThat(imported.system().size()).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          c,period~1,10 => '' => false
          c,min inter-arrival~1,10 => '' => true
          c,period~1,10-20 => '' => true
          c,min period,max period~1,10,10 => '' => false
          c,period,type~1,10,sporadic => '' => true
          release,runtime~0,1~10,1~25,2 => '' => true
          release,runtime~0,1~10,1~25,2 => --period 10 => false
          """)
  void saysWhichTasksAreSporadic(String text, String options, boolean sporadic) {
    assertThat(Imports.of(folder, text, MS + options).system().task(0).sporadic())
        .isEqualTo(sporadic);
  }

  @Test
  void fusesATriggeredTaskUnderADeadlineThatIsSafeForBoth() {
    Conversion.Converted imported = Imports.of(sample("triggered.csv"), "--tick 1ms");
    assertThat(tasks(imported)).containsExactly("sense+filter 5 8 10");
    assertThat(verdict(imported)).isEqualTo("yes");
    // The first part is due at 3, so the second by 3 + 4, and the third by 7 + 1.
    String text = "name,c,t,d,trigger~z,1,,,y~x,1: 50% | 2: 50%,20,3,timer~y,4,20,15,x";
    assertThat(tasks(Imports.of(folder, text, MS))).containsExactly("x+y+z {6: 0.5, 7: 0.5} 8 20");
  }

  @ParameterizedTest
  @CsvSource({
    "'a,hard,1,10,,0,~b,hard,1,,,1,a', no task on its CPU",
    "'a,hard,1,10,,1,~b,hard,1,10,,1,CAN', no task on its CPU",
    "'a,hard,1,10,,1,b~b,hard,1,10,,1,a', no task on its CPU",
    "'timer,hard,1,10,,1,~b,hard,1,5,,1,timer', do not simply follow",
    "'a,ISR,1,10,,1,~b,hard,1,,,1,a', An interrupt",
    "'a,soft,1,10,,1,~b,hard,1,,,1,a', whether they may miss",
    "'a,hard,1,10,,1,~b,hard,1,20,,1,a', do not simply follow",
    "'a,hard,3,10,,1,~b,hard,3,,4,1,a', would outlast"
  })
  void anyOtherChainWithholdsTheVerdict(String rows, String reason) {
    Conversion.Converted imported =
        Imports.of(folder, "name,kind,c,t,d,cpu,triggered by~" + rows, MS + " --cpu 1");
    assertThat(verdict(imported)).isEqualTo("none");
    assertThat(warnings(imported)).contains(reason, "--ignore chains");
  }

  @Test
  void fusesAnAmaltheaTaskThatOneOtherAlwaysTriggers() throws IOException {
    String trigger =
        "<items xsi:type=\"am:InterProcessTrigger\" stimulus=\"s?type=InterProcessStimulus\"/>";
    String work = "value=\"10000\"/></items>";
    String model =
        Files.readString(sample("interrupt.amxmi"))
            .replace(
                "\"filter\" stimuli=\"k?type=PeriodicStimulus",
                "\"filter\" stimuli=\"s?type=InterProcessStimulus")
            .replace(
                "</stimuliModel>",
                "<stimuli xsi:type=\"am:InterProcessStimulus\" name=\"s\"/></stimuliModel>");
    assertThat(tasks(Imports.of(folder, model.replace(work, work + trigger), "--tick 50us")))
        .startsWith("sensor+filter 5 20 20");
    assertThatThrownBy(() -> Imports.of(folder, model.replace(work, work + trigger + trigger), ""))
        .hasMessageContaining("so no period");
  }

  @Test
  void keepsThemInASystemFileOfOurOwn() {
    Path file = Checkout.root().resolve("env/src/test/resources/formats/system-3.yaml");
    TaskSystem given = TaskSystems.load(file.toString(), warning -> {});
    TaskSystem imported = Imports.of(file, "").system();
    assertThat(List.of(imported.structure(), imported.interrupts()))
        .containsExactly(given.structure(), given.interrupts());
  }
}
