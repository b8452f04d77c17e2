package org.safesched.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.safesched.env.Caveat;
import org.safesched.env.Distribution;
import org.safesched.env.Interrupt;
import org.safesched.env.Structure;
import org.safesched.env.Task;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.TextTable;
import org.safesched.env.internal.Utilisation;
import org.safesched.importers.internal.verdict.Assessment;
import org.safesched.importers.internal.verdict.Caveats;
import org.safesched.shields.Schedulability;
import org.safesched.shields.internal.FixedPriorities;
import org.safesched.shields.internal.Headroom;
import org.safesched.shields.internal.Load;
import org.safesched.shields.internal.Supply;
import org.safesched.training.internal.Figures;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = {
      "Validate a system, summarise it, and decide whether it is schedulable.",
      "Also gives the margin by which hard computation times can grow, each hard task's worst-case"
          + " response time under fixed priorities, and any soft task that can never be started"
          + " safely."
    },
    footer = {"", "Example: safesched check my-system.yaml"})
final class CheckCommand implements Callable<Integer> {
  private static final int MOST_VALUES_SHOWN = 3;

  @Mixin private SystemArgument argument;
  @Mixin private Output output;

  private final ObjectNode json = Output.object();
  private final List<String> lines = new ArrayList<>();

  @Override
  public Integer call() {
    TaskSystem system = argument.load(output);
    Assessment answer = Assessment.of(system);
    Utilisation utilisation = Utilisation.of(system);
    json.put("system", system.name()).put("stand_in", system.standIn());
    lines.add((system.label() + "\n" + system.description()).strip() + "\n");
    lines.add(table(system));
    json.put("tick_seconds", system.tick().map(Durations::seconds).orElse(null));
    system.tick().ifPresent(tick -> lines.add("A tick is " + Durations.show(tick) + "."));
    int switchTime = system.structure().switchTime();
    json.put("switch_time", switchTime);
    if (switchTime > 0) {
      lines.add("A switch takes " + Durations.show((double) switchTime, system.tick()) + ".");
    }
    addOverheads(system);
    json.put("hard_utilisation", utilisation.hard()).put("mean_utilisation", utilisation.mean());
    lines.add(describe(utilisation));
    addVerdict(system, answer);
    json.putNull("margin");
    if (!answer.withheld()) {
      addMargin(system, answer);
    }
    addUnstartable(system, answer);
    addResponseTimes(system);
    json.set("tasks", tasks(system));
    output.result(json, String.join("\n", lines));
    return answer.proven() ? Main.OK : Main.NEGATIVE;
  }

  private void addOverheads(TaskSystem system) {
    int decisionTime = system.structure().decisionTime();
    json.put("decision_time", decisionTime);
    if (decisionTime > 0) {
      lines.add("A decision takes " + Durations.show((double) decisionTime, system.tick()) + ".");
    }
    JsonNode interrupts = Json.parse(TaskSystems.toJson(system)).get("interrupts");
    json.set("interrupts", interrupts == null ? json.arrayNode() : interrupts);
    for (Interrupt one : system.interrupts()) {
      lines.add(
          "Interrupt %s takes up to %s, %s in any %s."
              .formatted(
                  Text.quote(one.name()),
                  Durations.show(one.longest(), system.tick()),
                  one.burst() == 1 ? "once" : one.burst() + " times",
                  Durations.show(one.shortestGap(), system.tick())));
    }
    double share = Supply.of(system.structure()).share();
    json.put("overhead_utilisation", share);
    if (share > 0) {
      lines.add(
          "Interrupts and the decisions at releases take up to %s of the CPU."
              .formatted(Figures.fixed(share, 4)));
    }
  }

  private void addVerdict(TaskSystem system, Assessment answer) {
    json.put("schedulable", answer.schedulable().orElse(null));
    json.put("explanation", answer.explanation());
    json.put("rests_on_arrivals", answer.restsOnArrivals());
    lines.add(Output.sentence(answer.explanation()));
    answer
        .overload()
        .ifPresent(
            overload -> {
              ObjectNode window = json.putObject("overload");
              window.put("window", overload.window()).put("demand", overload.demand());
              overload.tasks().forEach(window.putArray("tasks")::add);
            });
    Caveats.put(system, json);
    system.caveats().forEach(caveat -> lines.add(caveat.toString()));
  }

  private void addMargin(TaskSystem system, Assessment answer) {
    Structure structure = system.structure();
    // The margin of other systems comes from a test that ignores first arrivals.
    boolean exact = !structure.hasOverheads() && Load.of(structure).stream().allMatch(Load::plain);
    Structure together = exact ? releasedTogether(structure) : structure;
    // Rounded arrival times do not line up as the real ones do.
    boolean anyStart = system.has(Caveat.Kind.ROUNDED) && answer.proven();
    OptionalDouble margin = Schedulability.margin(anyStart ? together : structure);
    if (margin.isEmpty()) {
      return;
    }
    double factor = margin.getAsDouble();
    json.put("margin", factor);
    String text =
        factor >= 1
            ? "Margin: %s. Hard computation times can grow by that factor and stay schedulable."
            : "Margin: %s. Hard computation times that shrink by that factor are schedulable.";
    double robust =
        anyStart || together.equals(structure) ? factor : Schedulability.margin(together).orElse(0);
    lines.add(
        text.formatted(Figures.fixed(factor, 4))
            + (robust < factor
                ? " That rests on the first arrivals: it is %s if the tasks are released together."
                    .formatted(Figures.fixed(robust, 4))
                : ""));
  }

