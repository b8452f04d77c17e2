package org.safesched.training.internal.experiment;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Node;
import org.safesched.env.internal.Text;

/** Reads the systems of an experiment: built in, in files, or generated. Their names end unique. */
final class SystemList {
  private static final int MOST_SYSTEMS = 2_000;

  private final Path folder;
  private final Consumer<String> warnings;
  private final Map<String, TaskSystem> systems = new LinkedHashMap<>();
  private final Map<String, String> nameOfTyped = new HashMap<>();

  SystemList(Node axis, Path folder, Consumer<String> warnings) {
    this.folder = folder;
    this.warnings = warnings;
    for (Node item : Axes.items(axis, "systems")) {
      if (item.isMap()) {
        generate(item);
      } else {
        load(item, item.text("a system"));
      }
    }
  }

  Collection<TaskSystem> all() {
    return systems.values();
  }

  /** Returns the names of some of the systems, given as they were listed or by their names. */
  List<String> select(Node axis) {
    List<String> names = new ArrayList<>();
    for (Node item : Axes.items(axis, "systems")) {
      String name = nameOfTyped.getOrDefault(item.text("a system"), item.text("a system"));
      if (!systems.containsKey(name)) {
        throw Names.unknown("system", name, systems.keySet()).at(item.place());
      }
      names.add(name);
    }
    return Axes.distinct(axis, "system", names);
  }

  private void load(Node item, String typed) {
    Path file = item.placing(() -> ExperimentFile.resolve(folder, typed));
    boolean isFile =
        !TaskSystems.builtInNames().contains(typed)
            && (typed.contains(".") || typed.contains("/") || Files.isRegularFile(file));
    TaskSystem system =
        item.placing(() -> isFile ? TaskSystems.read(file, warnings) : TaskSystems.builtIn(typed));
    boolean clash = systems.containsKey(system.name()) && !systems.containsValue(system);
    TaskSystem named = clash ? system.withName(typed) : system;
    add(item, named);
    nameOfTyped.put(typed, named.name());
  }

  private void generate(Node item) {
    item.allowKeys("a system", List.of("generate", "seeds"));
    Map<String, Node> axes = Axes.fields(item.require("generate"), "generate");
    List<Long> seeds = item.find("seeds").map(Axes::seeds).orElse(List.of(1L));
    List<Map<String, Node>> choices = Axes.cross(item, axes);
    checkRoom(item, (long) choices.size() * seeds.size());
    for (Map<String, Node> choice : choices) {
      SystemGenerator generator = SystemGenerator.of();
      StringBuilder suffix = new StringBuilder();
      for (var setting : choice.entrySet()) {
        String key = setting.getKey();
        String value = setting.getValue().text(key);
        SystemGenerator before = generator;
        generator = setting.getValue().placing(() -> before.with(key, value));
        if (!key.equals("hard") && !key.equals("soft")) {
          suffix.append(' ').append(key).append('=').append(value);
        }
      }
      SystemGenerator ready = generator;
      for (long seed : seeds) {
        TaskSystem system =
            item.placing(
                () ->
                    ready.generate(
                        seed,
                        text -> warnings.accept(item.place() + ": seed " + seed + ": " + text)));
        add(item, system.withName(system.name() + suffix));
      }
    }
  }

  private void add(Node item, TaskSystem system) {
    checkRoom(item, 1);
    if (systems.put(system.name(), system) != null) {
      throw item.error("system " + Text.quote(system.name()) + " is listed twice. Remove one.");
    }
  }

  private void checkRoom(Node item, long more) {
    if (systems.size() + more > MOST_SYSTEMS) {
      throw item.error(
          "there are more than %s systems, which is the limit. Split the experiment."
              .formatted(MOST_SYSTEMS));
    }
  }
}
