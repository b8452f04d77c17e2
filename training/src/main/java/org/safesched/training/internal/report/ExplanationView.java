package org.safesched.training.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.TextTable;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.Units;
import org.safesched.training.internal.experiment.Schedule;
import org.safesched.training.internal.explain.Explanation;
import org.safesched.training.internal.explain.Explanation.Choice;
import org.safesched.training.internal.explain.Explanation.Choices;
import org.safesched.training.internal.explain.Explanation.Example;
import org.safesched.training.internal.explain.Explanation.Kind;
import org.safesched.training.internal.explain.Explanation.Method;

/**
 * Puts an explanation into words, tables, JSON and a figure. The names are those of its two agents.
 */
public record ExplanationView(TaskSystem system, String first, String second, Explanation found) {
  private static final int MOST_KINDS = 8;
  private static final int MOST_TASKS = 12;

  /** The columns of a schedule on a terminal. */
  private static final int WIDTH = 72;

  /** Returns the answer in a few sentences. */
  public String summary() {
    Estimate difference = found.difference();
    Units units = Units.of(system);
    double sign = Math.copySign(1, difference.mean());
    String text = unsafe(first, found.first()) + unsafe(second, found.second());
    if (!difference.significant()) {
      return text
          + "%s %s on %s: the difference is %s %s."
              .formatted(
                  Double.isFinite(difference.ci95())
                      ? first + " ties with"
                      : "The run is too short to tell " + first + " from",
                  second,
                  system.label(),
                  signed(difference),
                  units.costUnit());
    }
    int task =
        IntStream.range(0, system.size())
            .boxed()
            .max(Comparator.comparingDouble(i -> sign * found.tasks().get(i).mean()))
            .orElseThrow();
    text +=
        "%s costs %s %s %s than %s on %s. The largest share is that of %s, at %s."
            .formatted(
                first,
                units.cost(new Estimate(Math.abs(difference.mean()), difference.ci95())),
                units.costUnit(),
                sign > 0 ? "more" : "less",
                second,
                system.label(),
                system.task(task).name(),
                signed(found.tasks().get(task)));
    if (found.method() == Method.NONE) {
      return text
          + " Their decisions cannot be compared, as neither decides from the state alone with the shield as a mask.";
    }
    return text
        + found.kinds().stream()
            .filter(kind -> kind.cost().significant() && sign * kind.cost().mean() > 0)
            .findFirst()
            .map(
                kind ->
                    " Of the kinds of decision that clearly add to it, the largest is where %s, at %s."
                        .formatted(describe(kind.choices()), signed(kind.cost())))
            .orElse(" No one kind of decision stands out from the noise of this run.");
  }

  /** Returns it all as a terminal shows it. The summary comes last, where it stays in view. */
  public String text() {
    List<String> parts = new ArrayList<>();
    tables().forEach(table -> parts.add(table.text()));
    found.examples().forEach(example -> parts.add(story(example) + "\n" + strips(example)));
    parts.add(summary());
    return String.join("\n", parts);
  }

  /** Returns it all as one object. Costs are per tick. */
  public ObjectNode json() {
    ObjectNode json =
        Json.MAPPER
            .createObjectNode()
            .put("system", system.name())
            .put("agent", first)
            .put("against", second);
    json.put("ticks", found.ticks()).put("seed", found.seed()).put("summary", summary());
    put(json, "difference", found.difference());
    json.put("difference_per_second", Units.of(system).perSecond(found.difference().mean()));
    json.put("mean_cost", found.first().cost().mean())
        .put("against_mean_cost", found.second().cost().mean());
    json.put("hard_misses", found.first().hardMisses())
        .put("against_hard_misses", found.second().hardMisses());
    json.put("interventions", found.first().interventions())
        .put("against_interventions", found.second().interventions());
    ArrayNode tasks = json.putArray("tasks");
    for (int i = 0; i < system.size(); i++) {
      put(tasks.addObject().put("name", system.task(i).name()), "difference", found.tasks().get(i))
          .put("misses", found.first().misses().get(i))
          .put("against_misses", found.second().misses().get(i));
    }
    json.put("method", Names.canonical(found.method().name()))
        .put("along", found.alongFirst() ? first : second);
    ArrayNode kinds = json.putArray("decisions");
    for (Kind kind : found.kinds()) {
      put(
          choices(kinds.addObject(), kind.choices())
              .put("count", kind.count())
              .put("priced", kind.priced()),
          "difference",
          kind.cost());
    }
    json.set(
        "explained",
        found.method() == Method.NONE
            ? null
            : put(json.objectNode(), "difference", found.explained()));
    json.putNull("example");
    for (Example example : found.examples()) {
      ObjectNode item =
          choices(json.putObject("example"), example.choices())
              .put("tick", example.at())
              .put("difference", example.cost());
      item.set("schedule", Json.tree(example.first()));
      item.set("against_schedule", Json.tree(example.second()));
    }
    return json;
  }

