package org.safesched.env.internal.format;

import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safesched.env.Caveat;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.InputException;
import org.safesched.env.Interrupt;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Documents;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Node;
import org.safesched.env.internal.Text;

/** Reads the native format, in YAML or JSON. */
public final class NativeFormat {
  static final int VERSION = 3;

  private static final List<String> SYSTEM_KEYS =
      List.of("version", "name", "description", "stand_in", "tasks");
  private static final List<String> SYSTEM_KEYS_OF_VERSION_2 =
      List.of("tick", "preemptive", "switch_time", "scheduler", "caveats");
  private static final List<String> SYSTEM_KEYS_OF_VERSION_3 =
      List.of("decision_time", "interrupts");
  private static final List<String> TASK_KEYS =
      List.of("name", "kind", "computation", "deadline", "interarrival", "cost", "first_arrival");
  private static final List<String> TASK_KEYS_OF_VERSION_2 =
      List.of("preemptive", "jitter", "guarantee", "priority");
  private static final List<String> TASK_KEYS_OF_VERSION_3 =
      List.of("critical_section", "sporadic");
  private static final List<String> SCHEDULERS =
      List.of(
          "fixed-priority",
          "rate-monotonic",
          "edf",
          "least-laxity",
          "first-fit",
          "aged-priority",
          "inav");
  private static final Pattern GUARANTEE =
      Pattern.compile("(?i)\\(?(\\d{1,9}) *(?:of|out of|in|/|,) *(\\d{1,9})\\)?");

  private final Node root;
  private final Consumer<String> warnings;
  private final long version;
  private final Optional<Duration> tick;
  private boolean arrivalsRounded;

  private NativeFormat(Node root, Consumer<String> warnings, Optional<Duration> given) {
    this.root = root;
    this.warnings = warnings;
    root.allowVersion(VERSION);
    version = root.find("version").map(v -> v.whole("version", 1, VERSION)).orElse((long) VERSION);
    allowKeys(
        root,
        "the system",
        List.of(SYSTEM_KEYS, SYSTEM_KEYS_OF_VERSION_2, SYSTEM_KEYS_OF_VERSION_3));
    tick =
        root.find("tick")
            .map(node -> node.placing(() -> Durations.tick(node.text("tick"))))
            .or(() -> given);
  }

  /** Returns the system in a text that errors call {@code source}, with a tick if it has none. */
  public static TaskSystem parse(
      String text, String source, Consumer<String> warnings, Optional<Duration> tick) {
    Node root = Documents.parse(text, source);
    if (root.isNull()) {
      throw new InputException(source + ": the file is empty. Add a list of \"tasks\".");
    }
    if (!root.isMap() || root.find("tasks").filter(Node::isMap).isPresent()) {
      throw root.error(
          "this is not a task system. Start a system with a list of \"tasks:\", or convert a table, a trace"
              + " or a model with \"safesched import\".");
    }
    return new NativeFormat(root, warnings, tick).system(source);
  }

