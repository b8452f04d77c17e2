package org.safesched.agents.generalist.internal;

import static org.safesched.agents.generalist.internal.SystemProfile.BOUND;
import static org.safesched.agents.generalist.internal.SystemProfile.OCTAVE;

import java.util.Arrays;
import org.safesched.agents.internal.baselines.Dasa;
import org.safesched.env.Guarantee;
import org.safesched.env.State;

/**
 * The jobs that will compete for the CPU, in order of deadline: each task's present job if it can
 * still finish, and its next two at their expected arrivals. Later jobs count as a steady flow. The
 * list ends half a typical deadline after the last pending job's.
 *
 * <p>Times in the list are whole <em>grains</em>, a power of two of a tick that is as fine as 31
 * bits allow, so that a pass over it is integer arithmetic with no branch.
 */
final class Outlook implements Dasa.Estimates {
  private static final int SLOTS_PER_TASK = 3;
  private static final int SLOT_BITS = 12;
  private static final int NONE = -BOUND;
  private static final int RATE_BITS = 16;

  /** One of a task's three jobs. A pending one starts at 0, and one that is absent has no level. */
  static final class Entry {
    final int task;
    final TaskProfile profile;
    final Prospect prospect;
    int start;
    int due;
    int level;
    private int mean;
    private int most;

    /** The rate of the flow that follows its deadline. */
    private int rate;

    /** The delay beyond which a soft job begins to lose its chance. */
    private int atRisk;

    /** The number of listed jobs before it. */
    private int place;

    // The task's mean jitter, deadline and mean gap.
    private int jitter;
    private int window;
    private int gap;

    private Entry(int task, TaskProfile profile, Prospect prospect) {
      this.task = task;
      this.profile = profile;
      this.prospect = prospect;
    }
  }

  /** The prospect and the level of each task's present job. */
  final Prospect[] present;

  final int[] presentLevel;

  /** The number of jobs in the list, and of pending ones among them. */
  int size;

  int pending;

  /** The expected ticks until the next release, and the least slack of the bound jobs. */
  float soonest;

  float boundSlack;

  private final SystemProfile system;
  private final float grains;
  private final float tick;
  private final float far;
  private final int farthest;

  /** Three slots for each task. The list, and the jobs that a delay harms, are numbers of slots. */
  private final Entry[] slots;

  private final int[] list;
  private final int[] harmed;

  /** Deadline and slot, sorted. The order changes little between two looks, so it is kept. */
  private final long[] order;

  Outlook(SystemProfile system) {
    this.system = system;
    present = new Prospect[system.tasks.length];
    Arrays.setAll(present, task -> new Prospect());
    presentLevel = new int[present.length];
    slots = new Entry[SLOTS_PER_TASK * present.length];
    list = new int[slots.length];
    harmed = new int[slots.length];
    order = new long[slots.length];
    Arrays.setAll(order, each -> each);
    far = 2f * (float) Arrays.stream(system.tasks).mapToInt(t -> t.deadline).max().orElse(1);
    double greatestSum = 3.0 * far;
    for (TaskProfile task : system.tasks) {
      greatestSum += far * task.share + SLOTS_PER_TASK * Math.min(far, task.fresh.most);
    }
    grains = Math.scalb(1f, Math.getExponent(0x1p29 / greatestSum));
    tick = 1 / grains;
    farthest = inGrains(far);
    Arrays.setAll(slots, at -> newEntry(at / SLOTS_PER_TASK, at % SLOTS_PER_TASK));
  }

  private Entry newEntry(int index, int ahead) {
    TaskProfile task = system.tasks[index];
    Entry entry = new Entry(index, task, ahead == 0 ? present[index] : task.fresh);
    fill(entry, task.fresh);
    entry.level = task.hard ? BOUND : freshLevel(task);
    entry.rate = ahead == 2 ? (int) (task.share * (1 << RATE_BITS)) : 0;
    entry.jitter = inGrains(task.jitter.mean[0]);
    entry.window = inGrains((float) task.deadline);
    entry.gap = inGrains(task.gap.mean[0]);
    return entry;
  }

  private int freshLevel(TaskProfile task) {
    return task.fresh.chance > 0 ? system.level(task.fresh.density) : NONE;
  }

