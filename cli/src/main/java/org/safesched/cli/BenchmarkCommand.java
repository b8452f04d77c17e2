package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.safesched.env.internal.Json;
import org.safesched.training.experiment.Benchmark;
import org.safesched.training.experiment.Scores;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Score agents, yours included, on the built-in suite of 60 systems.",
    footer = {"", "Example: safesched benchmark --agents generalist,dasa --families real"})
final class BenchmarkCommand implements Callable<Integer> {
  @Option(
      names = {"--agents", "--agent"},
      split = ",",
      paramLabel = "NAME",
      description = "Who is scored (default: generalist and the overload baselines).")
  private List<String> agents =
      List.of(
          "generalist",
          "urgent-density",
          "admission",
          "d-over",
          "robust-edf",
          "dasa",
          "likely-dasa",
          "cbs",
          "distance-based");

  @Option(
      names = "--families",
      split = ",",
      paramLabel = "NAME",
      description = "Some of paper, small, real, large, cooperative, guarantees (default: all).")
  private List<String> families = Benchmark.families();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go, and are resumed from (default runs/benchmark).")
  private Path out = Path.of("runs", "benchmark");

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Trials at a time (default: every core).")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Mixin private Output output;

  @Override
  public Integer call() {
    Benchmark benchmark =
        Benchmark.of(agents)
            .withFamilies(families)
            .withThreads(threads)
            .withProgress(output.progress())
            .withLog(output::note);
    Scores scores = Reporting.resumably(out, output, benchmark::run);
    output.result((ObjectNode) Json.parse(scores.toJson()), scores.toString());
    return scores.report().complete() ? Main.OK : Main.NEGATIVE;
  }
}