  private static Structure releasedTogether(Structure structure) {
    List<TaskStructure> tasks = structure.tasks();
    int latest = tasks.stream().mapToInt(task -> task.jitter().max()).max().orElse(0);
    return structure.withTasks(
        tasks.stream()
            .map(t -> t.critical() ? t.withFirstArrival(latest - t.jitter().max()) : t)
            .toList());
  }

  private void addUnstartable(TaskSystem system, Assessment answer) {
    ArrayNode names = json.putArray("never_started");
    if (answer.provenAsWritten(system)) {
      for (Headroom.Unstartable job : Headroom.unstartable(system.structure())) {
        String advice = Assessment.describe(system, job);
        names
            .addObject()
            .put("task", system.task(job.task()).name())
            .put("hold", job.hold())
            .put("room", job.room())
            .put("explanation", advice);
        lines.add(Output.sentence(advice));
      }
    }
  }

  private void addResponseTimes(TaskSystem system) {
    ObjectNode times = json.putObject("response_times");
    Map<String, OptionalLong> worst = FixedPriorities.responseTimes(system.structure());
    worst.keySet().forEach(times::putNull);
    if (worst.isEmpty() || system.has(Caveat.Kind.UNREAD)) {
      return;
    }
    TextTable table = TextTable.of("task", "response time", "deadline");
    for (Task task : system.tasks()) {
      OptionalLong time = worst.get(task.name());
      if (time != null) {
        time.ifPresent(ticks -> times.put(task.name(), ticks));
        table.add(
            task.name(),
            time.isPresent() ? time(system, time.getAsLong()) : "may exceed the deadline",
            time(system, task.deadline()));
      }
    }
    boolean given = system.tasks().stream().anyMatch(task -> task.priority().isPresent());
    lines.add(
        "\nWorst-case response times under %s, with no shield:\n\n%s"
            .formatted(given ? "these priorities" : "deadline-monotonic priorities", table.text()));
  }

  private static String table(TaskSystem system) {
    TextTable table =
        TextTable.of(
            "task",
            "kind",
            "computation",
            "deadline",
            "inter-arrival",
            "first",
            "cost",
            "preemptive",
            "jitter",
            "guarantee",
            "priority",
            "critical section");
    boolean allPreemptive = system.tasks().stream().allMatch(Task::preemptive);
    for (Task task : system.tasks()) {
      table.add(
          task.name(),
          task.hard() ? "hard" : "soft",
          brief(system, task.computation()),
          time(system, task.deadline()),
          brief(system, task.interarrival()) + (task.sporadic() ? ", sporadic" : ""),
          time(system, task.firstArrival()),
          task.hard() ? "" : Double.toString(task.cost()).replaceFirst("\\.0$", ""),
          allPreemptive ? "" : task.preemptive() ? "yes" : "no",
          task.jitter().support().max() > 0 ? brief(system, task.jitter()) : "",
          task.guarantee().present() ? task.guarantee().toString() : "",
          task.priority().isPresent() ? Integer.toString(task.priority().getAsInt()) : "",
          task.criticalSection() > 0 ? time(system, task.criticalSection()) : "");
    }
    return table.withoutEmptyColumns().text();
  }

  /** Returns the tasks in the native form. */
  static JsonNode tasks(TaskSystem system) {
    return Json.parse(TaskSystems.toJson(system)).get("tasks");
  }

  static String describe(Utilisation utilisation) {
    return "Utilisation: %s by the hard tasks at worst, %s by all tasks on average."
        .formatted(Figures.fixed(utilisation.hard(), 4), Figures.fixed(utilisation.mean(), 4));
  }

  private static String time(TaskSystem system, long ticks) {
    return system.tick().isEmpty() || ticks == 0
        ? Long.toString(ticks)
        : Durations.show((double) ticks, system.tick());
  }

  private static String brief(TaskSystem system, Distribution time) {
    var values = time.support();
    boolean ticks = system.tick().isEmpty();
    if (values.size() == 1) {
      return time(system, values.min());
    }
    if (ticks && values.size() <= MOST_VALUES_SHOWN && time.toString().length() <= 32) {
      return time.toString();
    }
    return "%s to %s, mean %s"
        .formatted(
            time(system, values.min()),
            time(system, values.max()),
            ticks ? Figures.fixed(time.mean(), 2) : Durations.show(time.mean(), system.tick()));
  }
}
