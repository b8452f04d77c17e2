package org.safesched.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.training.internal.experiment.Slurm;
import picocli.CommandLine.Option;

/** The options that send an experiment to a cluster. */
final class SlurmOptions {
  @Option(names = "--slurm", description = "Submit the unfinished trials to Slurm as a job array.")
  boolean enabled;

  @Option(names = "--partition", paramLabel = "NAME", description = "Slurm's partition.")
  private @Nullable String partition;

  @Option(
      names = "--time",
      paramLabel = "TIME",
      description = "Limit per array task, such as 2:00:00.")
  private @Nullable String time;

  @Option(
      names = {"--memory", "--mem"},
      paramLabel = "SIZE",
      description = "Memory per array task, such as 4G.")
  private @Nullable String memory;

  @Option(
      names = "--array-size",
      paramLabel = "N",
      description = "The most array tasks (default: the cluster's limit).")
  private @Nullable Integer arraySize;

  @Option(
      names = "--sbatch",
      paramLabel = "OPTION",
      description = "Any other option, as in --sbatch=--account=lab. Repeatable.")
  private List<String> more = new ArrayList<>();

  @Option(names = "--wait", description = "Wait for Slurm, and print the ranking.")
  boolean await;

  /** Returns the cluster's settings, and refuses them without {@code --slurm}. */
  Slurm slurm(int cpus) {
    Map<String, @Nullable String> named = new LinkedHashMap<>();
    named.put("--partition=", partition);
    named.put("--time=", time);
    named.put("--mem=", memory);
    named.values().removeIf(Objects::isNull);
    List<String> options = new ArrayList<>();
    named.forEach((name, value) -> options.add(name + value));
    options.addAll(more);
    if (!enabled && (!options.isEmpty() || arraySize != null || await)) {
      throw new InputException("options for Slurm were given without --slurm. Add it.");
    }
    if (arraySize != null && arraySize < 1) {
      throw new InputException("--array-size " + arraySize + " is out of range. Use 1 or more.");
    }
    return new Slurm(options, cpus, arraySize == null ? Integer.MAX_VALUE : arraySize, Main.class);
  }
}
