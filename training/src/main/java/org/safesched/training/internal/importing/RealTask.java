package org.safesched.training.internal.importing;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.safesched.env.internal.Text;
import org.safesched.training.internal.Utilisation;

/** A task as its file describes it, in seconds. It may be incomplete, or outside the model. */
final class RealTask {
  final String name;
  final String place;
  Times computation;

  /** Null if the file gives no period. */
  @Nullable Times gaps;

  /** Null means the period. */
  @Nullable BigDecimal deadline;

  /** The release times, for a task that has a list of them in place of a period. */
  @Nullable List<BigDecimal> releases;

  BigDecimal offset = BigDecimal.ZERO;
  BigDecimal jitter = BigDecimal.ZERO;
  boolean hard = true;
  @Nullable Double cost;
  String cpu = "";

  /** Whether the times were fitted to a trace. */
  boolean measured;

  /** Whether releases can drift against those of other tasks. */
  boolean sporadic;

  RealTask(String name, String place, Times computation) {
    this.name = name;
    this.place = place;
    this.computation = computation;
  }

  /**
   * Returns the inter-arrival times, once {@link Adjustments} has seen to it that there are some.
   */
  Times gaps() {
    return Objects.requireNonNull(gaps);
  }

  BigDecimal deadline() {
    return deadline == null ? gaps().least() : deadline;
  }

  static Utilisation utilisation(List<RealTask> tasks) {
    return new Utilisation(
        tasks.stream()
            .filter(task -> task.hard)
            .mapToDouble(
                t -> t.computation.greatest().doubleValue() / t.gaps().least().doubleValue())
            .sum(),
        tasks.stream().mapToDouble(task -> task.computation.mean() / task.gaps().mean()).sum());
  }

  String quoted() {
    return Text.quote(name);
  }

  /** Returns how an error about this task starts. */
  String subject() {
    return place + ": task " + quoted();
  }
}