  private int inGrains(float ticks) {
    return (int) (SystemProfile.least(ticks, far) * grains);
  }

  private void fill(Entry entry, Prospect job) {
    entry.mean = inGrains(job.mean);
    entry.most = entry.profile.preemptive && job.most > job.left ? entry.mean : inGrains(job.most);
  }

  /** Draws up the list for a state. */
  void look(State state) {
    soonest = far;
    for (int task = 0; task < present.length; task++) {
      listComing(state, task);
      if (!system.basic && state.awaitsRelease(task)) {
        float wait = expectedWait(system.tasks[task].jitter, state.age(task));
        soonest = SystemProfile.least(wait, soonest);
        listPresent(state, task, 0, wait);
      }
    }
    int latest = 0;
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      listPresent(state, task, state.work(task), 0);
      latest = Math.max(latest, state.timeLeft(task));
    }
    sort();
    gather(inGrains((float) latest + system.typicalDeadline / 2));
  }

  private void listPresent(State state, int index, int work, float wait) {
    Entry entry = slots[SLOTS_PER_TASK * index];
    Prospect job = entry.prospect;
    job.assess(entry.profile, work, state.switchAhead(index), (float) state.timeLeft(index) - wait);
    boolean bound = entry.profile.owed > 0 && state.bound(index);
    presentLevel[index] = bound ? BOUND : system.level(job.density);
    entry.level = bound || job.chance > 0 ? presentLevel[index] : NONE;
    entry.start = wait > 0 ? Math.max(1, inGrains(wait)) : 0;
    fill(entry, job);
  }

  private void listComing(State state, int index) {
    Entry own = slots[SLOTS_PER_TASK * index];
    Entry next = slots[SLOTS_PER_TASK * index + 1];
    Entry last = slots[SLOTS_PER_TASK * index + 2];
    TaskProfile task = own.profile;
    int age = state.age(index);
    float wait = age < 0 ? (float) -age : expectedWait(task.gap, age);
    soonest = SystemProfile.least(wait + task.jitter.mean[0], soonest);
    int arrival = inGrains(wait);
    own.level = NONE;
    own.due = inGrains((float) Math.max(0, task.deadline - age));
    next.start = Math.max(1, arrival + own.jitter);
    next.due = arrival + own.window;
    last.start = next.start + own.gap;
    last.due = next.due + own.gap;
    if (!system.basic && task.guarantee.present()) {
      // As the shield does, take every job that is not bound to miss.
      Guarantee guarantee = task.guarantee;
      int history = state.history(index);
      if (state.pending(index) || state.awaitsRelease(index)) {
        history = guarantee.after(history, !guarantee.binds(history));
      }
      next.level = guarantee.binds(history) ? BOUND : freshLevel(task);
      last.level =
          guarantee.binds(guarantee.after(history, next.level != BOUND)) ? BOUND : freshLevel(task);
    }
  }

  private static float expectedWait(Stages times, int age) {
    float wait = times.mean[Math.min(times.after(age), times.mean.length - 1)] - (float) age;
    return wait < 0.5f ? 0.5f : wait; // Only a float's rounding of a very long time gets so low.
  }

  private void sort() {
    for (int i = 0; i < order.length; i++) {
      int at = slotOf(order[i]);
      long key = ((long) slots[at].due << SLOT_BITS) | at;
      int j = i;
      for (; j > 0 && order[j - 1] > key; j--) {
        order[j] = order[j - 1];
      }
      order[j] = key;
    }
  }

  private static int slotOf(long key) {
    return (int) key & ((1 << SLOT_BITS) - 1);
  }

  private void gather(int horizon) {
    int count = 0;
    int waiting = 0;
    int boundWork = 0;
    int slack = farthest;
    for (long key : order) {
      Entry job = slots[slotOf(key)];
      if (job.due > horizon) {
        break;
      }
      // Each slot is written, and one with no job is then overwritten by the next.
      int listed = above(job.level, NONE);
      int bound = above(job.level, BOUND - 1);
      list[count] = slotOf(key);
      job.place = count;
      job.atRisk = only(~bound, Math.max(job.start, job.due - job.most));
      boundWork += job.most & bound;
      slack = Math.min(slack, only(bound, job.due - boundWork));
      waiting -= listed & ((job.start - 1) >> 31);
      count -= listed;
    }
    size = count;
    pending = waiting;
    boundSlack = (float) slack * tick;
  }

  /** Returns all ones if a value exceeds another, else 0. */
  private static int above(int value, int other) {
    return (other - value) >> 31;
  }

  /** Returns a time if the mask is set, and else one too large to be any minimum. */
  private static int only(int mask, int time) {
    return (time & mask) | (~mask >>> 2);
  }

  /** Returns the logarithm of a pending job's density over its time left. */
  float ruleScore(int task) {
    int level = presentLevel[task];
    return (level == BOUND ? 0 : (float) level / OCTAVE) - SystemProfile.log2(present[task].left);
  }

  @Override
  public double density(State state, int task) {
    return present[task].density;
  }

  @Override
  public int need(State state, int task) {
    Stages times = system.tasks[task].computation;
    int likely = times.likely[present[task].stage] - present[task].credit;
    return Math.min(likely, state.timeLeft(task));
  }

  /** Returns the job at a place in the list. */
  Entry entry(int place) {
    return slots[list[place]];
  }

  /** Returns the place in the list of a task's pending job. */
  int place(int task) {
    return slots[SLOTS_PER_TASK * task].place;
  }

  /** Returns the place in the list of a deadline that is some ticks away. */
  int placeOf(float ticks) {
    int deadline = inGrains(ticks);
    int place = 0;
    while (place < size && entry(place).due <= deadline) {
      place++;
    }
    return place;
  }

  /**
   * Measures the room that the other jobs leave to one, by the demand test of EDF.
   *
   * @param task the job's task, or the number of tasks for idling
   * @param from its place in the list
   */
  void measure(int task, int from, int ownLevel, float left, Room out) {
    int deadline = inGrains(left);
    measureBefore(from, ownLevel, deadline, out);
    boolean listed = from < size && list[from] == SLOTS_PER_TASK * task;
    measureAfter(listed ? from + 1 : from, ownLevel, deadline, out);
  }

  private void measureBefore(int end, int ownLevel, int deadline, Room out) {
    int strong = 0;
    int denser = 0;
    int peers = 0;
    int flow = 0;
    int time = 0;
    int strongRoom = farthest;
    int denserRoom = farthest;
    int peerRoom = farthest;
    int firstDenser = farthest;
    int denserWaiting = 0;
    int earlier = 0;
    int denserJobs = 0;
    for (int i = 0; i < end; i++) {
      Entry job = entry(i);
      int flowed = (int) (((long) flow * (job.due - time)) >> RATE_BITS);
      time = job.due;
      int lead = job.level - ownLevel;
      int isStrong = above(lead, OCTAVE / 2);
      strong += flowed + (job.most & isStrong);
      strongRoom = Math.min(strongRoom, only(isStrong, time - strong));
      int isPeer = above(lead, -OCTAVE);
      peers += flowed + (job.mean & isPeer);
      peerRoom = Math.min(peerRoom, only(isPeer, time - peers));
      int isDenser = above(lead, -1);
      denser += flowed + (job.mean & isDenser);
      denserRoom = Math.min(denserRoom, only(isDenser, time - denser));
      // Work that cannot fit before its deadline is dropped, and takes no later time.
      denser = Math.min(denser, time);
      flow += job.rate & isDenser;
      int waits = (job.start - 1) >> 31;
      firstDenser = Math.min(firstDenser, only(isDenser & ~waits, job.start));
      denserWaiting += job.mean & isDenser & waits;
      earlier -= waits;
      denserJobs -= waits & isDenser;
    }
    int flowed = (int) (((long) flow * (deadline - time)) >> RATE_BITS);
    out.strong = strong + flowed;
    out.denser = denser + flowed;
    out.peers = peers + flowed;
    out.flow = flow;
    out.denserStart = firstDenser;
    out.strongBefore = (float) strongRoom * tick;
    out.denserBefore = (float) denserRoom * tick;
    out.peersBefore = (float) peerRoom * tick;
    out.denserDue = (float) out.denser * tick;
    out.peersDue = (float) out.peers * tick;
    out.denserWaiting = (float) denserWaiting * tick;
    out.earlierJobs = earlier;
    out.denserJobs = denserJobs;
  }

  /** Two short loops keep their sums in registers, which one long loop does not. */
  private void measureAfter(int from, int ownLevel, int deadline, Room out) {
    int strong = deadline - out.strong;
    int denser = deadline - out.denser;
    int peers = deadline - out.peers;
    int strongRoom = strong;
    int denserRoom = denser;
    int peerRoom = peers;
    int flow = out.flow;
    int time = deadline;
    for (int i = from; i < size; i++) {
      Entry job = entry(i);
      int gained = job.due - time - (int) (((long) flow * (job.due - time)) >> RATE_BITS);
      time = job.due;
      int lead = job.level - ownLevel;
      strong += gained - (job.most & above(lead, OCTAVE / 2));
      strongRoom = Math.min(strongRoom, strong);
      peers += gained - (job.mean & above(lead, -OCTAVE));
      peerRoom = Math.min(peerRoom, peers);
      denser += gained - (job.mean & above(lead, 0));
      denserRoom = Math.min(denserRoom, denser);
      flow += job.rate & above(lead, 0);
    }
    out.strongAfter = (float) strongRoom * tick;
    out.denserAfter = (float) denserRoom * tick;
    out.peersAfter = (float) peerRoom * tick;
    int overlap = 0;
    int firstDenser = out.denserStart;
    int denserJobs = 0;
    for (int i = from; i < size; i++) {
      Entry job = entry(i);
      int isDenser = above(job.level, ownLevel);
      int waits = (job.start - 1) >> 31;
      overlap += Math.max(0, Math.min(job.mean, deadline - job.start)) & isDenser;
      firstDenser = Math.min(firstDenser, only(isDenser & ~waits, job.start));
      denserJobs -= waits & isDenser;
    }
    out.overlap = (float) overlap * tick;
    out.firstDenser = (float) firstDenser * tick;
    out.denserJobs += denserJobs;
  }

  /**
   * Works out the cost that the other soft jobs would expect to lose, each on its own, if the CPU
   * were taken for a shorter and for a longer time.
   */
  void measureHarm(int task, float shorter, float longer, Room out) {
    int taken = inGrains(longer);
    int count = 0;
    for (int i = 0; i < size; i++) {
      harmed[count] = list[i];
      count -= above(taken, entry(i).atRisk) & above(list[i] ^ (SLOTS_PER_TASK * task), 0);
    }
    float early = 0;
    float late = 0;
    for (int k = 0; k < count; k++) {
      Entry other = slots[harmed[k]];
      Prospect job = other.prospect;
      float left = (float) other.due * tick;
      float soon = job.chance - job.chanceWithin(other.profile, left - shorter);
      float later = job.chance - job.chanceWithin(other.profile, left - longer);
      early += other.profile.cost * (soon + Math.abs(soon));
      late += other.profile.cost * (later + Math.abs(later));
    }
    out.shorterHarm = early / 2;
    out.longerHarm = late / 2;
  }

  /**
   * What the other jobs leave to one job, in ticks. They are taken in three sets. The
   * <em>denser</em> ones and its <em>peers</em>, which are at least half as dense, count at their
   * mean times. The <em>strong</em> ones, half as dense again or more, count at their longest.
   */
  static final class Room {
    /** The least slack at the set's deadlines before the job's own: how long it may run now. */
    float strongBefore;

    float denserBefore;
    float peersBefore;

    /** The least slack at its own deadline and after: how long it may run in all. */
    float strongAfter;

    float denserAfter;
    float peersAfter;

    /** The work that is due by its deadline, and the denser part of that which is pending. */
    float denserDue;

    float peersDue;
    float denserWaiting;

    /** The denser work that is released before its deadline, and due after it. */
    float overlap;

    /** The time until a denser job is released. */
    float firstDenser;

    /** The pending jobs that are due earlier, and that are denser. */
    int earlierJobs;

    int denserJobs;

    /** Costs, from {@link #measureHarm}. */
    float shorterHarm;

    float longerHarm;

    // In grains: how far the pass had come at the job's own deadline.
    private int strong;
    private int denser;
    private int peers;
    private int flow;
    private int denserStart;
  }
}
