package org.safesched.agents.exact.internal.bounds;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.safesched.agents.exact.internal.ages.Renewals;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.TaskDraft;

/**
 * The best fractional use of CPU time: only its long-run total is limited.
 *
 * <p>Put a price on a tick. Each soft job is then alone, and is best run for as long as its
 * expected saving pays for its ticks. No scheduler saves more than those surpluses plus the price
 * of the time that the hard jobs leave. That holds at any price, and this is the tightest.
 *
 * <p>Features are relaxed here for every other method too. Each job pays for one switch and no
 * more. A guarantee of m of k only limits the share of misses to 1 - m / k, by a Lagrange
 * multiplier: each miss costs a surcharge, and that of the permitted share is refunded.
 */
public final class Fluid {
  private static final int SEARCH_ROUNDS = 120;

  /** The tasks, with switches in their computation times and surcharges in place of guarantees. */
  final List<Task> tasks;

  final Renewals[] renewals;
  final double price;

  /** The lower bound on the mean cost. */
  public final double bound;

  public Fluid(TaskSystem system) {
    List<Task> given = system.tasks().stream().map(task -> dispatched(task, system)).toList();
    renewals = given.stream().map(Renewals::new).toArray(Renewals[]::new);
    price = best(at -> boundAt(given, at), system.structure().costScale());
    bound = Math.max(0, boundAt(given, price));
    tasks = given.stream().map(task -> surcharged(task, surcharge(task, price))).toList();
  }

  /** Returns the relaxed tasks in the paper's model: preemptive, and released on arrival. */
  public TaskSystem basicSystem() {
    return TaskSystem.of(
        "relaxed",
        tasks.stream()
            .map(task -> task.withPreemptive(true).withJitter(Distribution.NO_DELAY))
            .toList());
  }

  /** Adds the switch time. A job that no safe scheduler can ever start is made too long. */
  private static Task dispatched(Task task, TaskSystem system) {
    int switching = system.structure().switchTime();
    Support times = task.computation().support();
    for (Task other : system.tasks()) {
      Support own = other.computation().support();
      long room =
          (long) other.interarrival().support().max()
              + other.deadline()
              - own.min()
              - own.max()
              - 2L * switching;
      if (other.hard()
          && !task.structure().critical()
          && !task.preemptive()
          && times.max() + switching > room) {
        return task.withComputation(Distribution.fixed(task.deadline() + 1));
      }
    }
    int[] values = new int[times.size()];
    double[] chances = new double[values.length];
    Arrays.setAll(values, k -> times.value(k) + switching);
    Arrays.setAll(chances, task.computation()::probabilityAt);
    return task.withComputation(Distribution.of(Support.of(values), chances));
  }

  private static Task surcharged(Task task, double surcharge) {
    return TaskDraft.changed(
        task,
        copy -> {
          copy.cost += surcharge;
          copy.guarantee = Guarantee.NONE;
        });
  }

  /** Returns where a concave function is greatest, from 0 to a limit. */
  private static double best(DoubleUnaryOperator function, double limit) {
    double low = 0;
    double high = limit;
    for (int round = 0; round < SEARCH_ROUNDS && high - low > 1e-15 * high; round++) {
      double third = (high - low) / 3;
      if (function.applyAsDouble(low + third) < function.applyAsDouble(high - third)) {
        low += third;
      } else {
        high -= third;
      }
    }
    return function.applyAsDouble(low) > function.applyAsDouble(0) ? low : 0;
  }

  private double boundAt(List<Task> given, double tickPrice) {
    double cost = -tickPrice;
    for (int i = 0; i < renewals.length; i++) {
      Task task = given.get(i);
      cost += renewals[i].rate() * bill(task, tickPrice, surcharge(task, tickPrice));
    }
    return cost;
  }

  private static double surcharge(Task task, double price) {
    double most =
        Math.min(price * task.computation().support().max(), TaskStructure.MAX_COST - task.cost());
    return task.guarantee().present() ? best(more -> bill(task, price, more), most) : 0;
  }

  /** Returns the least that a job costs in misses and ticks, after the refund. */
  private static double bill(Task task, double price, double surcharge) {
    double kept = surcharge * task.guarantee().met() / task.guarantee().of();
    return task.cost() + kept - worth(task, task.cost() + surcharge, price);
  }

  /** Returns what each task's job is worth on arrival: its surplus, or minus a hard job's bill. */
  double[] worths() {
    return tasks.stream().mapToDouble(task -> worth(task, task.cost(), price)).toArray();
  }

  private static double worth(Task task, double cost, double price) {
    double bill = price * task.computation().mean();
    if (task.hard()) {
      return -bill;
    }
    return task.preemptive()
        ? surpluses(task, cost, price)[0]
        : Math.max(0, cost * chanceToFit(task) - bill);
  }

  /** Returns the chance that a job is no longer than its deadline. */
  static double chanceToFit(Task task) {
    double[] tails = Renewals.tails(task.computation(), false);
    return tails[0] - tails[task.computation().support().indexAbove(task.deadline())];
  }

  /** Returns a soft job's surplus once it has outlasted k computation times, for each k. */
  static double[] surpluses(Task task, double cost, double price) {
    Distribution time = task.computation();
    double[] surpluses = new double[time.support().indexAbove(task.deadline()) + 1];
    for (int k = surpluses.length - 2; k >= 0; k--) {
      int end = time.support().value(k);
      int ticks = end - (k == 0 ? 0 : time.support().value(k - 1));
      double chance = time.hazard(end);
      surpluses[k] = Math.max(0, chance * cost + (1 - chance) * surpluses[k + 1] - price * ticks);
    }
    return surpluses;
  }
}
