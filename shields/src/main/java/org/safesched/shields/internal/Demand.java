package org.safesched.shields.internal;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.safesched.env.Guarantee;
import org.safesched.env.State;

/**
 * The worst-case CPU time that bound jobs need within a window from now: what current jobs may
 * still need, and future jobs at their earliest arrivals and longest computation times. A job is
 * <em>bound</em> if its miss would be a hard miss. The <em>slack</em> of a window that ends at a
 * bound job's deadline is its length less its demand.
 *
 * <p>Looking ahead, each job that is not bound is taken to miss. Exactly M of any K future jobs are
 * then bound, so a task with a guarantee is M <em>streams</em> of jobs, each K periods apart. A
 * hard task is one stream. Not thread-safe.
 */
public final class Demand {
  /** No window is longer than this, which keeps sums exact in a double. */
  public static final long ENDLESS = 1L << 50;

  /** With up to so many streams, deadlines are visited in order. */
  private static final int FEW_STREAMS = 24;

  /** A deadline and its stream share a long, so that the least long is the next deadline. */
  private static final int STREAM_BITS = 16;

  private final List<Load> loads;
  private final boolean basic;

  /** Each load's first stream, and then the number of streams. */
  private final int[] streams;

  // Per stream. A task's current job is kept with its first stream.
  private final int[] task;
  private final long[] charge;
  private final long[] deadline;
  private final long[] period;
  private final double[] frequency;
  private final double[] rate;
  private final long[] remaining;
  private final long[] currentDue;

  /** One period before the deadline of each stream's next job. */
  private final long[] origin;

  private final long[] upcoming;
  private final int stepsInOrder;

  /** Whether a stream's task has one inter-arrival time. */
  private final boolean[] periodic;

  private final long hyperperiod;
  private final int overload;

  /** 1 minus the utilisation, rounded down, and never below 0. */
  private final double spare;

  /** Its inverse. */
  private final double stretch;

  private long lastDeadline;
  private long tightest;
  private long slackBefore;

  /** The streams with demand in the tightest window as bits, or 0 if that is not known. */
  private int members;

  private long budget = Long.MAX_VALUE;

  /** Creates the demand of jobs that are never interrupted, which no scheduler can undercut. */
  public Demand(List<Load> loads) {
    this(loads, Load::cost);
  }

  /** Creates the demand in which each job that is not yet released counts for a given time. */
  public Demand(List<Load> loads, ToLongFunction<Load> charges) {
    this.loads = loads;
    basic = loads.stream().allMatch(load -> load.plain() && load.task().jitter().max() == 0);
    streams = new int[loads.size() + 1];
    for (int k = 0; k < loads.size(); k++) {
      streams[k + 1] = streams[k] + loads.get(k).guarantee().met();
    }
    int size = streams[loads.size()];
    task = new int[size];
    charge = new long[size];
    deadline = new long[size];
    period = new long[size];
    periodic = new boolean[size];
    for (int k = 0; k < loads.size(); k++) {
      Load load = loads.get(k);
      periodic[streams[k]] = load.task().interarrival().size() == 1 && !load.task().sporadic();
      Arrays.fill(task, streams[k], streams[k + 1], load.index());
      Arrays.fill(charge, streams[k], streams[k + 1], charges.applyAsLong(load));
      Arrays.fill(deadline, streams[k], streams[k + 1], load.deadline());
      Arrays.fill(period, streams[k], streams[k + 1], load.period() * load.guarantee().of());
    }
    frequency = Arrays.stream(period).mapToDouble(p -> 1.0 / p).toArray();
    rate = IntStream.range(0, size).mapToDouble(s -> charge[s] * frequency[s]).toArray();
    remaining = new long[size];
    currentDue = new long[size];
    origin = new long[size];
    upcoming = new long[size];
    stepsInOrder = size <= FEW_STREAMS ? 4 * size : 1;

    double left = 1 - Arrays.stream(rate).sum();
    left = Math.abs(left) < 1e-6 ? exactSpare() : left;
    overload = (int) -Math.signum(left);
    spare = Math.max(0, left * (1 - 1e-8));
    stretch = 1 / spare;
    hyperperiod = cycle(false).min(BigInteger.valueOf(ENDLESS)).longValue();
  }

