package org.safesched.training.internal.jobs;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.JobSource;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.TraceJobs;

/**
 * Plays the jobs of a trace in their order, and again from the start when a task's are used up.
 * What the trace does not give stays as drawn: jitter, missing release times, and other tasks.
 */
public final class TraceReplay implements JobSource {
  /** The most jobs of a trace, which are held in 8 bytes each. */
  private static final int MOST_JOBS = 10_000_000;

  private static final int UNKNOWN = -1;

  /** One task's jobs. */
  private static final class Track {
    /** For each job, its computation time and the gap after it. */
    int[] times = new int[16];

    int size;
    int next;
    long latestArrival = UNKNOWN;

    void add(TraceJobs.Measured job) {
      if (size == times.length) {
        times = Arrays.copyOf(times, size + size / 4 * 2);
      }
      if (latestArrival >= 0 && job.arrival() >= 0) {
        times[size - 1] = (int) Math.min(Support.MAX_TICKS, job.arrival() - latestArrival);
      }
      times[size++] = (int) Math.min(Support.MAX_TICKS, job.computation());
      times[size++] = UNKNOWN;
      latestArrival = job.arrival();
    }
  }

  private final @Nullable Track[] tracks;
  private long ticks;

  private TraceReplay(int tasks) {
    tracks = new Track[tasks];
  }

  /** Reads a trace for a system, whose tasks it names. A lone task needs no name. */
  public static TraceReplay of(
      Path file, TraceJobs trace, TaskSystem system, Consumer<String> warn) {
    Map<String, Track> named = new LinkedHashMap<>();
    int jobs = 0;
    for (TraceJobs.Measured job = trace.next(); job != null; job = trace.next()) {
      if (++jobs > MOST_JOBS) {
        throw new InputException(
            file + ": a replay holds at most 10 million jobs. Shorten the trace.");
      }
      named.computeIfAbsent(job.task(), name -> new Track()).add(job);
    }
    TraceReplay replay = new TraceReplay(system.size());
    List<String> traced = List.copyOf(named.keySet());
    for (int i = 0; i < system.size(); i++) {
      Task task = system.task(i);
      Track track =
          named.remove(system.size() == 1 && traced.size() == 1 ? traced.get(0) : task.name());
      if (track != null) {
        replay.tracks[i] = track;
        replay.ticks =
            Math.max(replay.ticks, fit(track, task, text -> warn.accept(file + ": " + text)));
      }
    }
    List<String> names = system.tasks().stream().map(Task::name).toList();
    if (replay.ticks == 0) {
      throw new InputException(
          "%s: the trace has jobs of %s, and the system's tasks are %s. Give them the same names; a trace with no task column goes by its file's name."
              .formatted(file, some(traced), some(names)));
    }
    if (!named.isEmpty()) {
      warn.accept(
          "%s: the jobs of %s are not played, as the system has no such task."
              .formatted(file, some(List.copyOf(named.keySet()))));
    }
    List<String> drawn =
        names.stream().filter(name -> replay.tracks[names.indexOf(name)] == null).toList();
    if (!drawn.isEmpty()) {
      warn.accept("%s has no jobs of %s, so those are drawn.".formatted(file, some(drawn)));
    }
    return replay;
  }

  private static String some(List<String> names) {
    return names.isEmpty()
        ? "no task"
        : String.join(", ", names.stream().limit(8).map(Text::quote).toList())
            + (names.size() > 8 ? " and more" : "");
  }

  /** Rounds each gap down to a declared one, and returns the last job's deadline. */
  private static long fit(Track track, Task task, Consumer<String> warn) {
    Support gaps = task.interarrival().support();
    double end = task.firstArrival() + task.deadline();
    int early = 0;
    for (int at = 1; at < track.size - 1; at += 2) {
      int gap = track.times[at];
      if (gap != UNKNOWN) {
        early += gap < gaps.min() ? 1 : 0;
        track.times[at] = gaps.value(Math.max(0, gaps.indexAbove(gap) - 1));
      }
      end += gap == UNKNOWN ? task.interarrival().mean() : track.times[at];
    }
    if (early > 0) {
      warn.accept(
          "task %s has %s gaps below its shortest inter-arrival time, %s ticks. They are played at that length, so this run says nothing on the safety of such arrivals. Import the trace to get a system that allows them."
              .formatted(Text.quote(task.name()), early, gaps.min()));
    }
    return Math.round(end);
  }

  /** Returns the ticks until the last measured job is due. */
  public long ticks() {
    return ticks;
  }

  @Override
  public void start(long seed) {
    for (Track track : tracks) {
      if (track != null) {
        track.next = 0;
      }
    }
  }

  @Override
  public void next(int task, Times job) {
    Track track = tracks[task];
    if (track != null) {
      job.computation = track.times[track.next];
      int gap = track.times[track.next + 1];
      job.interarrival = gap == UNKNOWN ? job.interarrival : gap;
      track.next = (track.next + 2) % track.size;
    }
  }
}
