package org.safesched.device.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.safesched.agents.embedded.internal.RandomTables;
import org.safesched.env.Distribution;
import org.safesched.env.InputException;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.testing.ChipSystems;
import org.safesched.training.importing.Importer;

/** The exported C, as a compiler and a firmware engineer see it. */
class LibraryTest {
  @TempDir Path folder;

  @Test
  void brokenAssumptionsHaveTheResultsThatTheHeaderStates() {
    Tools.export(Tools.everyFeature(), DevicePolicy.NONE, folder);
    Tools.build(folder, "contract", "-O0");
    assertEquals("", Tools.shell(folder, "./contract"));
  }

  @Test
  void theDumpImportsAsTheSystemWithItsTrueComputationTimes() throws IOException {
    TaskSystem system = Tools.everyFeature();
    Tools.export(system, DevicePolicy.EDF, folder);
    Tools.build(folder, "trace", "-O0");
    Tools.shell(folder, "./trace 1 200000 0 0 0 dump.txt >/dev/null");
    String dump = Files.readString(folder.resolve("dump.txt"));
    Path overSerial = Files.writeString(folder.resolve("serial.log"), dump.replace("\n", "\r\n"));
    TaskSystem measured = Importer.of(overSerial).read().system();

    assertEquals(system.structure(), measured.structure());
    assertEquals(system.tick(), measured.tick());
    // Many long jobs of "log" are cut off, so its finished jobs alone would give other odds.
    assertFalse(dump.contains("device: misses 0,"), dump);
    for (int task = 0; task < system.size(); task++) {
      Distribution times = system.task(task).computation();
      for (int k = 0; k < times.support().size(); k++) {
        assertEquals(
            times.probabilityAt(k), measured.task(task).computation().probabilityAt(k), 0.02);
      }
    }
    String cutShort = dump.substring(0, dump.indexOf("  {name: log"));
    assertThrows(InputException.class, () -> TaskSystems.parse(cutShort, "dump"));

    Tools.shell(folder, "./trace 1 20000 0 50 0 overran.yaml >/dev/null");
    TaskSystem overran = TaskSystems.read(folder.resolve("overran.yaml"));
    assertEquals(4, overran.task(1).computation().support().max());
    assertEquals(0.05, overran.task(1).computation().probabilityAt(1), 0.02);
  }

  @Test
  void namesStayText() throws IOException {
    List<String> names =
        List.of(
            "*/ #include <x>",
            "int",
            "INT",
            "a\"); abort(); (\"??/",
            "%s%n\\",
            "Größe 制御",
            "SAFESCHED_IDLE safesched.h",
            "x, computation: 9, deadline: {",
            "_");
    List<Task> tasks = new ArrayList<>();
    for (String name : names) {
      tasks.add(new Task(name, false, Distribution.fixed(1), 9, Distribution.fixed(9), 1, 0));
    }
    TaskSystem system = TaskSystem.of("*/ $(x) \\", tasks).withDescription("one\n#error two */");
    new CExport(system, DevicePolicy.DENSITY, () -> null, "motor").write(folder, false);
    Files.writeString(
        folder.resolve("main.c"),
        """
        #include <stdio.h>
        #include "motor.h"
        static void put(void *file, const char *text) { fputs(text, (FILE *)file); }
        int main(void) {
          static motor_t s;
          for (int task = 0; task < MOTOR_TASKS; task++) puts(motor_names[task]);
          motor_init(&s, 0);
          motor_dump(&s, put, fopen("dump.yaml", "w"));
          return MOTOR_TASK_INT == 1 && MOTOR_TASK_INT_2 == 2 ? 0 : 1;
        }
        """);
    Tools.need("cc");
    String printed = Tools.shell(folder, "cc -std=c99 " + Tools.STRICT + " *.c && ./a.out");
    assertEquals(names, printed.lines().toList());
    assertEquals(system, TaskSystems.read(folder.resolve("dump.yaml")));
  }