  /** Reads a guarantee written as {@code 3 of 5}. */
  public static Guarantee guarantee(String text) {
    Matcher parts = GUARANTEE.matcher(Text.strip(text));
    if (!parts.matches()) {
      throw new InputException(
          "guarantee %s is not understood. Write it as in \"3 of 5\": of any 5 jobs in a row, 3 meet their deadlines."
              .formatted(Text.quote(text)));
    }
    return new Guarantee(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
  }

  private TaskSystem system(String source) {
    TaskList tasks = new TaskList(source, warnings);
    int number = 0;
    for (Node node : root.require("tasks").items("\"tasks\"")) {
      tasks.add(task(node, ++number), node.place());
    }
    String name = root.find("name").map(node -> node.text("name")).orElse(Text.stem(source));
    TaskSystem system =
        root.placing(() -> tasks.system(name))
            .withDescription(
                root.find("description").map(node -> node.text("description")).orElse(""))
            .withStandIn(root.find("stand_in").map(node -> node.bool("stand_in")).orElse(false))
            .withSwitchTime(delay(root, "switch_time"))
            .withDecisionTime(delay(root, "decision_time"))
            .withCaveats(caveats());
    system = withInterrupts(tick.map(system::withTick).orElse(system));
    return root.find("scheduler")
        .map(NativeFormat::scheduler)
        .map(system::withScheduler)
        .orElse(system);
  }

  private TaskSystem withInterrupts(TaskSystem system) {
    Optional<Node> list = root.find("interrupts");
    List<Interrupt> interrupts =
        list.map(new InterruptFormat(tick, warnings)::read).orElse(List.of());
    return list.orElse(root).placing(() -> system.withInterrupts(interrupts));
  }

  /** Reads a time that may be left out or 0, and rounds up. */
  private int delay(Node map, String key) {
    return map.find(key).map(node -> ticks(node, up(key, 0))).orElse(0);
  }

  private static String scheduler(Node node) {
    String name = Names.canonical(node.text("scheduler"));
    if (!SCHEDULERS.contains(name)) {
      throw Names.unknown("scheduler", name, SCHEDULERS).at(node.place());
    }
    return name;
  }

  private List<Caveat> caveats() {
    List<String> kinds = Arrays.stream(Caveat.Kind.values()).map(Object::toString).toList();
    List<Caveat> caveats = new ArrayList<>();
    for (Node item : root.find("caveats").map(node -> node.items("caveats")).orElse(List.of())) {
      item.allowKeys("a caveat", kinds);
      for (Caveat.Kind kind : Caveat.Kind.values()) {
        item.find(kind.toString())
            .ifPresent(text -> caveats.add(new Caveat(kind, text.text("a caveat"))));
      }
    }
    if (arrivalsRounded && caveats.stream().noneMatch(c -> c.kind() == Caveat.Kind.ROUNDED)) {
      caveats.add(new Caveat(Caveat.Kind.ROUNDED, "Arrival times were rounded down to ticks."));
    }
    return caveats;
  }

  /** Checks a map's keys against those that each version of the format adds. */
  private void allowKeys(Node map, String what, List<List<String>> added) {
    map.allowKeys(what, added.stream().flatMap(List::stream).toList());
    for (int later = added.size(); later > version; later--) {
      for (String key : added.get(later - 1)) {
        if (map.find(key).isPresent()) {
          throw map.require(key)
              .error(
                  "\"%s\" is not in version %s of the format. Write \"version: %s\"."
                      .formatted(key, version, later));
        }
      }
    }
  }

  private Task task(Node task, int number) {
    allowKeys(task, "a task", List.of(TASK_KEYS, TASK_KEYS_OF_VERSION_2, TASK_KEYS_OF_VERSION_3));
    String name = task.find("name").map(node -> node.text("name")).orElse("task" + number);
    boolean hard = isHard(task.require("kind"));
    if (!hard && task.find("cost").isEmpty()) {
      throw task.error(
          "soft task %s has no cost. Add the cost of one miss, as in \"cost: 1\"."
              .formatted(Text.quote(name)));
    }
    Distribution computation = distribution(task.require("computation"), up("computation", 1));
    int deadline =
        ticks(
            task.require("deadline"),
            new TimeField("deadline", 1, RoundingMode.FLOOR, tick, () -> {}));
    Distribution gap = distribution(task.require("interarrival"), arrival("interarrival", 1));
    double cost = task.find("cost").map(node -> node.number("cost")).orElse(0.0);
    int first =
        task.find("first_arrival").map(node -> ticks(node, arrival("first_arrival", 0))).orElse(0);
    boolean preemptive =
        task.find("preemptive")
            .or(() -> root.find("preemptive"))
            .map(node -> node.bool("preemptive"))
            .orElse(true);
    Distribution jitter =
        task.find("jitter")
            .map(node -> distribution(node, up("jitter", 0)))
            .orElse(Distribution.NO_DELAY);
    Guarantee guarantee =
        task.find("guarantee")
            .map(node -> node.placing(() -> guarantee(node.text("guarantee"))))
            .orElse(Guarantee.NONE);
    OptionalInt priority =
        task.find("priority").stream()
            .mapToInt(node -> (int) node.whole("priority", Integer.MIN_VALUE, Integer.MAX_VALUE))
            .findFirst();
    int section = delay(task, "critical_section");
    boolean sporadic = task.find("sporadic").map(node -> node.bool("sporadic")).orElse(false);
    return task.placing(
        () ->
            new Task(
                name,
                hard,
                computation,
                deadline,
                gap,
                cost,
                first,
                preemptive,
                jitter,
                guarantee,
                priority,
                section,
                sporadic));
  }

  private TimeField up(String what, int least) {
    return new TimeField(what, least, RoundingMode.CEILING, tick, () -> {});
  }

  private TimeField arrival(String what, int least) {
    return new TimeField(what, least, RoundingMode.FLOOR, tick, () -> arrivalsRounded = true);
  }

  private static boolean isHard(Node kind) {
    String text = kind.text("kind");
    return switch (Names.canonical(Text.strip(text))) {
      case "hard" -> true;
      case "soft" -> false;
      default -> throw Names.unknown("kind", text, List.of("hard", "soft")).at(kind.place());
    };
  }

  private static int ticks(Node node, TimeField field) {
    return node.placing(() -> field.ticks(node.text(field.what())));
  }

  private Distribution distribution(Node node, TimeField field) {
    String what = field.what();
    if (node.isScalar()) {
      return Distribution.of(Support.ofDelays(ticks(node, field)), 1);
    }
    Odds odds = new Odds(field);
    eachOdds(node, what, odds::add);
    return node.placing(() -> odds.distribution(w -> warnings.accept(node.place() + ": " + w)));
  }

  /** Passes on each time of a distribution with its probability, both as they were typed. */
  static void eachOdds(Node node, String what, BiFunction<String, String, Object> add) {
    if (node.isList()) {
      throw node.error(
          what + " is a list. Give one time, or times with probabilities: {1: 0.4, 2: 0.6}.");
    }
    for (Node.Entry entry : node.entries(what)) {
      String key = entry.key().text(what);
      int colon = key.indexOf(':');
      if (!entry.value().isNull()) {
        entry.key().placing(() -> add.apply(key, entry.value().text("a probability")));
      } else if (colon > 0) { // To YAML, {1:0.4} is one key with no value.
        entry.key().placing(() -> add.apply(key.substring(0, colon), key.substring(colon + 1)));
      } else {
        throw entry
            .key()
            .error(
                "%s %s has no probability. Write {1: 0.4, 2: 0.6}, with decimal points, not commas."
                    .formatted(what, Text.quote(key)));
      }
    }
  }
}
