package org.safesched.training.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.safesched.agents.Agent;
import org.safesched.env.Environment;
import org.safesched.env.EnvironmentBuilder;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.training.Trajectory;
import org.safesched.training.internal.Figures;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Record an agent's observations, masks, actions and rewards for NumPy.",
    footer = {"", "Example: safesched record 2H5S --agent density --out run.npz"})
final class RecordCommand implements Callable<Integer> {
  @Mixin private SystemArgument argument;
  @Mixin private AgentOptions choice;

  @Option(names = "--out", required = true, paramLabel = "FILE", description = "The .npz file.")
  private Path out;

  @Option(names = "--force", description = "Replace that file if it exists.")
  private boolean force;

  @Option(names = "--ticks", paramLabel = "N", description = "Ticks to record (default 10000).")
  private long ticks = 10_000;

  @Option(
      names = "--recorded-observation",
      paramLabel = "NAME",
      description = "The observation in the file (default compact).")
  private String observation = "compact";

  @Option(
      names = "--recorded-reward",
      paramLabel = "NAME",
      description = "The reward in the file (default early).")
  private String reward = "early";

  @Mixin private RunOptions run;
  @Mixin private Output output;

  @Override
  public Integer call() {
    TaskSystem system = argument.load(output);
    if (Files.exists(out) && !force) {
      throw new InputException(out + ": it already exists. Choose another --out, or add --force.");
    }
    EnvironmentBuilder builder =
        Environment.builder(system)
            .shield(run.shield.create(system.structure()))
            .observation(observation)
            .reward(reward);
    Agent agent = choice.obtain(choice.apply(run.context(system, output), output));
    Trajectory trajectory =
        Trajectory.record(builder.placement(agent.placement()).build(), agent, run.seed, ticks);
    trajectory.write(out);
    long hardMisses = trajectory.hardMisses();
    output.result(
        Output.object()
            .put("out", out.toString())
            .put("ticks", ticks)
            .put("hard_misses", hardMisses),
        "Recorded %s ticks of %s in %s, with %s hard misses%s."
            .formatted(
                Figures.count(ticks),
                system.label(),
                out,
                Figures.count(hardMisses),
                hardMisses > 0 ? " (UNSAFE)" : ""));
    return hardMisses > 0 ? Main.NEGATIVE : Main.OK;
  }
}
