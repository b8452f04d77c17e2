package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Agents;
import org.safesched.agents.Settings;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.embedded.internal.EmbeddedAgent;
import org.safesched.agents.embedded.internal.EmbeddedTraining;
import org.safesched.agents.embedded.internal.Scorecard;
import org.safesched.agents.exact.PrismExport;
import org.safesched.agents.generalist.internal.Generalist;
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
          "For C: embedded, density, admission, edf, fixed-priority, or none for the"
              + " shield alone. Any other learner or planner, saved or by name, is distilled into"
              + " embedded.")
  private @Nullable String agent;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "For C: a setting of embedded, or the weights of the generalist.")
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
    String name = saved == null ? Names.canonical(agent) : saved.provenance().agent();
    DevicePolicy policy = DevicePolicy.named(saved == null ? agent : name);
    boolean distils = !name.equals(policy.toString());
    boolean learns = policy == DevicePolicy.EMBEDDED;
    if (!settings.isEmpty() && !distils && (saved != null || !learns)) {
      throw new InputException(agent + " has no settings to change. Leave out --set.");
    }
    if (distils && settings.putIfAbsent("from", agent) != null) {
      throw new InputException("--agent says what to distil. Leave out --set from.");
    }
    String start = prefix == null ? CExport.PREFIX : prefix;
    // Whatever can be refused is refused before any training.
    CExport export = CExport.ofShield(system, start);
    destination.checkFolder(out, export.replaced().stream().map(out::resolve).toList());
    export.checkFree(out, force);
    Agent learnt =
        !learns || (saved != null && !distils) ? saved : learn(system, saved == null ? name : "");
    export = new CExport(system, policy, () -> Objects.requireNonNull(learnt), start);
    export.addReviewSheet(argument.bytes());
    List<Path> files = export.write(out, force);

    // Released programs expect the generalist under its own name.
    ObjectNode json =
        fields(system, C).put("agent", name.equals(Generalist.NAME) ? name : policy.toString());
    json.put("most_deadlines", export.mostDeadlines());
    ArrayNode paths = json.putArray("files");
    files.forEach(file -> paths.add(file.toString()));
    ArrayNode warnings = json.putArray("warnings");
    export.warnings().forEach(warnings::add);
    warnings.forEach(warning -> output.warn(warning.asText()));
    String what = policy == DevicePolicy.NONE ? "alone" : "and " + policy;
    String tables = "";
    if (learnt instanceof EmbeddedAgent embedded) {
      what += distils ? ", distilled from " + agent + "," : "";
      tables = describe(embedded, json.put("distilled", distils));
    }
    output.result(
        json,
        """
        Wrote the shield %s to %s. In one decision the shield passes at most %s deadlines.%s
        Its verdict, assumptions and sizes are in REVIEW.txt.
        To run it on an emulated Cortex-M3: make -C %s
        To run it on Linux threads:         make -C %s
        """
            .formatted(
                what,
                out,
                Figures.count(export.mostDeadlines()),
                tables,
                out.resolve(
                    system.structure().hasOverheads()
                        ? "examples/preemptive"
                        : "examples/bare-metal"),
                out.resolve("examples/linux")));
  }

  /** Trains tables. Settings that only the generalist has go to it, if it is the named teacher. */
  private Agent learn(TaskSystem system, String teacher) {
    Map<String, String> own = new LinkedHashMap<>();
    Map<String, String> teachers = new LinkedHashMap<>();
    settings.forEach(
        (key, value) -> {
          boolean passesOn =
              teacher.equals(Generalist.NAME)
                  && List.of("weights", "learning-rate").contains(Names.canonical(key));
          (passesOn ? teachers : own).put(key, value);
        });
    AgentContext context = AgentContext.of(system).withProgress(output.progress());
    return new EmbeddedTraining(context.withSettings(Settings.of(own))).run(Settings.of(teachers));
  }

  /** Adds the tables' size, and how they compare with their start, and returns that in words. */
  static String describe(EmbeddedAgent agent, ObjectNode json) {
    json.put("flash", agent.tables().flash());
    Scorecard card = agent.scorecard();
    json.putObject("start")
        .put("agent", card.start())
        .put("mean_cost", card.cost() - card.difference())
        .put("difference", card.difference())
        .put("ci95", card.ci95());
    return "\nThe policy takes at most %s bytes of flash. %s"
        .formatted(Figures.count(agent.tables().flash()), card.sentence());
  }
}
