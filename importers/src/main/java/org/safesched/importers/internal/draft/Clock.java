package org.safesched.importers.internal.draft;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safesched.env.InputException;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;

/**
 * Turns times as users write them into exact seconds, and back. A file that counts in ticks alone
 * has no real time, and there a tick stands for a second.
 */
public final class Clock {
  private static final MathContext DOWN = new MathContext(30, RoundingMode.FLOOR);
  private static final BigDecimal LONGEST = new BigDecimal("1e20");
  private static final BigDecimal SHORTEST = new BigDecimal("1e-20");

  private final @Nullable Unit byDefault;
  private @Nullable BigDecimal tick;
  private boolean real;
  private boolean counted;

  Clock(ImportOptions options) {
    byDefault = options.get("unit").map(Unit::of).orElse(null);
    if (byDefault != null && byDefault.isRate()) {
      throw new InputException("--unit is a rate. Use s, ms, us, ns or ticks.");
    }
    tick = options.get("tick").map(text -> option("--tick", text)).orElse(null);
  }

  /** Returns the tick that the user gave. */
  public Optional<BigDecimal> tick() {
    return Optional.ofNullable(tick);
  }

  /** Returns whether all times so far were in ticks. */
  public boolean countsTicks() {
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
  public BigDecimal seconds(String what, BigDecimal number, @Nullable Unit given) {
    if (number.signum() < 0) {
      throw new InputException("%s %s is negative. Correct it.".formatted(what, number));
    }
    if (number.signum() == 0) {
      return BigDecimal.ZERO;
    }
    BigDecimal seconds = Numbers.withoutDust(number).multiply(size(what, number, given));
    if (seconds.compareTo(LONGEST) > 0 || seconds.compareTo(SHORTEST) < 0) {
      throw new InputException("%s %s is out of range. Check its unit.".formatted(what, number));
    }
    return given != null && given.isRate() ? BigDecimal.ONE.divide(seconds, DOWN) : seconds;
  }

  /** Returns the seconds in the unit of a number, or in the default unit. */
  public BigDecimal size(String what, BigDecimal number, @Nullable Unit given) {
    Unit unit = given == null ? byDefault : given;
    if (unit == null) {
      throw new MissingOption(
          what
              + " "
              + number
              + " has no unit. Add --unit with s, ms, us, ns or ticks, or put the unit in the heading.",
          "unit",
          "us");
    }
    BigDecimal size = unit == Unit.TICKS && tick != null && !counted ? tick : unit.size;
    counted |= unit == Unit.TICKS && tick == null;
    real |= unit != Unit.TICKS;
    if (real && counted) {
      throw new MissingOption(
          "times are given both in ticks and in real units. Give --tick, as in --tick 100us.",
          "tick",
          "100us");
    }
    return size;
  }

  /** Returns a time in the unit that suits it, as in {@code 1.5 ms}. */
  public String show(BigDecimal seconds) {
    BigDecimal number = seconds.round(new MathContext(9)).stripTrailingZeros();
    return counted
        ? number.toPlainString() + (number.compareTo(BigDecimal.ONE) == 0 ? " tick" : " ticks")
        : Durations.show(number);
  }

  /** Returns a value that must be above zero. */
  public static BigDecimal positive(String what, BigDecimal value) {
    if (value.signum() <= 0) {
      throw new InputException("%s is %s. Make it more than 0.".formatted(what, value));
    }
    return value;
  }

  /** Returns a time without its unit. */
  public static String numberIn(String text) {
    int end = text.length();
    while (end > 0 && Character.isLetter(text.charAt(end - 1))) {
      end--;
    }
    return end == 0 || end == text.length() ? text : Text.strip(text.substring(0, end));
  }

  /** Returns the unit at the end of a time, if it has one. */
  public static Optional<Unit> unitIn(String what, String text) {
    String unit = text.substring(text.indexOf(numberIn(text)) + numberIn(text).length());
    try {
      return unit.isEmpty() ? Optional.empty() : Optional.of(Unit.of(Text.strip(unit)));
    } catch (InputException e) {
      throw e.at(what + " " + Text.quote(text));
    }
  }
}
