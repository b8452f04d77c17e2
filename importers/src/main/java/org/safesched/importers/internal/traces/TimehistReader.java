package org.safesched.importers.internal.traces;

import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Lines;

/** Reads {@code perf sched timehist}, which prints a row each time that a thread leaves a CPU. */
public final class TimehistReader implements JobReader {
  private static final Pattern HEADER = Pattern.compile("wait time +sch delay +run time");
  private static final Pattern START =
      Pattern.compile(" *+(\\d{1,12}\\.\\d{1,9}) ++\\[(\\d{1,4})] ");
  private static final String MILLIS = " ++(\\d{1,15}\\.\\d{1,9})";
  private static final Pattern SWITCH =
      Pattern.compile(
          "(.{1,64}?)(?:\\[(\\d+)(?:/-?\\d+)?])?(?: ++(?:-?\\d{1,3}->)?(-?\\d{1,3}))?"
              + MILLIS
              + MILLIS
              + MILLIS
              + "(?: ++\\d++\\.\\d++)?(?: ++([A-Za-z?]\\+?)(?= |$))?");
  private static final Pattern AWAKENED =
      Pattern.compile(" awakened: (.{1,64}?)\\[(\\d+)(?:/-?\\d+)?]");

  /** The rest of the heading, and what perf says of call chains. */
  private static final Pattern HARMLESS =
      Pattern.compile("[-\\s]*+(\\[tid/pid].*|Samples .*callchains\\.|[#$] .*)?");

  private final Lines lines;
  private final Draft draft;
  private final Threads threads;
  private final Map<String, BigDecimal> lastIdle = new HashMap<>();
  private final Set<Threads.Run> waiting = new HashSet<>();
  private int nameColumn;
  private boolean hasStates;
  private boolean inRows;
  private boolean anyWork;

  /** Starts to read a trace. */
  public TimehistReader(Reader in, Draft draft) {
    this.draft = draft;
    lines = new Lines(in, draft.source);
    threads = new Threads(draft);
  }

  /** Returns whether the start of a file is such a trace. */
  public static boolean recognises(String head) {
    return HEADER.matcher(head).find();
  }

  @Override
  public boolean advance(Consumer<TraceJob> jobs) throws IOException {
    String line = lines.next();
    if (line == null) {
      waiting.forEach(run -> run.wake(null));
      threads.cut(lines.number(), jobs);
      if (!anyWork) {
        throw new InputException(
            draft.source
                + ": no thread has any run time. Print the trace with \"perf sched timehist --state\", and without --idle-hist.");
      }
      return false;
    }
    Matcher start = START.matcher(line);
    if (!start.lookingAt()) {
      if (HEADER.matcher(line).find()) {
        // With -V, a picture of the CPUs stands before the names.
        nameColumn = line.matches(".*cpu +\\d.*") ? line.indexOf("task name") : 0;
        hasStates = line.contains("state");
        inRows = true;
      } else if (line.matches("(?i).*\\blost \\d+ (events|chunks).*")) {
        threads.lose(lines.number());
        threads.cut(lines.number(), jobs);
      } else if (line.matches("(Runtime|Wait-time|Idle-time) summary.*")) {
        inRows = false; // A summary only adds up the rows.
      } else if (inRows && !HARMLESS.matcher(line).matches()) {
        threads.skip(lines.number(), line);
      }
    } else if (line.contains(" awakened: ")) {
      // Its release is known from its delay, once it runs. This shows one that never does.
      Matcher woken = AWAKENED.matcher(line);
      if (woken.find()) {
        waiting.add(thread(woken.group(2), woken.group(1)));
      }
    } else if (!line.contains(" migrated: ")) {
      Matcher row =
          SWITCH.matcher(
              line.substring(Math.min(line.length(), Math.max(start.end(), nameColumn - 1)))
                  .stripLeading());
      if (!row.lookingAt() || (hasStates && row.group(7) == null)) {
        throw new InputException(
            draft.place(lines.number())
                + ": this row lacks its wait time, delay, run time or state. Remove it if it is damaged.");
      }
      leave(new BigDecimal(start.group(1)), Threads.cpu(start.group(2)), row, jobs);
    }
    return true;
  }

  private void leave(BigDecimal now, String cpu, Matcher row, Consumer<TraceJob> jobs) {
    String name = row.group(1).strip();
    if (row.group(2) == null && name.matches("<idle>|swapper.*")) {
      lastIdle.put(cpu, now);
      return;
    }
    Threads.Run run = thread(Objects.requireNonNullElse(row.group(2), name), name);
    waiting.remove(run);
    BigDecimal waited = new BigDecimal(row.group(4)).movePointLeft(3);
    BigDecimal delay = new BigDecimal(row.group(5)).movePointLeft(3);
    BigDecimal ran = new BigDecimal(row.group(6)).movePointLeft(3);
    if (!hasStates && run.since != null && slept(run, run.since, waited, delay)) {
      threads.sleep(run, lines.number(), true, jobs);
    }
    run.wake(run.hasSlept || delay.signum() > 0 ? now.subtract(ran).subtract(delay) : null);
    run.priority = row.group(3) == null ? null : Integer.valueOf(row.group(3));
    run.work = run.work.add(ran);
    anyWork |= ran.signum() > 0;
    run.runOn(cpu);
    run.since = now;
    if (hasStates && Threads.asleep(row.group(7))) {
      threads.sleep(run, lines.number(), true, jobs);
    }
  }

  private Threads.Run thread(String id, String name) {
    try {
      return threads.of(id, name);
    } catch (InputException e) {
      throw e.at(draft.place(lines.number()));
    }
  }

  /**
   * After a preemption perf gives no delay, or in later versions the whole wait. A thread was also
   * asleep if its CPU idled meanwhile. A sleep that is missed makes one longer job of two.
   */
  private boolean slept(Threads.Run run, BigDecimal left, BigDecimal waited, BigDecimal delay) {
    draft.notes.add(
        Caveat.Kind.ASSUMED,
        "Sleeps were told from preemptions by their delays. With --state, perf prints which is which.");
    return (delay.signum() > 0 && delay.compareTo(waited) < 0)
        || lastIdle.getOrDefault(run.cpu(), left).compareTo(left) > 0;
  }
}
