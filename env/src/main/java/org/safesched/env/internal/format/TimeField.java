package org.safesched.env.internal.format;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Optional;
import org.safesched.env.InputException;
import org.safesched.env.Support;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;

/**
 * How one of a task's times is read: in ticks, or with a unit and rounded on its safe side.
 *
 * @param what its name in messages
 * @param least the fewest ticks that it may be
 * @param rounding its safe side
 * @param tick the length of a tick, without which no unit is taken
 * @param whenRounded told of each time that is not a whole number of ticks
 */
record TimeField(
    String what, int least, RoundingMode rounding, Optional<Duration> tick, Runnable whenRounded) {

  static TimeField inTicks(String what, int least) {
    return new TimeField(what, least, RoundingMode.UNNECESSARY, Optional.empty(), () -> {});
  }

  /** Returns a time without the word "ticks" at its end. */
  static String withoutTicks(String text) {
    return text.length() < 200 ? text.replaceFirst("(?<=\\d) ?ticks?$", "") : text;
  }

  static InputException noTick(String what, String text) {
    return new InputException(
        "%s %s has a unit, but the system states no tick. Add a line such as \"tick: 100us\" at the top, or import it with --tick 100us."
            .formatted(what, Text.strip(text)));
  }

  int ticks(String text) {
    return exact(text).setScale(0, rounding).intValueExact();
  }

  /** Returns the time in ticks before rounding, to enough places to tell two times apart. */
  BigDecimal exact(String text) {
    String bare = withoutTicks(text);
    Optional<BigDecimal> seconds = Durations.seconds(what, bare);
    if (seconds.isEmpty()) {
      if (bare.length() < 30 && bare.matches("\\d*\\.\\d*[1-9]\\d*")) {
        throw new InputException(
            "%s %s is not a whole number of ticks. %s"
                .formatted(
                    what,
                    bare,
                    tick.isPresent()
                        ? "Give it a unit, as in %s ms.".formatted(bare)
                        : "For real times, state a \"tick: 100us\" and give each time a unit."));
      }
      return BigDecimal.valueOf(Numbers.whole(what, bare, least, Support.MAX_TICKS));
    }
    if (tick.isEmpty()) {
      throw noTick(what, text);
    }
    BigDecimal exact =
        Numbers.withoutDust(seconds.get()).divide(Durations.seconds(tick.get()), 30, rounding);
    BigDecimal whole = exact.setScale(0, rounding);
    boolean tooLong = whole.compareTo(BigDecimal.valueOf(Support.MAX_TICKS)) > 0;
    if (tooLong || exact.signum() < 0 || whole.intValue() < least) {
      throw new InputException(
          "%s %s is out of range at a tick of %s. It must be %s to %s ticks%s."
              .formatted(
                  what,
                  Text.strip(text),
                  Durations.show(tick.get()),
                  least,
                  Support.MAX_TICKS,
                  exact.signum() <= 0
                      ? ""
                      : tooLong ? ": lengthen the tick" : ": shorten the tick"));
    }
    if (whole.compareTo(exact) != 0) {
      whenRounded.run();
    }
    return exact;
  }
}