  /** Returns the example as an SVG document, if there is one. */
  public Optional<String> svg() {
    return picture().map(it -> it.plot().svg(it.caption()));
  }

  Optional<Picture> picture() {
    return found.examples().stream()
        .findFirst()
        .map(
            it ->
                new Picture(
                    "disagreement",
                    story(it),
                    SystemPictures.schedules(
                        system, involved(it), schedules(it), Integer.MAX_VALUE)));
  }

  /** Returns the two schedules of an example by their titles. */
  Map<String, Schedule> schedules(Example example) {
    Map<String, Schedule> both = new LinkedHashMap<>();
    both.put("%s %s".formatted(first, action(example.firstAction())), example.first());
    both.put("%s %s".formatted(second, action(example.secondAction())), example.second());
    return both;
  }

  List<Exhibit> tables() {
    String unit = Units.of(system).costUnit();
    String run =
        " Both ran for %s on the same jobs. Intervals are 95%%."
            .formatted(Units.of(system).time((double) found.ticks()));
    String title = "Cost %s of %s less that of %s".formatted(unit, first, second);
    List<Exhibit> tables = new ArrayList<>();
    tables.add(
        new Exhibit(
            "difference-by-task",
            title + ", by task",
            title + " on " + system.label() + ", by the task whose misses make it." + run,
            byTask(),
            1));
    if (!found.kinds().isEmpty()) {
      String pricing =
          found.method() == Method.REGRETS
              ? "Each is priced by its exact regret: what it loses if every later choice is the best."
              : "Each is priced by playing both choices on the same future, after which %s decides."
                  .formatted(judge());
      tables.add(
          new Exhibit(
              "difference-by-decision",
              title + ", by kind of decision",
              "%s on %s, by the kind of disagreement met in the run of %s. %s The sum of all kinds estimates the whole difference anew.%s"
                  .formatted(
                      title, system.label(), found.alongFirst() ? first : second, pricing, run),
              byKind(),
              1));
    }
    return tables;
  }

