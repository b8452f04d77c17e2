package org.safesched.importers.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.safesched.env.Distribution;
import org.safesched.env.Guarantee;
import org.safesched.env.InputException;
import org.safesched.env.Interrupt;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.MaximumEntropy;
import org.safesched.importers.internal.draft.Clock;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;

/** Turns real times into whole ticks on the safe side: work and delays up, and all else down. */
final class Rounding {
  /** Fewer digits than the period of a rate has, so that 600 Hz is exactly five ticks of 3 kHz. */
  private static final MathContext QUOTIENT = new MathContext(26);

  private static final double LEAST_FRACTION = 1e-6;

  private final BigDecimal tick;
  private final Clock clock;
  private final BigDecimal switchTime;
  private final Draft draft;

  Rounding(BigDecimal tick, Draft draft) {
    this.tick = tick;
    clock = draft.clock;
    switchTime = draft.switchTime;
    this.draft = draft;
  }

  /** Returns why this tick is too long for a task, if it is. */
  Optional<String> obstacle(RealTask task) {
    BigDecimal work = up(task.computation.greatest());
    BigDecimal deadline = deadline(task);
    if (task.startsOnArrival && !isWhole(task.offset)) {
      return Optional.of("its fixed start at " + clock.show(task.offset) + " is between two ticks");
    }
    if (deadline.signum() == 0) {
      return Optional.of("its deadline of " + clock.show(task.deadline()) + " is under one tick");
    }
    return task.hard && !task.hopeless() && work.compareTo(deadline) > 0
        ? Optional.of("it needs %s ticks and has %s until its deadline".formatted(work, deadline))
        : Optional.empty();
  }

  /** A job that has no tick to spare starts at once, which is all that a fixed start asks. */
  private BigDecimal deadline(RealTask task) {
    return task.startsOnArrival && !task.hopeless()
        ? up(task.deadline()).min(down(task.gaps().least()))
        : down(task.deadline());
  }

  /** Returns whether all of a task's times are within the limit on ticks. */
  boolean fits(RealTask task) {
    return Stream.of(
            task.computation.greatest(),
            task.gaps().greatest(),
            task.offset,
            task.jitter.greatest(),
            switchTime,
            draft.decisionTime)
        .allMatch(time -> up(time).compareTo(BigDecimal.valueOf(Support.MAX_TICKS)) <= 0);
  }

  /** Returns whether rounding changes none of a task's release times. */
  boolean keepsReleases(RealTask task) {
    return isWhole(task.offset)
        && !task.gaps().ranged()
        && task.gaps().weights().keySet().stream().allMatch(this::isWhole);
  }

  private boolean isWhole(BigDecimal seconds) {
    return up(seconds).compareTo(down(seconds)) == 0;
  }

  private int switchTime() {
    return up(switchTime).intValueExact();
  }

  /** Returns a system with the interrupts, and the times of a switch and a decision. */
  TaskSystem withDelays(TaskSystem system) {
    return system
        .withSwitchTime(switchTime())
        .withDecisionTime(up(draft.decisionTime).intValueExact())
        .withInterrupts(draft.interrupts.stream().map(this::interrupt).toList());
  }

