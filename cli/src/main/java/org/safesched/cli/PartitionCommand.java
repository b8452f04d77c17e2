package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.TextTable;
import org.safesched.env.internal.Utilisation;
import org.safesched.importers.internal.verdict.Assessment;
import org.safesched.importers.internal.verdict.Caveats;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.Units;
import org.safesched.training.internal.partition.Partition;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Place the tasks on several CPUs, each schedulable, at a low soft cost.",
    footer = {"", "Example: safesched partition 4H12S --cpus 2 --out runs/cpus"})
final class PartitionCommand implements Callable<Integer> {
  @Mixin private SystemArgument argument;

  @Option(
      names = "--cpus",
      required = true,
      paramLabel = "N",
      description = "How many identical CPUs there are.")
  private int cpus;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the systems cpu1.yaml, cpu2.yaml and so on.")
  private Path out;

  @Option(names = "--force", description = "Replace such systems if the folder has any.")
  private boolean force;

  @Option(
      names = "--agent",
      paramLabel = "NAME",
      description =
          "The agent whose cost is made low (default admission). It is made anew for each set of tasks, so name one that needs no training.")
  private String agent = "admission";

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "Jobs that the search may simulate (default 3e7).")
  private long jobs = 30_000_000;

  @Mixin private RunOptions run;
  @Mixin private Destination destination;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    TaskSystem system = argument.load(output);

    List<Path> files =
        IntStream.rangeClosed(1, Partition.MAX_CPUS)
            .mapToObj(cpu -> out.resolve("cpu" + cpu + ".yaml"))
            .toList();
    destination.checkFiles(out, files, force);
    Partition partition = Partition.of(run.context(system, output), agent, cpus, Math.max(0, jobs));

    ObjectNode json =
        Output.object()
            .put("system", system.name())
            .put("cpus", cpus)
            .put("agent", agent)
            .put("seed", run.seed);
    ArrayNode written = json.putArray("systems");
    TextTable table = TextTable.of("file", "hard at worst", "all on average", "tasks");
    for (TaskSystem part : partition.systems()) {
      Path file = files.get(written.size());
      TaskSystems.write(part, file);
      written.add(file.toString());
      Utilisation load = Utilisation.of(part);
      table.add(
          file.toString(),
          Figures.fixed(load.hard(), 3),
          Figures.fixed(load.mean(), 3),
          String.join(", ", part.tasks().stream().map(Task::name).toList()));
    }
    for (Path stale : files.subList(written.size(), files.size())) {
      Files.deleteIfExists(stale);
    }
    Caveats.put(system, json);
    output.result(
        json,
        String.join(
            "\n",
            table.text(),
            "Every CPU is schedulable" + Assessment.qualifier(system) + "." + Caveats.lines(system),
            costs(system, partition, json),
            "Rank the agents on it with: safesched compare " + out));
    return Main.OK;
  }

  private String costs(TaskSystem system, Partition partition, ObjectNode json) {
    Units units = Units.of(system);
    Estimate cost = partition.costs().mean();
    put(json, cost);
    String text = "Under %s it costs %s %s.".formatted(agent, units.cost(cost), units.costUnit());
    if (partition.worstFit().isEmpty()) {
      json.putNull("worst_fit").putNull("gain");
      return text + " Worst-fit by utilisation finds no schedulable placement.";
    }
    Estimate gain = partition.worstFit().get().minus(partition.costs());
    put(json.putObject("worst_fit"), partition.worstFit().get().mean());
    put(json.putObject("gain"), gain);
    return text
        + " On the same jobs, worst-fit by utilisation costs %s: %s."
            .formatted(
                units.cost(partition.worstFit().get().mean()),
                Math.abs(gain.mean()) <= gain.ci95() ? "a tie" : "a gain of " + units.cost(gain));
  }

  private static void put(ObjectNode json, Estimate estimate) {
    Output.putFinite(json.put("mean_cost", estimate.mean()), "ci95", estimate.ci95());
  }
}
