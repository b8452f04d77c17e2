package org.safesched.agents.generalist.internal;

import static org.safesched.agents.generalist.internal.SystemProfile.BOUND;
import static org.safesched.agents.generalist.internal.SystemProfile.OCTAVE;
import static org.safesched.agents.generalist.internal.SystemProfile.least;
import static org.safesched.agents.generalist.internal.SystemProfile.log2;

import java.util.Arrays;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;

/**
 * Describes each action by a row of numbers from -1 to 1 that have no unit, so that a row means the
 * same in any system at any tick length. A row depends on the state alone. One instance serves one
 * thread, and allocates nothing.
 *
 * <p>Nearly every feature is a {@link #ratio} of two times, which is one division in fixed point.
 * Idling is described as a job of no value that lasts until the next release. A bound job (one that
 * is hard, or whose miss would break a guarantee) and idling are compared with the others as if
 * their density were the system's {@linkplain SystemProfile#price price}.
 */
public final class JobFeatures {
  /** The length of a row. */
  public static final int WIDTH = 40;

  /** The features from here on are 0 for a job in the paper's model. */
  static final int BASIC = 34;

  /**
   * Changes whenever a feature changes its meaning, since saved weights depend on it. A {@link
   * #row} is of version 1, and {@link #addRules} makes it one of version 2.
   */
  static final int VERSION = 2;

  /** The places of the rules' opinions, where version 1 has two of five features on peers. */
  static final int LEAD = 19;

  static final int ADVISED = 22;

  /** The rule puts idling after every job. */
  private static final float IDLE_SCORE = -100;

  final Outlook outlook;
  private final SystemProfile system;
  private final Outlook.Room room = new Outlook.Room();
  private final Prospect waiting = new Prospect();

  /** Creates the features for the system that an agent believes in. */
  public JobFeatures(TaskSystem system) {
    this(new SystemProfile(system));
  }

  JobFeatures(SystemProfile system) {
    this.system = system;
    outlook = new Outlook(system);
  }

  /** Writes a row for each action in a set, in rising order of action, from {@code rows[0]} on. */
  public void describe(State state, ActionMask actions, float[] rows) {
    look(state);
    int at = 0;
    for (int action = actions.next(0); action >= 0; action = actions.next(action + 1)) {
      row(state, action, rows, at);
      at += WIDTH;
    }
  }

  /** Does the work that all rows of a state share. */
  public void look(State state) {
    outlook.look(state);
  }

  /** Writes an action's row in the state of the last {@link #look}: zeros if it has no job. */
  public void row(State state, int action, float[] out, int at) {
    boolean idles = action == system.tasks.length;
    if (!idles && !state.pending(action)) {
      Arrays.fill(out, at, at + WIDTH, 0);
      return;
    }
    Prospect job = idles ? waiting(state) : outlook.present[action];
    boolean bound = !idles && outlook.presentLevel[action] == BOUND;
    int level = idles || bound ? 0 : outlook.presentLevel[action];
    int place = idles ? outlook.placeOf(job.left) : outlook.place(action);
    outlook.measure(action, place, level, job.left, room);
    boolean blocks = !idles && !system.tasks[action].preemptive;
    if (blocks) {
      outlook.measureHarm(action, job.mean, job.most, room);
    } else {
      outlook.measureHarm(action, least(job.step, outlook.soonest), job.mean, room);
    }
    out[at] = bound ? 1 : 0;
    out[at + 1] = clamp((float) level / (3 * OCTAVE));
    out[at + 2] = ratio(1 - system.loadAbove(level), 0.25f);
    describeTimes(job, out, at);
    describeRoom(job, out, at);
    float cost = idles ? 0 : system.tasks[action].cost;
    float worth = system.price * job.mean + cost;
    out[at + 26] = ratio(room.shorterHarm, worth / 2);
    out[at + 27] = ratio(room.longerHarm, worth);
    out[at + 28] = ratio(system.load - 1.2f, 0.5f);
    out[at + 29] = ratio((float) outlook.pending - 3, 4);
    for (int k = 30; k < WIDTH; k++) {
      out[at + k] = 0;
    }
    if (idles) {
      out[at + 39] = 1;
    } else {
      describeOdds(system.tasks[action], job, out, at);
      if (!system.basic) {
        describeModelFeatures(state, action, job, out, at);
      }
    }
  }

  /**
   * Tells some actions' rows what two fixed rules think: whether {@code likely-dasa} runs it, and
   * how far it leads the best other by density over time left, which is the score of {@code
   * urgent-density}. No row can show either alone. The first is said the louder the more skewed the
   * times are. Otherwise a network that is taught it on such systems follows it on all.
   */
  void addRules(int[] actions, int count, int advised, float[] rows) {
    float best = -Float.MAX_VALUE;
    float second = best;
    float emphasis = least(1, 1.5f * system.skew * system.skew);
    for (int k = 0; k < count; k++) {
      float score = actions[k] == system.tasks.length ? IDLE_SCORE : outlook.ruleScore(actions[k]);
      rows[k * WIDTH + LEAD] = score;
      second = Math.max(second, Math.min(best, score));
      best = Math.max(best, score);
    }
    for (int k = 0; k < count; k++) {
      float score = rows[k * WIDTH + LEAD];
      rows[k * WIDTH + LEAD] = ratio(score - (score == best ? second : best), 1);
      rows[k * WIDTH + ADVISED] = actions[k] == advised ? emphasis : 0;
    }
  }