  private TextTable byTask() {
    TextTable table =
        TextTable.of("task", "misses under " + first, "under " + second, "difference");
    List<Integer> order =
        IntStream.range(0, system.size())
            .filter(i -> found.first().misses().get(i) + found.second().misses().get(i) > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(found.tasks().get(i).mean())))
            .toList();
    for (int i : order.subList(0, Math.min(order.size(), MOST_TASKS))) {
      table.add(
          system.task(i).name(),
          Figures.count(found.first().misses().get(i)),
          Figures.count(found.second().misses().get(i)),
          system.task(i).hard() ? "HARD MISSES" : signed(found.tasks().get(i)));
    }
    if (order.size() > MOST_TASKS) {
      table.add(
          order.size() - MOST_TASKS + " others",
          "",
          "",
          rest(order.stream().skip(MOST_TASKS).map(found.tasks()::get)));
    }
    return table.add("all", "", "", signed(found.difference()));
  }

  private TextTable byKind() {
    TextTable table =
        TextTable.of(first + " runs", second + " runs", "first is due", "times", "difference");
    List<Kind> largest =
        found.kinds().stream()
            .sorted(Comparator.comparingDouble(it -> -Math.abs(it.cost().mean())))
            .limit(MOST_KINDS)
            .toList();
    List<Kind> others = new ArrayList<>();
    for (Kind kind : found.kinds()) {
      if (largest.contains(kind)) {
        Choices it = kind.choices();
        table.add(
            name(it.first()),
            name(it.second()),
            due(it),
            Figures.count(kind.count()),
            signed(kind.cost()));
      } else {
        others.add(kind);
      }
    }
    if (!others.isEmpty()) {
      table.add(
          others.size() + " other kinds",
          "",
          "",
          Figures.count(others.stream().mapToLong(Kind::count).sum()),
          rest(others.stream().map(Kind::cost)));
    }
    return table.add(
        "all",
        "",
        "",
        Figures.count(found.kinds().stream().mapToLong(Kind::count).sum()),
        signed(found.explained()));
  }

  String story(Example example) {
    return "One disagreement, %s into the run: %s %s, and %s %s. On the same future, with %s deciding afterwards, the first choice costs %s %s."
        .formatted(
            Units.of(system).time((double) example.at()),
            first,
            action(example.firstAction()),
            second,
            action(example.secondAction()),
            judge(),
            new BigDecimal(Math.abs(example.cost()), new MathContext(6))
                .stripTrailingZeros()
                .toPlainString(),
            example.cost() > 0 ? "more" : "less");
  }

  /** Draws the two schedules in letters, on one scale of time. */
  private String strips(Example example) {
    long end = Math.max(1, Math.max(example.first().end(), example.second().end()));
    int columns = (int) Math.min(WIDTH, end);
    TextTable table = new TextTable(new ArrayList<>());
    StringBuilder text = new StringBuilder();
    schedules(example)
        .forEach(
            (title, schedule) -> {
              table.rows().clear();
              for (int task : involved(example)) {
                char[] cells = ".".repeat(columns + 1).toCharArray();
                cells[columns] = ' ';
                for (String kind : List.of("arrival", "switch", "run", "late", "miss")) {
                  for (List<Long> mark : schedule.marks().getOrDefault(kind, List.of())) {
                    int from = (int) (mark.get(1) * columns / end);
                    int to =
                        Math.max(
                            from + 1,
                            (int) Math.round((double) mark.get(2) * columns / (double) end));
                    if (mark.get(0) == task) {
                      Arrays.fill(
                          cells,
                          from,
                          to,
                          kind.equals("arrival") ? '>' : kind.equals("miss") ? 'X' : '#');
                    }
                  }
                }
                table.add("  " + system.task(task).name(), new String(cells));
              }
              text.append(title).append(":\n").append(table.text());
            });
    return text
        + "A line spans %s. # runs, > arrives and waits, X misses.\n"
            .formatted(Units.of(system).time((double) end));
  }

  /** Returns the tasks whose runs or misses differ between the two schedules. */
  List<Integer> involved(Example example) {
    BiFunction<Schedule, Integer, List<List<Long>>> marks =
        (schedule, task) ->
            Stream.of("run", "late", "miss")
                .flatMap(kind -> schedule.marks().getOrDefault(kind, List.of()).stream())
                .filter(mark -> mark.get(0).intValue() == task)
                .toList();
    return IntStream.range(0, system.size())
        .filter(
            task ->
                system.size() <= MOST_KINDS
                    || !marks
                        .apply(example.first(), task)
                        .equals(marks.apply(example.second(), task)))
        .boxed()
        .toList();
  }

  private String judge() {
    return found.alongFirst() ? second : first;
  }

  private String action(int action) {
    return action == system.size() ? "idles" : "runs " + system.task(action).name();
  }

  private String describe(Choices it) {
    String due = it.due() == 0 ? "" : ", which is due %s,".formatted(due(it));
    return "%s runs %s%s and %s runs %s"
        .formatted(first, name(it.first()), due, second, name(it.second()));
  }

  private String name(Choice choice) {
    return switch (choice.use()) {
      case IDLE -> "nothing";
      case HARD -> "a hard job";
      case LOST -> "a job that cannot finish";
      case SOFT -> system.task(choice.task()).name();
    };
  }

  private static String due(Choices choices) {
    return choices.due() > 0 ? "later" : choices.due() < 0 ? "sooner" : "";
  }

  private ObjectNode choices(ObjectNode json, Choices it) {
    return json.put("kind", describe(it))
        .put("runs", name(it.first()))
        .put("against_runs", name(it.second()))
        .put("due", due(it));
  }

  private String rest(Stream<Estimate> parts) {
    double sum = parts.mapToDouble(Estimate::mean).sum();
    return signed(new Estimate(sum, found.difference().ci95())).replaceFirst(" ±.*", "");
  }

  private String signed(Estimate perTick) {
    return Figures.signed(Units.of(system).shown(perTick));
  }

  private static String unsafe(String name, Explanation.Side side) {
    return side.hardMisses() == 0
        ? ""
        : "%s is UNSAFE: it missed %s hard deadlines, which the costs leave out. "
            .formatted(name, Figures.count(side.hardMisses()));
  }

  private static ObjectNode put(ObjectNode json, String name, Estimate estimate) {
    return json.put(name, estimate.mean())
        .put("ci95", Double.isFinite(estimate.ci95()) ? Double.valueOf(estimate.ci95()) : null);
  }
}
