package org.safesched.training.internal.importing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.safesched.env.Distribution;
import org.safesched.env.InputException;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.training.internal.Utilisation;

/** Turns real times into whole ticks on the safe side: computation up, and all else down. */
final class Rounding {
  private final BigDecimal tick;
  private final Clock clock;

  Rounding(BigDecimal tick, Clock clock) {
    this.tick = tick;
    this.clock = clock;
  }

  /** Returns why this tick is too long for a task, if it is. */
  Optional<String> obstacle(RealTask task) {
    BigDecimal work = up(task.computation.greatest());
    BigDecimal deadline = down(task.deadline());
    if (deadline.signum() == 0) {
      return Optional.of("its deadline of " + clock.show(task.deadline()) + " is under one tick");
    }
    return task.hard && work.compareTo(deadline) > 0
        ? Optional.of("it needs %s ticks and has %s until its deadline".formatted(work, deadline))
        : Optional.empty();
  }

  /** Returns whether all of a task's times are within the limit on ticks. */
  boolean fits(RealTask task) {
    return Stream.of(task.computation.greatest(), task.gaps().greatest(), task.offset)
        .allMatch(time -> up(time).compareTo(BigDecimal.valueOf(Support.MAX_TICKS)) <= 0);
  }

  /** Returns whether rounding changes none of a task's release times. */
  boolean keepsReleases(RealTask task) {
    return isWhole(task.offset) && task.gaps().weights().keySet().stream().allMatch(this::isWhole);
  }

  boolean isWhole(BigDecimal seconds) {
    return up(seconds).compareTo(down(seconds)) == 0;
  }

  /** Returns a task in ticks. It must {@linkplain #fits fit}, and have no {@link #obstacle}. */
  Task task(RealTask task) {
    try {
      return new Task(
          task.name,
          task.hard,
          distribution(task.computation, RoundingMode.CEILING),
          down(task.deadline()).intValueExact(),
          distribution(task.gaps(), RoundingMode.FLOOR),
          task.hard ? 0 : Objects.requireNonNull(task.cost),
          down(task.offset).intValueExact());
    } catch (InputException e) {
      throw e.at(task.place);
    }
  }

  /** Returns the hard tasks at their longest and most frequent, all released together. */
  List<Task> worstCase(List<RealTask> tasks) {
    return tasks.stream()
        .filter(task -> task.hard)
        .map(
            task ->
                Task.hard(
                    task.name,
                    Distribution.fixed(
                        Math.max(1, up(task.computation.greatest()).intValueExact())),
                    down(task.deadline()).intValueExact(),
                    Distribution.fixed(down(task.gaps().least()).intValueExact())))
        .toList();
  }

  /** Returns the greatest share by which rounding moves the load, a period or a deadline. */
  double distortion(List<RealTask> tasks) {
    double step = tick.doubleValue();
    double added = 0;
    double addedHard = 0;
    double worst = 0;
    for (RealTask task : tasks) {
      // A trace is not kept, but rounding up adds half a tick on average.
      double extra =
          task.measured
              ? step / 2
              : distribution(task.computation, RoundingMode.CEILING).mean() * step
                  - task.computation.mean();
      added += extra / task.gaps().mean();
      BigDecimal longest = task.computation.greatest();
      double extraAtWorst = up(longest).doubleValue() * step - longest.doubleValue();
      addedHard += task.hard ? extraAtWorst / task.gaps().least().doubleValue() : 0;
      for (BigDecimal time : List.of(task.deadline(), task.gaps().least())) {
        worst = Math.max(worst, 1 - down(time).doubleValue() * step / time.doubleValue());
      }
    }
    Utilisation before = RealTask.utilisation(tasks);
    worst = before.hard() > 0 ? Math.max(worst, addedHard / before.hard()) : worst;
    return before.mean() > 0 ? Math.max(worst, added / before.mean()) : worst;
  }

  private Distribution distribution(Times times, RoundingMode mode) {
    double total = times.weights().values().stream().mapToDouble(weight -> weight).sum();
    Map<Integer, Double> weights = new TreeMap<>();
    times
        .weights()
        .forEach(
            (time, weight) ->
                weights.merge(time.divide(tick, 0, mode).intValueExact(), weight, Double::sum));
    // Fifteen digits hide the noise of adding in binary, as in 0.1 + 0.2.
    weights.replaceAll(
        (ticks, weight) -> new BigDecimal(weight / total, new MathContext(15)).doubleValue());
    return Distribution.of(weights);
  }

  private BigDecimal up(BigDecimal seconds) {
    return seconds.divide(tick, 0, RoundingMode.CEILING);
  }

  private BigDecimal down(BigDecimal seconds) {
    return seconds.divide(tick, 0, RoundingMode.FLOOR);
  }
}
