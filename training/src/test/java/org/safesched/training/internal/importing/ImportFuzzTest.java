package org.safesched.training.internal.importing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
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
        SimsoImportTest.MODEL);
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aDamagedFileGivesASystemOrAClearError(String sample) throws IOException {
    Random random = new Random(Long.getLong("fuzz.seed", 1));
    Path file = folder.resolve("in");
    List<ImportOptions> options =
        List.of(
            Imports.options("--unit ms --approximate"),
            Imports.options("--unit ms --approximate --tick 100us"));
    int read = 0;
    int tries = Integer.getInteger("fuzz.tries", 1500);
    for (int i = 0; i < tries; i++) {
      Files.write(file, Mutations.of(sample, random));
      TaskSystem system;
      try {
        system = Importer.read(file, options.get(i % 2)).system();
      } catch (InputException | RefusedException e) {
        assertThat(e.getMessage()).startsWith(file.toString()).doesNotContain("\033", "Exception");
        continue;
      }
      assertThat(TaskSystems.parse(TaskSystems.toYaml(system), "text", warning -> {}))
          .isEqualTo(system);
      read++;
    }
    assertThat(read).isBetween(tries / 50, tries * 3 / 4);
  }
}
