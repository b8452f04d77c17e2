package org.safesched.agents.internal.baselines;

import java.util.Arrays;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Tick;

/** The jobs that an overload scheduler means to finish, by rising deadline. */
final class Accepted {
  private final int[] jobs;
  private final boolean[] member;
  private final double[] scores;

  // By place, as {@link #fill} goes along.
  private final int[] due;
  private final int[] needs;

  private final Ranked.Rank order = this::order;
  private int count;

  Accepted(int tasks) {
    jobs = new int[tasks];
    member = new boolean[tasks];
    scores = new double[tasks];
    due = new int[tasks];
    needs = new int[tasks];
  }

  /** Returns what a job's miss would cost. */
  static double value(State state, int task) {
    return state.bound(task)
        ? state.structure().hardMissPenalty()
        : state.structure().task(task).cost();
  }

  /** Returns the most CPU time that a job can use before its deadline. */
  static int need(State state, int task) {
    return Math.min(state.timeLeft(task), state.switchAhead(task) + state.maxRemaining(task));
  }

  int size() {
    return count;
  }

  int get(int place) {
    return jobs[place];
  }

  boolean contains(int task) {
    return member[task];
  }

  void add(State state, int task) {
    int place = count++;
    for (; place > 0 && state.timeLeft(jobs[place - 1]) > state.timeLeft(task); place--) {
      jobs[place] = jobs[place - 1];
    }
    jobs[place] = task;
    member[task] = true;
  }

  /** Adds a job unless the set would then be overloaded, and returns whether it did. */
  boolean addIfFits(State state, int task) {
    add(state, task);
    if (firstLate(state) >= 0) {
      remove(task);
    }
    return member[task];
  }

  /** Adds some jobs in turn to an empty set, each if all then fit with the times that they need. */
  void fill(State state, int[] candidates, int number, Dasa.Estimates estimates) {
    for (int k = 0; k < number; k++) {
      int left = state.timeLeft(candidates[k]);
      int need = estimates.need(state, candidates[k]);
      long work = need;
      int place = 0;
      while (place < count && due[place] <= left) {
        work += needs[place++];
      }
      boolean fits = work <= left;
      for (int later = place; fits && later < count; later++) {
        work += needs[later];
        fits = work <= due[later];
      }
      if (fits) {
        for (int later = count++; later > place; later--) {
          jobs[later] = jobs[later - 1];
          due[later] = due[later - 1];
          needs[later] = needs[later - 1];
        }
        jobs[place] = candidates[k];
        due[place] = left;
        needs[place] = need;
        member[candidates[k]] = true;
      }
    }
  }

  void remove(int task) {
    if (member[task]) {
      int place = 0;
      while (jobs[place] != task) {
        place++;
      }
      System.arraycopy(jobs, place + 1, jobs, place, --count - place);
      member[task] = false;
    }
  }

  void clear() {
    count = 0;
    Arrays.fill(member, false);
  }

  /** Removes the jobs that ended in a step, or that can no longer finish. */
  void removeEnded(Tick tick, State next) {
    for (int place = count - 1; place >= 0; place--) {
      if (tick.arrived(jobs[place]) || !next.canFinish(jobs[place])) {
        remove(jobs[place]);
      }
    }
  }

  /** Returns the place of the first job that EDF may finish late, or -1. */
  int firstLate(State state) {
    long work = 0;
    for (int place = 0; place < count; place++) {
      work += need(state, jobs[place]);
      if (work > state.timeLeft(jobs[place])) {
        return place;
      }
    }
    return -1;
  }

  /**
   * Returns the allowed member with the earliest deadline. Other jobs get only time that is left.
   */
  int earliest(State state, ActionMask allowed) {
    return Ranked.least(state, allowed, order);
  }

  /** The same just after a {@link #fill}, with a tie going to the member that was added first. */
  int first(State state, ActionMask allowed) {
    for (int place = 0; place < count; place++) {
      if (allowed.allows(jobs[place])) {
        return jobs[place];
      }
    }
    return earliest(state, allowed);
  }

  private long order(State state, int task) {
    return state.canFinish(task)
        ? (member[task] ? 0 : 1L << 32) + state.timeLeft(task)
        : Ranked.NEVER;
  }

  /** Lists the jobs outside the set that can finish, by falling score, and returns their number. */
  int others(State state, Score score, int[] out) {
    int found = 0;
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      if (!member[task] && state.canFinish(task)) {
        int place = found++;
        scores[task] = score.of(state, task);
        for (; place > 0 && scores[out[place - 1]] < scores[task]; place--) {
          out[place] = out[place - 1];
        }
        out[place] = task;
      }
    }
    return found;
  }

  /** Scores a pending job. */
  interface Score {
    double of(State state, int task);
  }
}
