package org.safesched.training.cli;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.function.Function;
import org.safesched.env.InputException;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Numbers as users type them in options, and as commands show them. */
final class Numbers {
  private Numbers() {}

  /** Reads {@code 1000000}, {@code 1_000_000} or {@code 1e6}. */
  static long whole(String text) {
    try {
      return new BigDecimal(text.replace("_", "")).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new InputException(
          "\"" + text + "\" is not a whole number. Write it like 5000 or 1e6.", e);
    }
  }

  /** Makes picocli show a parser's own message. */
  static <T> ITypeConverter<T> reporting(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (InputException e) {
        throw new TypeConversionException(e.getMessage());
      }
    };
  }

  static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  /** Shows a figure with as many decimals as give its interval two digits, and at least four. */
  static String interval(double mean, double ci95) {
    if (!Double.isFinite(ci95)) {
      return fixed(mean, 4) + " (too few ticks for an interval)";
    }
    int decimals = ci95 > 0 ? Math.max(4, Math.min(12, 1 - (int) Math.floor(Math.log10(ci95)))) : 4;
    return fixed(mean, decimals) + " ± " + fixed(ci95, decimals);
  }

  static String duration(double seconds) {
    String[] units = {"s", "ms", "µs", "ns"};
    double value = seconds;
    int unit = 0;
    while (value < 1 && unit < units.length - 1) {
      value *= 1000;
      unit++;
    }
    return fixed(value, value < 10 ? 1 : 0) + " " + units[unit];
  }
}
