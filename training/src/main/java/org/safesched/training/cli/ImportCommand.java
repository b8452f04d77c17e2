package org.safesched.training.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.safesched.env.InputException;
import org.safesched.shields.Schedulability.Verdict;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.Utilisation;
import org.safesched.training.internal.importing.ImportOptions;
import org.safesched.training.internal.importing.Imported;
import org.safesched.training.internal.importing.Importer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Make a system from a task table, a SimSo model or a trace of jobs.",
    footer = {
      "",
      "Examples:",
      "  safesched import tasks.csv --tick 100us --soft 'video*=5' --out system.yaml",
      "  safesched import trace.csv --unit ns --scale 1.2 --out system.yaml"
    })
final class ImportCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FILE", description = "A CSV, TSV or SimSo XML file.")
  private Path file;

  @Mixin private SystemTarget target;
  @Mixin private ImportOptions options;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    if (target.is(file)) {
      throw new InputException("--out is the file to import. Choose another name.");
    }
    target.checkFree();
    Imported imported = Importer.read(file, options);
    imported.warnings().forEach(output::warn);
    Verdict verdict = imported.schedulability().verdict();

    ObjectNode json = Output.object().put("format", imported.format()).put("tick", imported.tick());
    json.put(
        "tick_seconds",
        imported.tickSeconds() == null
            ? null
            : Double.valueOf(imported.tickSeconds().doubleValue()));
    json.put("tick_proposed", imported.proposed());
    json.put(
        "schedulable",
        verdict == Verdict.NOT_PROVEN ? null : Boolean.valueOf(verdict == Verdict.SCHEDULABLE));
    json.put("unschedulable_by_rounding", imported.schedulableTick() != null);
    json.put("schedulable_tick", imported.schedulableTick());
    json.put("hard_utilisation_before", imported.before().hard());
    json.put("mean_utilisation_before", imported.before().mean());
    imported.warnings().forEach(json.putArray("warnings")::add);
    target.deliver(imported.system(), json, report(imported), output);
    return verdict == Verdict.SCHEDULABLE ? Main.OK : Main.NEGATIVE;
  }

  private String report(Imported imported) {
    Utilisation before = imported.before();
    Utilisation after = Utilisation.of(imported.system());
    String tick = imported.schedulableTick();
    String verdict =
        tick == null
            ? Output.sentence(imported.schedulability().explanation())
            : "Not schedulable, but only because of rounding. It is with --tick %s."
                .formatted(tick.replace(" ", ""));
    return "Read %s from %s, at a tick of %s%s.\n\n%s\n%s"
        .formatted(
            SystemTarget.census(imported.system()),
            file,
            imported.tick(),
            imported.proposed() ? " (proposed; --tick sets another)" : "",
            Output.table(
                List.of(
                    List.of("utilisation", "in the file", "after rounding"),
                    row("hard tasks, at worst", before.hard(), after.hard()),
                    row("all tasks, on average", before.mean(), after.mean()))),
            verdict);
  }

  private static List<String> row(String name, double before, double after) {
    return List.of(name, Figures.fixed(before, 4), Figures.fixed(after, 4));
  }
}