  private BigInteger cycle(boolean exact) {
    BigInteger cycle = BigInteger.ONE;
    for (int s = 0; s < period.length && (exact || cycle.bitLength() <= 50); s++) {
      BigInteger big = BigInteger.valueOf(period[s]);
      cycle = cycle.multiply(big.divide(cycle.gcd(big)));
    }
    return cycle;
  }

  /** Returns 1 minus the utilisation with the right sign, and no greater in size. */
  private double exactSpare() {
    BigInteger cycle = cycle(true);
    BigInteger left = cycle;
    for (int s = 0; s < period.length; s++) {
      BigInteger jobs = cycle.divide(BigInteger.valueOf(period[s]));
      left = left.subtract(jobs.multiply(BigInteger.valueOf(charge[s])));
    }
    return left.shiftLeft(80).divide(cycle).doubleValue() * 0x1p-80
        + left.signum() * Double.MIN_VALUE;
  }

  /** Returns the sign of the utilisation minus 1, exactly. */
  public int overload() {
    return overload;
  }

  /** Looks ahead from a state. Times must be in ticks. */
  public void from(State state) {
    if (!basic) {
      for (int k = 0; k < loads.size(); k++) {
        from(state, k);
      }
      return;
    }
    for (int s = 0; s < task.length; s++) {
      int work = state.work(task[s]);
      remaining[s] = Math.max(1, (int) charge[s] - work) & ~(work >> 31);
      int age = state.age(task[s]);
      currentDue[s] = deadline[s] - age;
      origin[s] =
          deadline[s]
              + (periodic[s] && age >= 0 ? -age : state.earliestArrival(task[s]) - period[s]);
    }
  }

  private void from(State state, int k) {
    Load load = loads.get(k);
    int index = load.index();
    int s = streams[k];
    boolean released = state.pending(index);
    boolean current = released || state.awaitsRelease(index);
    int age = state.age(index);
    long next =
        deadline[s]
            + (periodic[s] && age >= 0 ? load.period() - age : state.earliestArrival(index));
    if (load.task().hard()) {
      origin[s] = next - period[s];
    } else {
      int history = state.history(index);
      boolean bound = load.guarantee().binds(history);
      placeAfter(k, next, current ? load.guarantee().after(history, !bound) : history);
      current &= bound;
    }
    // A job that overruns has a tick to go, for as long as it lasts.
    long left =
        released ? load.dispatch() + Math.max(1, load.work() - state.work(index)) : charge[s];
    remaining[s] = current ? left : 0;
    currentDue[s] = deadline[s] - age;
  }

  /** Places a load's streams, given its next job's deadline and the history before that job. */
  private void placeAfter(int k, long next, int history) {
    Guarantee guarantee = loads.get(k).guarantee();
    long gap = loads.get(k).period();
    int outcomes = history;
    long due = next;
    for (int s = streams[k]; s < streams[k + 1]; due += gap) {
      boolean bound = guarantee.binds(outcomes);
      if (bound) {
        origin[s] = due - period[s];
        s++;
      }
      outcomes = guarantee.after(outcomes, !bound);
    }
  }

  /**
   * Looks ahead from the worst moment: each task releases a job that has had its full jitter, and
   * its first M jobs in K are bound.
   */
  public void fromWorstRelease() {
    start(Load::window, -1);
  }

  /**
   * Looks ahead from a moment with no current job, at which each guarantee has all its misses to
   * spend. No history has less demand.
   */
  public void fromCleanHistory(ToLongFunction<Load> nextDeadline) {
    start(nextDeadline, 0);
  }

  private void start(ToLongFunction<Load> nextDeadline, int history) {
    Arrays.fill(remaining, 0);
    Arrays.fill(currentDue, 0);
    for (int k = 0; k < loads.size(); k++) {
      Load load = loads.get(k);
      int outcomes = load.guarantee().after(history, history != 0);
      placeAfter(k, nextDeadline.applyAsLong(load), outcomes);
    }
  }