  /** The job's own times, and the times of the system in units of its mean. */
  private void describeTimes(Prospect job, float[] out, int at) {
    float mean = job.mean;
    out[at + 3] = ratio(job.left - job.step, mean);
    out[at + 4] = ratio(job.left - job.most, mean);
    out[at + 5] = ratio(job.most - mean, mean);
    out[at + 6] = clamp(log2(job.left / system.typicalDeadline) / 4);
    out[at + 7] = clamp(log2(mean / system.typicalJob) / 4);
    out[at + 8] = ratio(outlook.soonest - job.step, mean);
    out[at + 9] = ratio(outlook.boundSlack - job.step, mean);
    out[at + 10] = ratio(job.left - mean, 2 * system.typicalJob);
  }

  /** Whether it fits before, among and after the other jobs. */
  private void describeRoom(Prospect job, float[] out, int at) {
    float mean = job.mean;
    float spare = job.left - mean - room.denserDue;
    out[at + 11] = ratio(room.strongBefore - job.step, mean);
    out[at + 12] = ratio(room.denserBefore - mean, mean);
    out[at + 13] = ratio(room.peersBefore - mean, mean);
    out[at + 14] = ratio(room.strongAfter - job.most, mean);
    out[at + 15] = ratio(room.denserAfter - mean, mean);
    out[at + 16] = ratio(room.peersAfter - mean, 2 * mean);
    out[at + 17] = ratio(spare, mean);
    out[at + 18] = ratio(spare - room.overlap, mean);
    out[at + 19] = ratio(job.left - mean - room.peersDue, mean);
    out[at + 20] = ratio(room.denserWaiting, job.left / 2);
    out[at + 21] = ratio(room.denserDue + room.overlap, job.left);
    out[at + 22] = ratio(room.peersDue - room.denserDue, job.left / 2);
    out[at + 23] = ratio(room.firstDenser - mean, mean);
    out[at + 24] = 1 / (1 + (float) room.earlierJobs);
    out[at + 25] = 1 / (1 + (float) room.denserJobs);
  }

  /** Its chance to finish: at all, in this stage, in the room left to it, and after a delay. */
  private void describeOdds(TaskProfile task, Prospect job, float[] out, int at) {
    out[at + 30] = job.chance;
    out[at + 31] = job.chanceWithin(task, job.step);
    out[at + 32] = job.chanceWithin(task, room.denserAfter);
    out[at + 33] = job.chance - job.chanceWithin(task, job.left - system.typicalJob);
  }

  /** Blocking, switch time and a guarantee's allowance. All are 0 in the paper's model. */
  private void describeModelFeatures(State state, int action, Prospect job, float[] out, int at) {
    TaskProfile task = system.tasks[action];
    float switchShare = ratio((float) system.switchTime, job.mean / 2);
    out[at + 34] = task.preemptive ? 0 : 1;
    out[at + 35] = switchShare;
    out[at + 36] = system.switchTime > 0 && state.loaded() == action ? 0.5f + switchShare / 2 : 0;
    if (task.guarantee.present()) {
      int history = state.history(action);
      int afterMiss = task.allowance(task.guarantee.after(history, true));
      int afterMeeting = task.allowance(task.guarantee.after(history, false));
      out[at + 37] = 1 / (1 + (float) afterMiss);
      out[at + 38] = ratio((float) (afterMeeting - afterMiss), 1);
    }
  }

  private Prospect waiting(State state) {
    waiting.mean = outlook.soonest;
    waiting.most = outlook.soonest;
    waiting.left = outlook.soonest;
    waiting.step = least(outlook.soonest, (float) idleFor(state));
    return waiting;
  }

  /**
   * Returns the ticks after which a choice to idle is made again: when a release may be next, or a
   * pending job must start to keep its chance.
   */
  int idleFor(State state) {
    int ticks = Integer.MAX_VALUE;
    for (int index = 0; index < system.tasks.length; index++) {
      TaskProfile task = system.tasks[index];
      int age = state.age(index);
      Stages next = state.awaitsRelease(index) ? task.jitter : task.gap;
      int stage = Math.min(next.after(age), next.ends.length - 1);
      ticks = Math.min(ticks, (age < 0 ? 0 : next.ends[stage]) - age);
      if (state.pending(index)) {
        Stages times = task.computation;
        int budget = state.work(index) + state.timeLeft(index) - system.switchTime;
        int lastInReach = times.after(budget - 1) - 1;
        if (lastInReach >= times.after(state.work(index))) {
          ticks = Math.min(ticks, budget - times.ends[lastInReach]);
        }
      }
    }
    return Math.max(1, ticks);
  }

  /** Returns x / (|x| + unit): about x / unit near 0, and never beyond 1. */
  private static float ratio(float x, float unit) {
    return x / (Math.abs(x) + unit);
  }

  private static float clamp(float x) {
    return x > 1 ? 1 : x < -1 ? -1 : x;
  }
}
