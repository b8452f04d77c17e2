package org.safesched.agents.internal.baselines;

import org.safesched.agents.Agent;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Support;

/**
 * A flight controller's cooperative main loop. It runs each job to its end. Hard jobs go first, by
 * priority, and then the most urgent soft job that fits before a hard one can be released.
 */
abstract class MainLoop implements Agent {
  private final Structure structure;
  private final int[] hardTasks;
  private final int[] ranks;
  private final Ranked.Rank order = this::order;
  private long room;

  MainLoop(Structure structure) {
    this.structure = structure;
    hardTasks = structure.hardTasks();
    ranks = Priorities.ranks(structure);
  }

  /** Returns how much a soft job that fits wants the CPU. Ties go by priority. */
  abstract int urgency(int task);

  /** Returns whether the rule would start a soft job with so many ticks left for its work. */
  abstract boolean fits(int task, long ticks);

  @Override
  public int act(State state, ActionMask allowed) {
    room = UNTIL_EVENT;
    for (int task : hardTasks) {
      Support jitter = structure.task(task).jitter();
      int age = state.age(task);
      room =
          Math.min(
              room,
              state.awaitsRelease(task)
                  ? jitter.above(age) - age
                  : state.earliestArrival(task) + jitter.min());
    }
    return Ranked.least(state, allowed, order);
  }

  /** Returns the ticks that a job would have for its work, as of the latest decision. */
  final long roomFor(State state, int task) {
    return room - state.switchAhead(task);
  }

  private long order(State state, int task) {
    if (state.work(task) > 0) {
      return -Ranked.NEVER + ranks[task];
    }
    if (structure.task(task).hard()) {
      return -Ranked.NEVER / 2 + ranks[task];
    }
    return fits(task, roomFor(state, task))
        ? ranks[task] - (long) urgency(task) * Structure.MAX_TASKS
        : Ranked.NEVER;
  }

  /** A possible release that does not happen is no event, but it may make room. */
  @Override
  public int holdFor(State state, int action) {
    return action == state.size() ? (int) room : UNTIL_EVENT;
  }
}