  /** Returns the demand of a window. */
  public long within(long window) {
    long sum = 0;
    long last = 0;
    for (int s = 0; s < task.length; s++) {
      long jobs = jobs(s, window);
      long current = (currentDue[s] - window - 1) >> 63 & -remaining[s] >> 63;
      sum += jobs * charge[s] + (remaining[s] & current);
      long due = jobs > 0 ? origin[s] + jobs * period[s] : currentDue[s] & current;
      last = due > last ? due : last;
    }
    lastDeadline = last;
    return sum;
  }

  /** Returns the last deadline in the window that {@link #within(long)} last measured. */
  public long lastDeadline() {
    return lastDeadline;
  }

  /**
   * Returns the demand of the window that {@link #leastSlack(long)} last found, in a later state of
   * the same run of a basic system. Demand never grows, so only the tasks that had some are asked.
   */
  public long stillWithin(State state, long window) {
    long sum = 0;
    if (members == 0) {
      for (int s = 0; s < task.length; s++) {
        sum += within(state, window, s);
      }
    }
    for (int set = members; set != 0; set &= set - 1) {
      sum += within(state, window, Integer.numberOfTrailingZeros(set));
    }
    return sum;
  }

  private long within(State state, long window, int s) {
    int age = state.age(task[s]);
    int work = state.work(task[s]);
    long span = window + age - deadline[s];
    long sum = Math.max(1, (int) charge[s] - work) & ~(work >> 31) & ~(span >> 63);
    if (age < 0 || span >= period[s]) {
      long wait = periodic[s] && age >= 0 ? 0 : age + state.earliestArrival(task[s]) - period[s];
      sum += periodsIn(s, span - wait) * charge[s];
    }
    return sum;
  }

  private long jobs(int s, long window) {
    return periodsIn(s, window - origin[s]);
  }

  private long periodsIn(int s, long span) {
    // Adding a half keeps the product clear of whole numbers, so it rounds down like a division.
    return (long) (((span & ~(span >> 63)) + 0.5) * frequency[s]);
  }

  /** Returns the tasks that have a future job due within a window. */
  public List<Load> dueWithin(long window) {
    return IntStream.range(0, loads.size())
        .filter(k -> jobs(streams[k], window) > 0)
        .mapToObj(loads::get)
        .toList();
  }

  /**
   * Returns the least slack of any window, or the first that is down to {@code floor}. Utilisation
   * must be at most 1.
   *
   * <p>With few streams it is quickest to visit the first deadlines in order, until the line above
   * the demand (see {@link #horizon}) shows that no later one has less slack.
   */
  public long leastSlack(long floor) {
    double burst = 0;
    long next = Long.MAX_VALUE;
    for (int s = 0; s < task.length; s++) {
      long due = remaining[s] > 0 ? currentDue[s] : origin[s] + period[s];
      upcoming[s] = due << STREAM_BITS | s;
      next = upcoming[s] < next ? upcoming[s] : next;
      burst += burst(s);
    }
    long least = ENDLESS;
    long before = ENDLESS;
    long at = 0;
    long demand = 0;
    int visited = 0;
    boolean open = true;
    for (int steps = stepsInOrder; steps > 0 && open; steps--) {
      int s = (int) next & ((1 << STREAM_BITS) - 1);
      long due = next >> STREAM_BITS;
      boolean current = due < origin[s] + period[s];
      demand += current ? remaining[s] : charge[s];
      visited |= 1 << s;
      if (due - demand < least) {
        before = due > at ? least : before;
        least = due - demand;
        at = due;
        members = task.length <= FEW_STREAMS ? visited : 0;
      }
      upcoming[s] = ((current ? origin[s] : due) + period[s]) << STREAM_BITS | s;
      next = Long.MAX_VALUE;
      for (long key : upcoming) {
        next = key < next ? key : next;
      }
      // Slack is a whole number, which leaves half a unit for rounding.
      open = least > floor && (next >> STREAM_BITS) * spare < burst + least - 0.5;
    }
    if (open) {
      long later = leastSlack(next >> STREAM_BITS, horizon(least), least - 1);
      if (tightest > 0) {
        slackBefore = later + 1;
        members = 0;
        return later;
      }
    }
    tightest = at;
    slackBefore = before;
    return least;
  }

