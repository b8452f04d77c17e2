package org.safesched.shields;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.Interrupt;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/**
 * Tries every behaviour of a small device under a shield, tick by tick, with rules of its own and
 * none of the kernel's. It chooses the arrivals, jitters, computation times, interrupts and
 * critical sections, and also the agent: any allowed action, for any part of the time that it is
 * safe for. Every release, finish and end of a choice costs a decision.
 */
final class Adversary {
  enum Outcome {
    SAFE,
    MISS,
    TOO_LARGE
  }

  private static final int NO_JOB = 0;
  private static final int UNRELEASED = 1;
  private static final int READY = 2;
  private static final int IDLE = 3;
  private static final int FOREVER = 31;

  // A state's fields. Each of up to three tasks has an age, a job (READY plus its work) and a
  // history.
  private static final int AGE = 0;
  private static final int JOB = 3;
  private static final int HISTORY = 6;
  private static final int SINCE_HANDLER = 9;
  private static final int BACKLOG = 11;
  private static final int CHOICE = 12;
  private static final int DECIDING = 13;
  private static final int DISPATCH = 14;
  private static final int SECTION = 15;
  private static final int HOLD = 16;
  private static final int WANTED = 17;
  private static final int CUTTABLE = 18;

  /** One more than the work of a job that holds the CPU past its deadline, or 0. */
  private static final int LATE = 19;

  private static final int[] BITS = {5, 5, 5, 4, 4, 4, 2, 2, 2, 4, 4, 3, 2, 1, 2, 2, 5, 1, 1, 4};

  private final Structure system;
  private final ActionFilter shield;
  private final boolean masks;
  private final Dynamics view;
  private final ActionMask allowed;
  private final Set<Long> seen = new HashSet<>();
  private final Deque<int[]> open = new ArrayDeque<>();
  private boolean missed;

  /**
   * Prepares a search. The system has at most one interrupt, of whole ticks and a burst of up to 2.
   *
   * @param told the system as the shield was told it
   * @param masks whether critical sections keep handlers waiting
   */
  Adversary(Structure system, Structure told, ShieldKind kind, boolean masks) {
    this.system = system;
    this.masks = masks;
    shield = kind.create(told);
    view = new Dynamics(told);
    allowed = new ActionMask(system.size());
  }

  int states() {
    return seen.size();
  }

  Outcome search(int mostStates) {
    int[] start = new int[BITS.length];
    for (int task = 0; task < system.size(); task++) {
      start[AGE + task] = system.task(task).interarrival().min();
    }
    system.interrupts().forEach(one -> start[SINCE_HANDLER] = (int) one.shortestGap());
    start[SINCE_HANDLER + 1] = start[SINCE_HANDLER];
    start[CHOICE] = IDLE;
    start[HOLD] = FOREVER;
    arrive(start, 0);
    while (!open.isEmpty() && !missed && seen.size() < mostStates) {
      interrupt(open.pollLast());
    }
    return missed ? Outcome.MISS : open.isEmpty() ? Outcome.SAFE : Outcome.TOO_LARGE;
  }

  /** At most a burst of handlers arrive in any span of the gap. */
  private void interrupt(int[] s) {
    decide(s);
    for (Interrupt one : system.interrupts()) {
      if (s[SINCE_HANDLER + one.burst() - 1] >= one.shortestGap()) {
        int[] next = s.clone();
        next[SINCE_HANDLER + 1] = one.burst() > 1 ? s[SINCE_HANDLER] : s[SINCE_HANDLER + 1];
        next[SINCE_HANDLER] = 0;
        next[BACKLOG] += (int) one.longest();
        interrupt(next);
      }
    }
  }

  private void decide(int[] s) {
    boolean busy = s[DECIDING] > 0 || s[DISPATCH] > 0 || s[SECTION] > 0;
    boolean due = s[WANTED] > 0 || s[HOLD] == 0;
    // A pick may come before the waiting handlers, or after them.
    if (busy || !due || s[BACKLOG] > 0) {
      spend(s.clone());
    }
    if (busy || (!due && s[CUTTABLE] == 0)) {
      return;
    }
    int[] next = s.clone();
    next[WANTED] = 0;
    next[DECIDING] = system.decisionTime();
    if (s[CHOICE] != IDLE && !system.task(s[CHOICE]).preemptive()) {
      spend(next);
    } else {
      next[CHOICE] = s[LATE] > 0 ? IDLE : s[CHOICE];
      next[LATE] = 0;
      choose(next);
    }
  }

  private void choose(int[] s) {
    State state = view.state();
    int urgent = -1;
    for (int task = 0; task < system.size(); task++) {
      int job = s[JOB + task];
      view.set(
          task,
          s[AGE + task],
          job == NO_JOB ? State.NO_JOB : job == UNRELEASED ? Dynamics.UNRELEASED : job - READY);
      view.setHistory(task, s[HISTORY + task]);
      boolean sooner = urgent < 0 || state.timeLeft(task) < state.timeLeft(urgent);
      urgent = job >= READY && state.bound(task) && sooner ? task : urgent;
    }
    boolean loaded = s[CHOICE] != IDLE && system.switchTime() > 0;
    view.setCpu(loaded ? s[CHOICE] : system.size(), 0, State.NO_JOB);
    shield.allowed(state, allowed);
    missed |= allowed.count() == 0;
    for (int action = allowed.next(0); action >= 0; action = allowed.next(action + 1)) {
      int[] next = s.clone();
      int ticks = shield.safeFor(state, action);
      boolean idles = action == system.size();
      boolean loads = !idles && action != s[CHOICE] && system.switchTime() > 0;
      next[CHOICE] = idles ? IDLE : action;
      next[DISPATCH] = loads ? system.switchTime() + 1 : 0;
      next[HOLD] =
          ticks == Integer.MAX_VALUE
              ? FOREVER
              : Math.min(FOREVER - 1, ticks + system.decisionTime());
      // The urgent job's time may be cut short only where there is slack for another decision.
      boolean spare = allowed.allows(system.size()) && !loads;
      next[CUTTABLE] =
          (idles || system.task(action).preemptive()) && (action != urgent || spare) ? 1 : 0;
      spend(next);
    }
  }

