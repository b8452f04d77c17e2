package org.safesched.importers.internal.traces;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;

/**
 * The threads of a Linux trace. A job lasts from a wake-up until the thread next sleeps, and its
 * computation time is the time that it had a CPU.
 */
final class Threads {
  private static final int MOST_THREADS = 1 << 16;
  private static final Pattern ASLEEP =
      Pattern.compile("[SDTtXxZPIK](\\|[A-Za-z])*|1|2|4|8|16|32|64|128|130");

  /** The kernel's priorities below this are the real-time ones. */
  static final int FIRST_NORMAL_PRIORITY = 100;

  /** One thread, and its job so far. */
  static final class Run {
    private final String id;
    private final Set<String> earlierCpus = new TreeSet<>();
    private String command;
    private @Nullable String name;
    private String cpu = "";
    private boolean ran;
    @Nullable Integer priority;
    @Nullable Doubt doubt;
    boolean awake;
    boolean hasSlept;

    /** Null while awake if the trace does not hold the job's start. */
    @Nullable BigDecimal release;

    /** When it last got a CPU, or in a trace of switches out, when it last left one. */
    @Nullable BigDecimal since;

    BigDecimal work = BigDecimal.ZERO;

    /** Whether it left a CPU in a state that may be a sleep or a preemption. */
    boolean mayBeAsleep;

    private Run(String id, String command) {
      this.id = id;
      this.command = command;
    }

    String cpu() {
      return cpu;
    }

    /** Notes the CPU that a job is woken for, which counts only if it never runs. */
    void aimAt(String target) {
      cpu = ran ? cpu : target;
    }

    void runOn(String next) {
      if (ran && !next.equals(cpu)) {
        earlierCpus.add(cpu);
      }
      cpu = next;
      ran = true;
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
  private final Map<String, String> owners = new HashMap<>();

  Threads(Draft draft) {
    this.draft = draft;
    draft.notes.add(
        Caveat.Kind.ASSUMED,
        "A job lasts from a wake-up until its thread next sleeps, so one that waits for a lock or"
            + " for input counts as two. The kernel's own time is not counted apart.");
  }

  /** Returns a thread. A new one inherits its command's name, and may change it before it works. */
  Run of(String id, String name) {
    Run run = byId.get(id);
    if (run == null) {
      if (byId.size() == MOST_THREADS) {
        throw new InputException(
            "the trace is past the limit of %s threads. Record a shorter one."
                .formatted(MOST_THREADS));
      }
      run = new Run(id, name);
      byId.put(id, run);
    } else if (!name.equals(run.command)) {
      run.command = name;
      run.name = null;
    }
    return run;
  }

  /** The first thread of a name keeps it, and later ones get their id added. */
  private String name(Run run) {
    if (run.name == null) {
      boolean own =
          !run.command.isBlank()
              && (owners.size() < MOST_THREADS || owners.containsKey(run.command))
              && owners.computeIfAbsent(run.command, key -> run.id).equals(run.id);
      run.name = own ? run.command : run.command + "-" + run.id;
      if (!own) {
        draft.notes.add(
            Caveat.Kind.ASSUMED,
            "These share a name with another thread, so an option must name them with their id: %s.",
            Text.quote(run.name));
      }
    }
    return run.name;
  }

  /** Ends a thread's job, if it has one. */
  void sleep(Run run, long line, boolean whole, Consumer<TraceJob> jobs) {
    if (run.awake) {
      TraceJob job = job(run, line, run.work, run.cpu);
      job.release = run.release;
      job.partial = !whole || run.release == null;
      jobs.accept(job);
      for (String cpu : run.earlierCpus) {
        jobs.accept(job(run, line, BigDecimal.ZERO, cpu));
      }
    }
    run.earlierCpus.clear();
    run.ran = false;
    run.awake = false;
    run.mayBeAsleep = false;
    run.doubt = null;
    run.hasSlept = whole;
    run.work = BigDecimal.ZERO;
  }

  private TraceJob job(Run run, long line, BigDecimal work, String cpu) {
    TraceJob job = new TraceJob(name(run), line, work);
    job.cpu = cpu;
    job.partial = true;
    job.priority = run.priority;
    job.doubt = run.doubt;
    return job;
  }

  /**
   * Returns whether a state's letters mean that the thread has stopped working. R is a preemption,
   * and so are W and ? from tools that misread the kernel's mark for one.
   */
  static boolean asleep(String state) {
    return ASLEEP.matcher(state).matches();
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

  /** Reports a line that is neither an event nor a known part of the tracer's output. */
  void skip(long line, String text) {
    draft.notes.unread("lines", "Line %s, %s,".formatted(line, Text.quote(text.strip())), "");
  }

  /** Returns a CPU's number without the zeros that pad it. */
  static String cpu(String padded) {
    return Integer.toString(Integer.parseInt(padded));
  }
}
