package org.safesched.agents.internal.baselines;

import java.util.Arrays;
import org.safesched.agents.Agent;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;
import org.safesched.env.internal.Utilisation;

/**
 * A constant-bandwidth server for each soft task (Abeni and Buttazzo, 1998), with greedy reclaiming
 * of unused bandwidth (GRUB: Lipari and Baruah, 2000). EDF runs the servers by their deadlines, and
 * hard jobs by their own. The servers share what the hard tasks leave, in proportion to their mean
 * utilisations. A server's period is its task's deadline. Jobs that cannot finish are passed over.
 */
final class BandwidthServers implements Agent {
  /** What the servers share where the hard tasks may leave less. */
  private static final double LEAST_SHARE = 0.01;

  private final int[] servers;
  private final double hardLoad;
  private final double[] bandwidth;
  private final Ranked.Rank order = this::order;

  /** How far each server has got: its work so far, as the time that its bandwidth would need. */
  private final double[] virtualTime;

  private final long[] deadline;
  private final boolean[] serving;
  private long now;

  /** The bandwidth of the hard tasks and of the servers that are busy, or ahead of their share. */
  private double active;

  BandwidthServers(TaskSystem system) {
    servers = system.structure().softTasks();
    hardLoad =
        system.tasks().stream()
            .filter(Task::hard)
            .mapToDouble(
                task ->
                    (double) task.computation().support().max()
                        / task.interarrival().support().min())
            .sum();
    bandwidth =
        system.tasks().stream()
            .mapToDouble(task -> task.hard() ? 0 : Utilisation.onAverage(task))
            .toArray();
    double scale = Math.max(LEAST_SHARE, 1 - hardLoad) / Arrays.stream(bandwidth).sum();
    Arrays.setAll(bandwidth, task -> bandwidth[task] * scale);
    virtualTime = new double[system.size()];
    deadline = new long[system.size()];
    serving = new boolean[system.size()];
  }

  @Override
  public int act(State state, ActionMask allowed) {
    active = hardLoad;
    for (int task : servers) {
      int period = state.structure().task(task).deadline();
      if (state.pending(task) && !serving[task]) {
        virtualTime[task] = Math.max(virtualTime[task], (double) now);
        deadline[task] = (long) virtualTime[task] + period;
      }
      serving[task] = state.pending(task);
      if (virtualTime[task] >= (double) deadline[task]) {
        deadline[task] += period * (1 + ((long) virtualTime[task] - deadline[task]) / period);
      }
      active += serving[task] || virtualTime[task] > (double) now ? bandwidth[task] : 0;
    }
    return Ranked.least(state, allowed, order);
  }

  private long order(State state, int task) {
    return !state.canFinish(task)
        ? Ranked.NEVER
        : state.bound(task) ? now + state.timeLeft(task) : deadline[task];
  }

  @Override
  public int holdFor(State state, int action) {
    if (!state.pending(action) || state.bound(action)) {
      return UNTIL_EVENT;
    }
    double budget = ((double) deadline[action] - virtualTime[action]) * bandwidth[action] / active;
    return (int) Math.min(state.untilOutcome(action), Math.ceil(budget));
  }

  @Override
  public void start(long seed) {
    now = 0;
    Arrays.fill(virtualTime, 0);
    Arrays.fill(serving, false);
  }

  @Override
  public void observe(Tick tick, State next) {
    now += tick.ticks();
    int ran = tick.action();
    if (ran < next.size() && !next.structure().task(ran).hard()) {
      virtualTime[ran] += tick.ticks() * active / bandwidth[ran];
    }
    for (int task = tick.nextArrived(0); task >= 0; task = tick.nextArrived(task + 1)) {
      serving[task] = false;
    }
    if (ran == next.size()) {
      // An idle CPU owes nothing to anyone.
      Arrays.fill(virtualTime, 0);
    }
  }
}
