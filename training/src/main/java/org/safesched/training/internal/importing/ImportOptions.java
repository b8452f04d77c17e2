package org.safesched.training.internal.importing;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a user may say about the file to import. In TASK, a {@code *} matches any text. */
public final class ImportOptions {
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
      description = "Make a task soft, with this cost for a miss. * matches any text. Repeatable.")
  List<String> soft = new ArrayList<>();

  @Option(
      names = "--scale",
      paramLabel = "[TASK=]FACTOR",
      description = "Multiply computation times, as for a safety margin. Repeatable.")
  List<String> scale = new ArrayList<>();

  @Option(
      names = "--deadline",
      paramLabel = "[TASK=]TIME",
      description = "Set a relative deadline. Repeatable.")
  List<String> deadline = new ArrayList<>();

  @Option(
      names = "--period",
      paramLabel = "[TASK=]TIME",
      description = "Set a fixed inter-arrival time. Repeatable.")
  List<String> period = new ArrayList<>();

  @Option(names = "--skip", paramLabel = "TASK", description = "Leave a task out. Repeatable.")
  List<String> skip = new ArrayList<>();

  @Option(
      names = "--cpu",
      paramLabel = "ID|all",
      description = "Take the tasks of one CPU, or put all tasks on one.")
  @Nullable String cpu;

  @Option(
      names = "--approximate",
      description =
          "Replace long deadlines, jitter and listed releases by stricter times that the model holds.")
  boolean approximate;

  @Option(
      names = "--column",
      paramLabel = "ROLE=HEADING",
      description = "Say what a column holds, as in computation=Laufzeit. Repeatable.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where the file leaves it open.")
  @Nullable String decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The file's code page, such as Shift_JIS, if not Unicode or Windows-1252.")
  @Nullable Charset encoding;

  @Option(
      names = "--format",
      paramLabel = "table|trace|simso",
      description = "What the file is. By default its content decides.")
  @Nullable String format;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The system's name. The default is the file's.")
  @Nullable String name;
}
