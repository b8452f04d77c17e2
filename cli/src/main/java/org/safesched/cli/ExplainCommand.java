package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.importers.internal.verdict.Caveats;
import org.safesched.training.internal.explain.Explainer;
import org.safesched.training.internal.explain.Explanation;
import org.safesched.training.internal.report.ExplanationView;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Say why one agent costs more or less than another: by task, and by kind of decision.",
      "Against optimal, each decision is priced by its exact regret."
    },
    footer = {"", "Example: safesched explain 1H3S --agent density --against optimal"})
final class ExplainCommand implements Callable<Integer> {
  @Mixin private SystemArgument argument;
  @Mixin private AgentOptions choice;

  @Option(
      names = "--against",
      required = true,
      paramLabel = "NAME|DIR",
      description = "The agent to compare with.")
  private String against;

  @Option(
      names = "--against-set",
      paramLabel = "KEY=VALUE",
      description = "A setting of that agent. Repeatable.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--ticks",
      paramLabel = "N",
      description =
          "The length of both runs (default: about 300,000 jobs, and fewer for a slow agent).")
  private @Nullable Long ticks;

  @Option(
      names = "--race-steps",
      paramLabel = "N",
      description =
          "Steps for pricing the disagreements (default 3e6). More narrow their intervals.")
  private long steps = Explainer.USUAL_STEPS;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Also draw the example's two schedules, as SVG.")
  private @Nullable Path out;

  @Option(names = "--force", description = "Replace that file if it exists.")
  private boolean force;

  @Mixin private RunOptions run;
  @Mixin private Destination destination;
  @Mixin private Output output;

  @Override
  public Integer call() {
    TaskSystem system = argument.load(output);
    if (out != null) {
      destination.checkFile(out, force, "disagreement.svg");
    }
    AgentContext plain = run.context(system, output);
    AgentContext ours = choice.apply(plain, output);
    AgentContext theirs = plain.withSettings(Settings.of(settings));
    AgentOptions other = AgentOptions.naming(against);
    // What is quick to check comes before either agent trains.
    new Explainer(plain, ticks == null ? 1 : ticks, steps);
    Agent saved = other.isFolder() ? other.obtain(theirs) : null;
    if (saved == null) {
      Agents.factory(against).settings(theirs);
    }
    Agent first = choice.obtain(ours);
    Agent second = saved == null ? other.obtain(theirs) : saved;
    long length =
        ticks != null
            ? ticks
            : Math.min(
                Explainer.usualTicks(system),
                Math.min(
                    affordable(choice.name, first, ours), affordable(against, second, theirs)));
    Explanation found = new Explainer(plain, length, steps).explain(first, second);
    boolean namesakes = choice.name.equals(against);
    ExplanationView view =
        new ExplanationView(
            system, choice.name, namesakes ? "the other " + against : against, found);
    ObjectNode json = view.json().put("shield", run.shield.id());
    Caveats.put(system, json);
    output.result(json.put("out", draw(view)), view.text() + Caveats.lines(system));
    return found.first().hardMisses() + found.second().hardMisses() > 0 ? Main.NEGATIVE : Main.OK;
  }

  private @Nullable String draw(ExplanationView view) {
    if (out == null) {
      return null;
    }
    Optional<String> svg = view.svg();
    if (svg.isEmpty()) {
      output.warn("no disagreement changed the cost, so there is nothing to draw in " + out + ".");
      return null;
    }
    AtomicFiles.write(out, svg.get());
    return out.toString();
  }

  private static long affordable(String name, Agent agent, AgentContext context) {
    return Agents.factory(
            agent instanceof TrainedAgent trained ? trained.provenance().agent() : name)
        .suggestedTicks(context);
  }
}
