package org.safesched.importers.internal.traces;

import java.math.BigDecimal;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safesched.importers.internal.draft.RealTask;

/** One measured job. Its times are in seconds, and null where the trace does not give them. */
public final class TraceJob {
  public final String task;
  public final long line;
  public final BigDecimal computation;
  public String cpu = "";
  public @Nullable BigDecimal release;

  /** Whether the release is really the start, which the scheduler may have put off. */
  public boolean started;

  /** The period that the trace states. */
  public @Nullable BigDecimal period;

  /** The longest computation time that the trace states. */
  public @Nullable BigDecimal longest;

  public @Nullable BigDecimal deadline;
  public @Nullable BigDecimal deadlineLessRelease;

  /** Whether the deadline is known to be an instant, not a length of time. */
  public boolean absolute;

  /** How many jobs this stands for, in a histogram. */
  public long count = 1;

  /** Whether the trace holds only part of the job, whose time is then a lower bound. */
  public boolean partial;

  /** The kernel's priority at the job's end, in which lower runs first. */
  public @Nullable Integer priority;

  /** Why the job's time cannot be trusted, if it cannot. */
  @Nullable Doubt doubt;

  /** Sets whatever else the trace says of the job's task. Only a task's first job is asked. */
  public Consumer<RealTask> describe = unused -> {};

  /** Starts a job that was read at a line. */
  public TraceJob(String task, long line, BigDecimal computation) {
    this.task = task;
    this.line = line;
    this.computation = computation;
  }
}
