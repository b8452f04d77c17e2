package org.safesched.training.internal.importing;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.safesched.env.InputException;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Text;

/** A unit of time or of rate, and the ways people spell it. */
enum Unit {
  SECONDS("1", "s sec secs second seconds"),
  MILLISECONDS("1e-3", "ms msec msecs millis millisecond milliseconds"),
  MICROSECONDS("1e-6", "us usec usecs micros microsecond microseconds"),
  NANOSECONDS("1e-9", "ns nsec nsecs nanos nanosecond nanoseconds"),
  MINUTES("60", "minute minutes"),
  TICKS("1", "tick ticks"),
  HERTZ("1", "hz hertz fps"),
  KILOHERTZ("1e3", "khz");

  /** In seconds, or in hertz for a rate. */
  final BigDecimal size;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> spellings;

  Unit(String size, String spellings) {
    this.size = new BigDecimal(size);
    this.spellings = List.of(spellings.split(" "));
  }

  boolean isRate() {
    return this == HERTZ || this == KILOHERTZ;
  }

  String symbol() {
    return spellings.get(0);
  }

  static Optional<Unit> find(String text) {
    String spelling = fold(text);
    for (Unit unit : values()) {
      if (unit.spellings.contains(spelling)) {
        return Optional.of(unit);
      }
    }
    return Optional.empty();
  }

  static Unit of(String text) {
    if (fold(text).startsWith("cycle")) {
      throw new InputException(
          "times in cycles depend on the clock. Divide them by its frequency, and give a unit.");
    }
    return find(text)
        .orElseThrow(
            () ->
                Names.unknown(
                    "unit", text, List.of("minutes", "s", "ms", "us", "ns", "ticks", "Hz", "kHz")));
  }

  /** Returns text in lower case, with both of Unicode's micro signs as {@code u}. */
  static String fold(String text) {
    return Text.narrow(text)
        .strip()
        .toLowerCase(Locale.ROOT)
        .replace('\u00B5', 'u')
        .replace('\u03BC', 'u');
  }
}
