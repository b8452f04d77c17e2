package org.safesched.shields.internal;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/**
 * Response-time analysis of the scheduler that always runs the pending job of highest priority,
 * with no shield (Audsley and others, 1993; for non-preemptive jobs, Davis and others, 2007).
 *
 * <p>The worst case starts a busy period: the task and all above it are released together after
 * their full jitter, a tick after the lower job that holds the CPU longest has begun. First
 * arrivals are ignored, so the result is an upper bound where they rule that out.
 *
 * <p>Interrupts and the decisions at releases take their time from the {@link Supply}, even while a
 * non-preemptive job runs. A lower job's critical section blocks for its whole length. Each job
 * pays for the decision after its finish, and the task's own stands for one that was under way.
 */
public final class FixedPriorities {
  /** The budget of one task's analysis, in tasks times steps. Past it nothing is claimed. */
  private static final long MOST_WORK = 2_000_000;

  private static final long TOO_LONG = Long.MAX_VALUE / 2;

  private final TaskStructure task;
  private final long cost;

  /** Once a job has had the tick before this last stretch, no other job can get ahead of it. */
  private final long tail;

  private final long blocking;
  private final Supply supply;

  // The tasks of higher priority.
  private final long[] charges;
  private final long[] periods;
  private final long[] spreads;
  private long steps;

  private FixedPriorities(List<TaskStructure> ranked, int rank, Structure structure) {
    long switchTime = structure.switchTime();
    task = ranked.get(rank);
    cost = structure.decisionTime() + switchTime + task.computation().max();
    tail = interruptible(task) ? 0 : switchTime + task.computation().max() - 1;
    blocking =
        ranked.subList(rank + 1, ranked.size()).stream()
            .mapToLong(lower -> blocking(lower, structure))
            .max()
            .orElse(0);
    supply = Supply.of(structure);
    supply.allow(MOST_WORK);
    charges = new long[rank];
    periods = new long[rank];
    spreads = new long[rank];
    boolean preempts = interruptible(task);
    for (int k = rank - 1; k >= 0; k--) {
      TaskStructure higher = ranked.get(k);
      // A preemptive job is dropped at its deadline. One that preempts makes its victim load again.
      int window = Math.max(0, higher.deadline() - higher.jitter().min());
      int work = higher.computation().max();
      charges[k] = higher.preemptive() ? Math.min(work, window + higher.criticalSection()) : work;
      charges[k] += structure.decisionTime() + switchTime * (preempts ? 2L : 1L);
      periods[k] = higher.interarrival().min();
      spreads[k] = spread(higher);
      preempts |= interruptible(higher);
    }
    steps = MOST_WORK / (rank + 1);
  }

  /**
   * Returns the tasks from the most urgent to the least: by priority, then those that have none by
   * deadline. Ties go by the order in the file.
   */
  public static int[] order(Structure structure) {
    return IntStream.range(0, structure.size())
        .boxed()
        .sorted(
            Comparator.comparing(
                structure::task,
                Comparator.<TaskStructure, Boolean>comparing(task -> task.priority().isEmpty())
                    .thenComparingInt(task -> task.priority().orElse(task.deadline()))))
        .mapToInt(i -> i)
        .toArray();
  }

  /**
   * Returns each hard task's worst-case time from arrival to finish, by name and in file order. It
   * is empty where it may exceed the deadline.
   */
  public static Map<String, OptionalLong> responseTimes(Structure structure) {
    Map<String, OptionalLong> times = new LinkedHashMap<>();
    for (int hard : structure.hardTasks()) {
      times.put(structure.task(hard).name(), OptionalLong.empty());
    }
    List<TaskStructure> ranked = IntStream.of(order(structure)).mapToObj(structure::task).toList();
    for (int rank = 0; rank < ranked.size(); rank++) {
      if (ranked.get(rank).hard()) {
        var analysis = new FixedPriorities(ranked, rank, structure);
        times.put(ranked.get(rank).name(), analysis.responseTime());
      }
    }
    return times;
  }

  /** Where all events fall on ticks, a job that holds the CPU has begun a tick before. */
  private static long blocking(TaskStructure lower, Structure structure) {
    int switchTime = structure.switchTime();
    long held = lower.preemptive() ? Integer.signum(switchTime) : lower.computation().max();
    long begun = Supply.betweenTicks(structure) ? 0 : 1;
    return switchTime + Math.max(lower.criticalSection(), held - begun);
  }

  private static boolean interruptible(TaskStructure task) {
    return task.preemptive() && task.computation().max() > 1;
  }

  /** Returns by how much jitter can bring two releases together. */
  private static long spread(TaskStructure task) {
    return (long) task.jitter().max() - task.jitter().min();
  }

  /** Takes the worst of the task's jobs in the busy period. */
  private OptionalLong responseTime() {
    long period = task.interarrival().min();
    long worst = 0;
    for (long job = 0; ; job++) {
      long arrival = job * period - task.jitter().max();
      long own = blocking + (job + 1) * cost;
      long finish = finish(own, arrival + task.deadline());
      if (finish - arrival > task.deadline()) {
        return OptionalLong.empty();
      }
      worst = Math.max(worst, finish - arrival);
      long nextRelease = arrival + period + task.jitter().min();
      if (settle(own, nextRelease) <= nextRelease || repeats(job + 1)) {
        return OptionalLong.of(worst);
      }
    }
  }

  private long finish(long own, long limit) {
    long begun = settle(own - tail, limit - tail);
    return begun > limit - tail ? TOO_LONG : supply.timeFor(own + higher(begun, limit), limit, 1);
  }

  /**
   * Returns whether so many periods hold no more new work than time. A later job then does no worse
   * than the one so many before it, even if the busy period never ends.
   */
  private boolean repeats(long jobs) {
    long span = jobs * task.interarrival().min();
    long work = jobs * cost;
    for (int k = 0; k < charges.length && work <= span; k++) {
      work += (span + periods[k] - 1) / periods[k] * charges[k];
    }
    return supply.timeFor(work, span, 1) <= span;
  }

  /** Returns when some work and all higher jobs released before then are done, up to a limit. */
  private long settle(long work, long limit) {
    long time = work;
    while (time <= limit && steps-- > 0) {
      long busy = supply.timeFor(work + higher(time, limit), limit, 1);
      if (busy == time) {
        return time;
      }
      time = busy;
    }
    return TOO_LONG;
  }

  /** Returns the work of the higher jobs that are released before a time, or more than a limit. */
  private long higher(long time, long limit) {
    long work = 0;
    for (int k = 0; k < charges.length && work <= limit; k++) {
      work += (time + spreads[k] + periods[k] - 1) / periods[k] * charges[k];
    }
    return work;
  }
}
