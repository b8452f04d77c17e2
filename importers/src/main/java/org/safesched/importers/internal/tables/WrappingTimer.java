package org.safesched.importers.internal.tables;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.Structure;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.Unit;

/** Undoes the wrap-around of the counter that a trace's times come from. */
final class WrappingTimer {
  private static final List<BigDecimal> OTHER_STEPS =
      List.of(Unit.NANOSECONDS.size, Unit.MICROSECONDS.size, Unit.MILLISECONDS.size);

  /** One task's last reading, and what has been added to it. */
  private static final class Progress {
    BigDecimal reading = BigDecimal.ZERO;
    BigDecimal added = BigDecimal.ZERO;
    BigDecimal longestGap = BigDecimal.ZERO;
  }

  private final Notes notes;
  private final Map<String, Progress> byTask = new HashMap<>();
  private @Nullable Progress latest;

  WrappingTimer(Notes notes) {
    this.notes = notes;
  }

  /** Returns a task's next reading as a time that runs on. All are in seconds, as is a step. */
  BigDecimal unwrap(String task, BigDecimal reading, BigDecimal step) {
    Progress own = byTask.get(task);
    if (own == null) {
      own = new Progress();
      if (latest != null) {
        // Rows may be grouped by task, so a drop here is a wrap only on a wide counter.
        own.added =
            latest
                .added
                .add(span(latest.reading, reading, step, BigDecimal.ZERO, 32))
                .subtract(span(reading, latest.reading, step, BigDecimal.ZERO, 32));
      }
      if (byTask.size() <= Structure.MAX_TASKS) {
        byTask.put(task, own);
      }
    } else {
      BigDecimal span = span(own.reading, reading, step, own.longestGap, 16);
      own.added = own.added.add(span);
      own.longestGap = own.longestGap.max(reading.add(span).subtract(own.reading));
    }
    own.reading = reading;
    latest = own;
    return reading.add(own.added);
  }

  /** Returns the time from one reading to a later one of the same job. */
  BigDecimal between(BigDecimal from, BigDecimal to, BigDecimal step) {
    return to.add(span(from, to, step, BigDecimal.ZERO, 16)).subtract(from);
  }

  /**
   * Returns the span of a counter whose wrap explains a drop, or 0. The gap that is left must be
   * like those before, or a small part of the span: rows that are out of order are not a wrap.
   */
  private BigDecimal span(
      BigDecimal from, BigDecimal to, BigDecimal step, BigDecimal longestGap, int fewestBits) {
    if (to.compareTo(from) >= 0) {
      return BigDecimal.ZERO;
    }
    for (int bits : new int[] {16, 24, 31, 32, 48, 64}) {
      for (BigDecimal unit :
          bits == 32
              ? Stream.concat(Stream.of(step), OTHER_STEPS.stream()).toList()
              : List.of(step)) {
        BigDecimal span = unit.multiply(BigDecimal.valueOf(2).pow(bits));
        double gap = to.add(span).subtract(from).doubleValue();
        double most =
            longestGap.signum() > 0
                ? Math.min(
                    span.doubleValue() / 2,
                    Math.max(4 * longestGap.doubleValue(), span.doubleValue() / 1000))
                : span.doubleValue() / 16;
        if (bits >= fewestBits && from.compareTo(span) < 0 && gap > 0 && gap <= most) {
          notes.add(
              Caveat.Kind.ASSUMED,
              "The times come from a " + bits + "-bit timer, whose wrap-around was undone.");
          return span;
        }
      }
    }
    return BigDecimal.ZERO;
  }
}
