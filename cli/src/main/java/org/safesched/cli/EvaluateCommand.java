package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.TrainedAgent;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.TextTable;
import org.safesched.importers.internal.verdict.Caveats;
import org.safesched.training.Estimate;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;
import org.safesched.training.TaskStatistics;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.ShortRuns;
import org.safesched.training.internal.Units;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Simulate one agent, and report its mean cost with a 95%% interval.",
    footer = {"", "Example: safesched evaluate 2H5S --agent density --ticks 1e6"})
final class EvaluateCommand implements Callable<Integer> {
  @Mixin private SystemArgument argument;
  @Mixin private AgentOptions choice;

  @Option(
      names = "--ticks",
      paramLabel = "N",
      description = "Ticks to measure (default: a million or more, and fewer for a slow agent).")
  private @Nullable Long ticks;

  @Mixin private JobOptions jobs;
  @Mixin private RunOptions run;
  @Mixin private Output output;

  @Override
  public Integer call() {
    TaskSystem system = argument.load(output);
    AgentContext context = choice.apply(run.context(system, output), output);
    Evaluator evaluator =
        Evaluator.of(system)
            .withShield(run.shield)
            .withSeed(run.seed)
            .withProgress(output.progress());
    evaluator = jobs.apply(evaluator, system, output);
    if (ticks != null) {
      evaluator = evaluator.withTicks(ticks);
    }
    Agent agent = choice.obtain(context);
    String name =
        agent instanceof TrainedAgent trained ? trained.provenance().agent() : choice.name;
    if (ticks == null && !jobs.replays()) {
      evaluator = evaluator.withTicks(Agents.factory(name).suggestedTicks(context));
    }
    Evaluation result = evaluator.evaluate(agent);
    if (!jobs.replays()) {
      ShortRuns.problem(system, result.ticks()).ifPresent(why -> output.warn("the run is " + why));
    }
    result.warnings().forEach(output::warn);

    ObjectNode json =
        Output.object().put("system", system.name()).put("stand_in", system.standIn());
    json.put("agent", name).put("shield", run.shield.id()).put("seed", run.seed);
    json.put("mean_cost", result.meanCost());
    Output.putFinite(json, "ci95", result.ci95());
    json.put("hard_misses", result.hardMisses()).put("interventions", result.interventions());
    json.put("ticks", result.ticks()).put("decisions", result.decisions());
    json.put("seconds", result.seconds());
    Output.putFinite(json, "nodes_per_decision", result.nodesPerDecision().orElse(Double.NaN));
    json.put("jobs", result.jobs()).put("overruns", result.overruns());
    Output.putFinite(json, "cost_per_second", result.costPerSecond().orElse(Double.NaN));
    ObjectNode misses = json.putObject("misses");
    ArrayNode tasks = json.putArray("tasks");
    for (TaskStatistics task : result.tasks()) {
      misses.put(task.name(), task.misses());
      ObjectNode item = tasks.addObject().put("name", task.name()).put("jobs", task.jobs());
      item.put("misses", task.misses()).put("longest_miss_run", task.longestMissRun());
      boolean none = Double.isNaN(task.meanResponse());
      Output.putFinite(item, "mean_response", task.meanResponse());
      item.put("p99_response", none ? null : Long.valueOf((long) task.p99Response()));
      item.put("max_response", none ? null : Long.valueOf((long) task.maxResponse()));
    }
    Caveats.put(system, json);
    String title =
        "%s on %s, shield %s, seed %s".formatted(name, system.label(), run.shield.id(), run.seed);
    output.result(
        json,
        title
            + Caveats.lines(system)
            + "\n"
            + summary(system, result)
            + "\n"
            + byTask(system, result));
    return result.hardMisses() > 0 ? Main.NEGATIVE : Main.OK;
  }

  /** The total takes in the warm-up and broken guarantees, which the hard tasks' rows do not. */
  private static String hardMisses(TaskSystem system, Evaluation result) {
    String count = Figures.count(result.hardMisses());
    if (result.hardMisses() == 0) {
      return count;
    }
    if (system.tasks().stream().anyMatch(task -> task.guarantee().present())) {
      return count + "  UNSAFE (broken guarantees count too, and so does the warm-up)";
    }
    long inRows = Arrays.stream(system.structure().hardTasks()).mapToLong(result::misses).sum();
    long early = result.hardMisses() - inRows;
    return count
        + "  UNSAFE"
        + (early > 0
            ? " (" + Figures.count(early) + " in the warm-up, which the table leaves out)"
            : "");
  }

  private String summary(TaskSystem system, Evaluation result) {
    Units units = Units.of(system);
    Estimate cost = new Estimate(result.meanCost(), result.ci95());
    String perTick = Figures.interval(cost);
    boolean real = system.tick().isPresent();
    TextTable lines =
        TextTable.of(
            "mean cost",
            real
                ? "%s %s (%s per tick)".formatted(units.cost(cost), units.costUnit(), perTick)
                : perTick);
    lines.add("hard misses", hardMisses(system, result));
    if (jobs.mayOverrun()) {
      lines.add("overruns", Figures.count(result.overruns()));
    }
    lines.add("interventions", Figures.count(result.interventions()));
    lines.add("jobs", Figures.count(result.jobs()));
    lines.add(
        "ticks",
        Figures.count(result.ticks())
            + (real ? " (" + units.time((double) result.ticks()) + ")" : "")
            + " in "
            + Figures.duration(result.seconds()));
    String each = Figures.duration(result.secondsPerDecision());
    if (result.nodesPerDecision().isPresent()) {
      each +=
          ", %s nodes"
              .formatted(Figures.count(Math.round(result.nodesPerDecision().getAsDouble())));
    }
    return lines.add("per decision", each).text();
  }

  private static String byTask(TaskSystem system, Evaluation result) {
    Units units = Units.of(system);
    TextTable table =
        TextTable.of(
            "task",
            "jobs",
            "misses",
            "most in a row",
            "mean response",
            "99th percentile",
            "longest");
    for (TaskStatistics task : result.tasks()) {
      boolean none = Double.isNaN(task.meanResponse());
      table.add(
          task.name(),
          Figures.count(task.jobs()),
          Figures.count(task.misses()),
          Figures.count(task.longestMissRun()),
          none ? "" : units.time(task.meanResponse()),
          none ? "" : units.time(task.p99Response()),
          none ? "" : units.time(task.maxResponse()));
    }
    return table.text();
  }
}