  @Test
  @Tag("slow")
  void oneProgramHoldsTwoLibraries() throws IOException {
    TaskSystem other = TaskSystems.builtIn("2H5S");
    Tools.export(Tools.everyFeature(), DevicePolicy.EMBEDDED, folder.resolve("a"));
    new CExport(other, DevicePolicy.EMBEDDED, () -> RandomTables.agent(other, true), "arm_2")
        .write(folder.resolve("b"), false);
    Files.writeString(
        folder.resolve("main.c"),
        """
        #include "a/safesched.h"
        #include "b/arm_2.h"
        int main(void) {
          static safesched_t a;
          static arm_2_t b;
          safesched_init(&a, 0);
          arm_2_init(&b, 0);
          safesched_release(&a, SAFESCHED_TASK_CONTROL, 0);
          return ARM_2_TASKS != 7 || arm_2_pick(&b, 0).task != ARM_2_IDLE ||
                 !safesched_allows(&a, SAFESCHED_TASK_CONTROL, 0);
        }
        """);
    Tools.need("cc");
    Tools.shell(folder, "cc -std=c99 " + Tools.STRICT + " main.c a/*.c b/*.c && ./a.out");
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void itCompilesCleanAsCppAndLinksWithNoLibraryAtAll(DevicePolicy policy) {
    Tools.need("c++", "arm-none-eabi-gcc");
    TaskSystem softOnly =
        Tools.everyFeature().withTasks(List.of(Tools.everyFeature().task(3))).withSwitchTime(0);
    String level = "-O2";
    for (TaskSystem system :
        List.of(Tools.everyFeature(), Tools.flight(), ChipSystems.motor(), softOnly)) {
      Tools.export(system, policy, folder);
      Tools.shell(folder, "c++ -x c++ -std=c++11 -fsyntax-only " + Tools.STRICT + " *.c");
      // Without libgcc, floating point would not link either.
      Tools.shell(
          folder,
          "arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -std=c99 %s %s -nostdlib -Wl,-e,safesched_init *.c"
              .formatted(level, Tools.STRICT));
      level = "-Os";
    }
  }

  @Test
  @Tag("slow")
  void theListOfMisraDeviationsIsWhatCppcheckFinds() {
    Tools.need("cppcheck");
    assumeTrue(Tools.shell(folder, "cppcheck --version").contains(" 2.10"), "another cppcheck");
    Tools.export(ChipSystems.motor(), DevicePolicy.DENSITY, folder);
    String found =
        Tools.shell(
            folder,
            "cppcheck --quiet --std=c99 --addon=misra --template={id} -I. *.c ports/*_dispatcher.c"
                + " 2>&1 | sed -n 's/^misra-c2012-//p' | sort -u");
    assertEquals(Tools.shell(folder, "grep -Eo '^[0-9]+[.][0-9]+' MISRA.txt | sort -u"), found);
  }

  @Test
  void theReviewSheetHasWhatAReviewerAsksFor() throws IOException {
    Tools.need("arm-none-eabi-gcc");
    CExport export = new CExport(ChipSystems.motor(), DevicePolicy.EDF, () -> null, "motor");
    export.addReviewSheet(Optional.of("abc".getBytes(StandardCharsets.UTF_8)));
    export.write(folder, false);
    String sheet = Files.readString(folder.resolve("REVIEW.txt"));

    // The hash is the test vector of FIPS 180.
    for (String fact :
        List.of(
            "input file: ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
            "The system is schedulable",
            "Margin: 1.3692",
            "\"uart\" takes at most 2 us",
            "530 us",
            "decisions at releases: 13.5%")) {
      assertTrue(sheet.contains(fact), fact + " in\n" + sheet);
    }
    assertTrue(
        sheet.matches("(?s).*Flash: \\d{4} bytes.*RAM: \\d{3} bytes.*at most \\d{3} bytes.*"),
        sheet);
    assertTrue(
        Files.readString(folder.resolve("motor_shield_config.h"))
            .matches("(?s)/. SPDX.*/. FAULT ./ \\{10,.*"));
  }

  @Test
  @Tag("slow")
  void framaCFindsNoPossibleRunTimeErrorInTheExamplesShield() {
    Tools.need("frama-c");
    Tools.export(Tools.flight(), DevicePolicy.NONE, folder);
    String report =
        Tools.shell(
            folder,
            "frama-c -eva -eva-auto-loop-unroll 16 -eva-ilevel 16"
                + " -eva-domains symbolic-locations -eva-no-print -eva-no-show-progress"
                + " -machdep gcc_x86_32 -cpp-extra-args=-I. safesched.c safesched_shield.c"
                + " safesched_config.c \"$TESTS/anything.c\"");
    assertTrue(report.contains(" 0 alarms generated"), report);
    assertTrue(
        report.matches("(?s).*statements reached \\(out of \\d+\\): (8|9|10)\\d%.*"), report);
  }
}
