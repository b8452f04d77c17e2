package org.safesched.env;

import java.util.List;
import java.util.function.Consumer;
import org.safesched.env.internal.Documents;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Node;
import org.safesched.env.internal.Odds;
import org.safesched.env.internal.TaskList;
import org.safesched.env.internal.Text;

/** Reads the native format, in YAML or JSON. */
final class NativeFormat {
  static final int VERSION = 1;

  private static final List<String> SYSTEM_KEYS =
      List.of("version", "name", "description", "stand_in", "tasks");
  private static final List<String> TASK_KEYS =
      List.of("name", "kind", "computation", "deadline", "interarrival", "cost", "first_arrival");

  private NativeFormat() {}

  static TaskSystem parse(String text, String source, Consumer<String> warnings) {
    Node root = Documents.parse(text, source);
    if (root.isNull()) {
      throw new InputException(source + ": the file is empty. Add a list of \"tasks\".");
    }
    if (!root.isMap()) {
      throw root.error(
          "this is not a task system. Start a system with \"tasks:\", or convert a table, a trace"
              + " or a SimSo model with \"safesched import\".");
    }
    root.allowVersion(VERSION);
    root.allowKeys("the system", SYSTEM_KEYS);
    TaskList tasks = new TaskList(source, warnings);
    int number = 0;
    for (Node node : root.require("tasks").items("\"tasks\"")) {
      tasks.add(task(node, ++number, warnings), node.place());
    }
    String name = root.find("name").map(node -> node.text("name")).orElse(Text.stem(source));
    return root.placing(() -> tasks.system(name))
        .withDescription(root.find("description").map(node -> node.text("description")).orElse(""))
        .withStandIn(root.find("stand_in").map(node -> node.bool("stand_in")).orElse(false));
  }

  private static Task task(Node task, int number, Consumer<String> warnings) {
    task.allowKeys("a task", TASK_KEYS);
    String name = task.find("name").map(node -> node.text("name")).orElse("task" + number);
    boolean hard = isHard(task.require("kind"));
    if (!hard && task.find("cost").isEmpty()) {
      throw task.error(
          "soft task %s has no cost. Add the cost of one miss, as in \"cost: 1\"."
              .formatted(Text.quote(name)));
    }
    Distribution computation = distribution(task.require("computation"), "computation", warnings);
    int deadline = ticks(task.require("deadline"), "deadline", 1);
    Distribution gap = distribution(task.require("interarrival"), "interarrival", warnings);
    double cost = task.find("cost").map(node -> node.number("cost")).orElse(0.0);
    int first = task.find("first_arrival").map(node -> ticks(node, "first_arrival", 0)).orElse(0);
    return task.placing(() -> new Task(name, hard, computation, deadline, gap, cost, first));
  }

  private static boolean isHard(Node kind) {
    String text = kind.text("kind");
    return switch (Names.canonical(Text.strip(text))) {
      case "hard" -> true;
      case "soft" -> false;
      default -> throw Names.unknown("kind", text, List.of("hard", "soft")).at(kind.place());
    };
  }

  private static int ticks(Node node, String what, int least) {
    return node.placing(() -> Odds.ticks(what, node.text(what), least));
  }

  private static Distribution distribution(Node node, String what, Consumer<String> warnings) {
    if (node.isScalar()) {
      return Distribution.fixed(ticks(node, what, 1));
    }
    if (node.isList()) {
      throw node.error(
          what + " is a list. Give one time, or times with probabilities: {1: 0.4, 2: 0.6}.");
    }
    Odds odds = new Odds(what);
    for (Node.Entry entry : node.entries(what)) {
      String key = entry.key().text(what);
      int colon = key.indexOf(':');
      if (!entry.value().isNull()) {
        entry.key().placing(() -> odds.add(key, entry.value().text("a probability")));
      } else if (colon > 0) { // To YAML, {1:0.4} is one key with no value.
        entry.key().placing(() -> odds.add(key.substring(0, colon), key.substring(colon + 1)));
      } else {
        throw entry
            .key()
            .error(
                "%s %s has no probability. Write {1: 0.4, 2: 0.6}, with decimal points, not commas."
                    .formatted(what, Text.quote(key)));
      }
    }
    return node.placing(() -> odds.distribution(w -> warnings.accept(node.place() + ": " + w)));
  }
}
