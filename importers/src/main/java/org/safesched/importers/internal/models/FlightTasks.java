package org.safesched.importers.internal.models;

import java.math.BigDecimal;
import org.safesched.env.Caveat;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Unit;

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
