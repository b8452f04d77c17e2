package org.safesched.cli;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Agents;
import org.safesched.env.TaskSystems;
import org.safesched.shields.ShieldFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/**
 * Picocli's own script offers either words or files for an argument. A system or an agent can be
 * both, so this one offers the names, and lets the shell add files.
 */
@Command(
    description = "Print a script that completes commands, options and names in Bash and Zsh.",
    footer = {"", "Example: eval \"$(safesched completion)\""})
final class CompletionCommand implements Callable<Integer> {
  private static final String SCRIPT =
      """
      if [ -n "${ZSH_VERSION:-}" ]; then autoload -U +X bashcompinit && bashcompinit; fi
      _safesched() {
        local word=${COMP_WORDS[COMP_CWORD]} words= files=
        case "$COMP_CWORD ${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD-1]} $word" in
      %s  esac
        local IFS=$' \\n'
        COMPREPLY=($(compgen -W "$words" -- "$word"))
        IFS=$'\\n'
        [ -z "$files" ] || COMPREPLY+=($(compgen -f -- "$word"))
      }
      complete -o filenames -F _safesched safesched ./safesched
      """;

  private static final Pattern CHOICES =
      Pattern.compile(": ((?:[\\w-]+, )+[\\w-]+ or [\\w-]+)\\.$");

  @Spec private CommandSpec spec;
  @Mixin private Output output;

  @Override
  public Integer call() {
    var commands = Objects.requireNonNull(spec.parent()).subcommands();
    StringBuilder cases = new StringBuilder();
    add(cases, "'1 '*", String.join(" ", commands.keySet()) + " --help --version", false);
    commands.forEach(
        (name, line) -> {
          List<OptionSpec> options = line.getCommandSpec().options();
          for (OptionSpec option : options) {
            if (option.arity().min() > 0) {
              add(cases, "*' %s %s '*".formatted(name, option.longestName()), option);
            }
          }
          String names =
              options.stream().map(OptionSpec::longestName).collect(Collectors.joining(" "));
          add(cases, "*' %s '*' -'*".formatted(name), names, false);
          line.getCommandSpec().positionalParameters().stream()
              .limit(1)
              .forEach(first -> add(cases, "*' %s '*".formatted(name), first));
        });
    String script = SCRIPT.formatted(cases);
    output.result(Output.object().put("script", script), script);
    return Main.OK;
  }

  private static void add(StringBuilder cases, String pattern, ArgSpec argument) {
    String label = argument.paramLabel();
    String key = argument instanceof OptionSpec option ? option.longestName() : label;
    List<String> words =
        switch (key) {
          case "SYSTEM", "--model" -> TaskSystems.builtInNames();
          case "AGENT", "--agent", "--agents" ->
              Agents.factories().stream().map(AgentFactory::name).toList();
          case "--shield" -> ShieldFactory.all().stream().map(ShieldFactory::id).toList();
          case "--periods" -> List.of("log-uniform", "automotive");
          case "--unit" -> List.of("s", "ms", "us", "ns", "ticks");
          default -> label.matches("[a-z|]+") ? List.of(label.split("\\|")) : listedIn(argument);
        };
    // A plug-in chooses its own name, which must not become shell code.
    String safe =
        words.stream().filter(word -> word.matches("[\\w.-]+")).collect(Collectors.joining(" "));
    add(cases, pattern, safe, label.matches(".*(SYSTEM|FILE|DIR|EXPERIMENT).*"));
  }

  /** Returns the choices that a description ends with, as in "The kind: a, b or c." */
  private static List<String> listedIn(ArgSpec argument) {
    Matcher list = CHOICES.matcher(String.join(" ", argument.description()));
    return list.find() ? List.of(list.group(1).split(", | or ")) : List.of();
  }

  private static void add(StringBuilder cases, String pattern, String words, boolean files) {
    cases.append("    %s) words='%s'%s ;;\n".formatted(pattern, words, files ? " files=1" : ""));
  }
}
