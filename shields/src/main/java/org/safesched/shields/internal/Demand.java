package org.safesched.shields.internal;

import java.math.BigInteger;
import java.util.ArrayList;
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
  private final int[] starts;

  private final Stream[] streams;
  private final long[] upcoming;
  private final int stepsInOrder;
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

  /** Jobs that are a period apart. A task's current job is kept with its first stream. */
  private static final class Stream {
    final int task;
    final long charge;
    final long deadline;
    final long period;
    final double frequency;
    final double rate;

    /** Whether its task has one inter-arrival time. */
    final boolean periodic;

    long remaining;
    long currentDue;

    /** One period before the deadline of its next job. */
    long origin;

    Stream(Load load, long charge) {
      this.charge = charge;
      task = load.index();
      deadline = load.deadline();
      period = load.period() * load.guarantee().of();
      frequency = 1.0 / period;
      rate = charge * frequency;
      periodic = load.task().interarrival().size() == 1 && !load.task().sporadic();
    }

    long jobsWithin(long window) {
      return periodsIn(window - origin);
    }

    long periodsIn(long span) {
      // Adding a half keeps the product clear of whole numbers, so it rounds down like a division.
      return (long) (((span & ~(span >> 63)) + 0.5) * frequency);
    }

    /** Returns how far its demand can lie above the line of its rate. */
    double burst() {
      long start = remaining > 0 && currentDue < origin ? currentDue : origin;
      double most = remaining - rate * start;
      return most > 0 ? most : 0;
    }
  }

  /** Creates the demand of jobs that are never interrupted, which no scheduler can undercut. */
  public Demand(List<Load> loads) {
    this(loads, Load::cost);
  }

  /** Creates the demand in which each job that is not yet released counts for a given time. */
  public Demand(List<Load> loads, ToLongFunction<Load> charges) {
    this.loads = loads;
    basic = loads.stream().allMatch(load -> load.plain() && load.task().jitter().max() == 0);
    starts = new int[loads.size() + 1];
    List<Stream> all = new ArrayList<>();
    for (int k = 0; k < loads.size(); k++) {
      Load load = loads.get(k);
      starts[k + 1] = starts[k] + load.guarantee().met();
      while (all.size() < starts[k + 1]) {
        all.add(new Stream(load, charges.applyAsLong(load)));
      }
    }
    streams = all.toArray(Stream[]::new);
    int size = streams.length;
    upcoming = new long[size];
    stepsInOrder = size <= FEW_STREAMS ? 4 * size : 1;

    double left = 1 - all.stream().mapToDouble(s -> s.rate).sum();
    left = Math.abs(left) < 1e-6 ? exactSpare() : left;
    overload = (int) -Math.signum(left);
    spare = Math.max(0, left * (1 - 1e-8));
    stretch = 1 / spare;
    hyperperiod = cycle(false).min(BigInteger.valueOf(ENDLESS)).longValue();
  }

  private BigInteger cycle(boolean exact) {
    BigInteger cycle = BigInteger.ONE;
    for (int k = 0; k < streams.length && (exact || cycle.bitLength() <= 50); k++) {
      BigInteger big = BigInteger.valueOf(streams[k].period);
      cycle = cycle.multiply(big.divide(cycle.gcd(big)));
    }
    return cycle;
  }

  /** Returns 1 minus the utilisation with the right sign, and no greater in size. */
  private double exactSpare() {
    BigInteger cycle = cycle(true);
    BigInteger left = cycle;
    for (Stream s : streams) {
      BigInteger jobs = cycle.divide(BigInteger.valueOf(s.period));
      left = left.subtract(jobs.multiply(BigInteger.valueOf(s.charge)));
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
    for (Stream s : streams) {
      int work = state.work(s.task);
      s.remaining = Math.max(1, (int) s.charge - work) & ~(work >> 31);
      int age = state.age(s.task);
      s.currentDue = s.deadline - age;
      s.origin =
          s.deadline + (s.periodic && age >= 0 ? -age : state.earliestArrival(s.task) - s.period);
    }
  }

  private void from(State state, int k) {
    Load load = loads.get(k);
    int index = load.index();
    Stream s = streams[starts[k]];
    boolean released = state.pending(index);
    boolean current = released || state.awaitsRelease(index);
    int age = state.age(index);
    long next =
        s.deadline + (s.periodic && age >= 0 ? load.period() - age : state.earliestArrival(index));
    if (load.task().hard()) {
      s.origin = next - s.period;
    } else {
      int history = state.history(index);
      boolean bound = load.guarantee().binds(history);
      placeAfter(k, next, current ? load.guarantee().after(history, !bound) : history);
      current &= bound;
    }
    // A job that overruns has a tick to go, for as long as it lasts.
    long left =
        released ? load.dispatch() + Math.max(1, load.work() - state.work(index)) : s.charge;
    s.remaining = current ? left : 0;
    s.currentDue = s.deadline - age;
  }

  /** Places a load's streams, given its next job's deadline and the history before that job. */
  private void placeAfter(int k, long next, int history) {
    Guarantee guarantee = loads.get(k).guarantee();
    long gap = loads.get(k).period();
    int outcomes = history;
    long due = next;
    for (int at = starts[k]; at < starts[k + 1]; due += gap) {
      boolean bound = guarantee.binds(outcomes);
      if (bound) {
        streams[at].origin = due - streams[at].period;
        at++;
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
    for (Stream s : streams) {
      s.remaining = 0;
      s.currentDue = 0;
    }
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
    for (Stream s : streams) {
      long jobs = s.jobsWithin(window);
      long current = (s.currentDue - window - 1) >> 63 & -s.remaining >> 63;
      sum += jobs * s.charge + (s.remaining & current);
      long due = jobs > 0 ? s.origin + jobs * s.period : s.currentDue & current;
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
      for (Stream s : streams) {
        sum += within(state, window, s);
      }
    }
    for (int set = members; set != 0; set &= set - 1) {
      sum += within(state, window, streams[Integer.numberOfTrailingZeros(set)]);
    }
    return sum;
  }

  private long within(State state, long window, Stream s) {
    int age = state.age(s.task);
    int work = state.work(s.task);
    long span = window + age - s.deadline;
    long sum = Math.max(1, (int) s.charge - work) & ~(work >> 31) & ~(span >> 63);
    if (age < 0 || span >= s.period) {
      long wait = s.periodic && age >= 0 ? 0 : age + state.earliestArrival(s.task) - s.period;
      sum += s.periodsIn(span - wait) * s.charge;
    }
    return sum;
  }

  /** Returns the tasks that have a future job due within a window. */
  public List<Load> dueWithin(long window) {
    return IntStream.range(0, loads.size())
        .filter(k -> streams[starts[k]].jobsWithin(window) > 0)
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
    for (int k = 0; k < streams.length; k++) {
      Stream s = streams[k];
      long due = s.remaining > 0 ? s.currentDue : s.origin + s.period;
      upcoming[k] = due << STREAM_BITS | k;
      next = upcoming[k] < next ? upcoming[k] : next;
      burst += s.burst();
    }
    long least = ENDLESS;
    long before = ENDLESS;
    long at = 0;
    long demand = 0;
    int visited = 0;
    boolean open = true;
    for (int steps = stepsInOrder; steps > 0 && open; steps--) {
      int k = (int) next & ((1 << STREAM_BITS) - 1);
      Stream s = streams[k];
      long due = next >> STREAM_BITS;
      boolean current = due < s.origin + s.period;
      demand += current ? s.remaining : s.charge;
      visited |= 1 << k;
      if (due - demand < least) {
        before = due > at ? least : before;
        least = due - demand;
        at = due;
        members = streams.length <= FEW_STREAMS ? visited : 0;
      }
      upcoming[k] = ((current ? s.origin : due) + s.period) << STREAM_BITS | k;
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
    budget = work / streams.length;
  }

  /** Returns the work of all searches so far, in streams times windows, if none was limited. */
  public long effort() {
    return (Long.MAX_VALUE - budget) * streams.length;
  }

  /** Adds a window that another search has measured to the {@link #effort}. */
  void countWindow() {
    budget--;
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
    for (Stream s : streams) {
      burst += s.burst();
      lateBurst += s.remaining - s.rate * s.origin;
      long start = s.origin > s.currentDue ? s.origin : s.currentDue;
      started = start > started ? start : started;
    }
    // Slack is a whole number, which leaves half a unit for rounding.
    long early = burst < 0.5 ? 0 : (long) (burst * stretch);
    long late = lateBurst < 0.5 ? 0 : (long) (lateBurst * stretch);
    return Math.min(
        Math.min(ENDLESS, started + hyperperiod), Math.min(early, Math.max(started, late)));
  }

  /**
   * Returns a {@link #horizon} for every state at once, given the longest wait for a stream's first
   * job.
   */
  long horizonOfAnyState(long slack, long wait) {
    double line = (Arrays.stream(streams).mapToLong(s -> s.charge).sum() + slack) * stretch;
    return Math.min(Math.min(ENDLESS, wait + hyperperiod), (long) line);
  }

  /** Returns about how many jobs are due in a window. */
  public double jobsWithin(long window) {
    return window * Arrays.stream(streams).mapToDouble(s -> s.frequency).sum();
  }
}
