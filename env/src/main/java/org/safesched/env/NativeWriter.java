package org.safesched.env;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;

/** Writes the native format with one task on each line, so that people can edit and compare it. */
enum NativeWriter {
  YAML,
  JSON;

  /** Text that every YAML reader takes for a string without quotes. */
  private static final Pattern PLAIN =
      Pattern.compile("(?i)(?!(y|n|yes|no|on|off|true|false|null)$)[a-z][a-z0-9_.-]*");

  String write(TaskSystem system) {
    List<String> head = new ArrayList<>();
    head.add(entry("version", NativeFormat.VERSION));
    head.add(entry("name", text(system.name())));
    if (!system.description().isEmpty()) {
      head.add(entry("description", text(system.description())));
    }
    if (system.standIn()) {
      head.add(entry("stand_in", true));
    }
    List<String> tasks = system.tasks().stream().map(this::task).toList();
    return this == YAML
        ? String.join("\n", head) + "\ntasks:\n  - " + String.join("\n  - ", tasks) + "\n"
        : "{\n  %s,\n  \"tasks\": [\n    %s\n  ]\n}\n"
            .formatted(String.join(",\n  ", head), String.join(",\n    ", tasks));
  }

  private String task(Task task) {
    StringJoiner entries = new StringJoiner(", ", "{", "}");
    entries.add(entry("name", text(task.name())));
    entries.add(entry("kind", text(task.hard() ? "hard" : "soft")));
    entries.add(entry("computation", distribution(task.computation())));
    entries.add(entry("deadline", task.deadline()));
    entries.add(entry("interarrival", distribution(task.interarrival())));
    if (!task.hard()) {
      entries.add(entry("cost", Numbers.exact(task.cost())));
    }
    if (this == JSON || task.firstArrival() != 0) {
      entries.add(entry("first_arrival", task.firstArrival()));
    }
    return entries.toString();
  }

  private String distribution(Distribution distribution) {
    Support support = distribution.support();
    if (distribution.equals(Distribution.fixed(support.min()))) {
      return Integer.toString(support.min());
    }
    StringJoiner entries = new StringJoiner(", ", "{", "}");
    for (int i = 0; i < support.size(); i++) {
      entries.add(
          entry(Integer.toString(support.value(i)), Numbers.exact(distribution.probabilityAt(i))));
    }
    return entries.toString();
  }

  private String entry(String key, Object value) {
    return (this == YAML ? key : '"' + key + '"') + ": " + value;
  }

  private String text(String text) {
    if (this == YAML && PLAIN.matcher(text).matches()) {
      return text;
    }
    String escaped = text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
    return '"' + Text.printable(escaped).replace("\u00A0", "\\u00a0") + '"';
  }
}
