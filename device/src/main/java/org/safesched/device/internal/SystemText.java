package org.safesched.device.internal;

import java.util.ArrayList;
import java.util.List;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;

/** The tasks' names, and the system's file with gaps for what the device measures. */
final class SystemText {
  private static final String GAP = "NULL";
  private static final String COMPUTATION = ", computation: ";

  private final TaskSystem system;
  private final List<String> pieces = new ArrayList<>();

  SystemText(TaskSystem system) {
    this.system = system;
    // The file ends with the line "tasks:" and then one line for each. A name comes first in its
    // line, so the last match of a key is never part of it.
    List<String> lines = List.of(TaskSystems.toYaml(system).split("\n", -1));
    int firstTask = lines.size() - 1 - system.size();
    pieces.addAll(CText.literals(String.join("\n", lines.subList(0, firstTask)) + " [\n"));
    for (String line : lines.subList(firstTask, lines.size() - 1)) {
      int from = line.lastIndexOf(COMPUTATION) + COMPUTATION.length();
      pieces.addAll(CText.literals("  " + line.substring(line.indexOf('{'), from)));
      pieces.add(GAP);
      pieces.addAll(CText.literals(line.substring(line.lastIndexOf(", deadline: "))));
      pieces.add(GAP);
    }
  }

  int pieces() {
    return pieces.size();
  }

  /** Returns safesched_text.c. */
  String source() {
    List<String> names = system.tasks().stream().map(task -> CText.literal(task.name())).toList();
    return CText.banner("Text for people and for the dump.")
        + "#include \"safesched_internal.h\"\n\n#include <stddef.h>\n"
        + CText.table("const char *const safesched_names[SAFESCHED_TASKS]", names)
        + CText.array("const char *const safesched_file[SAFESCHED_FILE_PIECES]", pieces);
  }
}
