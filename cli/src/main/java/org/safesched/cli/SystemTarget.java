package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.Utilisation;
import picocli.CommandLine.Option;

/** Where a command that makes a system puts it. */
final class SystemTarget {
  @Option(
      names = "--out",
      paramLabel = "FILE",
      description =
          "The system file to write, as YAML or .json (default: standard output). For several systems, their folder.")
  private @Nullable Path file;

  @Option(names = "--force", description = "Replace that file if it exists.")
  private boolean force;

  /** Refuses a file that is in the way, before any work is done. */
  void checkFree(Destination destination) {
    if (file != null) {
      destination.checkFile(file, force, "system.yaml");
    }
  }

  /** Writes or prints the system, with a report on it in words and in fields. */
  void deliver(TaskSystem system, ObjectNode fields, String report, Output output) {
    Utilisation utilisation = Utilisation.of(system);
    fields.put("system", system.name()).put("out", file == null ? null : file.toString());
    if (!fields.has("hard_utilisation")) {
      fields
          .put("hard_utilisation", utilisation.hard())
          .put("mean_utilisation", utilisation.mean());
    }
    fields.set("tasks", Json.parse(TaskSystems.toJson(system)).get("tasks"));
    if (file == null) {
      output.note(report);
      output.result(fields, TaskSystems.toYaml(system));
    } else {
      TaskSystems.write(system, file);
      output.result(fields, report + "\nWrote " + file + ".");
    }
  }

  /**
   * Writes systems under their names into the folder that was given, or beside the file that was,
   * and returns their files. None is written if one is in the way.
   */
  List<Path> writeEach(List<TaskSystem> systems, Destination destination) {
    if (file == null) {
      return List.of();
    }
    Matcher named =
        Pattern.compile("(?i)(.+)(\\.(?:ya?ml|json))").matcher(String.valueOf(file.getFileName()));
    boolean isFile = named.matches() && !Files.isDirectory(file);
    // Beside a file, its name takes the place of what the systems' names share.
    String shared = systems.get(0).name().replaceFirst("[^-]*$", "");
    boolean shorten =
        isFile && systems.stream().allMatch(system -> system.name().startsWith(shared));
    List<Path> files = new ArrayList<>();
    for (TaskSystem system : systems) {
      String name =
          system
              .name()
              .substring(shorten ? shared.length() : 0)
              .replaceAll("[^\\p{L}\\p{N}_-]", "_");
      name += files.stream().anyMatch(hasStem(name)) ? "-" + (files.size() + 1) : "";
      Path path =
          !isFile
              ? file.resolve(name + ".yaml")
              : systems.size() == 1
                  ? file
                  : file.resolveSibling(named.group(1) + "-" + name + named.group(2));
      destination.checkFile(path, force, "systems");
      files.add(path);
    }
    for (int i = 0; i < files.size(); i++) {
      TaskSystems.write(systems.get(i), files.get(i));
    }
    return files;
  }

  /** Some file systems take no notice of letter case. */
  private static Predicate<Path> hasStem(String name) {
    return path ->
        ("-" + Text.stem(path.toString()))
            .toLowerCase(Locale.ROOT)
            .endsWith("-" + name.toLowerCase(Locale.ROOT));
  }

  /** Returns how many tasks of each kind a system has, in words. */
  static String census(TaskSystem system) {
    int hard = system.structure().hardTasks().length;
    return "%s task%s (%s hard, %s soft)"
        .formatted(system.size(), system.size() == 1 ? "" : "s", hard, system.size() - hard);
  }
}