  /** Gives the tick to a handler, a decision, a switch or the chosen job. */
  private void spend(int[] s) {
    int task = s[CHOICE];
    if (s[BACKLOG] > 0 && !(masks && s[SECTION] > 0)) {
      s[BACKLOG]--;
    } else if (s[DECIDING] > 0) {
      s[DECIDING]--;
    } else if (s[DISPATCH] > 1) {
      s[DISPATCH]--;
    } else if (task != IDLE) {
      s[DISPATCH] = 0;
      work(s, task);
      return;
    }
    pass(s);
  }

  private void work(int[] s, int task) {
    TaskStructure declared = system.task(task);
    boolean late = s[LATE] > 0;
    int work = late ? s[LATE] : s[JOB + task] - READY + 1;
    if (declared.computation().contains(work)) {
      int[] next = s.clone();
      if (!late) {
        next[JOB + task] = NO_JOB;
        next[HISTORY + task] = declared.guarantee().after(s[HISTORY + task], false);
      }
      next[CHOICE] = IDLE;
      next[SECTION] = 0;
      next[LATE] = 0;
      next[WANTED] = 1;
      pass(next);
    }
    if (work < declared.computation().max()) {
      s[late ? LATE : JOB + task]++;
      // This tick may be the first of a section, of any length up to the longest.
      for (int left = 1; s[SECTION] == 0 && left < declared.criticalSection(); left++) {
        int[] next = s.clone();
        next[SECTION] = left;
        pass(next);
      }
      s[SECTION] = Math.max(0, s[SECTION] - 1);
      pass(s);
    }
  }

  private void pass(int[] s) {
    s[HOLD] -= s[HOLD] > 0 && s[HOLD] < FOREVER ? 1 : 0;
    for (Interrupt one : system.interrupts()) {
      s[SINCE_HANDLER] = Math.min((int) one.shortestGap(), s[SINCE_HANDLER] + 1);
      s[SINCE_HANDLER + 1] = Math.min((int) one.shortestGap(), s[SINCE_HANDLER + 1] + 1);
    }
    for (int task = 0; task < system.size(); task++) {
      TaskStructure declared = system.task(task);
      s[AGE + task]++;
      if (s[JOB + task] != NO_JOB && s[AGE + task] == declared.deadline()) {
        missed |= declared.hard() || declared.guarantee().binds(s[HISTORY + task]);
        s[HISTORY + task] = declared.guarantee().after(s[HISTORY + task], true);
        if (s[CHOICE] == task && s[LATE] == 0) {
          s[LATE] = s[JOB + task] - READY + 1;
          s[WANTED] |= declared.preemptive() ? 1 : 0;
        }
        s[JOB + task] = NO_JOB;
      }
    }
    arrive(s, 0);
  }

  private void arrive(int[] s, int task) {
    if (task == system.size()) {
      remember(s);
      return;
    }
    TaskStructure declared = system.task(task);
    int age = s[AGE + task];
    int shortest = declared.interarrival().min();
    if (declared.sporadic() ? age >= shortest : declared.interarrival().contains(age)) {
      int[] next = s.clone();
      next[AGE + task] = 0;
      next[JOB + task] = UNRELEASED;
      release(next, task);
    }
    if (declared.sporadic() || age < declared.interarrival().max()) {
      s[AGE + task] = declared.sporadic() ? Math.min(age, shortest) : age;
      release(s, task);
    }
  }

  private void release(int[] s, int task) {
    boolean waits = s[JOB + task] == UNRELEASED;
    if (waits && system.task(task).jitter().contains(s[AGE + task])) {
      int[] next = s.clone();
      next[JOB + task] = READY;
      next[WANTED] = 1;
      arrive(next, task + 1);
    }
    if (!waits || s[AGE + task] < system.task(task).jitter().max()) {
      arrive(s, task + 1);
    }
  }

  private void remember(int[] s) {
    if (s[WANTED] > 0 || s[HOLD] == 0) {
      s[WANTED] = 1;
      s[HOLD] = FOREVER;
      s[CUTTABLE] = 0;
    }
    long key = 0;
    for (int field = 0; field < BITS.length; field++) {
      if (s[field] >>> BITS[field] != 0) {
        throw new IllegalStateException("field " + field + " cannot hold " + s[field]);
      }
      key = key << BITS[field] | s[field];
    }
    // An odd multiplier keeps keys apart, and spreads their hash codes.
    if (seen.add(key * 0x9e3779b97f4a7c15L)) {
      open.add(s.clone());
    }
  }
}
