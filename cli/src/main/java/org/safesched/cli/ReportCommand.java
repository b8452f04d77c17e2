package org.safesched.cli;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.safesched.training.experiment.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Build the page, tables, figures and CSV files of the trials that have finished in a folder.",
    footer = {
      "",
      "Examples: safesched report runs/my-experiment",
      "          safesched report runs/ablation --rows reward --columns observation",
      "          safesched report runs/budgets --x time"
    })
final class ReportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DIR", description = "A folder that run or compare wrote.")
  private Path root;

  @Option(
      names = "--rows",
      paramLabel = "FACTOR",
      description = "What the rows go by: system, agent, shield or a setting. Commas join several.")
  private String rows = "";

  @Option(
      names = "--columns",
      paramLabel = "FACTOR",
      description = "What a table's columns and a figure's colours go by.")
  private String columns = "";

  @Option(
      names = "--facet",
      paramLabel = "FACTOR",
      description = "What a table's groups of rows and a figure's panels go by.")
  private String facet = "";

  @Option(
      names = "--x",
      paramLabel = "FACTOR",
      description =
          "Draw the cost against a numeric setting, or against time (per decision), training_seconds or training_steps.")
  private String x = "";

  @Option(
      names = "--system",
      paramLabel = "NAME",
      description =
          "Whose own charts are drawn as files (default: every system's, if there are up to six).")
  private String system = "";

  @Mixin private Output output;

  @Override
  public Integer call() {
    Map<String, String> layout =
        Map.of("rows", rows, "columns", columns, "facet", facet, "x", x, "system", system);
    Reporting.print(Output.object(), Report.write(root, layout), output);
    return Main.OK;
  }
}
