package org.safesched.training.internal.importing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;

/**
 * Turns times as users write them into exact seconds, and back. A file that counts in ticks alone
 * has no real time, and there a tick stands for a second.
 */
final class Clock {
  private static final MathContext DOWN = new MathContext(30, RoundingMode.FLOOR);
  private static final BigDecimal LONGEST = new BigDecimal("1e20");
  private static final BigDecimal SHORTEST = new BigDecimal("1e-20");

  private final @Nullable Unit byDefault;
  private @Nullable BigDecimal tick;
  private boolean real;
  private boolean counted;

  Clock(ImportOptions options) {
    byDefault = options.unit == null ? null : Unit.of(options.unit);
    if (byDefault != null && byDefault.isRate()) {
      throw new InputException("--unit is a rate. Use s, ms, us, ns or ticks.");
    }
    if (options.tick != null) {
      tick = option("--tick", options.tick);
    }
  }

  /** Returns the tick that the user gave. */
  Optional<BigDecimal> tick() {
    return Optional.ofNullable(tick);
  }

  /** Returns whether all times so far were in ticks. */
  boolean countsTicks() {
    return counted;
  }

  /** Reads the value of an option, which must be above zero. */
  BigDecimal option(String name, String text) {
    String number = numberIn(text);
    Optional<Unit> unit = unitIn(name, text);
    if (unit.isEmpty() && byDefault == null) {
      throw new InputException(
          "%s %s has no unit. Write it as in 100us or 0.5ms.".formatted(name, Text.quote(text)));
    }
    return positive(name, seconds(name, Numbers.decimal(name, number), unit.orElse(null)));
  }

  /** Returns a number of some unit, or of the default one, in seconds. A rate gives its period. */
  BigDecimal seconds(String what, BigDecimal number, @Nullable Unit given) {
    if (number.signum() < 0) {
      throw new InputException("%s %s is negative. Correct it.".formatted(what, number));
    }
    if (number.signum() == 0) {
      return BigDecimal.ZERO;
    }
    Unit unit = given == null ? byDefault : given;
    if (unit == null) {
      throw new InputException(
          "%s %s has no unit. Add --unit with s, ms, us, ns or ticks, or put the unit in the heading."
              .formatted(what, number));
    }
    BigDecimal size = unit == Unit.TICKS && tick != null && !counted ? tick : unit.size;
    counted |= unit == Unit.TICKS && tick == null;
    real |= unit != Unit.TICKS;
    if (real && counted) {
      throw new InputException(
          "times are given both in ticks and in real units. Give --tick, as in --tick 100us.");
    }
    BigDecimal seconds = number.multiply(size);
    if (seconds.compareTo(LONGEST) > 0 || seconds.compareTo(SHORTEST) < 0) {
      throw new InputException("%s %s is out of range. Check its unit.".formatted(what, number));
    }
    return unit.isRate() ? BigDecimal.ONE.divide(seconds, DOWN) : seconds;
  }

  /** Returns a time in the unit that suits it, as in {@code 1.5 ms}. */
  String show(BigDecimal seconds) {
    Unit unit = counted ? Unit.TICKS : Unit.NANOSECONDS;
    for (Unit larger : List.of(Unit.MICROSECONDS, Unit.MILLISECONDS, Unit.SECONDS)) {
      unit = !counted && seconds.compareTo(larger.size) >= 0 ? larger : unit;
    }
    BigDecimal number = seconds.divide(unit.size, new MathContext(9)).stripTrailingZeros();
    boolean plural = counted && number.compareTo(BigDecimal.ONE) != 0;
    return number.toPlainString() + " " + unit.symbol() + (plural ? "s" : "");
  }

  static BigDecimal positive(String what, BigDecimal value) {
    if (value.signum() <= 0) {
      throw new InputException("%s is %s. Make it more than 0.".formatted(what, value));
    }
    return value;
  }

  /** Returns a time without its unit. */
  static String numberIn(String text) {
    int end = text.length();
    while (end > 0 && Character.isLetter(text.charAt(end - 1))) {
      end--;
    }
    return end == 0 || end == text.length() ? text : Text.strip(text.substring(0, end));
  }

  /** Returns the unit at the end of a time, if it has one. */
  static Optional<Unit> unitIn(String what, String text) {
    String unit = text.substring(text.indexOf(numberIn(text)) + numberIn(text).length());
    try {
      return unit.isEmpty() ? Optional.empty() : Optional.of(Unit.of(Text.strip(unit)));
    } catch (InputException e) {
      throw e.at(what + " " + Text.quote(text));
    }
  }
}
