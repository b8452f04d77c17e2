package org.safesched.importers.internal.workbooks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safesched.env.internal.Durations;

/**
 * OpenDocument stores each number beside the text that shows it. The text gives the scale and the
 * words, the number gives the digits that were rounded away, and the two must agree.
 */
final class ShownNumbers {
  private static final int LONGEST = 100;
  private static final Pattern NUMBER =
      Pattern.compile("(\\D*?)([.,]?\\d(?:[\\d.,'\\h\u2019]*\\d)?(?:E[-+]?\\d{1,3})?)(\\D*)");
  private static final Pattern CLOCK =
      Pattern.compile("(?:(?:(\\d{1,6}):)?(\\d{1,6}):)?(\\d{1,9}(?:[.,]\\d{1,9})?)(?: ?s(?:ec)?)?");

  private static final Pattern GROUPED =
      Pattern.compile("(\\d{1,3}(,\\d{2,3})*,\\d{3}|\\d*)(\\.\\d+)?(E.*)?");

  private ShownNumbers() {}

  /** Returns what a cell shows, given what its style may divide the number by. */
  static String number(String stored, String shown, List<BigDecimal> divisors) {
    if (stored.isEmpty() || shown.startsWith("Err:") || shown.matches("#+\\p{L}.*")) {
      return shown;
    }
    if (stored.length() > LONGEST || shown.length() > LONGEST) {
      return FormatCode.UNCLEAR;
    }
    BigDecimal value = new BigDecimal(stored);
    if (shown.chars().noneMatch(Character::isDigit)
        && shown.chars().anyMatch(Character::isLetter)) {
      return shown;
    }
    Matcher parts = NUMBER.matcher(shown);
    boolean plain = parts.matches() && value.signum() >= 0;
    List<BigDecimal> readings =
        divisors.stream()
            .map(divisor -> value.divide(divisor, MathContext.DECIMAL128))
            .filter(scaled -> !plain || showsAs(scaled, parts.group(2)))
            .map(BigDecimal::stripTrailingZeros)
            .distinct()
            .toList();
    // Digits that are not one number are clear only as a fraction.
    if (readings.size() != 1
        || (!plain && value.signum() >= 0 && !shown.matches("\\D*|[\\d /]+"))) {
      return FormatCode.UNCLEAR;
    }
    String digits = FormatCode.digits(readings.get(0));
    return plain ? parts.group(1) + digits + parts.group(3) : digits;
  }

  /** Returns a length of time in seconds, if that is what the cell shows. */
  static String duration(String stored, String shown) {
    BigDecimal seconds = Durations.seconds(Duration.parse(stored));
    Matcher parts = CLOCK.matcher(shown);
    if (!parts.matches()) {
      return shown.isEmpty() ? FormatCode.digits(seconds) + " s" : FormatCode.DATE;
    }
    long minutes =
        (parts.group(1) == null ? 0 : 60 * Long.parseLong(parts.group(1)))
            + (parts.group(2) == null ? 0 : Long.parseLong(parts.group(2)));
    BigDecimal seen =
        new BigDecimal(parts.group(3).replace(',', '.')).add(BigDecimal.valueOf(60 * minutes));
    return isNear(seconds, seen) ? FormatCode.digits(seconds) + " s" : FormatCode.DATE;
  }

  /** Either mark may be the decimal one, as the document's locale has it. */
  private static boolean showsAs(BigDecimal value, String digits) {
    String bare = digits.replaceAll("['\\h\u2019]", "");
    String swapped = bare.replace('.', ' ').replace(',', '.').replace(' ', ',');
    return (GROUPED.matcher(bare).matches() && isNear(value, new BigDecimal(bare.replace(",", ""))))
        || (GROUPED.matcher(swapped).matches()
            && isNear(value, new BigDecimal(swapped.replace(",", ""))));
  }

  private static boolean isNear(BigDecimal value, BigDecimal seen) {
    double exact = value.doubleValue();
    return Math.abs(exact - seen.doubleValue()) < seen.ulp().doubleValue() + 1e-14 * exact;
  }
}
