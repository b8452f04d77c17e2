package org.safesched.training.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agents;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.training.Evaluator;
import org.safesched.training.internal.experiment.Comparison;
import org.safesched.training.internal.experiment.Experiment;
import org.safesched.training.internal.experiment.ResultFolder;
import org.safesched.training.internal.experiment.Trial;
import org.safesched.training.internal.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Train the learners, and rank them with the planners and baselines on the same jobs.",
    footer = {
      "",
      "Examples: safesched compare 2H5S",
      "          safesched compare my.yaml --set dqn.preset=long --set mcts.ticks=10000"
    })
final class CompareCommand implements Callable<Integer> {
  private static final int MOST_SEEDS = 1_000;

  @Mixin private SystemArgument argument;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go, and are resumed from (default: a new folder under runs/).")
  private @Nullable Path out;

  @Option(names = "--agents", split = ",", paramLabel = "NAME", description = "Compare only these.")
  private List<String> agents = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "AGENT.KEY=VALUE",
      description =
          "An agent's setting or its ticks of evaluation, such as dqn.steps=8e6, tables.steps=1e8, mcts.ticks=5000 or search.nodes=200. Repeatable.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--ticks",
      paramLabel = "N",
      description = "Ticks of evaluation (default: a million or more). Slow agents get fewer.")
  private @Nullable Long ticks;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "How many seeds, from --seed on (default 1).")
  private int seeds = 1;

  @Option(
      names = "--optimum",
      paramLabel = "N",
      description = "Multiplies the budget of the optimum or bound (default 1; 0 leaves it out).")
  private long effort = 1;

  @Mixin private RunOptions run;
  @Mixin private Output output;

  @Override
  public Integer call() {
    TaskSystem system = argument.load(output);
    Reporting.checkWorkers("--threads", run.threads);
    if (seeds < 1 || seeds > MOST_SEEDS) {
      throw new InputException(
          "--seeds %s is out of range. Use 1 to %s.".formatted(seeds, MOST_SEEDS));
    }
    if (ticks != null) {
      Evaluator.of(system).withTicks(ticks); // Refuses a number that is out of range.
    }
    List<Long> seedList = LongStream.range(0, seeds).mapToObj(i -> run.seed + i).toList();
    Experiment experiment =
        new Comparison(
                system, run.shield, seedList, agents, ticks == null ? 0 : ticks, settings, effort)
            .expand(output::warn);
    Path root = out == null ? ResultFolder.fresh(Path.of("runs"), "compare-" + system.name()) : out;
    try (ResultFolder folder = ResultFolder.create(root, experiment)) {
      Reporting.sweep(folder, run.threads, output);
      Report report = Report.write(folder);
      ObjectNode json =
          Output.object().put("system", system.name()).put("stand_in", system.standIn());
      json.put("shield", run.shield.toString()).put("seed", run.seed);
      json.setAll(Reporting.json(folder, report));
      StringBuilder text = new StringBuilder(Reporting.text(folder, report));
      ObjectNode saved = json.putObject("saved_agents");
      for (Trial trial : experiment.trials()) {
        Path agent = folder.agentFolder(trial);
        if (trial.seed() == run.seed && Agents.isSaved(agent)) {
          saved.put(trial.agent(), agent.toString());
          text.append("\nTrained ").append(trial.agent()).append(": ").append(agent);
        }
      }
      output.result(json, text.toString());
      return Reporting.whole(folder, report) && report.anySafe() ? Main.OK : Main.NEGATIVE;
    }
  }
}
