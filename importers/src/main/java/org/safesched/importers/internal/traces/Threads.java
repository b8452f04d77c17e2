package org.safesched.importers.internal.traces;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.importers.internal.draft.Draft;

/**
 * The threads of a Linux trace. A job lasts from a wake-up until the thread next sleeps, and its
 * computation time is the time that it had a CPU.
 */
final class Threads {
  private static final int MOST_THREADS = 1 << 16;

  /** The kernel's priorities below this are the real-time ones. */
  static final int FIRST_NORMAL_PRIORITY = 100;

  /** One thread, and its job so far. */
  static final class Run {
    final String name;
    @Nullable Integer priority;
    String cpu = "";
    boolean awake;
    boolean hasSlept;

    /** Null while awake if the trace does not hold the job's start. */
    @Nullable BigDecimal release;

    /** When it last got a CPU, or in a trace of switches out, when it last left one. */
    @Nullable BigDecimal since;

    BigDecimal work = BigDecimal.ZERO;

    private Run(String name) {
      this.name = name;
    }

    void wake(@Nullable BigDecimal time) {
      if (!awake) {
        awake = true;
        release = time;
      }
    }
  }

  private final Draft draft;
  private final Map<String, Run> byId = new LinkedHashMap<>();
  private final Set<String> names = new HashSet<>();

  Threads(Draft draft) {
    this.draft = draft;
    draft.notes.add(
        Caveat.Kind.ASSUMED,
        "A job lasts from a wake-up until its thread next sleeps, so one that waits for a lock or"
            + " for input counts as two. The kernel's own time is not counted apart.");
  }

  /** Returns a thread. The first of a name keeps it, and later ones get their id added. */
  Run of(String id, String name) {
    Run run = byId.get(id);
    if (run == null) {
      if (byId.size() == MOST_THREADS) {
        throw new InputException(
            "the trace is past the limit of %s threads. Record a shorter one."
                .formatted(MOST_THREADS));
      }
      run = new Run(!name.isBlank() && names.add(name) ? name : name + "-" + id);
      byId.put(id, run);
    }
    return run;
  }

  /** Ends a thread's job, if it has one. */
  void sleep(Run run, long line, boolean whole, Consumer<TraceJob> jobs) {
    if (run.awake && (whole || run.work.signum() > 0)) {
      TraceJob job = new TraceJob(run.name, line, run.work);
      job.cpu = run.cpu;
      job.release = run.release;
      job.partial = !whole || run.release == null;
      job.describe = task -> task.priority = run.priority;
      jobs.accept(job);
    }
    run.awake = false;
    run.hasSlept = whole;
    run.work = BigDecimal.ZERO;
  }

  /** Passes on the jobs that the end of the trace, or a hole in it, cuts short. */
  void cut(long line, Consumer<TraceJob> jobs) {
    for (Run run : byId.values()) {
      sleep(run, line, false, jobs);
      run.since = null;
    }
  }

  Collection<Run> all() {
    return byId.values();
  }

  /** Reports that the tracer dropped events. */
  void lose(long line) {
    draft.notes.unread(
        "lost-events", "What the tracer lost at line " + line, "Record with a larger buffer.");
  }

  /** Returns a CPU's number without the zeros that pad it. */
  static String cpu(String padded) {
    return Integer.toString(Integer.parseInt(padded));
  }
}
