package org.safesched.agents.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.safesched.agents.internal.StateTable;
import org.safesched.env.RefusedException;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldKind;

/**
 * The solver's states. The time modulo the system's cycle picks a layer, and a tick leads from each
 * layer to the next. Within a layer, the hard tasks' state and the outer soft tasks' slots pick a
 * row, and the inner soft tasks' slots a cell of it. Saved policies rely on this order.
 */
final class Layers {
  /** The most states that the solver takes on. One sweep of them lasts some minutes. */
  static final double MOST_STATES = 5e10;

  private static final int MOST_LAYERS = 5_000_000;
  private static final int MOST_AGES = 1_000_000;
  private static final int ROW_CELLS = 1024;
  private static final int MOST_ROW_CELLS_IN_ALL = 1 << 18;

  final TaskSystem system;
  final HardGraph hard;
  final SoftTask[] outer;
  final SoftTask[] inner;
  final int count;
  final long states;
  final int narrowest;
  final int mostRows;
  final int mostCells;
  private final Clock clock;
  private final Row[] rows;

  /** Lays a system out, and refuses one with more than some states. */
  Layers(TaskSystem system, ShieldKind shield, double mostStates) {
    this.system = system;
    int[] periods = periods(system.tasks());
    double cycle = StateTable.lcm(periods);
    double least = StateTable.ageVectors(system.structure().tasks());
    requireStates(least, mostStates, "at least ");
    if (cycle > MOST_LAYERS) {
      throw tooLarge("its arrivals repeat only after %.1e ticks, and the limit is 5e6", cycle);
    }
    count = (int) cycle;
    clock = new Clock(system.tasks().stream().mapToInt(Task::firstArrival).toArray(), periods);
    List<SoftTask> soft = new ArrayList<>();
    for (int index : system.structure().softTasks()) {
      Task task = system.task(index);
      if (!Automaton.fits(task) || task.interarrival().support().max() > MOST_AGES) {
        throw tooLarge("task \"%s\" alone has over a million pairs of age and work", task.name());
      }
      SoftTask made = new SoftTask(task, index);
      soft.add(made);
      least *= (double) made.slots() / task.interarrival().support().max();
    }
    requireStates(least, mostStates, "more than about ");
    hard = hardGraph(shield);
    inner = takeInner(soft);
    outer = soft.toArray(SoftTask[]::new);
    rows = new Row[(int) cycleOf(Arrays.asList(inner))];
    for (int time = 0; time < rows.length; time++) {
      rows[time] = new Row();
      rows[time].set(steps(inner, time));
    }
    mostCells = Arrays.stream(rows).mapToInt(row -> row.size).max().orElse(1);

    double total = 0;
    double widest = 0;
    double fewest = Double.POSITIVE_INFINITY;
    int fewestAt = 0;
    for (int time = 0; time < count; time++) {
      double height = hard.size(time);
      for (SoftTask task : outer) {
        height *= task.step(time).size;
      }
      double size = height * row(time).size;
      total += size;
      widest = Math.max(widest, height);
      fewestAt = size < fewest ? time : fewestAt;
      fewest = Math.min(fewest, size);
    }
    requireStates(total, mostStates, "");
    if (widest * mostCells > Integer.MAX_VALUE - 8) {
      throw tooLarge("one layer has %.1e states, and the limit is 2.1e9", widest * mostCells);
    }
    states = (long) total;
    narrowest = fewestAt;
    mostRows = (int) widest;
  }

  /** Returns the refusal of a system, for a reason that is given as a format. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  RefusedException tooLarge(String reason, Object... values) {
    return new RefusedException(
        "%s is too large to solve: %s. Use \"safesched bound\" for a lower bound on its optimum."
            .formatted(system.name(), String.format(Locale.ROOT, reason, values)));
  }

  private void requireStates(double states, double most, String about) {
    if (states > most) {
      throw tooLarge(
          "it has %s%.1e states, and the limit is %.0e", about, Math.min(states, 1e300), most);
    }
  }

  private HardGraph hardGraph(ShieldKind shield) {
    List<Task> tasks = system.tasks().stream().filter(Task::hard).toList();
    try {
      if (StateTable.ageVectors(tasks.stream().map(Task::structure).toList())
          > HardGraph.MOST_STATES) {
        throw new HardGraph.TooLarge();
      }
      return new HardGraph(
          system, shield, (int) StateTable.lcm(periods(tasks)), HardGraph.MOST_STATES);
    } catch (HardGraph.TooLarge e) {
      throw tooLarge("its hard tasks alone have over %,d states", HardGraph.MOST_STATES);
    }
  }

  /** Moves tasks out of the list until they make rows that are long, yet stay in the cache. */
  private static SoftTask[] takeInner(List<SoftTask> soft) {
    List<SoftTask> taken = new ArrayList<>();
    double cells = 1;
    for (SoftTask task :
        soft.stream().sorted(Comparator.comparingInt(SoftTask::widest).reversed()).toList()) {
      taken.add(task);
      double more = cells * task.widest();
      if ((more <= ROW_CELLS || taken.size() == 1)
          && more * cycleOf(taken) <= MOST_ROW_CELLS_IN_ALL) {
        cells = more;
      } else {
        taken.remove(taken.size() - 1);
      }
    }
    soft.removeAll(taken);
    return taken.toArray(SoftTask[]::new);
  }

  private static double cycleOf(List<SoftTask> tasks) {
    return StateTable.lcm(tasks.stream().mapToInt(task -> task.period).toArray());
  }

  private static int[] periods(List<Task> tasks) {
    return tasks.stream().mapToInt(task -> task.interarrival().support().gcd()).toArray();
  }

  static Step[] steps(SoftTask[] tasks, int time) {
    Step[] steps = new Step[tasks.length];
    for (int k = 0; k < steps.length; k++) {
      steps[k] = tasks[k].step(time);
    }
    return steps;
  }

  Row row(int time) {
    return rows[time % rows.length];
  }

  /** Returns the rows that a layer has for each state of the hard tasks. */
  int outerSize(int time) {
    int size = 1;
    for (SoftTask task : outer) {
      size *= task.step(time).size;
    }
    return size;
  }

  int rows(int time) {
    return hard.size(time) * outerSize(time);
  }

  /** Returns a state's layer, or -1 while some task has not started. */
  int layerOf(State state) {
    for (int task = 0; task < state.size(); task++) {
      if (state.age(task) < 0) {
        return -1;
      }
    }
    return (int) clock.read(state::age);
  }

  /** Returns the combination of some tasks' slots in a state. */
  static int indexOf(SoftTask[] tasks, int time, State state) {
    int index = 0;
    for (int k = tasks.length - 1; k >= 0; k--) {
      index = index * tasks[k].step(time).size + tasks[k].slot(state);
    }
    return index;
  }

  /** Groups the combinations of some tasks' slots by their ages. */
  static AgeGroups groups(SoftTask[] tasks, int time) {
    Step[] steps = steps(tasks, time);
    int[] strides = new int[tasks.length];
    Arrays.setAll(strides, k -> k == 0 ? 1 : strides[k - 1] * steps[k - 1].size);
    return new AgeGroups(
        Arrays.stream(tasks).map(task -> task.task).toList(),
        Step.product(steps),
        (index, k) -> tasks[k].age(time, index / strides[k] % steps[k].size),
        1);
  }
}
