package org.safesched.shields;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/**
 * Follows EDF through every pattern of hard arrivals, with every job at its longest. EDF is optimal
 * and shorter jobs never hurt it, so the tasks are schedulable exactly when it never misses. Time
 * jumps from event to event, so long periods cost nothing.
 */
final class WorstCaseRuns {
  /** The limit, in hard tasks times states. */
  private static final int MOST_WORK = 2_000_000;

  private final List<TaskStructure> tasks;
  private final int size;
  private final Set<Moment> seen = new HashSet<>();
  private final Deque<Moment> open = new ArrayDeque<>();

  /** Each task's age, then each task's remaining work. Equal whenever these are. */
  private static final class Moment {
    final int[] values;
    final long time;
    final @Nullable Moment parent;

    Moment(int[] values, long time, @Nullable Moment parent) {
      this.values = values;
      this.time = time;
      this.parent = parent;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Moment that && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
      return Arrays.stream(values).reduce(0, (hash, value) -> hash * 0x01000193 + value);
    }
  }

  WorstCaseRuns(Structure structure) {
    tasks = structure.tasks().stream().filter(TaskStructure::hard).toList();
    size = tasks.size();
  }

  Schedulability decide() {
    int[] start = new int[2 * size];
    for (int i = 0; i < size; i++) {
      start[i] = -tasks.get(i).firstArrival();
    }
    branch(start, 0, 0, null);
    while (!open.isEmpty() && !full()) {
      Moment moment = open.removeFirst();
      int[] next = moment.values.clone();
      long time = moment.time + runToNextEvent(next);
      for (int i = 0; i < size; i++) {
        if (next[size + i] > 0 && next[i] == tasks.get(i).deadline()) {
          return Schedulability.unschedulable(overloadEndingAt(time, moment));
        }
      }
      branch(next, 0, time, moment);
    }
    return full()
        ? Schedulability.notProven(
            "the hard tasks overload the CPU if they arrive together, and whether they can takes"
                + " more than %s states to decide".formatted(MOST_WORK / size))
        : Schedulability.schedulable("first arrivals keep the hard jobs far enough apart.");
  }

  private boolean full() {
    return seen.size() > MOST_WORK / size;
  }

  private int runToNextEvent(int[] values) {
    int wait = Integer.MAX_VALUE;
    int urgent = -1;
    int earliest = Integer.MAX_VALUE;
    for (int i = 0; i < size; i++) {
      int age = values[i];
      wait = Math.min(wait, (age < 0 ? 0 : tasks.get(i).interarrival().above(age)) - age);
      if (values[size + i] > 0 && tasks.get(i).deadline() - age < earliest) {
        urgent = i;
        earliest = tasks.get(i).deadline() - age;
      }
    }
    if (urgent >= 0) {
      wait = Math.min(wait, Math.min(earliest, values[size + urgent]));
      values[size + urgent] -= wait;
    }
    for (int i = 0; i < size; i++) {
      values[i] += wait;
    }
    return wait;
  }

  /** Opens one moment for each choice of which tasks, from {@code task} on, arrive now. */
  private void branch(int[] values, int task, long time, @Nullable Moment parent) {
    if (full()) {
      return;
    }
    if (task == size) {
      Moment moment = new Moment(values, time, parent);
      if (seen.add(moment)) {
        open.addLast(moment);
      }
      return;
    }
    int age = values[task];
    var gaps = tasks.get(task).interarrival();
    if (age == 0 || gaps.contains(age)) {
      int[] arrived = values.clone();
      arrived[task] = 0;
      arrived[size + task] = tasks.get(task).computation().max();
      branch(arrived, task + 1, time, parent);
    }
    if (age != 0 && age < gaps.max()) {
      branch(values, task + 1, time, parent);
    }
  }

  /** Walks back from a miss until the jobs that arrived since, and are due by then, do not fit. */
  private Overload overloadEndingAt(long end, Moment last) {
    long[] work = new long[size];
    for (Moment moment = last; moment != null; moment = moment.parent) {
      for (int i = 0; i < size; i++) {
        if (moment.values[i] == 0 && moment.time + tasks.get(i).deadline() <= end) {
          work[i] += tasks.get(i).computation().max();
        }
      }
      long demand = Arrays.stream(work).sum();
      if (demand > end - moment.time) {
        var names =
            IntStream.range(0, size).filter(i -> work[i] > 0).mapToObj(i -> tasks.get(i).name());
        return new Overload(end - moment.time, demand, names.toList());
      }
    }
    throw new AssertionError("EDF misses a deadline only in an overloaded window");
  }
}
