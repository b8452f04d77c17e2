package org.safesched.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.JobSource;
import org.safesched.env.TaskSystem;
import org.safesched.importers.internal.TraceJobs;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.training.Evaluator;
import org.safesched.training.internal.jobs.TraceReplay;
import picocli.CommandLine.Option;

/** The options that give an evaluation other jobs than the drawn ones. */
final class JobOptions {
  @Option(
      names = "--replay",
      paramLabel = "TRACE",
      description = "Play the measured jobs of a trace in their order, with no warm-up.")
  private @Nullable Path trace;

  @Option(
      names = "--unit",
      paramLabel = "UNIT",
      description = "The unit of the trace's times, if it does not state one.")
  private @Nullable String unit;

  @Option(
      names = "--trace-option",
      paramLabel = "KEY=VALUE",
      description = "An option of import for reading the trace, such as sheet=Run2. Repeatable.")
  private Map<String, String> reading = new LinkedHashMap<>();

  @Option(
      names = "--overrun",
      paramLabel = "SHARE",
      description = "Let this share of the jobs, such as 0.01, run past their longest time.")
  private @Nullable Double overrun;

  @Option(
      names = "--overrun-factor",
      paramLabel = "F",
      description = "An overrun takes up to F times the longest time (default 1.5).")
  private @Nullable Double factor;

  boolean replays() {
    return trace != null;
  }

  boolean mayOverrun() {
    return trace != null || overrun != null;
  }

  /** Returns the evaluator with these jobs. A replay also sets its length. */
  Evaluator apply(Evaluator evaluator, TaskSystem system, Output output) {
    if (overrun == null && factor != null) {
      throw new InputException(
          "--overrun-factor says how long overruns are. Add --overrun SHARE for how many.");
    }
    JobSource overruns =
        overrun == null
            ? null
            : JobSource.overruns(system.structure(), overrun, factor == null ? 1.5 : factor);
    if (trace == null) {
      if (unit != null || !reading.isEmpty()) {
        throw new InputException(
            "--unit and --trace-option say how to read a trace. Add --replay TRACE.");
      }
      return overruns == null ? evaluator : evaluator.withJobs(overruns);
    }
    ImportOptions options =
        unit == null ? ImportOptions.NONE : ImportOptions.NONE.with("unit", unit);
    for (var option : reading.entrySet()) {
      options = options.with(option.getKey(), option.getValue());
    }
    try (TraceJobs jobs = TraceJobs.open(trace, system, options)) {
      TraceReplay replay = TraceReplay.of(trace, jobs, system, output::warn);
      return evaluator
          .withJobs(overruns == null ? replay : replay.andThen(overruns))
          .withWarmUp(0)
          .withTicks(replay.ticks());
    }
  }
}
