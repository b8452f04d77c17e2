package org.safesched.env.internal.format;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.safesched.env.Distribution;
import org.safesched.env.Feature;
import org.safesched.env.Interrupt;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;

/** Writes the native format with one task on each line, so that people can edit and compare it. */
public enum NativeWriter {
  YAML,
  JSON;

  /** Text that every YAML reader takes for a string without quotes. */
  private static final Pattern PLAIN =
      Pattern.compile("(?i)(?!(y|n|yes|no|on|off|true|false|null)$)[a-z][a-z0-9_.-]*");

  /** Returns a system in the oldest version of the format that can hold it. */
  public String write(TaskSystem system) {
    List<String> head = new ArrayList<>();
    head.add(entry("version", version(system)));
    head.add(entry("name", text(system.name())));
    if (!system.description().isEmpty()) {
      head.add(entry("description", text(system.description())));
    }
    if (system.standIn()) {
      head.add(entry("stand_in", true));
    }
    system.tick().ifPresent(tick -> head.add(entry("tick", tick(Durations.show(tick)))));
    if (system.structure().switchTime() > 0) {
      head.add(entry("switch_time", system.structure().switchTime()));
    }
    if (system.structure().decisionTime() > 0) {
      head.add(entry("decision_time", system.structure().decisionTime()));
    }
    system.scheduler().ifPresent(agent -> head.add(entry("scheduler", text(agent))));
    if (!system.caveats().isEmpty()) {
      head.add(
          list(
              "caveats",
              system.caveats().stream()
                  .map(caveat -> "{" + entry(caveat.kind().toString(), text(caveat.text())) + "}")
                  .toList()));
    }
    if (!system.interrupts().isEmpty()) {
      head.add(list("interrupts", system.interrupts().stream().map(this::interrupt).toList()));
    }
    head.add(list("tasks", system.tasks().stream().map(this::task).toList()));
    return this == YAML
        ? String.join("\n", head) + "\n"
        : "{\n  " + String.join(",\n  ", head) + "\n}\n";
  }

  private static int version(TaskSystem system) {
    if (!Feature.VERSION_2.containsAll(system.structure().features())) {
      return 3;
    }
    return needsVersion2(system) ? 2 : 1;
  }

  private static boolean needsVersion2(TaskSystem system) {
    return !system.structure().basic()
        || system.scheduler().isPresent()
        || system.tick().isPresent()
        || !system.caveats().isEmpty()
        || system.tasks().stream().anyMatch(task -> task.priority().isPresent());
  }

  private String list(String key, List<String> items) {
    return this == YAML
        ? key + ":\n  - " + String.join("\n  - ", items)
        : entry(key, "[\n    " + String.join(",\n    ", items) + "\n  ]");
  }

  private String tick(String shown) {
    return word(shown.replace(" ", ""));
  }

  /** Writes text of our own, which YAML needs no quotes for. */
  private String word(String text) {
    return this == YAML ? text : text(text);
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
    if (!task.preemptive()) {
      entries.add(entry("preemptive", false));
    }
    if (task.jitter().support().max() > 0) {
      entries.add(entry("jitter", distribution(task.jitter())));
    }
    if (task.guarantee().present()) {
      entries.add(entry("guarantee", word(task.guarantee().toString())));
    }
    task.priority().ifPresent(priority -> entries.add(entry("priority", priority)));
    if (task.criticalSection() > 0) {
      entries.add(entry("critical_section", task.criticalSection()));
    }
    if (task.sporadic()) {
      entries.add(entry("sporadic", true));
    }
    return entries.toString();
  }

  private String interrupt(Interrupt interrupt) {
    StringJoiner entries = new StringJoiner(", ", "{", "}");
    entries.add(entry("name", text(interrupt.name())));
    entries.add(entry("computation", odds(interrupt.computation())));
    entries.add(entry("interarrival", odds(interrupt.interarrival())));
    if (interrupt.burst() > 1) {
      entries.add(entry("burst", interrupt.burst()));
    }
    return entries.toString();
  }

  private String odds(SortedMap<Double, Double> odds) {
    if (odds.size() == 1) {
      return Numbers.exact(odds.firstKey());
    }
    StringJoiner entries = new StringJoiner(", ", "{", "}");
    odds.forEach((time, chance) -> entries.add(entry(Numbers.exact(time), Numbers.exact(chance))));
    return entries.toString();
  }

  private String distribution(Distribution distribution) {
    Support support = distribution.support();
    if (support.size() == 1 && distribution.probabilityAt(0) == 1) {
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
