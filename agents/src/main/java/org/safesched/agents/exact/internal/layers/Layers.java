package org.safesched.agents.exact.internal.layers;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.safesched.agents.exact.internal.ActionTable;
import org.safesched.agents.exact.internal.Iteration;
import org.safesched.agents.exact.internal.Mdp;
import org.safesched.agents.exact.internal.SizeLimits;
import org.safesched.agents.exact.internal.ages.AgeClock;
import org.safesched.agents.exact.internal.ages.AgeGroups;
import org.safesched.agents.exact.internal.slots.Automaton;
import org.safesched.agents.exact.internal.slots.CellMoves;
import org.safesched.agents.exact.internal.slots.Moves;
import org.safesched.agents.internal.Workers;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.kernel.StateTable;
import org.safesched.shields.ShieldKind;

/**
 * The solver's states. The time modulo the system's cycle picks a layer, and a tick leads from each
 * layer to the next. Within a layer, the hard tasks' state and the outer soft tasks' slots pick a
 * row, and the inner soft tasks' slots a cell of it. Saved policies rely on this order.
 */
public final class Layers implements Mdp {
  /** The most states that the solver takes on. One sweep of them lasts some minutes. */
  public static final double MOST_STATES = 5e10;

  /** The version of the saved agent's format that holds a policy for layers. */
  public static final int VERSION = 1;

  /** The work, in states, that a layer takes however small it is. */
  private static final double WORK_PER_LAYER = 100;

  private static final int MOST_LAYERS = 5_000_000;
  private static final int MOST_AGES = 1_000_000;
  private static final int ROW_CELLS = 1024;
  private static final int MOST_ROW_CELLS_IN_ALL = 1 << 18;

  final TaskSystem system;
  final HardGraph hard;
  final PhasedTask[] outer;
  final PhasedTask[] inner;
  final int count;
  final long states;
  final int narrowest;
  final int mostRows;
  final int mostCells;
  private final AgeClock clock;
  private final CellMoves[] rows;

  /** Lays a system out, and refuses one with more than some states. */
  public Layers(TaskSystem system, ShieldKind shield, double mostStates) {
    this.system = system;
    int[] periods = periods(system.tasks());
    double cycle = StateTable.lcm(periods);
    double least = StateTable.ageVectors(system.structure().tasks());
    SizeLimits.requireStates(system, "at least ", least, mostStates);
    if (cycle > MOST_LAYERS) {
      throw SizeLimits.tooLarge(
          system, "its arrivals repeat only after %.1e ticks, and the limit is 5e6", cycle);
    }
    count = (int) cycle;
    clock = new AgeClock(system.tasks().stream().mapToInt(Task::firstArrival).toArray(), periods);
    List<PhasedTask> soft = new ArrayList<>();
    for (int index : system.structure().softTasks()) {
      Task task = system.task(index);
      if (!Automaton.fits(task) || task.interarrival().support().max() > MOST_AGES) {
        throw SizeLimits.tooLarge(
            system, "task \"%s\" alone has over a million pairs of age and work", task.name());
      }
      PhasedTask made = new PhasedTask(task, index);
      soft.add(made);
      least *= (double) made.slots() / task.interarrival().support().max();
    }
    SizeLimits.requireStates(system, "more than about ", least, mostStates);
    hard = hardGraph(shield);
    inner = takeInner(soft);
    outer = soft.toArray(PhasedTask[]::new);
    rows = new CellMoves[(int) cycleOf(Arrays.asList(inner))];
    for (int time = 0; time < rows.length; time++) {
      rows[time] = new CellMoves();
      rows[time].set(steps(inner, time));
    }
    mostCells = Arrays.stream(rows).mapToInt(row -> row.size).max().orElse(1);

    double total = 0;
    double widest = 0;
    double fewest = Double.POSITIVE_INFINITY;
    int fewestAt = 0;
    for (int time = 0; time < count; time++) {
      double height = hard.size(time);
      for (PhasedTask task : outer) {
        height *= task.step(time).size;
      }
      double size = height * row(time).size;
      total += size;
      widest = Math.max(widest, height);
      fewestAt = size < fewest ? time : fewestAt;
      fewest = Math.min(fewest, size);
    }
    SizeLimits.requireStates(system, "", total, mostStates);
    if (widest * mostCells > Integer.MAX_VALUE - 8) {
      throw SizeLimits.tooLarge(
          system, "one layer has %.1e states, and the limit is 2.1e9", widest * mostCells);
    }
    states = (long) total;
    narrowest = fewestAt;
    mostRows = (int) widest;
  }

