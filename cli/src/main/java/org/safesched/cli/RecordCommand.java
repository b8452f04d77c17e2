package org.safesched.cli;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.internal.Pace;
import org.safesched.env.Environment;
import org.safesched.env.EnvironmentBuilder;
import org.safesched.env.TaskSystem;
import org.safesched.shields.internal.Shields;
import org.safesched.training.Trajectory;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.Units;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Record an agent's observations, masks, actions and rewards for NumPy.",
    footer = {"", "Example: safesched record 2H5S --agent density --out run.npz"})
final class RecordCommand implements Callable<Integer> {
  private static final long USUAL = 10_000;

  @Mixin private SystemArgument argument;
  @Mixin private AgentOptions choice;

  @Option(names = "--out", required = true, paramLabel = "FILE", description = "The .npz file.")
  private Path out;

  @Option(names = "--force", description = "Replace that file if it exists.")
  private boolean force;

  @Option(
      names = "--ticks",
      paramLabel = "N",
      description = "Ticks to record (default 10000, or those of 10000 jobs with event steps).")
  private @Nullable Long length;

  @Option(
      names = "--event-steps",
      negatable = true,
      description =
          "Record a row per decision, not per tick (default: if the system states its tick).")
  private @Nullable Boolean eventSteps;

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
  @Mixin private Destination destination;
  @Mixin private Output output;

  @Override
  public Integer call() {
    TaskSystem system = argument.load(output);
    destination.checkFile(out, force, "run.npz");
    boolean events = Objects.requireNonNullElse(eventSteps, system.tick().isPresent());
    long ticks = Objects.requireNonNullElse(length, events ? Pace.ticksFor(system, USUAL) : USUAL);
    EnvironmentBuilder builder =
        Environment.builder(system)
            .eventSteps(events)
            .shield(Shields.of(run.shield, system.structure()))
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
            .put("steps", trajectory.steps())
            .put("hard_misses", hardMisses)
            .put("interventions", trajectory.interventions()),
        "Recorded %s of %s in %s, with %s hard misses%s and %s shield interventions."
            .formatted(
                Units.of(system).time((double) ticks)
                    + (events ? " (" + Figures.count(trajectory.steps()) + " steps)" : ""),
                system.label(),
                out,
                Figures.count(hardMisses),
                hardMisses > 0 ? " (UNSAFE)" : "",
                Figures.count(trajectory.interventions())));
    return hardMisses > 0 ? Main.NEGATIVE : Main.OK;
  }
}
