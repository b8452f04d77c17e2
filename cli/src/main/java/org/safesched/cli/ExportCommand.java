package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.exact.PrismExport;
import org.safesched.agents.generalist.internal.Generalist;
import org.safesched.agents.generalist.internal.Pretrained;
import org.safesched.agents.generalist.internal.Ranker;
import org.safesched.device.internal.CExport;
import org.safesched.device.internal.DevicePolicy;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.Names;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;
import org.safesched.training.internal.Figures;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Write a scheduler as a C library, or a system as a Markov decision process for Storm or"
            + " PRISM.",
    footer = {
      "",
      "Example: safesched export 2H5S --format c --agent density --out firmware",
      "Example: safesched export 1H2S --format prism --out 1H2S.prism"
    })
final class ExportCommand implements Callable<Integer> {
  private static final String PRISM = "prism";
  private static final String C = "c";

  @Mixin private SystemArgument argument;

  @Option(names = "--format", paramLabel = "NAME", description = "prism (default) or c.")
  private String format = PRISM;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "PATH",
      description = "The file to write, or for C the folder.")
  private Path out;

  @Option(names = "--force", description = "Replace files that exist.")
  private boolean force;

  @Option(
      names = "--shield",
      paramLabel = "NAME",
      description = "mgs (default), or for PRISM also edf or none.")
  private ShieldFactory shield = ShieldKind.MGS;

  @Option(
      names = "--agent",
      paramLabel = "NAME|DIR",
      description =
          "For C: generalist, density, admission, edf, fixed-priority, the folder of a tuned"
              + " generalist, or none for the shield alone.")
  private @Nullable String agent;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "For C: a setting of the generalist. Its weights are small by default.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--prefix",
      paramLabel = "NAME",
      description = "For C: what names and files begin with, in place of safesched.")
  private @Nullable String prefix;

  @Mixin private Destination destination;
  @Mixin private Output output;

  @Override
  public Integer call() {
    switch (Names.canonical(format)) {
      case PRISM -> prism();
      case C -> library();
      default -> throw Names.unknown("format", format, List.of(PRISM, C));
    }
    return Main.OK;
  }

  private void prism() {
    if (agent != null || prefix != null || !settings.isEmpty()) {
      throw new InputException(
          "--agent, --set and --prefix are for the C library. Add --format c.");
    }
    TaskSystem system = argument.load(output);
    destination.checkFile(out, force, "model.prism");
    AtomicFiles.write(out, PrismExport.of(system, shield));
    output.result(
        fields(system, PRISM).put("property", PrismExport.PROPERTY),
        "Wrote %s. Its least mean cost is the answer to %s".formatted(out, PrismExport.PROPERTY));
  }

  private ObjectNode fields(TaskSystem system, String written) {
    ObjectNode json = Output.object().put("system", system.name()).put("shield", shield.id());
    return json.put("format", written).put("out", out.toString());
  }

  private void library() {
    if (agent == null) {
      throw new InputException(
          "the C library needs --agent, such as density. Give --agent none for the shield alone.");
    }
    if (shield != ShieldKind.MGS) {
      throw new InputException("the C library always has the mgs shield. Leave out --shield.");
    }
    TaskSystem system = argument.load(output);
    TrainedAgent saved = AgentOptions.isFolder(agent) ? Agents.load(Path.of(agent), system) : null;
    DevicePolicy policy = DevicePolicy.named(saved == null ? agent : saved.provenance().agent());
    if (!settings.isEmpty() && (saved != null || policy != DevicePolicy.GENERALIST)) {
      throw new InputException(agent + " has no settings to change. Leave out --set.");
    }
    CExport export =
        new CExport(
            system, policy, () -> ranker(system, saved), prefix == null ? CExport.PREFIX : prefix);
    destination.checkFolder(out, export.replaced().stream().map(out::resolve).toList());
    List<Path> files = export.write(out, force);

    ObjectNode json = fields(system, C).put("agent", policy.toString());
    json.put("most_deadlines", export.mostDeadlines());
    ArrayNode paths = json.putArray("files");
    files.forEach(file -> paths.add(file.toString()));
    ArrayNode warnings = json.putArray("warnings");
    export.warnings().forEach(warnings::add);
    warnings.forEach(warning -> output.warn(warning.asText()));
    String what = policy == DevicePolicy.NONE ? "alone" : "and " + policy;
    if (policy == DevicePolicy.GENERALIST && saved == null) {
      what += " (weights=" + settings.get("weights") + ")";
    }
    output.result(
        json,
        """
        Wrote the shield %s to %s. In one decision the shield passes at most %s deadlines.
        To run it on an emulated Cortex-M3: make -C %s
        To run it on Linux threads:         make -C %s
        """
            .formatted(
                what,
                out,
                Figures.count(export.mostDeadlines()),
                out.resolve("examples/bare-metal"),
                out.resolve("examples/linux")));
  }

  private Ranker ranker(TaskSystem system, @Nullable TrainedAgent saved) {
    Agent generalist = saved;
    if (generalist == null) {
      settings.putIfAbsent("weights", Pretrained.SMALL);
      AgentContext context = AgentContext.of(system).withProgress(output.progress());
      generalist = Agents.create(Generalist.NAME, context.withSettings(Settings.of(settings)));
    }
    return ((Generalist) generalist).ranker();
  }
}
