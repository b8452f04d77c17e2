package org.safesched.shields.internal;

import org.safesched.env.Dynamics;
import org.safesched.env.Guarantee;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;
import org.safesched.env.internal.kernel.StateTable;

/**
 * The safety game of some critical tasks from event to event, with every job at its worst: it takes
 * its longest time, and is released after its longest jitter. The adversary picks only the
 * arrivals.
 *
 * <p>An <em>instant</em> is a time at which a job can arrive, at which the latest job of a task
 * reaches its longest jitter or its deadline, whether or not it is done, or which is a multiple of
 * the <em>grain</em> if there is one. No scheduler has a say in the instants. The scheduler chooses
 * only at an instant or when a job ends, so the game's size does not depend on the length of a
 * tick.
 *
 * <p><b>Being ahead never loses.</b> Call a state ahead of another if both have the same arrivals
 * behind them, its CPU is free no later, each of its jobs is released no later and has no more work
 * left, a job that it has yet to finish is loaded if the other's is, and its histories have no miss
 * that the other's lack. A scheduler that is ahead can follow a winning one. If an instant comes
 * before the other's next choice, it waits for that instant: it runs what the other runs if that
 * job is loaded, and else idles. If none does, it already knows that choice, and takes it at once,
 * or passes it over if that job is done. Each of its jobs then gets its work no later, so it stays
 * ahead. An early finish, an early release and a shorter wait all put a state ahead. Hence <b>a win
 * against the worst jobs is a win against all</b>, and running a job that its longest time would
 * make miss is never better than idling.
 *
 * <p><b>When choosing at events loses nothing.</b> Take any winning scheduler. Against the worst
 * jobs it learns nothing between two instants, so it can as well do the same things in another
 * order there. Jobs that end go first, back to back. A job that cannot be interrupted changes
 * places with any idling or unfinished work just before it, which leads to the same state or one
 * ahead. If no job can be interrupted, every choice is then at an event. Otherwise what is left is
 * unfinished work up to the next instant, perhaps on several jobs. With no switch time, all of it
 * can go to the most urgent of the jobs that will meet their deadlines, which gives those ticks
 * back later, as in the proof that EDF is optimal. That job is known if only one task can be
 * interrupted, if all such tasks are hard, or if arrivals are periodic. In these cases the game is
 * {@link #exact}.
 */
final class EventRules implements SafetyGame.Rules {
  /** The grain of a game that has none. */
  static final int NO_GRAIN = 0;

  private final Structure structure;
  private final TaskStructure[] tasks;
  private final int grain;
  private final Dynamics plain;

  /**
   * Creates the rules for tasks that have one computation time and one jitter each.
   *
   * @param grain {@link #NO_GRAIN}, or a factor of every first arrival and inter-arrival time
   */
  EventRules(Structure structure, int grain) {
    this.structure = structure;
    this.grain = grain;
    tasks = structure.tasks().toArray(TaskStructure[]::new);
    plain = new Dynamics(structure);
  }

  /** Returns whether the game is lost only from states from which every scheduler can miss. */
  boolean exact() {
    var sliced =
        structure.tasks().stream()
            .filter(task -> task.preemptive() && task.computation().max() > 1)
            .toList();
    return grain == 1
        || sliced.isEmpty()
        || (structure.switchTime() == 0
            && (sliced.size() == 1
                || sliced.stream().allMatch(TaskStructure::hard)
                || periodic(structure)));
  }

  static boolean periodic(Structure structure) {
    return structure.tasks().stream().allMatch(task -> task.interarrival().size() == 1);
  }

