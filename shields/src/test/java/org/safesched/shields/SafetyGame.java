package org.safesched.shields;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/**
 * The explicit safety game over the hard tasks, by the book and sharing no code with the product.
 */
final class SafetyGame {
  /** One task's age and work; -1 for no job. */
  record Job(int age, int work) {}

  private final List<TaskStructure> tasks;
  private final Map<List<Job>, List<Set<List<Job>>>> moves = new HashMap<>();
  private final Set<List<Job>> losing = new HashSet<>();
  final List<Job> start;

  SafetyGame(Structure structure) {
    tasks = structure.tasks().stream().filter(TaskStructure::hard).toList();
    start =
        tasks.stream()
            .map(t -> new Job(-t.firstArrival(), t.firstArrival() == 0 ? 0 : -1))
            .toList();
    // The empty list stands for a miss.
    losing.add(List.of());
    Deque<List<Job>> open = new ArrayDeque<>(List.of(start));
    while (!open.isEmpty()) {
      List<Job> state = open.pop();
      if (!state.isEmpty() && !moves.containsKey(state)) {
        List<Set<List<Job>>> byAction = new ArrayList<>();
        for (int action = 0; action <= tasks.size(); action++) {
          byAction.add(successors(state, action));
          open.addAll(byAction.get(action));
        }
        moves.put(state, byAction);
      }
    }
    boolean grew = true;
    while (grew) {
      grew = false;
      for (var entry : moves.entrySet()) {
        if (entry.getValue().stream().noneMatch(this::allWinning)) {
          grew |= losing.add(entry.getKey());
        }
      }
    }
  }

  boolean schedulable() {
    return !losing.contains(start);
  }

  List<List<Job>> winningStates() {
    return moves.keySet().stream().filter(state -> !losing.contains(state)).toList();
  }

  /** The action is the index among the hard tasks, or their number for anything else. */
  boolean safe(List<Job> state, int action) {
    return allWinning(moves.get(state).get(action));
  }

  private boolean allWinning(Set<List<Job>> states) {
    return states.stream().noneMatch(losing::contains);
  }

  private Set<List<Job>> successors(List<Job> state, int action) {
    Set<List<Job>> partial = Set.of(List.of());
    for (int i = 0; i < tasks.size(); i++) {
      TaskStructure task = tasks.get(i);
      Job job = state.get(i);
      List<Integer> works = new ArrayList<>(List.of(job.work));
      if (i == action && job.work >= 0) {
        works.clear();
        if (task.computation().contains(job.work + 1)) {
          works.add(-1);
        }
        if (job.work + 1 < task.computation().max()) {
          works.add(job.work + 1);
        }
      }
      int age = job.age + 1;
      Set<Job> outcomes = new LinkedHashSet<>();
      for (int work : works) {
        if (work >= 0 && age == task.deadline()) {
          return Set.of(List.of());
        }
        if (age == 0 || task.interarrival().contains(age)) {
          outcomes.add(new Job(0, 0));
        }
        if (age != 0 && age < task.interarrival().max()) {
          outcomes.add(new Job(age, work));
        }
      }
      Set<List<Job>> longer = new HashSet<>();
      for (List<Job> prefix : partial) {
        for (Job outcome : outcomes) {
          List<Job> next = new ArrayList<>(prefix);
          next.add(outcome);
          longer.add(next);
        }
      }
      partial = longer;
    }
    return partial;
  }
}
