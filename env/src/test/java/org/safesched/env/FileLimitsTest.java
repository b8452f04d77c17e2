package org.safesched.env;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileLimitsTest {
  @TempDir Path folder;

  private static Distribution uniform(int values) {
    double[] probabilities = new double[values];
    Arrays.fill(probabilities, 1.0 / values);
    return Distribution.of(Support.of(IntStream.rangeClosed(1, values).toArray()), probabilities);
  }

  private static TaskSystem system(int tasks, int wide, int values) {
    Distribution gap = Distribution.fixed(Support.MAX_TICKS);
    return TaskSystem.of(
        "large",
        IntStream.range(0, tasks)
            .mapToObj(i -> Task.hard("t" + i, uniform(i < wide ? values : 2), 10_000_000, gap))
            .toList());
  }

  @Test
  @Tag("slow")
  void readsASystemAtTheLimits() {
    TaskSystem system = system(Structure.MAX_TASKS, 1, Support.MAX_VALUES);
    for (String name : List.of("large.yaml", "large.json")) {
      TaskSystems.write(system, folder.resolve(name));
      assertThat(TaskSystems.read(folder.resolve(name))).isEqualTo(system);
    }
  }

  @Test
  void writesNoFileThatItCouldNotRead() {
    Path file = folder.resolve("large.json");
    assertThatThrownBy(() -> TaskSystems.write(system(3, 3, Support.MAX_VALUES), file))
        .hasMessageContaining("limit of 250000 values");
    assertThat(file).doesNotExist();
  }

  @Test
  void refusesWhatIsPastALimit() {
    StringBuilder aliases = new StringBuilder("a0: &a0 [1, 1]\n");
    for (int i = 1; i < 30; i++) {
      aliases.append("a%d: &a%1$d [*a%2$d, *a%2$d, *a%2$d]\n".formatted(i, i - 1));
    }
    StringBuilder chain = new StringBuilder("a0: &a0 []\n");
    for (int i = 1; i < 100; i++) {
      chain.append("a%d: &a%1$d [*a%2$d]\n".formatted(i, i - 1));
    }
    refuses(aliases.toString(), "limit of 250000 values");
    refuses("- &a " + "x ".repeat(500_000) + "\n- *a".repeat(100), "limit of 250000 values");
    refuses(chain.toString(), "limit of 32 levels");
    refuses("tasks: &a [*a]", "no finished anchor");
    refuses("[".repeat(100_000), "limit of 32 levels");
    refuses("tasks: " + "{a: ".repeat(100_000), "limit of 32 levels");
    refuses("- ".repeat(100_000), "limit of 32 levels");
    refuses("name: " + "x".repeat(7_000_000), "limit of 65536 characters");
    refuses(" ".repeat(8_000_001), "limit of 8000000 characters");
    refuses("0|1|2|3\n".repeat(1025), "in:1025: the system is past the limit of 1024 tasks");
  }

  private static void refuses(String text, String message) {
    assertThatThrownBy(() -> TaskSystems.parse(text, "in"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
