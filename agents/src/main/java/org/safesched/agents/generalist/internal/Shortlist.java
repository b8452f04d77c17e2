package org.safesched.agents.generalist.internal;

import static org.safesched.agents.generalist.internal.SystemProfile.BOUND;
import static org.safesched.agents.generalist.internal.SystemProfile.OCTAVE;

import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.State;

/**
 * The few actions that are worth scoring, so that the network's share of a decision does not grow
 * with the system.
 */
final class Shortlist {
  /** What a job's rank gains for each other that is both due earlier and as dense. */
  private static final int OUTDONE = 2 * OCTAVE;

  /** The actions, in rising order, with idling last. */
  final int[] actions;

  int count;

  private final SystemProfile system;
  private final int mostJobs;
  private final int[] rank;
  private boolean idles;

  Shortlist(SystemProfile system, int mostJobs) {
    this.system = system;
    this.mostJobs = mostJobs;
    actions = new int[system.tasks.length + 1];
    rank = new int[system.tasks.length];
  }

  /**
   * Lists the allowed jobs that can still finish. In the paper's model, a hard job goes ahead of
   * one that is due earlier only to find out its time. Idling is listed where running a job commits
   * the CPU: with free preemption, to run anything is at least as good.
   */
  void open(State state, ActionMask allowed) {
    int idle = allowed.idle();
    int urgent = -1;
    boolean commits = system.switchTime > 0;
    count = 0;
    for (int task = allowed.next(0); task >= 0 && task < idle; task = allowed.next(task + 1)) {
      TaskProfile profile = system.tasks[task];
      if (state.canFinish(task)) {
        actions[count++] = task;
        commits |= !profile.preemptive;
        if (profile.hard && (urgent < 0 || state.timeLeft(task) < state.timeLeft(urgent))) {
          urgent = task;
        }
      }
    }
    if (system.basic && urgent >= 0) {
      int kept = 0;
      for (int k = 0; k < count; k++) {
        int task = actions[k];
        if (!system.tasks[task].hard
            || task == urgent
            || state.minRemaining(task) < state.maxRemaining(task)) {
          actions[kept++] = task;
        }
      }
      count = kept;
    }
    idles = count > 0 && commits && allowed.allows(idle);
    if (idles) {
      actions[count++] = idle;
    } else if (count == 0) {
      actions[count++] = ActionFilter.fallback(state, allowed);
    }
  }

  /**
   * Keeps the jobs of least rank, the earlier deadline first among equals. The most urgent bound
   * job, the densest soft one, the advised one and the one that needs no switch always stay. The
   * others rank by how many outdo them, and by how far their density is from the price.
   */
  void cut(State state, ActionMask allowed, Outlook outlook, int advised) {
    int jobs = idles ? count - 1 : count;
    if (jobs <= mostJobs) {
      return;
    }
    rankJobs(allowed, outlook, jobs);
    if (advised < rank.length) {
      rank[advised] = -3;
    }
    if (system.switchTime > 0 && state.loaded() < rank.length) {
      rank[state.loaded()] = -1;
    }
    for (int k = 0; k < mostJobs; k++) {
      int best = k;
      for (int other = k + 1; other < jobs; other++) {
        best = key(outlook, actions[other]) < key(outlook, actions[best]) ? other : best;
      }
      int task = actions[best];
      actions[best] = actions[k];
      int at = k;
      for (; at > 0 && actions[at - 1] > task; at--) {
        actions[at] = actions[at - 1];
      }
      actions[at] = task;
    }
    count = mostJobs;
    if (idles) {
      actions[count++] = allowed.idle();
    }
  }

  private long key(Outlook outlook, int task) {
    return ((long) rank[task] << 32) | ((long) outlook.place(task) << 16) | task;
  }

  private void rankJobs(ActionMask allowed, Outlook outlook, int jobs) {
    for (int k = 0; k < jobs; k++) {
      rank[actions[k]] = Integer.MAX_VALUE;
    }
    int densest = -1;
    int top = Integer.MIN_VALUE;
    int next = Integer.MIN_VALUE;
    int bound = 0;
    for (int place = 0; place < outlook.size; place++) {
      Outlook.Entry job = outlook.entry(place);
      int task = job.task;
      int level = job.level;
      if (job.start > 0 || !allowed.allows(task)) {
        continue;
      }
      if (level == BOUND) {
        rank[task] = bound == 0 ? -2 : (bound + 1) * OUTDONE;
        bound++;
      } else {
        int outdone = (level <= top ? 1 : 0) + (level <= next ? 1 : 0);
        int distance = level < 0 ? Math.min(-level, 4 * OCTAVE) : Math.min(level / 2, OCTAVE);
        rank[task] = outdone * OUTDONE + distance;
        densest = level > top ? task : densest;
        next = Math.max(next, Math.min(top, level));
        top = Math.max(top, level);
      }
    }
    if (densest >= 0) {
      rank[densest] = -1;
    }
  }
}
