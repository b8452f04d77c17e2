package org.safesched.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.learning.Learning;
import org.safesched.agents.learning.PacBounds;
import org.safesched.agents.learning.PacPlan;
import org.safesched.agents.learning.SamplingConditions;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.env.TaskSystems;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Learn a system's probabilities by running it safely, and write them as a system file.",
      "By default it samples until the paper's PAC guarantee holds. --ticks works on any system."
    },
    footer = {"", "Example: safesched learn 1H3S --ticks 1e5 --out model.yaml"})
final class LearnCommand implements Callable<Integer> {
  @Mixin private SystemArgument argument;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The model to write.")
  private Path out;

  @Option(names = "--force", description = "Replace that file if it exists.")
  private boolean force;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description = "The largest error in a probability (default 0.02).")
  private @Nullable Double epsilon;

  @Option(
      names = "--gamma",
      paramLabel = "G",
      description = "The risk of a larger error (default 0.05).")
  private @Nullable Double gamma;

  @Option(
      names = "--beta",
      paramLabel = "B",
      description = "Show the paper's epsilon for this loss (default 0.1).")
  private @Nullable Double beta;

  @Option(
      names = "--max-ticks",
      paramLabel = "N",
      description = "Give up sampling after so many (default 1e9).")
  private @Nullable Long maxTicks;

  @Option(names = "--ticks", paramLabel = "N", description = "Count hazards for so long instead.")
  private @Nullable Long ticks;

  @Option(
      names = "--agent",
      paramLabel = "NAME|DIR",
      description = "With --ticks: who schedules (default: what teaches most runs first).")
  private @Nullable String agent;

  @Mixin private RunOptions run;
  @Mixin private Destination destination;
  @Mixin private Output output;

  @Override
  public Integer call() {
    if (ticks != null && (epsilon != null || gamma != null || beta != null || maxTicks != null)) {
      throw new InputException(
          "--ticks fixes the length of the run, so --epsilon, --gamma, --beta and --max-ticks do not apply. Leave one side out.");
    }
    if (ticks == null && agent != null) {
      throw new InputException(
          "the PAC learners do their own scheduling. Add --ticks, or leave --agent out.");
    }
    TaskSystem system = argument.load(output);
    destination.checkFile(out, force, "model.yaml");
    AgentContext context = run.context(system, output);
    LearningReport report = new LearningReport(system, run);

    Learning learnt;
    if (ticks != null) {
      if (system.structure().basic()) {
        report.addSampling(SamplingConditions.of(system.structure()));
      }
      learnt =
          agent == null
              ? Learning.forTicks(context, ticks)
              : Learning.forTicks(context, ticks, scheduler(agent, context));
    } else {
      SamplingConditions sampling = SamplingConditions.of(system.structure());
      report.addSampling(sampling);
      double error = epsilon == null ? 0.02 : epsilon;
      double risk = gamma == null ? 0.05 : gamma;
      double loss = beta == null ? 0.1 : beta;
      // A bad value is refused before the run, not after it.
      PacBounds.epsilonFor(Learning.prior(context).system(), loss);
      try {
        PacPlan plan = PacPlan.of(sampling, error, risk);
        output.note(report.addPlan(plan, error, risk));
        learnt = Learning.pac(context, plan, maxTicks == null ? 1_000_000_000 : maxTicks);
      } catch (RefusedException e) {
        output.result(report.json.put("error", e.getMessage()), report.text());
        output.note("error: " + e.getMessage());
        return Main.NEGATIVE;
      }
      report.addFormulas(learnt.model(), error, loss);
    }
    TaskSystems.write(learnt.model(), out);
    report.addResult(learnt, out);
    output.result(report.json, report.text());
    return learnt.hardMisses() == 0 ? Main.OK : Main.NEGATIVE;
  }

  private static Agent scheduler(String name, AgentContext context) {
    return AgentOptions.isFolder(name)
        ? Agents.load(Path.of(name), context.system())
        : Agents.create(name, Learning.prior(context));
  }
}
