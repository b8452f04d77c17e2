package org.safesched.importers.internal;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.safesched.env.Structure;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Durations;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.shields.Schedulability;
import org.safesched.shields.internal.DemandRule;
import org.safesched.shields.internal.SupplyRule;

/**
 * Chooses among the tick lengths that suit some tasks: 1, 2 or 5 times a power of ten, or exact.
 */
final class Ticks {
  /** How far a proposed tick may move the load, a period or a deadline. */
  static final double TOLERANCE = 0.05;

  private final List<RealTask> tasks;
  private final Draft draft;
  private final NavigableSet<BigDecimal> longestFirst = new TreeSet<>(Comparator.reverseOrder());
  private final Optional<BigDecimal> exact;

  Ticks(List<RealTask> tasks, Draft draft) {
    this.tasks = tasks;
    this.draft = draft;
    exact = greatestDivisor().filter(this::fits).filter(this::isStatable);
    exact.ifPresent(longestFirst::add);
    BigDecimal shortest =
        tasks.stream().map(RealTask::deadline).reduce(BigDecimal::min).orElseThrow();
    int top = shortest.precision() - shortest.scale();
    for (int power = top; power > top - 10; power--) {
      for (int digit : new int[] {1, 2, 5}) {
        BigDecimal tick = BigDecimal.valueOf(digit).scaleByPowerOfTen(power);
        if (tick.compareTo(exact.orElse(BigDecimal.ZERO)) > 0
            && fits(tick)
            && isStatable(tick)
            && isPossible(tick)) {
          longestFirst.add(tick);
        }
      }
    }
  }

  /** Returns the longest tick that distorts little and keeps the hard tasks schedulable. */
  Optional<BigDecimal> propose() {
    // A trace has no exact tick, and one in ticks keeps those that it has.
    BigDecimal own = draft.clock.countsTicks() ? BigDecimal.ONE : draft.resolution;
    boolean fractions =
        draft.clock.countsTicks()
            && exact.filter(e -> e.stripTrailingZeros().scale() > 0).isPresent();
    if (own != null && !fractions && fits(own) && isPossible(own)) {
      return Optional.of(own);
    }
    if (draft.clock.countsTicks() && exact.isPresent()) {
      return exact;
    }
    boolean feasible = schedulableUnrounded();
    return longestFirst.stream()
        .filter(tick -> new Rounding(tick, draft).distortion(tasks) <= TOLERANCE)
        .filter(tick -> !feasible || isSchedulable(tick))
        .findFirst()
        .or(() -> longestFirst.stream().reduce((longer, shorter) -> shorter));
  }

  /** Returns the longest tick below a given one at which the hard tasks are schedulable. */
  Optional<BigDecimal> schedulableBelow(BigDecimal given) {
    return schedulableUnrounded()
        ? longestFirst.tailSet(given, false).stream().filter(this::isSchedulable).findFirst()
        : Optional.empty();
  }

  /** Rounding is on the safe side, so what is schedulable at the finest tick is so in real time. */
  private boolean schedulableUnrounded() {
    return !longestFirst.isEmpty() && isSchedulable(longestFirst.last());
  }

  private boolean isSchedulable(BigDecimal tick) {
    Rounding rounding = new Rounding(tick, draft);
    boolean isExact = exact.filter(e -> e.compareTo(tick) == 0).isPresent();
    if (tasks.stream().noneMatch(RealTask::critical)) {
      return true;
    }
    // A soft job can be dropped, but not within a critical section.
    List<RealTask> relevant =
        tasks.stream()
            .filter(task -> task.critical() || task.criticalSection.signum() > 0)
            .toList();
    List<Task> rounded =
        isExact ? relevant.stream().map(rounding::task).toList() : rounding.worstCase(relevant);
    Structure structure = rounding.withDelays(TaskSystem.of("hard", rounded)).structure();
    // A search of the states at every tick that is tried would take too long.
    return (isExact && structure.basic())
        ? Schedulability.of(structure).verdict() == Schedulability.Verdict.SCHEDULABLE
        : tasks.stream().noneMatch(RealTask::hopeless)
            && (structure.hasOverheads()
                ? SupplyRule.of(structure).admits(DemandRule.MOST_WORK / 10)
                : DemandRule.of(structure).admits());
  }

  /** A system file states its tick in whole nanoseconds. */
  private boolean isStatable(BigDecimal tick) {
    return draft.clock.countsTicks() || Durations.asTick(tick).isPresent();
  }

  private boolean fits(BigDecimal tick) {
    Rounding rounding = new Rounding(tick, draft);
    return tasks.stream().allMatch(rounding::fits) && rounding.suitsInterrupts();
  }

  private boolean isPossible(BigDecimal tick) {
    return tasks.stream().allMatch(task -> new Rounding(tick, draft).obstacle(task).isEmpty());
  }

  /** Returns the longest tick that rounds nothing. A trace has none, since it is not kept. */
  private Optional<BigDecimal> greatestDivisor() {
    if (tasks.stream().anyMatch(task -> task.measured)) {
      return Optional.empty();
    }
    return tasks.stream()
        .flatMap(
            task ->
                Stream.of(
                        task.computation.weights().keySet(),
                        task.gaps().weights().keySet(),
                        task.jitter.weights().keySet(),
                        List.of(
                            task.deadline(),
                            task.offset,
                            task.criticalSection,
                            draft.switchTime,
                            draft.decisionTime))
                    .flatMap(Collection::stream))
        .reduce(
            (a, b) -> {
              int scale = Math.max(a.scale(), b.scale());
              BigInteger divisor =
                  a.movePointRight(scale)
                      .toBigInteger()
                      .gcd(b.movePointRight(scale).toBigInteger());
              return new BigDecimal(divisor, scale);
            });
  }
}
