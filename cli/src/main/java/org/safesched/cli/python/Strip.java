package org.safesched.cli.python;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.safesched.env.Environment;
import org.safesched.env.Structure;
import org.safesched.env.Tick;

/** The recent past of one environment, for a Gantt chart that scrolls. */
public final class Strip {
  private static final int RAN = 0;
  private static final int SWITCHED = 1;
  private static final int ARRIVED = 2;
  private static final int MISSED = 3;

  private static final long FEWEST_TICKS = 60;

  /** With more jobs of one task in view, they could not be told apart. */
  private static final long MOST_JOBS = 40;

  private final Environment environment;
  private final long length;
  private final Deque<long[]> marks = new ArrayDeque<>();

  Strip(Environment environment) {
    this.environment = environment;
    Structure structure = environment.state().structure();
    long shortest =
        structure.tasks().stream().mapToLong(task -> task.interarrival().min()).min().orElse(1);
    length = Math.max(FEWEST_TICKS, Math.min(2L * structure.timeScale(), MOST_JOBS * shortest));
  }

  /** Returns how many ticks are in view. */
  public long length() {
    return length;
  }

  /** Returns four numbers for each mark: its kind, its task, its start and its end. */
  public long[] marks() {
    return marks.stream().flatMapToLong(Arrays::stream).toArray();
  }

  /** Forgets the past, and notes the jobs that have just arrived. */
  void restart() {
    marks.clear();
    long now = environment.ticks();
    for (int task = 0; task < environment.state().size(); task++) {
      if (environment.state().age(task) == 0) {
        mark(ARRIVED, task, now, now);
      }
    }
  }

  void add(Tick span) {
    long end = environment.ticks();
    long start = end - span.ticks();
    long working = start + span.switchTicks();
    if (working > start) {
      mark(SWITCHED, span.action(), start, working);
    }
    if (working < end && span.action() < environment.state().size()) {
      mark(RAN, span.action(), working, end);
    }
    for (int task = span.nextMissed(0); task >= 0; task = span.nextMissed(task + 1)) {
      mark(MISSED, task, end, end);
    }
    for (int task = span.nextArrived(0); task >= 0; task = span.nextArrived(task + 1)) {
      mark(ARRIVED, task, end, end);
    }
    while (!marks.isEmpty() && marks.getFirst()[3] < end - length) {
      marks.removeFirst();
    }
  }

  private void mark(int kind, int task, long start, long end) {
    long[] last = marks.peekLast();
    if (last != null && last[0] == kind && last[1] == task && last[3] == start) {
      last[3] = end;
    } else {
      marks.add(new long[] {kind, task, start, end});
    }
  }
}
