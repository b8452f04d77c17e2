package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.env.TaskSystems;
import org.safesched.env.internal.Json;
import org.safesched.training.importing.Imported;
import org.safesched.training.importing.Importer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Make a system from a task table, another tool's model or a trace.",
    footer = {
      "",
      "Examples:",
      "  safesched import tasks.csv --tick 100us --soft 'video*=5' --out system.yaml",
      "  safesched import trace.csv --unit ns --scale 1.2 --out system.yaml",
      "  safesched import engine.amxmi --cpu each --out cores"
    })
final class ImportCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description =
          "A table (CSV, .xlsx, .ods), a model (SimSo, Amalthea, rt-app), a flight controller's task list, or a trace (CSV, perf, ftrace, BTF, rt-app).")
  private Path file;

  @Mixin private SystemTarget target;
  @Mixin private ImportFlags flags;
  @Mixin private Destination destination;
  @Mixin private Output output;
  @Spec private CommandSpec spec;

  /** The importer reads and checks these by their names. */
  static final class ImportFlags {
    @Option(
        names = "--tick",
        paramLabel = "TIME",
        description = "The time step, such as 100us. Without it, one is proposed and used.")
    @Nullable String tick;

    @Option(
        names = "--unit",
        paramLabel = "UNIT",
        description = "The unit of times that have none in the file: s, ms, us, ns or ticks.")
    @Nullable String unit;

    @Option(
        names = "--soft",
        paramLabel = "TASK[=COST]",
        description =
            "Make a task soft, with this cost for a miss. In TASK, * matches any text. Repeatable.")
    @Nullable List<String> soft;

    @Option(
        names = "--hard",
        paramLabel = "TASK",
        description = "Make a task hard, even if --soft matches it. Repeatable.")
    @Nullable List<String> hard;

    @Option(
        names = "--costs",
        paramLabel = "RULE",
        description = "For soft tasks with no cost: equal (default), priority or utilisation.")
    @Nullable String costs;

    @Option(
        names = "--scale",
        paramLabel = "[TASK=]FACTOR",
        description = "Multiply computation times, as for a safety margin. Repeatable.")
    @Nullable List<String> scale;

    @Option(
        names = "--cap",
        paramLabel = "[TASK=]TIME",
        description = "Take no job to be longer than this. Repeatable.")
    @Nullable List<String> cap;

    @Option(
        names = "--deadline",
        paramLabel = "[TASK=]TIME",
        description = "Set a relative deadline. Repeatable.")
    @Nullable List<String> deadline;

    @Option(
        names = "--period",
        paramLabel = "[TASK=]TIME",
        description = "Set a fixed inter-arrival time. Repeatable.")
    @Nullable List<String> period;

    @Option(names = "--skip", paramLabel = "TASK", description = "Leave a task out. Repeatable.")
    @Nullable List<String> skip;

    @Option(
        names = "--only",
        paramLabel = "TASK",
        description = "Leave all other tasks out. Repeatable.")
    @Nullable List<String> only;

    @Option(
        names = "--cpu",
        paramLabel = "ID|each|all",
        description = "Take the tasks of one CPU, make a system for each, or put all tasks on one.")
    @Nullable String cpu;

    @Option(
        names = "--ignore",
        paramLabel = "COLUMN",
        description =
            "Set aside a column, element or event that does not bear on timing. Repeatable.")
    @Nullable List<String> ignore;

    @Option(
        names = "--column",
        paramLabel = "ROLE=HEADING",
        description = "Say what a column holds, as in computation=Laufzeit. Repeatable.")
    @Nullable List<String> column;

    @Option(
        names = "--priority-order",
        paramLabel = "ORDER",
        description =
            "Which of a table's priorities runs first: low-first (default) or high-first.")
    @Nullable String priorityOrder;

    @Option(
        names = "--loop-rate",
        paramLabel = "HZ",
        description = "The rate that a flight controller's main or PID loop is set to.")
    @Nullable String loopRate;

    @Option(
        names = "--sheet",
        paramLabel = "NAME",
        description = "The sheet of a workbook, by name or number.")
    @Nullable String sheet;

    @Option(
        names = "--decimal",
        paramLabel = "point|comma",
        description = "The decimal mark, where the file leaves it open.")
    @Nullable String decimal;

    @Option(
        names = "--encoding",
        paramLabel = "NAME",
        description = "The file's code page, such as Shift_JIS, if not Unicode or Windows-1252.")
    @Nullable String encoding;

    @Option(
        names = "--format",
        paramLabel = "NAME",
        description =
            "What the file is, if its content should not decide: table, trace, simso, amalthea, rt-app, rt-app-log, betaflight, ardupilot, timehist, ftrace or btf.")
    @Nullable String format;

    @Option(
        names = "--name",
        paramLabel = "NAME",
        description = "The system's name. The default is the file's.")
    @Nullable String name;

    @Option(
        names = "--approximate",
        description =
            "Replace long deadlines and listed releases by stricter times that the model holds.")
    boolean approximate;
  }

  @Override
  public Integer call() throws IOException {

    Importer importer = Importer.of(file);
    for (OptionSpec option : spec.mixins().getOrDefault("flags", spec).options()) {
      for (String value : option.originalStringValues()) {
        importer =
            importer.with(
                option.longestName(), option.arity().max() == 0 ? "" + flags.approximate : value);
      }
    }
    if ("each".equalsIgnoreCase(flags.cpu)) {
      return deliverEach(importer.readAll());
    }
    target.checkFree(destination);
    Imported imported = importer.read();
    imported.warnings().forEach(output::warn);
    target.deliver(
        imported.system(), (ObjectNode) Json.parse(imported.toJson()), imported.summary(), output);
    return imported.schedulable().orElse(false) ? Main.OK : Main.NEGATIVE;
  }

  private int deliverEach(List<Imported> all) {
    all.stream().flatMap(imported -> imported.warnings().stream()).distinct().forEach(output::warn);
    List<Path> files = target.writeEach(all.stream().map(Imported::system).toList(), destination);
    boolean fails = all.stream().anyMatch(imported -> !imported.schedulable().orElse(true));
    boolean proven = all.stream().allMatch(imported -> imported.schedulable().orElse(false));
    ObjectNode json =
        Output.object().put("schedulable", (fails || proven) ? Boolean.valueOf(proven) : null);
    files.stream().map(Path::toString).forEach(json.putArray("systems")::add);
    ArrayNode cpus = json.putArray("cpus");
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      cpus.add(Json.parse(all.get(i).toJson()));
      if (files.isEmpty()) {
        output.note(all.get(i).summary());
        texts.add("---\n" + TaskSystems.toYaml(all.get(i).system()).strip());
      } else {
        texts.add(all.get(i).summary() + "\nWrote " + files.get(i) + ".\n");
      }
    }
    output.result(json, String.join("\n", texts));
    return proven ? Main.OK : Main.NEGATIVE;
  }
}
