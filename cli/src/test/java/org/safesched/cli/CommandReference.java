package org.safesched.cli;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the command reference from the declarations that {@code --help} also reads. */
public final class CommandReference {
  private static final String OPENING =
      """
      # Commands

      `scripts/manual` writes this page from the commands, whose `--help` adds details and examples. An
      option that ends in `…` may be repeated.

      Exit status is 0 for success, 1 for a negative answer (unschedulable, unsafe, too large or
      undecided) and 2 for bad input. With `--json`, standard output is one object, which on failure is
      `{"error": …}`. Progress and warnings go to standard error.
      """;

  private final Map<String, CommandSpec> commands = commands();

  /** The commands that take each argument, by the argument's line on the page. */
  private final Map<String, List<String>> takers = new LinkedHashMap<>();

  private CommandReference() {
    commands.forEach(
        (name, command) ->
            lines(command)
                .forEach(line -> takers.computeIfAbsent(line, k -> new ArrayList<>()).add(name)));
  }

  /** Returns every command by its name, in the order of {@code safesched --help}. */
  public static Map<String, CommandSpec> commands() {
    Map<String, CommandSpec> specs = new LinkedHashMap<>();
    Main.commandLine("")
        .getSubcommands()
        .forEach((name, line) -> specs.put(name, line.getCommandSpec()));
    return specs;
  }

  /** Parses a command without running it, and throws if its options are wrong. */
  public static CommandLine.ParseResult parse(List<String> words) {
    return Main.commandLine(words.get(0)).parseArgs(words.toArray(String[]::new));
  }

  public static String page() {
    CommandReference reference = new CommandReference();
    StringBuilder page = new StringBuilder(OPENING).append(reference.shared());
    reference.commands.forEach((name, command) -> page.append(reference.section(name, command)));
    return page.toString();
  }

  private String shared() {
    Map<String, String> groups = new LinkedHashMap<>();
    takers.entrySet().stream()
        .filter(taken -> taken.getValue().size() > 1)
        .sorted((a, b) -> b.getValue().size() - a.getValue().size())
        .forEach(taken -> groups.merge(whose(taken.getValue()), taken.getKey(), String::concat));
    StringBuilder text = new StringBuilder("\n## Shared options\n");
    groups.forEach((whose, lines) -> text.append("\n" + whose + ":\n\n" + lines));
    return text.toString();
  }

  private String whose(List<String> names) {
    if (names.size() == commands.size()) {
      return "For every command";
    }
    return 2 * names.size() >= commands.size() - 1
        ? "Wherever they apply"
        : names.stream().collect(joining("`, `", "For `", "`"));
  }

  private String section(String name, CommandSpec command) {
    String usage =
        command.args().stream()
            .filter(arg -> arg.isPositional() || arg.required())
            .sorted((a, b) -> Boolean.compare(a.isOption(), b.isOption()))
            .map(arg -> " " + spelling(arg))
            .collect(joining());
    String own = lines(command).stream().filter(l -> takers.get(l).size() == 1).collect(joining());
    return "\n## `%s%s`\n\n%s\n%s"
        .formatted(
            name,
            usage,
            prose(command.usageMessage().description()[0]),
            own.isEmpty() ? "" : "\n" + own);
  }

  private static List<String> lines(CommandSpec command) {
    return command.args().stream()
        .filter(arg -> !arg.hidden())
        .filter(arg -> !(arg instanceof OptionSpec o && (o.usageHelp() || o.versionHelp())))
        .map(arg -> "- `%s`: %s\n".formatted(spelling(arg), prose(arg.description())))
        .toList();
  }

  private static String spelling(ArgSpec arg) {
    if (!(arg instanceof OptionSpec option)) {
      return arg.required() ? arg.paramLabel() : "[" + arg.paramLabel() + "]";
    }
    String names = String.join("`, `", option.names());
    if (option.negatable()) {
      return names.replace("--", "--[no-]");
    }
    return option.arity().max() == 0
        ? names
        : names + "=" + option.paramLabel() + (option.isMultiValue() ? "…" : "");
  }

  private static String prose(String... description) {
    return Arrays.stream(description)
        .map(line -> line.replace("%%", "%").replace("%n", " ").replaceAll("[*<]", "\\\\$0"))
        .collect(joining(" "))
        .replace(" Repeatable.", "");
  }
}
