package org.safesched.agents.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.Guarantee;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.TaskDraft;
import org.safesched.env.internal.kernel.Outcomes;
import org.safesched.env.internal.kernel.StateTable;
import org.safesched.shields.Schedulability;
import org.safesched.shields.ShieldKind;
import org.safesched.shields.SpareTime;

/** The hard tasks and one soft task, which is all that the task's sampling conditions depend on. */
final class Subsystem {
  private final Structure structure;
  private final TaskStructure soft;

  /** The soft task's index here. It comes last. */
  private final int guest;

  Subsystem(Structure whole, int task) {
    soft = whole.task(task);
    List<TaskStructure> tasks =
        new ArrayList<>(whole.tasks().stream().filter(TaskStructure::hard).toList());
    guest = tasks.size();
    tasks.add(soft);
    structure = whole.withTasks(tasks);
  }

  private static TaskStructure changed(TaskStructure task, boolean hard, int firstArrival) {
    return TaskDraft.changed(
        task,
        copy -> {
          copy.hard = hard;
          copy.cost = 0;
          copy.firstArrival = firstArrival;
          copy.guarantee = hard ? Guarantee.NONE : copy.guarantee;
        });
  }

  /** Returns these tasks with the soft one made hard. */
  private Structure strict() {
    return structure.withTasks(
        structure.tasks().stream().map(t -> changed(t, true, t.firstArrival())).toList());
  }

  /**
   * Decides whether every job of the soft task can be finished. Any pattern of arrivals comes about
   * from any state in the end, so Safe_i is empty unless the soft task could be hard from the
   * start. And if it could, Safe_i is near: once no hard job is pending, EDF finishes all later
   * jobs.
   */
  Schedulability everyJob() {
    return Schedulability.of(strict());
  }

  /** Returns whether the hard tasks leave no tick at all in the long run. */
  boolean alwaysBusy() {
    double least = 0;
    for (TaskStructure task : structure.tasks().subList(0, guest)) {
      least += (double) task.computation().min() / task.interarrival().max();
    }
    return least > 1 - 1e-12;
  }

  /**
   * Returns whether hard jobs may crowd the soft job out even if each has only just come and gone.
   */
  boolean alwaysCrowded() {
    long due = soft.computation().max();
    for (TaskStructure task : structure.tasks().subList(0, guest)) {
      Support gaps = task.interarrival();
      int wait = gaps.min();
      for (int k = 1; k < gaps.size(); k++) {
        wait = Math.max(wait, gaps.value(k) - gaps.value(k - 1));
      }
      int spare = soft.deadline() - task.deadline() - wait;
      due += spare < 0 ? 0 : (spare / gaps.min() + 1L) * task.computation().max();
    }
    return due > soft.deadline();
  }

  /**
   * Looks for a state that recurs, in which a new soft job is sure to fit. Running hard jobs first
   * is best for that. A busy period after the last first arrival, what is pending no longer shows
   * how the run began, so every state from then on recurs.
   *
   * @param budget in states times tasks
   */
  SamplingConditions.Answer someJob(long budget) {
    Structure early =
        structure.withTasks(
            structure.tasks().stream()
                .map(t -> changed(t, t.hard(), t.firstArrival() % t.interarrival().gcd()))
                .toList());
    long states = budget / structure.size();
    long settled =
        early.tasks().stream().mapToInt(TaskStructure::firstArrival).max().orElse(0)
            + HardFirst.busyPeriod(early, false);
    if (settled > 10 * states) {
      return SamplingConditions.Answer.UNDECIDED;
    }
    TaskSystem anyOdds = Outcomes.anyOdds(early);
    SpareTime spare = new SpareTime(early);
    // On a large system, a random run meets a witness far sooner than an orderly search.
    Simulator run = new Simulator(anyOdds, 0);
    for (long tick = 0;
        tick < settled + Math.min(10 * states, 500L * soft.interarrival().max());
        tick++) {
      if (tick >= settled && isWitness(run.state(), spare)) {
        return SamplingConditions.Answer.YES;
      }
      run.step(HardFirst.act(run.state(), -1));
    }
    StateTable table = new StateTable(early);
    Outcomes outcomes = new Outcomes(anyOdds);
    Dynamics now = new Dynamics(early);
    table.add(run.state());
    long[] left = {4 * states};
    for (int state = 0; state < table.size(); state++) {
      table.load(state, now);
      if (isWitness(now.state(), spare)) {
        return SamplingConditions.Answer.YES;
      }
      int action = HardFirst.act(now.state(), -1);
      if (!outcomes.forEach(
          now.state(), action, (p, tick, next) -> table.add(next) < states && --left[0] > 0)) {
        return SamplingConditions.Answer.UNDECIDED;
      }
    }
    return SamplingConditions.Answer.NO;
  }

  private boolean isWitness(State state, SpareTime spare) {
    return state.age(guest) == 0 && spare.fits(state, soft.computation().max(), soft.deadline());
  }

  /** Returns the paper's K: the fewest ticks in which Safe_i can be forced from any safe state. */
  OptionalInt ticksToSafety(long budget) {
    long states = budget / structure.size();
    if (StateTable.ageVectors(structure.tasks()) > states) {
      return OptionalInt.empty();
    }
    ActionFilter shield = ShieldKind.MGS.create(structure);
    SpareTime strict = new SpareTime(strict());
    ActionMask allowed = new ActionMask(structure.size());
    StateTable table = new StateTable(structure);
    Outcomes outcomes = Outcomes.possible(structure);
    Dynamics now = new Dynamics(structure);
    table.add(now.state());
    // For each state outside Safe_i, the successors of each safe action.
    List<int[][]> choices = new ArrayList<>();
    long[] left = {8 * states};
    for (int state = 0; state < table.size(); state++) {
      table.load(state, now);
      shield.allowed(now.state(), allowed);
      List<int[]> own = new ArrayList<>();
      for (int action = allowed.next(0); action >= 0; action = allowed.next(action + 1)) {
        IntStream.Builder targets = IntStream.builder();
        Outcomes.Visitor note =
            (p, tick, next) -> {
              targets.add(table.add(next));
              return table.size() <= states && --left[0] > 0;
            };
        if (!outcomes.forEach(now.state(), action, note)) {
          return OptionalInt.empty();
        }
        own.add(targets.build().toArray());
      }
      choices.add(strict.fits(now.state(), 0, 1) ? new int[0][] : own.toArray(int[][]::new));
    }
    return attract(choices, 50 * budget);
  }

  private static OptionalInt attract(List<int[][]> choices, long budget) {
    boolean[] outside = new boolean[choices.size()];
    int[] open =
        IntStream.range(0, outside.length).filter(s -> choices.get(s).length > 0).toArray();
    int ticks = 0;
    for (long left = budget; open.length > 0; ticks++) {
      left -= open.length + outside.length / 64;
      if (left < 0) {
        return OptionalInt.empty();
      }
      Arrays.fill(outside, false);
      Arrays.stream(open).forEach(state -> outside[state] = true);
      open = Arrays.stream(open).filter(state -> mayStay(choices.get(state), outside)).toArray();
    }
    return OptionalInt.of(ticks);
  }

  private static boolean mayStay(int[][] choices, boolean[] outside) {
    for (int[] targets : choices) {
      boolean stays = false;
      for (int target : targets) {
        stays |= outside[target];
      }
      if (!stays) {
        return false;
      }
    }
    return true;
  }
}
