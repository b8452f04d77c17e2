package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.testing.Mutations;

class ImportFuzzTest {
  @TempDir Path folder;

  static List<String> samples() {
    return List.of(
        "name,wcet (us),period,deadline,offset,jitter,kind,cost\na,150,10,8,1,0,hard,\n"
            + "\"b, c\",200: 0.5 | 900: 50%,20 ms,,0,1,soft,2.5\n",
        "Title\nTask;C;Rate;CPU\na;1,5;100;0\n# b;1;10;0\nc;0,25;30;0\n",
        "task\trelease\tstart\tfinish\tdeadline\na\t0\t0\t1.5\t8\nb\t1\t2\t3\t9\na\t10\t10\t11\t18\n"
            + "b\t21\t21\t23\t29\n",
        "name,min,avg,max,t,Dealine,Settling,preemptive,guarantee\na,1,2,3,10,9,0,no,\nb,1,1,2,20-30,9,,yes,1 of 2\nSum,2,3,5,,,,,\n",
        SimsoImportTest.MODEL,
        AmaltheaImportTest.MODEL,
        ModelImportTest.RT_APP,
        ModelImportTest.BETAFLIGHT,
        ModelImportTest.ARDUPILOT,
        MachineTraceImportTest.FTRACE,
        MachineTraceImportTest.TIMEHIST,
        MachineTraceImportTest.BTF,
        MachineTraceImportTest.RT_APP_LOG);
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aDamagedFileGivesASystemOrAClearError(String sample) throws IOException {
    assertThat(readDamaged(sample, 1, 30)).isPositive();
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("samples")
  void soDoManyMore(String sample) throws IOException {
    assertThat(readDamaged(sample, 7, 900)).isBetween(1, 899);
  }

  /** Returns how many of the damaged copies could still be read. */
  private int readDamaged(String sample, long seed, int tries) throws IOException {
    Random random = new Random(Long.getLong("fuzz.seed", seed));
    Path file = folder.resolve("in");
    List<ImportOptions> options =
        List.of(
            Imports.options("--unit ms --approximate"),
            Imports.options("--unit ms --approximate --tick 100us"));
    int read = 0;

    for (int i = 0; i < tries; i++) {
      Files.write(file, Mutations.of(sample, random));
      TaskSystem system;
      try {
        system = Conversion.run(file, options.get(i % 2)).get(0).system();
      } catch (InputException | RefusedException e) {
        assertThat(e.getMessage()).startsWith(file.toString()).doesNotContain("\033", "Exception");
        continue;
      }
      assertThat(TaskSystems.parse(TaskSystems.toYaml(system), "text", warning -> {}))
          .isEqualTo(system);
      read++;
    }
    return read;
  }
}
