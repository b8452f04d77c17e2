package org.safesched.importers.internal.models;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.safesched.env.Distribution;
import org.safesched.env.Feature;
import org.safesched.env.Interrupt;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.format.NativeFormat;
import org.safesched.env.internal.format.PipeFormat;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;
import org.safesched.importers.internal.draft.Unit;

/** Reads a system file of our own, so that the options can give it a tick or change its tasks. */
public final class SystemFileReader {
  private final Draft draft;
  private final TaskSystem system;

  /** Starts on the text of a system. If it states no tick, the user's is its tick. */
  public SystemFileReader(String text, Draft draft) {
    this.draft = draft;
    Optional<Duration> tick =
        draft.clock.tick().filter(given -> !draft.clock.countsTicks()).flatMap(Durations::asTick);
    system =
        PipeFormat.recognises(text)
            ? PipeFormat.parse(text, draft.source, warning -> {})
            : NativeFormat.parse(text, draft.source, warning -> {}, tick);
  }

  /** Returns the tasks. The caveats that the file has are kept. */
  public List<RealTask> read() {
    Feature.require("import", Feature.VERSION_3, system.structure());
    draft.original = system;
    draft.resolution = system.tick().map(Durations::seconds).orElse(null);
    draft.switchTime = time(system.structure().switchTime());
    draft.scheduler = system.scheduler().orElse(null);
    system.caveats().forEach(caveat -> draft.notes.add(caveat.kind(), caveat.text()));
    draft.decisionTime = time(system.structure().decisionTime());
    return Stream.concat(
            system.interrupts().stream().map(this::interrupt),
            system.tasks().stream().map(this::task))
        .toList();
  }

  private RealTask interrupt(Interrupt given) {
    RealTask handler = new RealTask(given.name(), draft.source, times(given.computation()));
    handler.gaps = times(given.interarrival());
    handler.burst = given.burst();
    handler.interrupt = true;
    return handler;
  }

  private RealTask task(Task given) {
    RealTask task = new RealTask(given.name(), draft.source, times(given.computation()));
    task.gaps = times(given.interarrival());
    task.jitter = times(given.jitter());
    task.deadline = time(given.deadline());
    task.offset = time(given.firstArrival());
    task.hard = given.hard();
    task.cost = given.hard() ? null : Double.valueOf(given.cost());
    task.preemptive = given.preemptive();
    task.criticalSection = time(given.criticalSection());
    task.anyGap = given.sporadic();
    task.guarantee = given.guarantee();
    given.priority().ifPresent(priority -> task.priority = priority);
    return task;
  }

  private Times times(Distribution ticks) {
    Map<BigDecimal, Double> probabilities = new TreeMap<>();
    for (int i = 0; i < ticks.support().size(); i++) {
      probabilities.put(time(ticks.support().value(i)), ticks.probabilityAt(i));
    }
    return Times.of(probabilities);
  }

  private Times times(Map<Double, Double> ticks) {
    Map<BigDecimal, Double> probabilities = new TreeMap<>();
    ticks.forEach((value, probability) -> probabilities.put(time(value), probability));
    return Times.of(probabilities);
  }

  private BigDecimal time(double ticks) {
    BigDecimal count = BigDecimal.valueOf(ticks).stripTrailingZeros();
    return system.tick().isPresent()
        ? draft.clock.seconds(
            "a time", count.multiply(Durations.seconds(system.tick().get())), Unit.SECONDS)
        : draft.clock.seconds("a time", count, Unit.TICKS);
  }
}