  /** Returns a slack that each window has that ends before the {@link #tightest} of all. */
  public long slackBefore() {
    return slackBefore;
  }

  /**
   * Returns the least slack of the windows in a range, or {@code cap} if that is less.
   *
   * <p>It walks from long windows to short ones, as in Zhang and Burns's quick processor-demand
   * analysis (2009): a window with demand d vouches for a slack above m in all shorter ones that
   * are longer than d + m.
   */
  public long leastSlack(long shortest, long longest, long cap) {
    long least = cap;
    tightest = 0;
    for (long window = longest; window >= shortest && budget-- > 0; ) {
      long due = within(window);
      if (due == 0 || lastDeadline < shortest) {
        break;
      }
      if (lastDeadline - due <= least) {
        least = lastDeadline - due;
        tightest = lastDeadline;
      }
      window = Math.min(due + least, lastDeadline - 1);
    }
    return least;
  }

  /** Returns the shortest window that has the least slack last found, or 0 if that was a cap. */
  public long tightest() {
    return tightest;
  }

  /** Limits the work of later searches, in streams times windows. */
  public void allow(long work) {
    budget = work / task.length;
  }

  /** Returns the work of all searches so far, in streams times windows, if none was limited. */
  public long effort() {
    return (Long.MAX_VALUE - budget) * task.length;
  }

  /** Returns whether a search stopped at the limit, and so proved nothing. */
  public boolean exhausted() {
    return budget < 0;
  }

  /**
   * Returns the shortest window whose demand exceeds it, 0 if there is none, or -1 past the limit.
   */
  public long overloadedWindow() {
    long horizon = overload > 0 ? ENDLESS : horizon(0);
    long cleared = 0;
    while (cleared < horizon) {
      long top = Math.min(horizon, 2 * cleared + 1);
      long shortest = 0;
      for (long window = top; window > cleared && budget-- > 0; ) {
        long due = within(window);
        shortest = due > lastDeadline ? lastDeadline : shortest;
        window = Math.min(due, lastDeadline) - 1;
      }
      if (shortest > 0 || exhausted()) {
        return shortest > 0 ? shortest : -1;
      }
      cleared = top;
    }
    return cleared < ENDLESS ? 0 : -1;
  }

  /**
   * Returns a window such that no longer one is the first to have less than a given slack.
   * Utilisation must be at most 1.
   *
   * <p>Two arguments give one. Demand lies under a line whose slope is the utilisation, so slack
   * grows past any level. And once every stream has started, a hyperperiod adds no more work than
   * time.
   */
  public long horizon(long slack) {
    double burst = slack;
    double lateBurst = slack;
    long started = 0;
    for (int s = 0; s < task.length; s++) {
      burst += burst(s);
      lateBurst += remaining[s] - rate[s] * origin[s];
      long start = origin[s] > currentDue[s] ? origin[s] : currentDue[s];
      started = start > started ? start : started;
    }
    // Slack is a whole number, which leaves half a unit for rounding.
    long early = burst < 0.5 ? 0 : (long) (burst * stretch);
    long late = lateBurst < 0.5 ? 0 : (long) (lateBurst * stretch);
    return Math.min(
        Math.min(ENDLESS, started + hyperperiod), Math.min(early, Math.max(started, late)));
  }

  /** Returns how far a stream's demand can lie above the line of its rate. */
  private double burst(int s) {
    long start = remaining[s] > 0 && currentDue[s] < origin[s] ? currentDue[s] : origin[s];
    double most = remaining[s] - rate[s] * start;
    return most > 0 ? most : 0;
  }

  /**
   * Returns a {@link #horizon} for every state at once, given the longest wait for a stream's first
   * job.
   */
  long horizonOfAnyState(long slack, long wait) {
    double line = (Arrays.stream(charge).sum() + slack) * stretch;
    return Math.min(Math.min(ENDLESS, wait + hyperperiod), (long) line);
  }

  /** Returns about how many jobs are due in a window. */
  public double jobsWithin(long window) {
    return window * Arrays.stream(frequency).sum();
  }
}