  /** The likeliest to win come first: bound jobs, the others, each by deadline, and then idling. */
  @Override
  public int actions(State state, int[] out) {
    for (int task = 0; task < tasks.length; task++) {
      if (mustMeet(state, task) && due(state, state.timeLeft(task)) > state.timeLeft(task)) {
        return 0;
      }
    }
    int count = 0;
    for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
      if (needs(state, task) <= state.timeLeft(task)) {
        int at = count++;
        for (; at > 0 && rank(state, out[at - 1]) > rank(state, task); at--) {
          out[at] = out[at - 1];
        }
        out[at] = task;
      }
    }
    out[count] = tasks.length;
    return count + 1;
  }

  private static long rank(State state, int task) {
    return state.timeLeft(task) + (state.bound(task) ? 0L : Integer.MAX_VALUE);
  }

  private static boolean mustMeet(State state, int task) {
    return (state.pending(task) || state.awaitsRelease(task)) && state.bound(task);
  }

  private static int needs(State state, int task) {
    return state.switchAhead(task) + state.maxRemaining(task);
  }

  /** Returns CPU time that the adversary can make any safe scheduler spend within some ticks. */
  private long due(State state, int ticks) {
    long sum = 0;
    for (int k = 0; k < tasks.length; k++) {
      TaskStructure task = tasks[k];
      sum += mustMeet(state, k) && state.timeLeft(k) <= ticks ? needs(state, k) : 0;
      int room = ticks - state.earliestArrival(k) - task.deadline();
      long jobs = room < 0 ? 0 : room / task.interarrival().min() + 1;
      if (!task.hard()) {
        int met = task.guarantee().met();
        int of = task.guarantee().of();
        jobs = jobs / of * met + Math.max(0, jobs % of - (of - met));
      }
      sum += jobs * (structure.switchTime() + task.computation().max());
    }
    return sum;
  }

  @Override
  public int ticks(State state, int action) {
    int ticks = untilEvent(state, action);
    return grain == NO_GRAIN ? ticks : Math.min(ticks, grain - Math.floorMod(state.age(0), grain));
  }

  /** Returns the ticks until the action's dispatch or job ends, or an instant, the grain aside. */
  int untilEvent(State state, int action) {
    int ticks = Integer.MAX_VALUE;
    if (state.held()) {
      ticks = state.maxHeld();
    } else if (action < tasks.length) {
      boolean dispatches = tasks[action].preemptive() && state.switchAhead(action) > 0;
      ticks = dispatches ? state.switchAhead(action) + 1 : needs(state, action);
    }
    for (int k = 0; k < tasks.length; k++) {
      int age = state.age(k);
      ticks = Math.min(ticks, state.earliestArrival(k));
      ticks = age < tasks[k].deadline() ? Math.min(ticks, tasks[k].deadline() - age) : ticks;
      ticks =
          age < tasks[k].jitter().max() ? Math.min(ticks, tasks[k].jitter().max() - age) : ticks;
    }
    return ticks;
  }

  private boolean atInstant(State state) {
    for (int k = 0; k < tasks.length; k++) {
      int age = state.age(k);
      if (age == 0
          || age == tasks[k].deadline()
          || age == tasks[k].jitter().max()
          || tasks[k].interarrival().contains(age)) {
        return true;
      }
    }
    return grain != NO_GRAIN && state.age(0) % grain == 0;
  }

  /** The end of a dispatch is no time to choose: the job goes on. */
  @Override
  public int number(State state, StateTable table) {
    boolean goesOn = !state.held() && state.loaded() < tasks.length && !atInstant(state);
    return table.add(merged(state), goesOn ? state.loaded() : 0, goesOn ? 1 : 0);
  }

  /**
   * Returns a state with the same future, as a view that the next call may overwrite. A guarantee
   * of M of K binds by the latest M jobs that were met, so the misses before those are left out.
   */
  State merged(State state) {
    boolean copied = false;
    for (int k = 0; k < tasks.length; k++) {
      int kept = recent(tasks[k].guarantee(), state.history(k));
      if (kept != state.history(k)) {
        if (!copied) {
          plain.copyFrom(state);
          copied = true;
        }
        plain.setHistory(k, kept);
      }
    }
    return copied ? plain.state() : state;
  }

  private static int recent(Guarantee guarantee, int history) {
    long met = ~(long) history;
    for (int k = 1; k < guarantee.met(); k++) {
      met &= met - 1;
    }
    return (int) (history & (Long.lowestOneBit(met) - 1));
  }
}
