package org.safesched.importers.internal.traces;

import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Lines;

/**
 * Reads the kernel's {@code sched_switch} and {@code sched_wakeup} events, as the tracing file
 * system, {@code trace-cmd report} and {@code perf script} print them.
 */
public final class FtraceReader implements JobReader {
  private static final Pattern EVENT =
      Pattern.compile(
          "\\[(\\d{1,4})] ++(?:\\S{4,9} ++)?(\\d{1,12}\\.\\d{1,9}): ++(?:\\d++ ++)?(?:\\w++:(?=\\w))?"
              + "([^\\s:(]*+):? *+");

  /**
   * These show interrupts, locks, and stretches with no preemption. Any other event happens within
   * some thread's time on a CPU, which is counted.
   */
  private static final Pattern BEARS_ON_TIMING =
      Pattern.compile(
          "(soft)?irq_\\w+|nmi_\\w+|ipi_entry|local_timer_entry|tasklet_entry|preempt_disable"
              + "|sched_pi_setprio|contention_begin|lock_contended");

  /** Comments, the banners of trace-cmd, and the frames of stack traces. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "\\s*+(#.*|cpus=\\d+|version = \\d+|CPU \\d+ is empty|=> .*|\\p{XDigit}{4,16} .*\\(.*\\)|TRACE:)?\\s*");

  private static final Pattern TARGET = Pattern.compile("(?:target_cpu=|CPU:)(\\d{1,4})\\b");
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
  private final Map<String, Threads.@Nullable Run> onCpu = new HashMap<>();
  private final Map<String, BigDecimal> firstEvents = new HashMap<>();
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
        run.work =
            run.since == null ? run.work : run.work.add(now.max(run.since).subtract(run.since));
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
      String cpu = Threads.cpu(event.group(1));
      firstEvents.putIfAbsent(cpu, now);
      read(event.group(3), line.substring(event.end()), cpu, jobs);
    } else if (LOST.matcher(line).find()) {
      threads.lose(lines.number());
      threads.cut(lines.number(), jobs);
      onCpu.clear();
      firstEvents.clear();
    } else if (!HARMLESS.matcher(line).matches()) {
      if (NAMES_EVENT.matcher(line).find()) {
        throw malformed();
      }
      threads.skip(lines.number(), line);
    }
    return true;
  }

  private void read(String event, String fields, String cpu, Consumer<TraceJob> jobs) {
    switch (event) {
      case "sched_switch" -> change(match(fields, SWITCH, SHORT_SWITCH), cpu, jobs);
      case "sched_wakeup", "sched_waking", "sched_wakeup_new" -> {
        sawWakeup = true;
        thread(match(fields, WAKEUP, SHORT_WAKEUP), 1).ifPresent(run -> wake(run, fields, jobs));
      }
      case "PERF_RECORD_LOST" -> threads.lose(lines.number());
      default -> {
        if (BEARS_ON_TIMING.matcher(event).matches()) {
          boolean lock = event.matches("sched_pi.*|.*conten.*");
          draft.notes.unread(
              lock ? "locks" : "interrupts",
              "The event %s at line %s".formatted(Text.quote(event), lines.number()),
              "");
        }
      }
    }
  }

  private void wake(Threads.Run run, String fields, Consumer<TraceJob> jobs) {
    if (run.mayBeAsleep) {
      threads.sleep(run, lines.number(), true, jobs);
    }
    run.wake(now);
    Matcher target = TARGET.matcher(fields);
    if (target.find()) {
      run.aimAt(Threads.cpu(target.group(1)));
    }
  }

  private void change(Matcher fields, String cpu, Consumer<TraceJob> jobs) {
    Threads.Run out = thread(fields, 1).orElse(null);
    Threads.Run expected = onCpu.get(cpu);
    if (expected != null && expected != out) {
      expected.doubt = Doubt.HOLE;
      expected.since = null;
    }
    if (out != null) {
      leave(out, cpu, fields.group(4), jobs);
    }
    Threads.Run in = thread(fields, 5).orElse(null);
    onCpu.put(cpu, in);
    if (in != null) {
      in.doubt = in.since == null ? in.doubt : Doubt.HOLE;
      in.mayBeAsleep = false;
      in.wake(in.hasSlept ? now : null);
      in.since = now;
      in.runOn(cpu);
    }
  }

  private void leave(Threads.Run out, String cpu, String state, Consumer<TraceJob> jobs) {
    if (out.since == null) {
      out.wake(null);
      out.release = null;
      if (onCpu.containsKey(cpu)) {
        out.doubt = Doubt.HOLE;
      } else {
        // The trace began while it ran.
        out.since = firstEvents.get(cpu);
      }
    }
    if (out.since != null && now.compareTo(out.since) < 0) {
      throw new InputException(
          draft.place(lines.number()) + ": time runs backwards here. Sort the events by time.");
    }
    out.work = out.since == null ? out.work : out.work.add(now.subtract(out.since));
    out.since = null;
    out.runOn(cpu);
    if (Threads.asleep(state)) {
      threads.sleep(out, lines.number(), true, jobs);
    } else {
      // Only a wake-up can show that an unknown state was a sleep.
      out.mayBeAsleep = !state.startsWith("R") && !state.endsWith("+") && !state.equals("0");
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
