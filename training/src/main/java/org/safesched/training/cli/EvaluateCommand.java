package org.safesched.training.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.TrainedAgent;
import org.safesched.env.TaskSystem;
import org.safesched.training.Evaluation;
import org.safesched.training.Evaluator;
import org.safesched.training.internal.Figures;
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
    if (ticks != null) {
      evaluator = evaluator.withTicks(ticks);
    }
    Agent agent = choice.obtain(context);
    String name =
        agent instanceof TrainedAgent trained ? trained.provenance().agent() : choice.name;
    if (ticks == null) {
      evaluator = evaluator.withTicks(Agents.factory(name).suggestedTicks(context));
    }
    Evaluation result = evaluator.evaluate(agent);

    ObjectNode json =
        Output.object().put("system", system.name()).put("stand_in", system.standIn());
    json.put("agent", name).put("shield", run.shield.toString()).put("seed", run.seed);
    json.put("mean_cost", result.meanCost());
    Output.putFinite(json, "ci95", result.ci95());
    json.put("hard_misses", result.hardMisses()).put("interventions", result.interventions());
    json.put("ticks", result.ticks()).put("decisions", result.decisions());
    json.put("seconds", result.seconds());
    ObjectNode misses = json.putObject("misses");
    for (int i = 0; i < system.size(); i++) {
      misses.put(system.task(i).name(), result.misses(i));
    }
    output.result(
        json,
        String.join(
            "\n",
            "%s on %s, shield %s, seed %s".formatted(name, system.label(), run.shield, run.seed),
            "mean cost      " + Figures.interval(result.meanCost(), result.ci95()),
            "hard misses    "
                + Figures.count(result.hardMisses())
                + (result.hardMisses() > 0 ? "  UNSAFE" : ""),
            "interventions  " + Figures.count(result.interventions()),
            "ticks          "
                + Figures.count(result.ticks())
                + " in "
                + Figures.duration(result.seconds()),
            "per decision   " + Figures.duration(result.secondsPerDecision())));
    return result.hardMisses() > 0 ? Main.NEGATIVE : Main.OK;
  }
}
