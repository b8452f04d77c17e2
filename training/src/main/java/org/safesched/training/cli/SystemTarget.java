package org.safesched.training.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.training.internal.Utilisation;
import picocli.CommandLine.Option;

/** Where a command that makes a system puts it. */
final class SystemTarget {
  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The system file to write, as YAML or .json (default: standard output).")
  private @Nullable Path file;

  @Option(names = "--force", description = "Replace that file if it exists.")
  private boolean force;

  /** Refuses a file that is in the way, before any work is done. */
  void checkFree() {
    checkFree(file, force, "system.yaml");
  }

  static void checkFree(@Nullable Path file, boolean force, String example) {
    if (file != null && Files.isDirectory(file)) {
      throw new InputException(file + " is a folder. Give --out a file, such as " + example + ".");
    }
    if (file != null && !force && Files.exists(file)) {
      throw new InputException(file + " exists. Choose another --out, or replace it with --force.");
    }
  }

  boolean is(Path other) throws IOException {
    return file != null
        && Files.exists(file)
        && Files.exists(other)
        && Files.isSameFile(file, other);
  }

  /** Writes or prints the system, with a report on it in words and in fields. */
  void deliver(TaskSystem system, ObjectNode fields, String report, Output output) {
    Utilisation utilisation = Utilisation.of(system);
    fields.put("system", system.name()).put("out", file == null ? null : file.toString());
    fields.put("hard_utilisation", utilisation.hard()).put("mean_utilisation", utilisation.mean());
    fields.set("tasks", CheckCommand.tasks(system));
    if (file == null) {
      output.note(report);
      output.result(fields, TaskSystems.toYaml(system));
    } else {
      TaskSystems.write(system, file);
      output.result(fields, report + "\nWrote " + file + ".");
    }
  }

  /** Returns how many tasks of each kind a system has, in words. */
  static String census(TaskSystem system) {
    int hard = system.structure().hardTasks().length;
    return "%s task%s (%s hard, %s soft)"
        .formatted(system.size(), system.size() == 1 ? "" : "s", hard, system.size() - hard);
  }
}
