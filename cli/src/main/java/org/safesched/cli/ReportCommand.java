package org.safesched.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.safesched.training.experiment.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Build the page, tables and CSV files of the trials that have finished in a folder.",
    footer = {"", "Example: safesched report runs/my-experiment"})
final class ReportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DIR", description = "A folder that run or compare wrote.")
  private Path root;

  @Mixin private Output output;

  @Override
  public Integer call() {
    Reporting.print(Output.object(), Report.write(root), output);
    return Main.OK;
  }
}
