package org.safesched.importers.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.format.TaskList;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.importers.internal.traces.JobReader;
import org.safesched.importers.internal.traces.TraceJob;

/** Streams the jobs of a trace in any format, in the ticks of a system, for a replay. */
public final class TraceJobs implements Closeable {
  /**
   * One measured job.
   *
   * @param task its task's name in the trace; a trace with no names has the file's
   * @param arrival ticks from its task's first job, or -1 if the trace has no release times. Each
   *     gap is rounded down on its own, as an import rounds it.
   * @param computation rounded up, and at least 1
   */
  public record Measured(String task, long arrival, long computation) {}

  /** A task's last release in seconds, and the same as an arrival. */
  private record Last(BigDecimal release, long arrival) {}

  private final Input input;
  private final Draft draft;
  private final JobReader reader;
  private final BigDecimal tick;
  private final Deque<Measured> ready = new ArrayDeque<>();
  private final Map<String, Last> last = new HashMap<>();
  private boolean more = true;

  private TraceJobs(Input input, Draft draft, BigDecimal tick) {
    this.input = input;
    this.draft = draft;
    this.tick = tick;
    reader = input.jobs();
  }

  /**
   * Opens a trace. Options such as {@code unit}, {@code column} and {@code cpu} mean what they do
   * to an import. For a system that states no tick, the trace's times are ticks.
   */
  public static TraceJobs open(Path file, TaskSystem system, ImportOptions options) {
    Optional<BigDecimal> tick = system.tick().map(Durations::seconds);
    ImportOptions all = options.get("cpu").isPresent() ? options : options.with("cpu", "all");
    if (tick.isPresent()) {
      all = all.with("tick", tick.get().toPlainString() + "s");
    } else if (all.get("unit").isEmpty()) {
      all = all.with("unit", "ticks");
    }
    Draft draft = new Draft(file.toString(), all);
    try {
      Input input = Input.open(file, draft);
      try {
        return new TraceJobs(input, draft, draft.clock.tick().orElse(BigDecimal.ONE));
      } catch (RuntimeException e) {
        input.close();
        throw e;
      }
    } catch (IOException e) {
      throw Text.unreadable(file, e);
    }
  }

  /** Returns the next job, or null at the end. Each task's come in order; tasks may interleave. */
  public @Nullable Measured next() {
    try {
      while (ready.isEmpty() && more) {
        more = reader.advance(this::take);
      }
    } catch (IOException e) {
      throw Text.unreadable(Path.of(draft.source), e);
    }
    return ready.poll();
  }

  private void take(TraceJob job) {
    if (job.partial || !draft.overrides.takes(job.task, job.cpu)) {
      return;
    }
    String place = draft.place(job.line);
    if (draft.clock.tick().isEmpty()
        && !draft.clock.countsTicks()
        && job.computation.signum() > 0) {
      throw new InputException(
          place
              + ": the trace has real times, and the system states no tick. Add one, as in \"tick: 100us\".");
    }
    if (job.count != 1) {
      throw new InputException(
          place + ": this is a histogram, which has no order to replay. Give a row for each job.");
    }
    long arrival = -1;
    if (job.release != null) {
      Last before = last.get(job.task);
      if (before == null) {
        TaskList.checkRoom(last.size() / 64, place);
      } else if (job.release.compareTo(before.release) < 0) {
        throw new InputException(
            place
                + ": this job is released earlier than the one before. Sort the rows by release time.");
      }
      arrival =
          before == null
              ? 0
              : before.arrival + ticks(job.release.subtract(before.release), RoundingMode.FLOOR);
      last.put(job.task, new Last(job.release, arrival));
    }
    ready.add(
        new Measured(job.task, arrival, Math.max(1, ticks(job.computation, RoundingMode.CEILING))));
  }

  private long ticks(BigDecimal seconds, RoundingMode rounding) {
    return seconds.divide(tick, 0, rounding).min(BigDecimal.valueOf(Integer.MAX_VALUE)).longValue();
  }

  @Override
  public void close() {
    try {
      input.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
