package org.safesched.importers.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.format.PipeFormat;
import org.safesched.importers.internal.models.ArduPilotReader;
import org.safesched.importers.internal.models.BetaflightReader;
import org.safesched.importers.internal.models.RtAppReader;
import org.safesched.importers.internal.traces.BtfReader;
import org.safesched.importers.internal.traces.FtraceReader;
import org.safesched.importers.internal.traces.RtAppLogReader;
import org.safesched.importers.internal.traces.TimehistReader;

/** The formats that can be imported, and how each is known by the start of its file. */
enum Format {
  AMALTHEA(head -> isXml(head) && head.contains("Amalthea")),
  SIMSO(Format::isXml),
  RT_APP(RtAppReader::recognises),
  /** One of our own. */
  SYSTEM(Format::isSystem),
  RT_APP_LOG(RtAppLogReader::recognises),
  BETAFLIGHT(BetaflightReader::recognises),
  ARDUPILOT(ArduPilotReader::recognises),
  TIMEHIST(TimehistReader::recognises),
  FTRACE(FtraceReader::recognises),
  BTF(BtfReader::recognises),
  TABLE(head -> false),
  TRACE(head -> false);

  private static final String AS_TABLE =
      " Save its tasks as CSV, with the headings name, wcet (ms), period (ms) and deadline (ms).";

  /** Formats that are known and not read, by a pattern in their start. */
  private static final Map<String, String> OTHERS =
      Map.of(
          "(?i)<cheddar\\b", "a Cheddar model, which is not read." + AS_TABLE,
          "(?im)^\\h*(package\\h+[\\w:]+\\s+(public|private)\\b|(thread|process|system)\\h+implementation\\h+\\w+\\.\\w+)",
              "an AADL model, which is not read." + AS_TABLE,
          "<AUTOSAR\\b", "an AUTOSAR description, which is not read." + AS_TABLE,
          "(?i)<mast_mdl:|\\bProcessing_Resource\\s*\\(",
              "a MAST model, which is not read." + AS_TABLE,
          "\\bOIL_VERSION\\s*=", "an OSEK OIL file, which is not read." + AS_TABLE,
          "(?m)^\\h*(FAST_TASK|SCHED_TASK)(_CLASS)?\\(",
              "ArduPilot's source, whose table of tasks has no measured times. Import the vehicle's @SYS/tasks.txt.",
          "\\APERFILE2",
              "perf's own recording. Import the text that \"perf sched timehist --state\" prints for it.",
          "\\A\\x17\\x08Dtracing",
              "trace-cmd's own recording. Import the text that \"trace-cmd report\" prints for it.");

  @SuppressWarnings("ImmutableEnumChecker") // They hold no state.
  private final Predicate<String> recognises;

  Format(Predicate<String> recognises) {
    this.recognises = recognises;
  }

  /** Returns the format that the user named. */
  static Format named(String text) {
    String name = Names.canonical(text).replace("inav", "betaflight").replace("perf", "timehist");
    return Arrays.stream(values())
        .filter(format -> format.toString().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                Names.unknown(
                    "format", text, Arrays.stream(values()).map(Format::toString).toList()));
  }

  /** Returns the format of a file's start, unless it is no more than delimited text. */
  static Optional<Format> of(String head) {
    return Arrays.stream(values()).filter(format -> format.recognises.test(head)).findFirst();
  }

  /** Refuses a format that is known and not read, by its name. */
  static void refuseOthers(String head, String source) {
    if (isWebPage(head)
        && Pattern.compile("(?i)trace-data|sys(tem )?trace|# tracer:").matcher(head).find()) {
      throw new Input.Unsupported(
          source
              + ": this is a systrace page, which is not read. Save the ftrace text inside it, from \"# tracer:\" to the end of its script element, and import that.");
    }
    OTHERS.forEach(
        (pattern, what) -> {
          if (Pattern.compile(pattern).matcher(head).find()) {
            throw new Input.Unsupported(source + ": this is " + what);
          }
        });
  }

  /** Returns whether its tasks are fitted to measured jobs. */
  boolean isTrace() {
    return this == TRACE || this == RT_APP_LOG || isOfMachine();
  }

  /** Returns whether it is a trace of all that a machine ran. */
  boolean isOfMachine() {
    return this == TIMEHIST || this == FTRACE || this == BTF;
  }

  /** Returns whether a person typed its times, so that an impossible one is likely a slip. */
  boolean isTyped() {
    return this == TABLE || this == TRACE || this == SIMSO || this == SYSTEM;
  }

  @Override
  public String toString() {
    return Names.canonical(name());
  }

  private static boolean isWebPage(String head) {
    return Pattern.compile("(?i)\\s*+<(!doctype html|html)").matcher(head).lookingAt();
  }

  private static boolean isXml(String head) {
    return head.stripLeading().startsWith("<")
        && !head.stripLeading().matches("(?s)<(idle|\\.\\.\\.)>.*");
  }

  private static boolean isSystem(String head) {
    return Pattern.compile(
                "(?im)^[\"' ]*tasks[\"']? *: *([\\[{].*|#.*|&\\w+ *)?$|[{,]\\s*\"?tasks\"?\\s*:\\s*\\[")
            .matcher(head)
            .find()
        || (PipeFormat.recognises(head)
            && head.lines().allMatch(line -> line.matches("[^#\\p{L}]*+(#.*)?")));
  }
}
