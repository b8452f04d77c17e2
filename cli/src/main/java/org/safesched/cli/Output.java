package org.safesched.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.safesched.agents.Progress;
import org.safesched.env.internal.TextTable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a command's words go: the result to standard output, all else to standard error. */
final class Output {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Option(names = "--quiet", description = "Show no progress.")
  private boolean quiet;

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** Puts a number, or null if it is not finite, which JSON cannot say. */
  static void putFinite(ObjectNode object, String name, double value) {
    object.put(name, Double.isFinite(value) ? Double.valueOf(value) : null);
  }

  /** Prints the result in the form that was asked for. */
  void result(ObjectNode object, String text) {
    spec.commandLine()
        .getOut()
        .println(json ? object.toPrettyString() : printable(text.stripTrailing()));
  }

  void note(String text) {
    spec.commandLine().getErr().println(printable(text));
  }

  void warn(String text) {
    note("warning: " + text);
  }

  Progress progress() {
    return quiet ? Progress.SILENT : new ConsoleProgress(spec.commandLine().getErr());
  }

  /** Lays rows out in columns. The first row is the header. */
  static String table(List<List<String>> rows) {
    return new TextTable(rows).text();
  }

  static String sentence(String text) {
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  /** Keeps a name from a user's file from driving the terminal. */
  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\n]]", "?");
  }
}
