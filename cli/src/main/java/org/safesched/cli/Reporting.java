package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.function.Function;
import org.safesched.env.internal.Json;
import org.safesched.training.experiment.Report;

/** What compare, run and report have in common on a terminal. */
final class Reporting {
  private Reporting() {}

  /** Does a run. On Ctrl-C, says how to go on. */
  static <T> T resumably(Path folder, Output output, Function<Path, T> run) {
    String advice = "\nInterrupted. To go on, run the same command with --out " + folder;
    Thread farewell = new Thread(() -> output.note(advice));
    Runtime.getRuntime().addShutdownHook(farewell);
    try {
      return run.apply(folder);
    } finally {
      Runtime.getRuntime().removeShutdownHook(farewell);
    }
  }

  /** Prints a report, after any fields of the command's own. */
  static void print(ObjectNode fields, Report report, Output output) {
    output.result(fields.setAll((ObjectNode) Json.parse(report.toJson())), report.toString());
  }
}
