package org.safesched.training.cli;

import java.math.BigDecimal;
import java.util.function.Function;
import org.safesched.env.InputException;
import org.safesched.training.internal.Figures;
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
    return Figures.count(value);
  }

  static String fixed(double value, int decimals) {
    return Figures.fixed(value, decimals);
  }

  static String interval(double mean, double ci95) {
    return Figures.interval(mean, ci95);
  }

  static String duration(double seconds) {
    return Figures.duration(seconds);
  }
}
