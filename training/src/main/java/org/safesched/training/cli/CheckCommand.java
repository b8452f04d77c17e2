package org.safesched.training.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.safesched.env.Distribution;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.shields.Schedulability;
import org.safesched.shields.Schedulability.Verdict;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.Utilisation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "Validate a system, summarise it, and decide whether it is schedulable.",
    footer = {"", "Example: safesched check my-system.yaml"})
final class CheckCommand implements Callable<Integer> {
  private static final int MOST_VALUES_SHOWN = 3;

  @Mixin private SystemArgument argument;
  @Mixin private Output output;

  @Override
  public Integer call() {
    TaskSystem system = argument.load(output);
    Schedulability answer = Schedulability.of(system.structure());
    boolean schedulable = answer.verdict() == Verdict.SCHEDULABLE;
    Utilisation utilisation = Utilisation.of(system);
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("task", "kind", "computation", "deadline", "inter-arrival", "first", "cost"));
    for (Task task : system.tasks()) {
      rows.add(
          List.of(
              task.name(),
              task.hard() ? "hard" : "soft",
              brief(task.computation()),
              Integer.toString(task.deadline()),
              brief(task.interarrival()),
              Integer.toString(task.firstArrival()),
              task.hard() ? "" : Double.toString(task.cost()).replaceFirst("\\.0$", "")));
    }

    ObjectNode json =
        Output.object().put("system", system.name()).put("stand_in", system.standIn());
    json.put(
        "schedulable",
        answer.verdict() == Verdict.NOT_PROVEN ? null : Boolean.valueOf(schedulable));
    json.put("explanation", answer.explanation());
    answer
        .overload()
        .ifPresent(
            overload -> {
              ObjectNode window = json.putObject("overload");
              window.put("window", overload.window()).put("demand", overload.demand());
              overload.tasks().forEach(window.putArray("tasks")::add);
            });
    json.put("hard_utilisation", utilisation.hard()).put("mean_utilisation", utilisation.mean());
    json.set("tasks", tasks(system));
    output.result(
        json,
        (system.label() + "\n" + system.description()).strip()
            + "\n\n"
            + Output.table(rows)
            + "\n"
            + describe(utilisation)
            + "\n"
            + Output.sentence(answer.explanation()));
    return schedulable ? Main.OK : Main.NEGATIVE;
  }

  /** Returns the tasks in the native form. */
  static JsonNode tasks(TaskSystem system) {
    try {
      return new ObjectMapper().readTree(TaskSystems.toJson(system)).get("tasks");
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  static String describe(Utilisation utilisation) {
    return "Utilisation: %s by the hard tasks at worst, %s by all tasks on average."
        .formatted(Figures.fixed(utilisation.hard(), 4), Figures.fixed(utilisation.mean(), 4));
  }

  private static String brief(Distribution time) {
    var values = time.support();
    return values.size() <= MOST_VALUES_SHOWN && time.toString().length() <= 32
        ? time.toString()
        : "%s to %s, mean %s".formatted(values.min(), values.max(), Figures.fixed(time.mean(), 2));
  }
}
