package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.importers.internal.verdict.Assessment;
import org.safesched.testing.Checkout;

/** Runs imports for tests, and sums their tasks up in a line each. */
final class Imports {
  private Imports() {}

  static ImportOptions options(String text) {
    ImportOptions options = ImportOptions.NONE;
    for (String option : text.split(" ?--", -1)) {
      String[] words = option.split(" ", 2);
      options =
          option.isEmpty() ? options : options.with(words[0], words.length > 1 ? words[1] : "true");
    }
    return options;
  }

  /** Returns one of the tables that are easy to misread. */
  static Path misread(String name) {
    return Checkout.root().resolve("importers/src/test/resources/misread-tables/" + name);
  }

  static Conversion.Converted of(Path file, String options) {
    return Conversion.run(file, options(options)).get(0);
  }

  /** Imports a text in which {@code ~} ends a line. */
  static Conversion.Converted of(Path folder, String text, String options) {
    return of(folder, text.replace('~', '\n').getBytes(StandardCharsets.UTF_8), options);
  }

  static Conversion.Converted of(Path folder, byte[] content, String options) {
    try {
      return of(Files.write(folder.resolve("in.csv"), content), options);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns "name computation deadline interarrival", then any "@first" and "$cost". */
  static List<String> tasks(Conversion.Converted imported) {
    return imported.system().tasks().stream()
        .map(
            t ->
                "%s %s %s %s".formatted(t.name(), t.computation(), t.deadline(), t.interarrival())
                    + (t.firstArrival() == 0 ? "" : " @" + t.firstArrival())
                    + (t.hard() ? "" : " $" + t.cost()))
        .toList();
  }

  static String warnings(Conversion.Converted imported) {
    return String.join("\n", imported.warnings()) + "\n" + imported.system().caveats();
  }

  /** Returns "yes", "no" or "none", once it is sure that the written file gets the same verdict. */
  static String verdict(Conversion.Converted imported) {
    TaskSystem again =
        TaskSystems.parse(TaskSystems.toYaml(imported.system()), "again", warning -> {});
    assertThat(Assessment.of(again).schedulable()).isEqualTo(imported.verdict().schedulable());
    return imported.verdict().schedulable().map(yes -> yes ? "yes" : "no").orElse("none");
  }
}
