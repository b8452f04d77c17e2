package org.safesched.importers.internal.models;

import java.math.BigDecimal;
import java.util.Optional;
import org.safesched.env.Caveat;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Clock;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Unit;
import org.safesched.importers.internal.tables.Prose;

/** What the task lists of flight controllers have in common. */
final class FlightTasks {
  private FlightTasks() {}

  /**
   * Reads a whole number of microseconds. A time printed as 0 is under one, and is taken as one.
   */
  static BigDecimal micros(Draft draft, String digits) {
    return draft.clock.seconds(
        "a time", new BigDecimal(digits).max(BigDecimal.ONE), Unit.MICROSECONDS);
  }

  /** Returns the rate in hertz that the user gave for the main loop. */
  static Optional<BigDecimal> loopRate(Draft draft) {
    return draft
        .options
        .get("loop-rate")
        .map(rate -> Numbers.decimal("--loop-rate", rate.replaceFirst("(?i) ?hz$", "")))
        .map(rate -> Clock.positive("--loop-rate", rate));
  }

  /** Returns whether a task will be hard, at a rate that the user has not given. */
  static boolean needsRate(Draft draft, RealTask task) {
    boolean hard =
        (task.hard && draft.overrides.soft.of(task.name).isEmpty())
            || draft.overrides.hard.of(task.name).isPresent();
    return hard
        && draft.overrides.takes(task.name, "")
        && draft.overrides.periods.of(task.name).isEmpty();
  }

  /** Accounts for text around a list, which is harmless unless it speaks of timing. */
  static void remark(Draft draft, int number, String line) {
    if (Prose.bearsOnTiming(line)) {
      skip(draft, number, line);
    }
  }

  /** Reports a line that is no part of a list. */
  static void skip(Draft draft, int number, String line) {
    draft.notes.unread("line " + number, "Line %s, %s,".formatted(number, Text.quote(line)), "");
  }

  /** Records what holds for every such list, and how this one's tasks were sorted. */
  static void describe(Draft draft, String kinds) {
    // Whether a job fits between two loops can turn on a microsecond.
    draft.resolution = Unit.MICROSECONDS.size;
    draft.notes.add(Caveat.Kind.ASSUMED, kinds);
    draft.notes.add(
        Caveat.Kind.MEASURED,
        "The times were measured, so the longest is not a proven worst case. Add a margin with --scale.");
  }
}
