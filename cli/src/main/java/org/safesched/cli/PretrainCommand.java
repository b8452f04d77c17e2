package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.safesched.agents.Settings;
import org.safesched.agents.generalist.internal.Pretraining;
import org.safesched.env.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Train the generalist's weights from generated systems, as the shipped ones were.",
      "Systems of your own, if you give any, take up half of the training.",
      "An interrupted run goes on when the same command is run again."
    },
    footer = {"", "Example: safesched pretrain --out runs/weights --set rounds=10"})
final class PretrainCommand implements Callable<Integer> {
  @Mixin private SystemsArgument argument;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the weights and their provenance.")
  private Path out;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "rounds (one checkpoint each), updates (in a round), first and second (the layers'"
              + " widths), shortlist (most jobs scored), rate (Adam's first step size), temperature,"
              + " replays or decay (of the weights). Repeatable.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(names = "--seed", paramLabel = "S", description = "Decides all randomness (default 1).")
  private long seed = 1;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: every core). Results do not depend on it.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Mixin private Destination destination;
  @Mixin private Output output;

  @Override
  public Integer call() {
    Pretraining.Plan plan = Settings.of(settings).applyTo(Pretraining.Plan.SHIPPED);
    if (threads < 1) {
      throw new InputException("threads " + threads + " is out of range. Use at least 1.");
    }
    List<Path> files =
        List.of(out.resolve(Pretraining.WEIGHTS), out.resolve(Pretraining.PROVENANCE));
    destination.checkFolder(out, files);
    for (Path file : files) {
      if (Files.exists(file)) {
        throw new InputException(
            "%s: it already holds weights or their provenance, in %s. Choose another --out."
                .formatted(out, file.getFileName()));
      }
    }
    if (Files.exists(out.resolve(Pretraining.CHECKPOINT))) {
      output.note("Resuming from " + out.resolve(Pretraining.CHECKPOINT));
    }
    ObjectNode made =
        new Pretraining(plan, argument.load(seed, output), seed, out)
            .run(threads, output.progress());
    output.result(
        made.put("out", out.toString()),
        "Trained %s weights on %s draws of a system, with %s hard misses.\nUse them with --agent generalist --set weights=%s"
            .formatted(made.get("weights"), made.get("systems"), made.get("hard_misses"), out));
    return Main.OK;
  }
}
