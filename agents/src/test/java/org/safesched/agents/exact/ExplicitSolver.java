package org.safesched.agents.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldKind;

/**
 * The slow, obvious solver: its own rules of a tick, every reachable state in a map, misses charged
 * at the deadline, and plain value iteration. A state is each task's age and work in turn.
 */
final class ExplicitSolver {
  private record Move(double probability, double cost, int target) {}

  private final TaskSystem system;
  private final List<List<Integer>> states = new ArrayList<>();
  private final Map<List<Integer>, Integer> numbers = new HashMap<>();
  private final List<List<List<Move>>> choices = new ArrayList<>();

  private ExplicitSolver(TaskSystem system, BiFunction<Dynamics, ActionMask, ActionMask> allow) {
    this.system = system;
    List<Integer> start = new ArrayList<>();
    for (Task task : system.tasks()) {
      start.addAll(List.of(-task.firstArrival(), task.firstArrival() == 0 ? 0 : -1));
    }
    number(start);
    Dynamics view = new Dynamics(system.structure());
    for (int s = 0; s < states.size(); s++) {
      List<Integer> state = states.get(s);
      for (int i = 0; i < system.size(); i++) {
        view.set(i, state.get(2 * i), state.get(2 * i + 1));
      }
      ActionMask allowed = allow.apply(view, new ActionMask(system.size()));
      choices.add(new ArrayList<>());
      for (int action = allowed.next(0); action >= 0; action = allowed.next(action + 1)) {
        List<Move> moves = new ArrayList<>();
        branch(state, action, List.of(), 1, 0, moves);
        choices.get(s).add(moves);
      }
    }
  }

  static double optimum(TaskSystem system, ShieldKind kind) {
    ActionFilter shield = kind.create(system.structure());
    return new ExplicitSolver(
            system,
            (view, mask) -> {
              shield.allowed(view.state(), mask);
              return mask;
            })
        .solve();
  }

  private int number(List<Integer> state) {
    return numbers.computeIfAbsent(
        state,
        fresh -> {
          states.add(fresh);
          return states.size() - 1;
        });
  }

  private void branch(
      List<Integer> state, int action, List<Integer> next, double p, double cost, List<Move> out) {
    int i = next.size() / 2;
    if (p == 0 || i == system.size()) {
      if (p > 0) {
        out.add(new Move(p, cost, number(next)));
      }
      return;
    }
    Task task = system.task(i);
    int age = state.get(2 * i) + 1;
    int work = state.get(2 * i + 1) + (action == i ? 1 : 0);
    double finishes = action == i ? task.computation().hazard(work) : 0;
    double arrives = age == 0 ? 1 : task.interarrival().hazard(age);
    for (boolean finished : new boolean[] {true, false}) {
      boolean misses = !finished && work >= 0 && age == task.deadline();
      if (misses && task.hard() && finishes < 1) {
        throw new AssertionError("a hard miss under a shield");
      }
      double q = p * (finished ? finishes : 1 - finishes);
      double total = cost + (misses ? task.cost() : 0);
      branch(state, action, plus(next, 0, 0), q * arrives, total, out);
      branch(
          state,
          action,
          plus(next, age, finished || misses ? -1 : work),
          q * (1 - arrives),
          total,
          out);
    }
  }

  private static List<Integer> plus(List<Integer> state, int age, int work) {
    List<Integer> longer = new ArrayList<>(state);
    longer.addAll(List.of(age, work));
    return longer;
  }

  private double solve() {
    double[] values = new double[states.size()];
    while (true) {
      double[] change = new double[values.length];
      for (int s = 0; s < values.length; s++) {
        change[s] = Double.POSITIVE_INFINITY;
        for (List<Move> moves : choices.get(s)) {
          double sum = -values[s];
          for (Move move : moves) {
            sum += move.probability * (move.cost + values[move.target]);
          }
          change[s] = Math.min(change[s], sum);
        }
      }
      var range = Arrays.stream(change).summaryStatistics();
      if (range.getMax() - range.getMin() < 1e-8) {
        return range.getMin();
      }
      Arrays.setAll(values, s -> values[s] + 0.6 * change[s]);
    }
  }
}
