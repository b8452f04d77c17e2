package org.safesched.importers.internal.traces;

import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Lines;

/**
 * Reads the kernel's {@code sched_switch} and {@code sched_wakeup} events, as the tracing file
 * system, {@code trace-cmd report} and {@code perf script} print them.
 */
public final class FtraceReader implements JobReader {
  private static final Pattern EVENT =
      Pattern.compile(
          "\\[(\\d{1,4})] ++(?:\\S{4,6} ++)?(\\d{1,12}\\.\\d{1,9}): ++(?:\\d++ ++)?(?:sched:)?"
              + "sched_(switch|wakeup|waking|wakeup_new): ++");
  private static final Pattern SWITCH =
      Pattern.compile(
          "prev_comm=(.{0,64}) prev_pid=(\\d+) prev_prio=(-?\\d{1,4}) prev_state=(\\S+) ==>"
              + " next_comm=(.{0,64}) next_pid=(\\d+) next_prio=(-?\\d{1,4})");
  private static final Pattern SHORT_SWITCH =
      Pattern.compile(
          "(.{0,64}):(\\d+) \\[(-?\\d{1,4})] (\\S+) ==> (.{0,64}):(\\d+) \\[(-?\\d{1,4})]");
  private static final Pattern WAKEUP =
      Pattern.compile("comm=(.{0,64}) pid=(\\d+) prio=(-?\\d{1,4})");
  private static final Pattern SHORT_WAKEUP = Pattern.compile("(.{0,64}):(\\d+) \\[(-?\\d{1,4})]");
  private static final Pattern NAMES_EVENT = Pattern.compile("[ :]sched_(switch|wakeup|waking): ");
  private static final Pattern LOST =
      Pattern.compile("\\[LOST (\\d+ )?EVENTS]|EVENTS DROPPED|PERF_RECORD_LOST");

  private final Lines lines;
  private final Draft draft;
  private final Threads threads;
  private BigDecimal now = BigDecimal.ZERO;
  private boolean sawWakeup;

  /** Starts to read a trace. */
  public FtraceReader(Reader in, Draft draft) {
    this.draft = draft;
    lines = new Lines(in, draft.source);
    threads = new Threads(draft);
  }

  /** Returns whether the start of a file is such a trace. */
  public static boolean recognises(String head) {
    return head.startsWith("# tracer:") || NAMES_EVENT.matcher(head).find();
  }

  @Override
  public boolean advance(Consumer<TraceJob> jobs) throws IOException {
    String line = lines.next();
    if (line == null) {
      for (Threads.Run run : threads.all()) {
        run.work = run.since == null ? run.work : run.work.add(now.subtract(run.since));
      }
      threads.cut(lines.number(), jobs);
      if (!sawWakeup) {
        draft.notes.add(
            Caveat.Kind.ASSUMED,
            "The trace has no sched_wakeup events, so starts stand for releases. Record them too.");
      }
      return false;
    }
    Matcher event = EVENT.matcher(line);
    if (event.find()) {
      now = new BigDecimal(event.group(2));
      String fields = line.substring(event.end());
      if (event.group(3).equals("switch")) {
        change(match(fields, SWITCH, SHORT_SWITCH), Threads.cpu(event.group(1)), jobs);
      } else {
        sawWakeup = true;
        thread(match(fields, WAKEUP, SHORT_WAKEUP), 1).ifPresent(run -> run.wake(now));
      }
    } else if (LOST.matcher(line).find()) {
      threads.lose(lines.number());
      threads.cut(lines.number(), jobs);
    } else if (!line.startsWith("#") && NAMES_EVENT.matcher(line).find()) {
      throw malformed();
    }
    return true;
  }

  private void change(Matcher fields, String cpu, Consumer<TraceJob> jobs) {
    Threads.Run out = thread(fields, 1).orElse(null);
    if (out != null) {
      if (out.since == null) {
        out.wake(null);
        out.release = null; // The trace began while it ran.
      } else if (now.compareTo(out.since) < 0) {
        throw new InputException(
            draft.place(lines.number()) + ": time runs backwards here. Sort the events by time.");
      } else {
        out.work = out.work.add(now.subtract(out.since));
      }
      out.since = null;
      out.cpu = cpu;
      // A thread that leaves in state R was preempted, and its job goes on.
      if (!fields.group(4).startsWith("R") && !fields.group(4).equals("0")) {
        threads.sleep(out, lines.number(), true, jobs);
      }
    }
    Threads.Run in = thread(fields, 5).orElse(null);
    if (in != null) {
      in.wake(in.hasSlept ? now : null);
      in.since = now;
      in.cpu = cpu;
    }
  }

  /** Returns the thread whose name, id and priority start at a group, unless it is the idle one. */
  private Optional<Threads.Run> thread(Matcher fields, int group) {
    if (fields.group(group + 1).equals("0")) {
      return Optional.empty();
    }
    try {
      Threads.Run run = threads.of(fields.group(group + 1), fields.group(group));
      run.priority = Integer.parseInt(fields.group(group + 2));
      return Optional.of(run);
    } catch (InputException e) {
      throw e.at(draft.place(lines.number()));
    }
  }

  private Matcher match(String fields, Pattern full, Pattern brief) {
    for (Pattern pattern : List.of(full, brief)) {
      Matcher matcher = pattern.matcher(fields);
      if (matcher.lookingAt()) {
        return matcher;
      }
    }
    throw malformed();
  }

  private InputException malformed() {
    return new InputException(
        draft.place(lines.number())
            + ": this scheduler event is cut short, or has no CPU or no time in seconds. Remove a"
            + " damaged line, or record with the default options and clock.");
  }
}
