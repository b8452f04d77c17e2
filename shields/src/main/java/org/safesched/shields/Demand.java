package org.safesched.shields;

import java.math.BigInteger;
import java.util.Arrays;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/**
 * The worst-case hard work that is due within t ticks: what pending jobs may still need, and future
 * jobs at their earliest arrivals and longest computation times.
 */
final class Demand {
  /** No window is longer than this, which keeps sums exact in a double. */
  static final long ENDLESS = 1L << 50;

  final int[] tasks;
  private final int[] longest;
  private final int[] deadline;
  private final int[] period;
  private final double[] frequency;
  private final long hyperperiod;

  /** The sign of utilisation minus 1, exactly. */
  final int overload;

  /** 1 minus utilisation, rounded down. */
  private final double spare;

  private final int[] remaining;
  private final int[] pendingDue;

  /** One period before the deadline of each task's next job. */
  private final int[] origin;

  Demand(Structure structure) {
    tasks = structure.hardTasks();
    var hard = Arrays.stream(tasks).mapToObj(structure::task).toList();
    longest = hard.stream().mapToInt(task -> task.computation().max()).toArray();
    deadline = hard.stream().mapToInt(TaskStructure::deadline).toArray();
    period = hard.stream().mapToInt(task -> task.interarrival().min()).toArray();
    frequency = Arrays.stream(period).mapToDouble(p -> 1.0 / p).toArray();
    remaining = new int[tasks.length];
    pendingDue = new int[tasks.length];
    origin = new int[tasks.length];

    BigInteger cycle = BigInteger.ONE;
    for (int p : period) {
      BigInteger big = BigInteger.valueOf(p);
      cycle = cycle.multiply(big).divide(cycle.gcd(big));
    }
    BigInteger work = BigInteger.ZERO;
    for (int k = 0; k < tasks.length; k++) {
      work =
          work.add(
              cycle.divide(BigInteger.valueOf(period[k])).multiply(BigInteger.valueOf(longest[k])));
    }
    overload = work.compareTo(cycle);
    hyperperiod = cycle.min(BigInteger.valueOf(ENDLESS)).longValue();
    spare = cycle.subtract(work).shiftLeft(50).divide(cycle).doubleValue() * 0x1p-50;
  }

  /** Looks ahead from a state. */
  void from(State state) {
    for (int k = 0; k < tasks.length; k++) {
      int task = tasks[k];
      int work = state.work(task);
      remaining[k] = (longest[k] - work) & ~(work >> 31);
      pendingDue[k] = deadline[k] - state.age(task);
      origin[k] = state.earliestArrival(task) + deadline[k] - period[k];
    }
  }

  /** Looks ahead from a moment at which every task releases a job. */
  void fromSimultaneousRelease() {
    for (int k = 0; k < tasks.length; k++) {
      remaining[k] = 0;
      origin[k] = deadline[k] - period[k];
    }
  }

  /** Returns the work due within a window. */
  long within(long window) {
    long sum = 0;
    for (int k = 0; k < tasks.length; k++) {
      sum += of(k, window);
    }
    return sum;
  }

  /** Returns the part of that work which belongs to the k-th hard task. */
  long of(int k, long window) {
    long span = window - origin[k];
    // Adding a half keeps the product clear of whole numbers, so it rounds down like a division.
    long jobs = (long) (((span & ~(span >> 63)) + 0.5) * frequency[k]);
    return jobs * longest[k] + (remaining[k] & ((pendingDue[k] - window - 1) >> 63));
  }

  /** Returns the shortest window in which any work is due. */
  long firstDeadline() {
    int first = Integer.MAX_VALUE;
    for (int k = 0; k < tasks.length; k++) {
      first = Math.min(first, remaining[k] > 0 ? pendingDue[k] : origin[k] + period[k]);
    }
    return first;
  }

  /**
   * Returns a window such that no longer one is the first to leave less than {@code slack} spare.
   * Utilisation must be at most 1.
   *
   * <p>Two arguments give one. Demand lies under a line whose slope is the utilisation, so slack
   * grows past any level. And once every task has started, a hyperperiod adds no more work than
   * time.
   */
  long horizon(long slack) {
    double burst = 0;
    double lateBurst = 0;
    int started = 0;
    for (int k = 0; k < tasks.length; k++) {
      double rate = longest[k] * frequency[k];
      double future = remaining[k] - rate * origin[k];
      double pending = remaining[k] > 0 ? remaining[k] - rate * pendingDue[k] : 0;
      double most = future > pending ? future : pending;
      burst += most > 0 ? most : 0;
      lateBurst += future;
      started = Math.max(started, Math.max(origin[k], pendingDue[k]));
    }
    double window = Math.min(ENDLESS, started + hyperperiod);
    if (spare > 0) {
      window = Math.min(window, (burst + slack) / spare + 1);
      window = Math.min(window, Math.max(started, (lateBurst + slack) / spare + 1));
    } else if (lateBurst + slack < 0.5) {
      // Slack is a whole number, and it is at least -lateBurst once every task has started.
      window = started;
    }
    return (long) window;
  }

  /** Returns about how many jobs are due in a window. */
  double jobsWithin(long window) {
    return window * Arrays.stream(frequency).sum();
  }
}
