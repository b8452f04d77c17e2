package org.safesched.training.internal.importing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;

/** Runs imports for tests, and sums their tasks up in a line each. */
final class Imports {
  private Imports() {}

  static ImportOptions options(String text) {
    String[] words = text.isEmpty() ? new String[0] : text.split(" ");
    return CommandLine.populateCommand(new ImportOptions(), words);
  }

  static Imported of(Path file, String options) {
    return Importer.read(file, options(options));
  }

  /** Imports a text in which {@code ~} ends a line. */
  static Imported of(Path folder, String text, String options) {
    return of(folder, text.replace('~', '\n').getBytes(StandardCharsets.UTF_8), options);
  }

  static Imported of(Path folder, byte[] content, String options) {
    try {
      return of(Files.write(folder.resolve("in.csv"), content), options);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns "name computation deadline interarrival", then any "@first" and "$cost". */
  static List<String> tasks(Imported imported) {
    return imported.system().tasks().stream()
        .map(
            t ->
                "%s %s %s %s".formatted(t.name(), t.computation(), t.deadline(), t.interarrival())
                    + (t.firstArrival() == 0 ? "" : " @" + t.firstArrival())
                    + (t.hard() ? "" : " $" + t.cost()))
        .toList();
  }

  static String warnings(Imported imported) {
    return String.join("\n", imported.warnings());
  }
}
