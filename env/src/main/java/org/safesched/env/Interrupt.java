package org.safesched.env;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;

/**
 * A hardware interrupt of a {@link TaskSystem}. Its handlers run at once, ahead of every job, even
 * a non-preemptive one, so a scheduler never chooses them. At most {@link #burst} handlers arrive
 * in any span of the {@link #shortestGap}, at any phase. Immutable.
 *
 * <p>Times are in ticks and may be fractions. They are kept to a millionth of a tick: computation
 * times round up, and inter-arrival times round down.
 *
 * <pre>{@code
 * Task control = Task.hard("control", Distribution.fixed(30), 100, Distribution.fixed(100));
 * Interrupt uart = Interrupt.of("uart", 0.5, 20).withBurst(4);
 * TaskSystem chip = TaskSystem.of("chip", List.of(control)).withInterrupts(List.of(uart));
 * System.out.println(Schedulability.of(chip.structure()).explanation());
 * }</pre>
 */
public final class Interrupt {
  /** The most interrupts that a system may have. */
  public static final int MAX_COUNT = 256;

  /** The most handlers in a burst. */
  public static final int MAX_BURST = 10_000;

  private static final int DECIMALS = 6;
  private static final double SHORTEST_GAP = 1e-4;

  private final String name;
  private final SortedMap<Double, Double> computation;
  private final SortedMap<Double, Double> interarrival;
  private final int burst;

  private Interrupt(
      String name, Map<Double, Double> computation, Map<Double, Double> interarrival, int burst) {
    if (name.isBlank()) {
      throw new InputException("an interrupt has an empty name. Give it one.");
    }
    this.name = name;
    this.computation = checked("computation", computation, RoundingMode.CEILING, 1e-6);
    this.interarrival = checked("interarrival", interarrival, RoundingMode.FLOOR, SHORTEST_GAP);
    this.burst = burst;
    if (burst < 1 || burst > MAX_BURST) {
      throw error("burst %s is out of range. Use 1 to %s.".formatted(burst, MAX_BURST));
    }
    if (burst * longest() > Support.MAX_TICKS) {
      throw error("a burst takes over %s ticks. Lengthen the tick.".formatted(Support.MAX_TICKS));
    }
  }

  /** Returns an interrupt with fixed times and no bursts. */
  public static Interrupt of(String name, double computation, double interarrival) {
    return of(name, Map.of(computation, 1.0), Map.of(interarrival, 1.0));
  }

  /** Returns an interrupt with no bursts, whose times are mapped to their probabilities. */
  public static Interrupt of(
      String name, Map<Double, Double> computation, Map<Double, Double> interarrival) {
    return new Interrupt(name, computation, interarrival, 1);
  }

  /** Returns this interrupt with another {@link #burst}. */
  public Interrupt withBurst(int handlers) {
    return new Interrupt(name, computation, interarrival, handlers);
  }

  private SortedMap<Double, Double> checked(
      String what, Map<Double, Double> odds, RoundingMode rounding, double least) {
    SortedMap<Double, Double> kept = new TreeMap<>();
    double sum = 0;
    for (Map.Entry<Double, Double> entry : odds.entrySet()) {
      double time = entry.getKey();
      if (time > 0 && time <= Support.MAX_TICKS) {
        time =
            Numbers.withoutDust(BigDecimal.valueOf(time))
                .setScale(DECIMALS, rounding)
                .doubleValue();
      }
      if (!(time >= least && time <= Support.MAX_TICKS)) {
        throw error(
            "%s %s is out of range. Use %s to %s ticks."
                .formatted(what, entry.getKey(), Numbers.exact(least), Support.MAX_TICKS));
      }
      kept.merge(time, entry.getValue(), Double::sum);
      sum += entry.getValue() >= 0 ? entry.getValue() : Double.NaN;
    }
    if (!(Math.abs(sum - 1) <= 1e-8) || kept.size() > Support.MAX_VALUES) {
      throw error(
          "%s needs 1 to %s times, whose probabilities sum to 1."
              .formatted(what, Support.MAX_VALUES));
    }
    return Collections.unmodifiableSortedMap(kept);
  }

  private InputException error(String problem) {
    return new InputException("interrupt " + Text.quote(name) + ": " + problem);
  }

  /** Returns the name, which is unique among a system's tasks and interrupts. */
  public String name() {
    return name;
  }

  /** Returns the CPU times of one handler, with their probabilities. */
  public SortedMap<Double, Double> computation() {
    return computation;
  }

  /** Returns the times between two bursts, with their probabilities. */
  public SortedMap<Double, Double> interarrival() {
    return interarrival;
  }

  /** Returns the most handlers that arrive in any span of the shortest gap. */
  public int burst() {
    return burst;
  }

  /** Returns the longest time of one handler. */
  public double longest() {
    return computation.lastKey();
  }

  /** Returns the shortest inter-arrival time. */
  public double shortestGap() {
    return interarrival.firstKey();
  }

  /** Returns this interrupt without its probabilities: always at its longest and most frequent. */
  Interrupt atWorst() {
    return of(name, longest(), shortestGap()).withBurst(burst);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Interrupt that
        && name.equals(that.name)
        && computation.equals(that.computation)
        && interarrival.equals(that.interarrival)
        && burst == that.burst;
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + burst;
  }

  @Override
  public String toString() {
    return "%s: %s of %s every %s".formatted(name, burst, computation, interarrival);
  }
}
