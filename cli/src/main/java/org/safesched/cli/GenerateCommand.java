package org.safesched.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.env.SystemGenerator;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Utilisation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = "Make a random system whose hard tasks are schedulable.",
    footer = {
      "",
      "Examples:",
      "  safesched generate --hard 3 --soft 8 --soft-utilisation 0.9 --seed 7 --out s.yaml",
      "  safesched generate --profile automotive --out engine.yaml"
    })
final class GenerateCommand implements Callable<Integer> {
  @Mixin private Settings settings;

  @Option(names = "--seed", paramLabel = "S", description = "Decides all randomness (default 1).")
  private long seed = 1;

  @Mixin private SystemTarget target;
  @Mixin private Destination destination;
  @Mixin private Output output;
  @Spec private CommandSpec spec;

  /** The generator reads and checks these by their names. */
  static final class Settings {
    @Option(
        names = "--hard",
        paramLabel = "N",
        description = "Hard tasks (default 2, or 9 for automotive).")
    @Nullable String hard;

    @Option(
        names = "--soft",
        paramLabel = "N",
        description = "Soft tasks (default 5, or 9 for automotive).")
    @Nullable String soft;

    @Option(
        names = {"--hard-utilisation", "--hard-utilization"},
        paramLabel = "U",
        description = "Of the hard tasks at worst, up to 1 (default 0.4).")
    @Nullable String hardUtilisation;

    @Option(
        names = {"--soft-utilisation", "--soft-utilization"},
        paramLabel = "U",
        description = "Of the soft tasks on average (default 0.8).")
    @Nullable String softUtilisation;

    @Option(
        names = "--periods",
        paramLabel = "LAW",
        description = "log-uniform (default) or automotive.")
    @Nullable String periods;

    @Option(
        names = "--shortest-period",
        paramLabel = "TICKS",
        description = "Default: 10, or more where many tasks need it.")
    @Nullable String shortestPeriod;

    @Option(
        names = "--longest-period",
        paramLabel = "TICKS",
        description = "Default: 10 times the shortest, or 1000 times for automotive.")
    @Nullable String longestPeriod;

    @Option(
        names = "--deadline-ratio",
        paramLabel = "R",
        description = "The least deadline, as a fraction of the period (default 0.7).")
    @Nullable String deadlineRatio;

    @Option(
        names = "--computation-spread",
        paramLabel = "X",
        description = "Long jobs take about 1 + X times the short ones (default 1).")
    @Nullable String computationSpread;

    @Option(
        names = "--arrival-spread",
        paramLabel = "X",
        description = "Long gaps are up to 1 + X periods; 0 is periodic (default 0.2).")
    @Nullable String arrivalSpread;

    @Option(names = "--max-cost", paramLabel = "C", description = "Costs are 1 to C (default 10).")
    @Nullable String maxCost;

    @Option(
        names = "--profile",
        paramLabel = "NAME",
        description =
            "synthetic (default), or automotive for the statistics of engine control software.")
    @Nullable String profile;

    @Option(
        names = "--non-preemptive",
        paramLabel = "SHARE",
        description = "The share of tasks that cannot be interrupted, from 0 (default) to 1.")
    @Nullable String nonPreemptive;

    @Option(
        names = "--switch-time",
        paramLabel = "TICKS",
        description = "The time to start or resume a job (default 0).")
    @Nullable String switchTime;

    @Option(
        names = "--jitter",
        paramLabel = "SHARE",
        description = "The share of tasks with release jitter (default 0).")
    @Nullable String jitter;

    @Option(
        names = "--guarantees",
        paramLabel = "SHARE",
        description = "The share of soft tasks with a guarantee, as far as they fit (default 0).")
    @Nullable String guarantees;

    @Option(
        names = "--interrupts",
        paramLabel = "N",
        description = "The number of interrupts (default 0).")
    @Nullable String interrupts;

    @Option(
        names = "--interrupt-utilisation",
        paramLabel = "U",
        description = "The share of the CPU that the interrupts take (default 0.1).")
    @Nullable String interruptUtilisation;

    @Option(
        names = "--critical-sections",
        paramLabel = "SHARE",
        description = "The share of tasks with a critical section (default 0).")
    @Nullable String criticalSections;

    @Option(
        names = "--decision-time",
        paramLabel = "TICKS",
        description = "The time to choose a job (default 0).")
    @Nullable String decisionTime;

    @Option(
        names = "--sporadic",
        paramLabel = "SHARE",
        description = "The share of tasks without jitter that are sporadic (default 0).")
    @Nullable String sporadic;

    @Option(
        names = "--priorities",
        paramLabel = "RULE",
        description = "none (default), or deadline-monotonic with the hard tasks first.")
    @Nullable String priorities;

    @Option(
        names = "--tick",
        paramLabel = "TIME",
        description = "The length of a tick, such as 10us (1us for automotive).")
    @Nullable String tick;
  }

  @Override
  public Integer call() {
    target.checkFree(destination);
    SystemGenerator generator = SystemGenerator.of();
    for (OptionSpec option : CommandSpec.forAnnotatedObject(settings).options()) {
      String name = option.names()[0];
      String value = spec.commandLine().getParseResult().matchedOptionValue(name, "");
      generator = value.isEmpty() ? generator : generator.with(name.substring(2), value);
    }
    List<String> warnings = new ArrayList<>();
    TaskSystem system = generator.generate(seed, warnings::add);
    warnings.forEach(output::warn);
    Utilisation utilisation = Utilisation.of(system);
    target.deliver(
        system,
        Output.object().put("seed", seed).set("warnings", Json.tree(warnings)),
        "Made %s.\n%s".formatted(SystemTarget.census(system), CheckCommand.describe(utilisation)),
        output);
    return Main.OK;
  }
}
