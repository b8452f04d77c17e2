package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Json;
import org.safesched.training.experiment.Comparison;
import org.safesched.training.experiment.Report;
import org.safesched.training.internal.experiment.ResultFolder;
import org.safesched.training.internal.experiment.Sweep;
import org.safesched.training.internal.experiment.SystemFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = {
      "Train the learners, and rank them with the planners and baselines on the same jobs.",
      "A system with priorities is also run under its current scheduler, with no shield. SYSTEM may be a folder with a system file per CPU, and the costs are then summed."
    },
    footer = {
      "",
      "Examples: safesched compare 2H5S",
      "          safesched compare my.yaml --quick",
      "          safesched compare my.yaml --agents density,runs/my-dqn,mcts --set mcts.ticks=10000"
    })
final class CompareCommand implements Callable<Integer> {
  private static final int MOST_SEEDS = 1_000;

  @Spec private CommandSpec spec;
  @Mixin private SystemArgument argument;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go, and are resumed from (default: a new folder under runs/).")
  private @Nullable Path out;

  @Option(
      names = "--agents",
      split = ",",
      paramLabel = "NAME|DIR",
      description = "Compare only these: names, or folders of saved agents.")
  private @Nullable List<String> agents;

  @Option(
      names = "--quick",
      description = "Rank only the agents that need no training or search, on shorter runs.")
  private boolean quick;

  @Option(
      names = "--set",
      paramLabel = "AGENT.KEY=VALUE",
      description =
          "An agent's setting or its ticks of evaluation, such as dqn.steps=8e6, tables.steps=1e8, mcts.ticks=5000 or search.nodes=200. Repeatable.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--ticks",
      paramLabel = "N",
      description =
          "Ticks of evaluation (default: enough for about as many jobs at any tick length). Slow agents get fewer.")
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
  private @Nullable Long effort;

  @Mixin private RunOptions run;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    Sweep.checkWorkers("--threads", run.threads);
    if (seeds < 1 || seeds > MOST_SEEDS) {
      throw new InputException(
          "--seeds %s is out of range. Use 1 to %s.".formatted(seeds, MOST_SEEDS));
    }
    ObjectNode json = Output.object();
    Comparison comparison = configure(load(json));
    json.put("shield", run.shield.id()).put("seed", run.seed);
    Path root =
        out == null
            ? ResultFolder.fresh(Path.of("runs"), "compare-" + json.path("system").asText())
            : out;
    try {
      Report report = Reporting.resumably(root, output, comparison::run);
      Reporting.print(json, report, output);
      return report.complete() && report.safe() ? Main.OK : Main.NEGATIVE;
    } catch (InputException | RefusedException e) {
      if (out == null && !Files.exists(root.resolve("plan.json"))) {
        Files.deleteIfExists(root);
      }
      throw e;
    }
  }

  private Comparison load(ObjectNode json) {
    Optional<Path> folder = SystemFolder.named(spec.positionalParameters().get(0).getValue());
    if (folder.isPresent()) {
      String name = String.valueOf(folder.get().toAbsolutePath().normalize().getFileName());
      List<TaskSystem> cpus = SystemFolder.read(folder.get(), output::warn);
      json.put("system", name).put("stand_in", cpus.stream().anyMatch(TaskSystem::standIn));
      json.set("systems", Json.tree(cpus.stream().map(TaskSystem::name).toList()));
      return Comparison.ofPartition(name, cpus);
    }
    TaskSystem system = argument.load(output);
    json.put("system", system.name()).put("stand_in", system.standIn());
    return Comparison.of(system);
  }

  private Comparison configure(Comparison usual) {
    Comparison chosen =
        usual
            .withShield(run.shield)
            .withSeeds(LongStream.range(0, seeds).mapToObj(i -> run.seed + i).toList())
            .withQuick(quick)
            .withThreads(run.threads)
            .withProgress(output.progress())
            .withLog(output::note);
    chosen = agents == null ? chosen : chosen.withAgents(agents);
    chosen = ticks == null ? chosen : chosen.withTicks(ticks);
    chosen = effort == null ? chosen : chosen.withOptimumEffort(effort);
    for (var setting : settings.entrySet()) {
      chosen = chosen.withSetting(setting.getKey(), setting.getValue());
    }
    return chosen;
  }
}
