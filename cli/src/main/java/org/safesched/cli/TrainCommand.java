package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Provenance;
import org.safesched.agents.embedded.internal.EmbeddedAgent;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Json;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.experiment.TrainingFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Train an agent (dqn, tables, generalist or embedded) and save it, with logs for TensorBoard.",
      "On several systems, a DQN learns one network that also plays systems that it never saw.",
      "An interrupted DQN training goes on when the same command is run again."
    },
    footer = {"", "Example: safesched train 2H5S --agent dqn --out runs/dqn"})
final class TrainCommand implements Callable<Integer> {

  @Mixin private SystemsArgument argument;
  @Mixin private AgentOptions choice;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to save in.")
  private Path out;

  @Option(
      names = "--from",
      paramLabel = "NAME|DIR",
      description =
          "Start from a saved agent's weights where they fit, and else from an agent's play or a recording.")
  private @Nullable String from;

  @Option(names = "--force", description = "Replace an agent that is already saved there.")
  private boolean force;

  @Mixin private RunOptions run;
  @Mixin private Destination destination;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    List<TaskSystem> systems = argument.load(run.seed, output);
    if (systems.isEmpty()) {
      throw new InputException(
          "no SYSTEM is given. Name one or more, such as 2H5S, or add --generate N.");
    }
    TaskSystem system = systems.get(0);
    destination.checkFolder(out, TrainingFolder.files(out));
    AgentContext context = choice.apply(run.context(system, output), output);
    if (systems.size() > 1) {
      if (!context.system().equals(system)) {
        throw new InputException("--model is of one system. Train on the models themselves.");
      }
      context = context.withTrainingSystems(systems);
    }
    if (from != null) {
      context = context.withSetting("from", from);
    }
    Provenance made = TrainingFolder.train(choice.name, context, out, force, output::note);
    ObjectNode json = Output.object().put("system", system.name()).put("agent", made.agent());
    json.put("shield", made.shieldFactory().id())
        .put("seed", made.seed())
        .put("out", out.toString());
    json.set("systems", Json.tree(systems.stream().map(TaskSystem::name).toList()));
    json.put("steps", made.steps())
        .put("seconds", made.seconds())
        .put("hard_misses", made.hardMisses());
    Long interventions = made.agent().equals("dqn") ? loggedInterventions() : null;
    json.put("interventions", interventions);
    json.set("settings", Json.tree(made.settings().asMap()));
    String tables =
        made.agent().equals(EmbeddedAgent.NAME)
            ? ExportCommand.describe((EmbeddedAgent) Agents.load(out), json)
            : "";
    output.result(
        json,
        "Trained %s on %s for %s ticks in %s, with %s hard misses%s%s.%s\nSaved in %s; pass that folder to evaluate as --agent."
            .formatted(
                made.agent(),
                systems.size() > 1 ? systems.size() + " systems" : system.label(),
                Figures.count(made.steps()),
                Figures.duration(made.seconds()),
                Figures.count(made.hardMisses()),
                made.hardMisses() > 0 ? " (UNSAFE training)" : "",
                interventions == null
                    ? ""
                    : " and " + Figures.count(interventions) + " shield interventions",
                tables,
                out));
    return Main.OK;
  }

  /** Adds up the rows of the DQN's log, which keeps those from before an interruption too. */
  private @Nullable Long loggedInterventions() throws IOException {
    Path log = out.resolve("progress.csv");
    if (!Files.exists(log)) {
      return null;
    }
    List<String> lines = Files.readAllLines(log);
    int column = List.of(lines.get(0).split(",", -1)).indexOf("rollout/interventions");
    return lines.stream()
        .skip(1)
        .mapToLong(line -> (long) Double.parseDouble(line.split(",", -1)[column]))
        .sum();
  }
}
