package org.safesched.agents.exact.internal.layers;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.safesched.agents.exact.internal.ages.Buckets;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.kernel.Edges;
import org.safesched.env.internal.kernel.Outcomes;
import org.safesched.env.internal.kernel.StateTable;
import org.safesched.shields.ShieldKind;

/**
 * The states that the hard tasks can reach under a shield, and the choices that it leaves in each.
 * They are numbered within their phase: the time modulo the hard tasks' cycle.
 */
final class HardGraph {
  /** The most states that the hard tasks alone may have. */
  static final int MOST_STATES = 3_000_000;

  final int[] tasks;

  /** One distribution per choice, over the states of the next phase. */
  final Edges outcomes = new Edges();

  private final int cycle;
  private final StateTable table;
  private final int[] firstChoice;
  private final int[] actions;
  private final int[] ranks;
  private final Buckets phases;

  /** Thrown when there are more states than allowed. */
  static final class TooLarge extends Exception {
    private static final long serialVersionUID = 1;
  }

  HardGraph(TaskSystem system, ShieldKind kind, int cycle, int mostStates) throws TooLarge {
    this.cycle = cycle;
    tasks = system.structure().hardTasks();
    IntStream.Builder firsts = IntStream.builder().add(0);
    IntStream.Builder chosen = IntStream.builder();
    int[] phaseOf = {0};
    if (tasks.length == 0) {
      table = new StateTable(system.structure());
      outcomes.add(0, 1);
      outcomes.close();
      firsts.add(1);
      chosen.add(system.size());
    } else {
      // In the long run, only a first arrival's remainder matters.
      List<Task> early =
          Arrays.stream(tasks)
              .mapToObj(system::task)
              .map(t -> t.withFirstArrival(t.firstArrival() % t.interarrival().support().gcd()))
              .toList();
      TaskSystem hard = TaskSystem.of(system.name(), early);
      table = new StateTable(hard.structure());
      phaseOf = explore(hard, kind, system.size(), mostStates, firsts, chosen);
    }
    firstChoice = firsts.build().toArray();
    actions = chosen.build().toArray();
    phases = new Buckets(phaseOf, cycle);
    ranks = new int[phaseOf.length];
    for (int phase = 0; phase < cycle; phase++) {
      for (int rank = 0; rank < phases.size(phase); rank++) {
        ranks[phases.get(phase, rank)] = rank;
      }
    }
    for (int edge = 0; edge < outcomes.size; edge++) {
      outcomes.targets[edge] = ranks[outcomes.targets[edge]];
    }
  }

  /** Searches breadth first, and returns each state's phase; -1 before every task has started. */
  private int[] explore(
      TaskSystem hard,
      ShieldKind kind,
      int idle,
      int mostStates,
      IntStream.Builder firsts,
      IntStream.Builder chosen)
      throws TooLarge {
    ActionFilter shield = kind.create(hard.structure());
    ActionMask allowed = new ActionMask(tasks.length);
    Dynamics now = new Dynamics(hard.structure());
    Outcomes lister = new Outcomes(hard);
    int started = hard.tasks().stream().mapToInt(Task::firstArrival).max().orElse(0);
    Outcomes.Visitor record =
        (probability, tick, next) -> {
          outcomes.add(table.add(next), probability);
          return table.size() <= mostStates && outcomes.size <= 16L * mostStates;
        };
    IntStream.Builder phaseOf = IntStream.builder();
    table.add(now.state());
    int time = 0;
    int firstOfNextTime = 1;
    for (int state = 0; state < table.size(); state++) {
      if (state == firstOfNextTime) {
        time++;
        firstOfNextTime = table.size();
      }
      phaseOf.add(time < started ? -1 : time % cycle);
      table.load(state, now);
      shield.allowed(now.state(), allowed);
      for (int action = allowed.next(0); action >= 0; action = allowed.next(action + 1)) {
        if (!lister.forEach(now.state(), action, record)) {
          throw new TooLarge();
        }
        outcomes.close();
        chosen.add(action == tasks.length ? idle : tasks[action]);
      }
      firsts.add(outcomes.lists());
    }
    return phaseOf.build().toArray();
  }

  int size(int time) {
    return phases.size(time % cycle);
  }

  /** Returns the number within its phase of the hard part of a state, or -1 if it is not here. */
  int rankOf(State state) {
    int found = tasks.length == 0 ? 0 : table.find(state, tasks);
    return found < 0 ? -1 : ranks[found];
  }

  int age(int time, int rank, int k) {
    return table.age(phases.get(time % cycle, rank), k);
  }

  /** Returns the first of a state's choices. Idling, where it is allowed, is the last. */
  int firstChoice(int time, int rank) {
    return firstChoice[phases.get(time % cycle, rank)];
  }

  int endOfChoices(int time, int rank) {
    return firstChoice[phases.get(time % cycle, rank) + 1];
  }

  /** Returns a choice's hard task, or the idle action if it leaves the CPU to the soft jobs. */
  int action(int choice) {
    return actions[choice];
  }
}
