package org.safesched.training.internal.partition;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.safesched.env.Task;
import org.safesched.env.internal.Utilisation;

/**
 * Bin packing: takes the tasks in some order, and gives each the CPU that it likes best of those
 * that stay schedulable. It backtracks where there is none.
 */
final class Packing {
  /** The most placings of a task that are undone before giving up. */
  private static final int MOST_BACKTRACKS = 20_000;

  /** How much a task dislikes a CPU that has a load. */
  private interface Dislike {
    double of(int task, int cpu, double load);
  }

  private final Cpus cpus;
  private final int[] placement;
  private final double[] loads;
  private int backtracks;

  Packing(Cpus cpus) {
    this.cpus = cpus;
    placement = new int[cpus.whole.size()];
    loads = new double[cpus.count];
  }

  /** Worst-fit decreasing: the heaviest task goes to the lightest CPU. */
  Optional<int[]> worstFit() {
    return pack(task -> -load(task), (task, cpu, load) -> load);
  }

  /** First-fit decreasing, which finds room for tight hard tasks more often. */
  Optional<int[]> firstFit() {
    return pack(
        task -> -load(task),
        (task, cpu, load) -> cpus.whole.structure().task(task).critical() ? cpu : load);
  }

  /** Deals the dearest work out first, so that every CPU sheds work of the same low value. */
  Optional<int[]> byValue() {
    return pack(
        task -> task.hard() ? -load(task) : -task.cost() / task.computation().mean(),
        (task, cpu, load) -> load);
  }

  /** Keeps like deadlines together, so that long jobs do not block urgent ones. */
  Optional<int[]> byDeadline() {
    List<Task> tasks = cpus.whole.tasks();
    double share = tasks.stream().mapToDouble(Packing::load).sum() / cpus.count;
    return pack(
        Task::deadline,
        (task, cpu, load) -> {
          Task own = tasks.get(task);
          double before =
              tasks.stream()
                  .filter(other -> other.deadline() < own.deadline())
                  .mapToDouble(Packing::load)
                  .sum();
          return Math.abs(cpu + 0.5 - (before + load(own) / 2) / share);
        });
  }

  /** Returns whether the last packing tried every placement of the hard and guaranteed tasks. */
  boolean exhaustive() {
    return backtracks < MOST_BACKTRACKS;
  }

  /** Returns the utilisation: at worst for a hard task, and on average for a soft one. */
  static double load(Task task) {
    return task.hard() ? Utilisation.atWorst(task) : Utilisation.onAverage(task);
  }

  private Optional<int[]> pack(ToDoubleFunction<Task> key, Dislike dislike) {
    List<Integer> order =
        IntStream.range(0, placement.length)
            .boxed()
            .sorted(
                Comparator.<Integer, Boolean>comparing(
                        task -> !cpus.whole.structure().task(task).critical())
                    .thenComparingDouble(task -> key.applyAsDouble(cpus.whole.task(task))))
            .toList();
    Arrays.fill(placement, -1);
    Arrays.fill(loads, 0);
    backtracks = 0;
    return place(order, dislike) ? Optional.of(placement.clone()) : Optional.empty();
  }

  private boolean place(List<Integer> rest, Dislike dislike) {
    if (rest.isEmpty()) {
      return true;
    }
    int task = rest.get(0);
    boolean triedEmpty = false;
    for (int cpu :
        IntStream.range(0, loads.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> dislike.of(task, k, loads[k])))
            .toList()) {
      BitSet tasks = Cpus.on(placement, cpu);
      if ((tasks.isEmpty() && triedEmpty) || !exhaustive()) {
        continue;
      }
      triedEmpty |= tasks.isEmpty();
      tasks.set(task);
      if (cpus.schedulable(tasks)) {
        double before = loads[cpu];
        placement[task] = cpu;
        loads[cpu] += load(cpus.whole.task(task));
        if (place(rest.subList(1, rest.size()), dislike)) {
          return true;
        }
        placement[task] = -1;
        loads[cpu] = before;
        backtracks++;
      }
    }
    return false;
  }
}