  /** Returns whether every interrupt's times are within the limits, which allow parts of a tick. */
  boolean suitsInterrupts() {
    try {
      draft.interrupts.forEach(this::interrupt);
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  private Interrupt interrupt(RealTask handler) {
    try {
      return Interrupt.of(
              handler.name,
              fractions(handler.computation, handler.measured),
              fractions(handler.gaps(), handler.measured))
          .withBurst(handler.burst);
    } catch (InputException e) {
      throw e.at(handler.place);
    }
  }

  /**
   * A trace's histogram is too coarse here, so it becomes its two ends and its mean, as a range
   * does.
   */
  private Map<Double, Double> fractions(Times times, boolean measured) {
    Map<BigDecimal, Double> odds = new TreeMap<>(times.weights());
    if (measured || times.ranged()) {
      double span = times.greatest().subtract(times.least()).doubleValue();
      double high = span > 0 ? (times.mean() - times.least().doubleValue()) / span : 1;
      high = Math.round(1e6 * Math.max(0, Math.min(1, high))) / 1e6;
      odds.clear();
      odds.put(times.least(), Math.round(1e6 * (1 - high)) / 1e6);
      odds.merge(times.greatest(), high, Double::sum);
    }
    Map<Double, Double> fractions = new TreeMap<>();
    odds.forEach(
        (time, probability) ->
            fractions.merge(
                Math.max(LEAST_FRACTION, time.divide(tick, QUOTIENT).doubleValue()),
                probability,
                Double::sum));
    return fractions;
  }

  /** Returns a task in ticks. It must {@linkplain #fits fit}, and have no {@link #obstacle}. */
  Task task(RealTask task) {
    try {
      return task(task, task.computation, task.gaps(), task.jitter)
          .withFirstArrival(down(task.offset).intValueExact());
    } catch (InputException e) {
      throw e.at(task.place);
    }
  }

  /** Returns tasks at their longest and most frequent, released together. */
  List<Task> worstCase(List<RealTask> tasks) {
    return tasks.stream()
        .map(
            t ->
                task(
                    t,
                    Times.fixed(t.computation.greatest()),
                    Times.fixed(t.gaps().least()),
                    Times.fixed(t.jitter.greatest())))
        .toList();
  }

  private Task task(RealTask task, Times computation, Times gaps, Times jitter) {
    return new Task(
        task.name,
        task.hard && !task.hopeless(),
        distribution(computation, RoundingMode.CEILING, 1),
        deadline(task).intValueExact(),
        distribution(gaps, RoundingMode.FLOOR, 1),
        task.hard ? 0 : Objects.requireNonNull(task.cost),
        0,
        task.preemptive,
        distribution(jitter, RoundingMode.CEILING, 0),
        task.hopeless() ? new Guarantee(1, 1) : task.guarantee,
        task.priority == null ? OptionalInt.empty() : OptionalInt.of(task.priority),
        up(task.criticalSection.min(computation.greatest())).intValueExact(),
        task.anyGap);
  }

  /** Returns the greatest share by which rounding moves the load, a period or a deadline. */
  double distortion(List<RealTask> tasks) {
    double step = tick.doubleValue();
    double added = 0;
    double addedHard = 0;
    double worst = 0;
    double hard = 0;
    double mean = 0;
    for (RealTask task : tasks) {
      // A trace is not kept and a range has no values, but rounding up adds half a tick on average.
      double extra =
          (task.measured || task.computation.ranged())
              ? step / 2
              : distribution(task.computation, RoundingMode.CEILING, 1).mean() * step
                  - task.computation.mean();
      added += extra / task.gaps().mean();
      mean += task.computation.mean() / task.gaps().mean();
      BigDecimal longest = task.computation.greatest();
      hard += task.hard ? longest.doubleValue() / task.gaps().least().doubleValue() : 0;
      double extraAtWorst = up(longest).doubleValue() * step - longest.doubleValue();
      addedHard += task.hard ? extraAtWorst / task.gaps().least().doubleValue() : 0;
      for (BigDecimal time :
          List.of(
              task.startsOnArrival ? task.gaps().least() : task.deadline(), task.gaps().least())) {
        worst = Math.max(worst, 1 - down(time).doubleValue() * step / time.doubleValue());
      }
    }
    worst = hard > 0 ? Math.max(worst, addedHard / hard) : worst;
    if (switchTime.signum() > 0) {
      double extra = switchTime() * step - switchTime.doubleValue();
      added += tasks.stream().mapToDouble(task -> extra / task.gaps().mean()).sum();
    }
    return mean > 0 ? Math.max(worst, added / mean) : worst;
  }

  private Distribution distribution(Times times, RoundingMode mode, int fewest) {
    Function<BigDecimal, Integer> ticks =
        time -> Math.max(fewest, ticks(time, mode).intValueExact());
    if (times.ranged()) {
      double mean = times.mean() / tick.doubleValue();
      int[] values =
          MaximumEntropy.values(ticks.apply(times.least()), mean, ticks.apply(times.greatest()));
      return Distribution.of(Support.ofDelays(values), MaximumEntropy.probabilities(values, mean));
    }
    double total = times.weights().values().stream().mapToDouble(weight -> weight).sum();
    Map<Integer, Double> weights = new TreeMap<>();
    times
        .weights()
        .forEach((time, weight) -> weights.merge(ticks.apply(time), weight, Double::sum));
    // Fifteen digits hide the noise of adding in binary, as in 0.1 + 0.2.
    return Distribution.of(
        Support.ofDelays(weights.keySet().stream().mapToInt(value -> value).toArray()),
        weights.values().stream()
            .mapToDouble(
                weight -> new BigDecimal(weight / total, new MathContext(15)).doubleValue())
            .toArray());
  }

  private BigDecimal up(BigDecimal seconds) {
    return ticks(seconds, RoundingMode.CEILING);
  }

  private BigDecimal down(BigDecimal seconds) {
    return ticks(seconds, RoundingMode.FLOOR);
  }

  private BigDecimal ticks(BigDecimal seconds, RoundingMode mode) {
    return seconds.divide(tick, QUOTIENT).setScale(0, mode);
  }
}
