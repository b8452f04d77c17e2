package org.safesched.cli.python;

import java.nio.IntBuffer;
import org.safesched.env.Tick;

/** What befell each task during a step, which between decisions may take in several events. */
public final class JobCounts {
  private static final int RAN = 0;
  private static final int FINISHED = 1;
  private static final int MISSED = 2;
  private static final int ARRIVED = 3;
  private static final int PLANES = 4;

  /** Indexed by plane, row and task. Python clears it before each step. */
  public final IntBuffer counts;

  private final int tasks;
  private final int plane;

  JobCounts(int rows, int tasks) {
    this.tasks = tasks;
    plane = Math.multiplyExact(rows, tasks);
    counts = Buffers.ints(plane, PLANES);
  }

  void clear() {
    for (int at = 0; at < counts.capacity(); at++) {
      counts.put(at, 0);
    }
  }

  void add(int row, Tick span) {
    int first = row * tasks;
    if (span.action() < tasks) {
      add(RAN, first + span.action(), span.ticks());
      add(FINISHED, first + span.action(), span.finished() && !span.late() ? 1 : 0);
    }
    for (int task = span.nextMissed(0); task >= 0; task = span.nextMissed(task + 1)) {
      add(MISSED, first + task, 1);
    }
    for (int task = span.nextArrived(0); task >= 0; task = span.nextArrived(task + 1)) {
      add(ARRIVED, first + task, 1);
    }
  }

  private void add(int kind, int place, int amount) {
    int at = kind * plane + place;
    counts.put(at, counts.get(at) + amount);
  }
}