  @Override
  public long states() {
    return states;
  }

  /** Counts a row as some cells more than it has, since short rows are slow. */
  @Override
  public double workPerSweep() {
    return (double) ValueIteration.statesPerSweep(this) * (1 + 20.0 / mostCells)
        + WORK_PER_LAYER * ValueIteration.ticksPerSweep(this);
  }

  @Override
  public double bytes(Keep keep) {
    double values =
        rows(narrowest) * (8.0 * row(narrowest).size + 24)
            + 2.0 * mostRows * (8.0 * mostCells + 24);
    return values
        + (keep == Keep.POLICY ? Actions.bytes(this) : keep == Keep.REGRETS ? 4.0 * states : 0);
  }

  @Override
  public Iteration iterate(Workers workers) {
    return new ValueIteration(this, workers);
  }

  /** Reads a policy that was found for these layers. */
  public ActionTable read(DataInputStream in) throws IOException {
    SizeLimits.requireMemory(system, (double) states, Actions.bytes(this));
    Actions actions = new Actions(this);
    actions.read(in);
    return actions;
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
      throw SizeLimits.tooLarge(
          system, "its hard tasks alone have over %,d states", HardGraph.MOST_STATES);
    }
  }

  /** Moves tasks out of the list until they make rows that are long, yet stay in the cache. */
  private static PhasedTask[] takeInner(List<PhasedTask> soft) {
    List<PhasedTask> taken = new ArrayList<>();
    double cells = 1;
    for (PhasedTask task :
        soft.stream().sorted(Comparator.comparingInt(PhasedTask::widest).reversed()).toList()) {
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
    return taken.toArray(PhasedTask[]::new);
  }

  private static double cycleOf(List<PhasedTask> tasks) {
    return StateTable.lcm(tasks.stream().mapToInt(task -> task.period).toArray());
  }

  private static int[] periods(List<Task> tasks) {
    return tasks.stream().mapToInt(task -> task.interarrival().support().gcd()).toArray();
  }

  static Moves[] steps(PhasedTask[] tasks, int time) {
    Moves[] steps = new Moves[tasks.length];
    for (int k = 0; k < steps.length; k++) {
      steps[k] = tasks[k].step(time);
    }
    return steps;
  }

  CellMoves row(int time) {
    return rows[time % rows.length];
  }

  /** Returns the rows that a layer has for each state of the hard tasks. */
  int outerSize(int time) {
    int size = 1;
    for (PhasedTask task : outer) {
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
  static int indexOf(PhasedTask[] tasks, int time, State state) {
    int index = 0;
    for (int k = tasks.length - 1; k >= 0; k--) {
      index = index * tasks[k].step(time).size + tasks[k].slot(state);
    }
    return index;
  }

  /** Groups the combinations of some tasks' slots by their ages. */
  static AgeGroups groups(PhasedTask[] tasks, int time) {
    Moves[] steps = steps(tasks, time);
    int[] strides = new int[tasks.length];
    Arrays.setAll(strides, k -> k == 0 ? 1 : strides[k - 1] * steps[k - 1].size);
    return new AgeGroups(
        Arrays.stream(tasks).map(task -> task.task).toList(),
        Moves.product(steps),
        (index, k) -> tasks[k].age(time, index / strides[k] % steps[k].size),
        1);
  }
}
