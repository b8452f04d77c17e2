package org.safesched.shields.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.safesched.env.ActionFilter;
import org.safesched.env.Feature;
import org.safesched.env.Guarantee;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.TaskStructure;
import org.safesched.env.internal.TaskDraft;
import org.safesched.env.internal.kernel.Outcomes;
import org.safesched.env.internal.kernel.StateTable;

/** What the critical tasks of a schedulable system leave for its soft ones. */
public final class Headroom {
  private static final int LONGEST_SUGGESTED_WINDOW = 10;
  private static final int MOST_STATES = 20_000;
  private static final long MOST_WORK = DemandRule.MOST_WORK / 100;

  /**
   * A soft task whose jobs no safe scheduler can start, once every critical task has begun.
   *
   * @param task its place in the system
   * @param hold the ticks for which starting a job can hold the CPU
   * @param room no more ticks in a row than this are ever sure to be free
   */
  public record Unstartable(int task, long hold, long room) {}

  private Headroom() {}

  /**
   * Returns soft tasks that can never be started safely. The list is complete for a small system.
   * In a large one, a task may be left out whose jobs would fit only if tasks with random arrivals
   * or guarantees were to end at the same instant as all others.
   */
  public static List<Unstartable> unstartable(Structure structure) {
    List<Load> loads = Load.of(structure);
    List<Unstartable> soft = new ArrayList<>();
    for (int i = 0; i < structure.size(); i++) {
      TaskStructure task = structure.task(i);
      int hold = structure.switchTime() + (task.preemptive() ? 1 : task.computation().max());
      // Under a supply bound, a preemptive job may start whenever no bound job is pending.
      if (!task.critical() && hold > 1 && !(task.preemptive() && structure.hasOverheads())) {
        soft.add(new Unstartable(i, hold, 0));
      }
    }
    if (loads.isEmpty() || soft.isEmpty()) {
      return List.of();
    }
    long room = Math.min(room(structure, loads), PeriodicGaps.longest(loads));
    return soft.stream()
        .filter(job -> job.hold() > room)
        .map(job -> new Unstartable(job.task(), job.hold(), room))
        .toList();
  }

  private static long room(Structure structure, List<Load> loads) {
    Structure critical = structure.withTasks(loads.stream().map(Load::task).toList());
    if (loads.size() <= GameVerdict.MOST_TASKS
        && StateTable.ageVectors(critical.tasks()) <= MOST_STATES
        && Feature.VERSION_2.containsAll(structure.features())) {
      SafetyGame game =
          new SafetyGame(
              Outcomes.possible(critical),
              SafetyGame.perTick(loads.size(), ActionFilter.NONE),
              MOST_STATES);
      game.listAll(done -> {});
      if (!game.cut() && game.safe(SafetyGame.START)) {
        return mostSpare(game, loads.size());
      }
    }
    if (structure.hasOverheads()) {
      SupplyRule rule = SupplyRule.of(structure);
      Demand demand = rule.demand(false);
      demand.fromCleanHistory(Headroom::furthestDeadline);
      return Math.max(0, rule.leastSlack(demand, 1, Long.MAX_VALUE, Support.MAX_TICKS * 2L));
    }
    Demand demand = new Demand(loads);
    demand.fromCleanHistory(Headroom::furthestDeadline);
    demand.allow(MOST_WORK);
    return Math.max(0, demand.leastSlack(0));
  }

  /** Returns the most ticks for which idling is ever safe, once every task has begun. */
  private static int mostSpare(SafetyGame game, int tasks) {
    game.solve();
    int[] spare = new int[game.table.size()];
    Arrays.fill(spare, spare.length);
    for (boolean fell = true; fell; ) {
      fell = false;
      for (int state = spare.length - 1; state >= 0; state--) {
        int least = 0;
        for (int choice = game.first(state); choice >= 0; choice = game.next(state, choice)) {
          if (game.action(choice) == tasks) {
            least =
                IntStream.range(game.outcomes.start(choice), game.outcomes.end(choice))
                    .map(edge -> 1 + spare[game.outcomes.targets[edge]])
                    .reduce(spare[state], Math::min);
          }
        }
        fell |= least < spare[state];
        spare[state] = least;
      }
    }
    return IntStream.range(0, spare.length)
        .filter(state -> IntStream.range(0, tasks).allMatch(k -> game.table.age(state, k) >= 0))
        .map(state -> spare[state])
        .max()
        .orElse(0);
  }

  /**
   * A task's next deadline is furthest when a job has just ended at its soonest, or when it has
   * just not arrived at one of its possible times. A job in progress takes more slack than the
   * ticks by which it is short of that end.
   */
  private static long furthestDeadline(Load load) {
    TaskStructure task = load.task();
    Support gaps = task.interarrival();
    long wait = gaps.min() - task.jitter().min() - load.dispatch() - task.computation().min();
    for (int k = 1; k < gaps.size() && !task.sporadic(); k++) {
      wait = Math.max(wait, gaps.value(k) - gaps.value(k - 1));
    }
    return wait + task.deadline();
  }

  /**
   * Returns the strongest guarantee for a soft task with which the demand test still admits the
   * system: the greatest share of up to 10 jobs, or else one job in as few as it can.
   */
  public static Optional<Guarantee> affordable(Structure structure, int task) {
    List<Guarantee> candidates = new ArrayList<>();
    for (int of = 1; of <= Guarantee.MAX_WINDOW; of++) {
      for (int met = 1; met <= (of <= LONGEST_SUGGESTED_WINDOW ? of : 1); met++) {
        candidates.add(new Guarantee(met, of));
      }
    }
    candidates.sort(Comparator.comparingDouble(one -> -(double) one.met() / one.of()));
    return candidates.stream().filter(one -> admitted(with(structure, task, one))).findFirst();
  }

  private static boolean admitted(Structure structure) {
    return structure.hasOverheads()
        ? SupplyRule.of(structure).admits(MOST_WORK)
        : new DemandRule(Load.of(structure), MOST_WORK).admits();
  }

  private static Structure with(Structure structure, int index, Guarantee guarantee) {
    return structure.withTasks(
        IntStream.range(0, structure.size())
            .mapToObj(i -> i == index ? with(structure.task(i), guarantee) : structure.task(i))
            .toList());
  }

  private static TaskStructure with(TaskStructure task, Guarantee guarantee) {
    return TaskDraft.changed(task, copy -> copy.guarantee = guarantee);
  }
}
