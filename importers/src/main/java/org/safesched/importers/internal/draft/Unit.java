package org.safesched.importers.internal.draft;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.safesched.env.InputException;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Names;

/** A unit of time or of rate, and the ways people spell it. */
public enum Unit {
  SECONDS("s"),
  MILLISECONDS("ms"),
  MICROSECONDS("us"),
  NANOSECONDS("ns"),
  PICOSECONDS("ps"),
  MINUTES("minute"),
  TICKS("tick"),
  HERTZ("Hz"),
  KILOHERTZ("kHz");

  /** In seconds, or in hertz for a rate. */
  public final BigDecimal size;

  public final String symbol;

  Unit(String symbol) {
    this.symbol = symbol;
    size = Durations.unit(symbol).orElse(BigDecimal.valueOf(symbol.equals("kHz") ? 1000 : 1));
  }

  /** Returns whether this counts events in a second. */
  public boolean isRate() {
    return this == HERTZ || this == KILOHERTZ;
  }

  /** Returns the unit of a spelling, if there is one. */
  public static Optional<Unit> find(String text) {
    return switch (Durations.fold(text)) {
      case "tick", "ticks" -> Optional.of(TICKS);
      case "hz", "hertz", "fps" -> Optional.of(HERTZ);
      case "khz" -> Optional.of(KILOHERTZ);
      default ->
          Durations.unit(text)
              .flatMap(
                  size -> Stream.of(values()).filter(u -> u.size.compareTo(size) == 0).findFirst());
    };
  }

  /** Returns the unit of a spelling, or says why there is none. */
  public static Unit of(String text) {
    if (Durations.fold(text).startsWith("cycle")) {
      throw new InputException(
          "times in cycles depend on the clock. Divide them by its frequency, and give a unit.");
    }
    return find(text)
        .orElseThrow(
            () ->
                Names.unknown(
                    "unit", text, List.of("minutes", "s", "ms", "us", "ns", "ticks", "Hz", "kHz")));
  }
}
