package org.safesched.cli;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Release;
import org.safesched.shields.ShieldFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The {@code safesched} command. */
@Command(
    name = "safesched",
    description = "Learn to schedule real-time tasks safely.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    footer = {"", "Example: safesched compare 2H5S --quick"},
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpWidth = 100)
public final class Main {
  static final int OK = 0;
  static final int NEGATIVE = 1;
  static final int BAD_INPUT = 2;

  private Main() {}

  /** Runs a command, and exits with its status. */
  public static void main(String[] args) {
    // Figures are drawn with no display, even where one is named.
    System.setProperty("java.awt.headless", "true");
    var out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    var err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    System.exit(run(out, err, args));
  }

  private static Map<String, Supplier<Object>> commands() {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("compare", CompareCommand::new);
    commands.put("check", CheckCommand::new);

    commands.put("train", TrainCommand::new);
    commands.put("pretrain", PretrainCommand::new);
    commands.put("evaluate", EvaluateCommand::new);
    commands.put("explain", ExplainCommand::new);
    commands.put("record", RecordCommand::new);
    commands.put("solve", SolveCommand::new);
    commands.put("bound", BoundCommand::new);
    commands.put("verify", VerifyCommand::new);
    commands.put("export", ExportCommand::new);
    commands.put("learn", LearnCommand::new);
    commands.put("partition", PartitionCommand::new);
    commands.put("benchmark", BenchmarkCommand::new);

    commands.put("import", ImportCommand::new);
    commands.put("generate", GenerateCommand::new);
    commands.put("run", RunCommand::new);
    commands.put("report", ReportCommand::new);
    commands.put("list", ListCommand::new);
    commands.put("completion", CompletionCommand::new);
    return commands;
  }

  /** Returns the parser of the command that {@code first} names, or else of all commands. */
  static CommandLine commandLine(String first) {
    CommandLine line = new CommandLine(new Main());
    var commands = commands();
    // Reading every command's annotations would double the start-up time of a quick one.
    boolean all = !commands.containsKey(first) || first.equals("completion");
    commands.forEach(
        (name, command) -> {
          if (all || name.equals(first)) {
            line.addSubcommand(name, command.get());
          }
        });
    line.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    line.registerConverter(ShieldFactory.class, reporting(ShieldFactory::named));
    line.registerConverter(Path.class, Destination::settled);
    line.registerConverter(long.class, reporting(Main::whole));
    line.registerConverter(Long.class, reporting(Main::whole));
    return line;
  }

  /** Runs a command. A result that could not be printed is a failure, whatever it was. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    int status = execute(out, err, args);
    if (out.checkError()) {
      err.println(
          "error: cannot write to standard output. Check the free space, or the program that reads it.");
      err.flush();
      return BAD_INPUT;
    }
    return status;
  }

  private static int execute(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line = commandLine(args.length == 0 ? "" : args[0]).setOut(out).setErr(err);
    var commands = commands();
    boolean known = args.length > 0 && commands.containsKey(args[0]);
    boolean json = Arrays.asList(args).contains("--json");
    line.setParameterExceptionHandler(
        (e, given) -> {
          String usage = e.getCommandLine().getCommandSpec().qualifiedName();
          String message =
              known || args.length == 0 || args[0].startsWith("-")
                  ? e.getMessage()
                      + (String.valueOf(e.getMessage()).endsWith(".") ? "" : ".")
                      + " See '"
                      + usage
                      + " --help'."
                  : String.valueOf(
                      Names.unknown("command", args[0], commands.keySet()).getMessage());
          return fail(line, json, message, BAD_INPUT);
        });
    line.setExecutionExceptionHandler((e, command, parsed) -> handle(line, json, e));
    try {
      if (args.length == 0) {
        line.usage(err);
        return BAD_INPUT;
      }
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      return fail(
          line,
          json,
          "out of memory. Use smaller settings, or allow more: SAFESCHED_JAVA_OPTS=-Xmx8g.",
          NEGATIVE);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static long whole(String text) {
    return Numbers.whole("the value", text, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  /** Makes picocli show a parser's own message. */
  private static <T> ITypeConverter<T> reporting(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (InputException e) {
        throw new TypeConversionException(e.getMessage());
      }
    };
  }

  private static int handle(CommandLine line, boolean json, Exception e) throws Exception {
    if (e instanceof InputException
        || e instanceof UncheckedIOException
        || e instanceof InvalidPathException) {
      return fail(line, json, String.valueOf(e.getMessage()), BAD_INPUT);
    }
    if (e instanceof RefusedException) {
      return fail(line, json, String.valueOf(e.getMessage()), NEGATIVE);
    }
    throw e;
  }

  private static int fail(CommandLine line, boolean json, String message, int status) {
    line.getErr().println("error: " + Output.printable(message));
    if (json) {
      line.getOut().println(Output.object().put("error", message));
    }
    return status;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"safesched " + Release.version()};
    }
  }
}
