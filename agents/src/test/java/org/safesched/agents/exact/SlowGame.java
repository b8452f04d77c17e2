package org.safesched.agents.exact;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.kernel.Outcomes;
import org.safesched.env.internal.kernel.StateTable;

/** The slow, obvious solver for every feature, on the kernel's own list of successors. */
final class SlowGame {
  private record Outcome(int code, double probability, double cost, int hardMisses) {}

  private final List<Outcome> start = new ArrayList<>();
  private final Map<Integer, List<List<Outcome>>> choices = new HashMap<>();

  static SlowGame of(TaskSystem system) {
    return new SlowGame(system, ActionFilter.NONE);
  }

  SlowGame(TaskSystem system, ActionFilter shield) {
    Outcomes outcomes = new Outcomes(system);
    StateTable table = new StateTable(system.structure());
    Dynamics now = new Dynamics(system.structure());
    outcomes.initial((p, tick, next) -> start.add(new Outcome(table.add(next), p, 0, 0)));
    ArrayDeque<Outcome> open = new ArrayDeque<>(start);
    while (!open.isEmpty()) {
      int from = open.pop().code;
      if (choices.putIfAbsent(from, new ArrayList<>()) == null) {
        table.load(from, now);
        State state = now.state();
        ActionMask mask = new ActionMask(system.size());
        (state.held() ? ActionFilter.NONE : shield).allowed(state, mask);
        for (int action = mask.next(0); action >= 0; action = mask.next(action + 1)) {
          List<Outcome> all = new ArrayList<>();
          outcomes.forEach(
              state,
              action,
              (p, tick, next) ->
                  all.add(new Outcome(table.add(next), p, tick.cost(), tick.hardMisses())));
          if (all.stream().allMatch(outcome -> outcome.hardMisses == 0)) {
            choices.get(from).add(all);
            open.addAll(all);
          }
        }
      }
    }
    while (choices.values().removeIf(List::isEmpty)) {
      choices.values().forEach(own -> own.removeIf(all -> !allSafe(all)));
    }
  }

  private boolean allSafe(List<Outcome> outcomes) {
    return outcomes.stream().allMatch(outcome -> choices.containsKey(outcome.code));
  }

  boolean isWon() {
    return allSafe(start);
  }

  /** Runs damped value iteration until no state's growth changes any more. */
  double optimum() {
    Map<Integer, Integer> numbers = new HashMap<>();
    choices.keySet().forEach(code -> numbers.put(code, numbers.size()));
    List<List<Outcome>> none = List.of();
    List<List<List<Outcome>>> moves = new ArrayList<>(Collections.nCopies(numbers.size(), none));
    choices.forEach(
        (code, own) ->
            moves.set(
                numbers.get(code), own.stream().map(all -> renumbered(all, numbers)).toList()));
    double[] values = new double[moves.size()];
    double[] growth = new double[moves.size()];
    double moved = 1;
    for (int round = 0; moved > 1e-11 || round < 100; round++) {
      moved = 0;
      for (int state = 0; state < values.length; state++) {
        double least = Double.POSITIVE_INFINITY;
        for (List<Outcome> all : moves.get(state)) {
          least = Math.min(least, expected(all, values) - values[state]);
        }
        moved = Math.max(moved, Math.abs(least - growth[state]));
        growth[state] = least;
      }
      Arrays.setAll(values, state -> values[state] + 0.5 * growth[state]);
    }
    return expected(renumbered(start, numbers), growth);
  }

  private static List<Outcome> renumbered(List<Outcome> all, Map<Integer, Integer> numbers) {
    return all.stream()
        .map(each -> new Outcome(numbers.get(each.code), each.probability, each.cost, 0))
        .toList();
  }

  private static double expected(List<Outcome> all, double[] values) {
    double sum = 0;
    for (Outcome each : all) {
      sum += each.probability * (each.cost + values[each.code]);
    }
    return sum;
  }
}
