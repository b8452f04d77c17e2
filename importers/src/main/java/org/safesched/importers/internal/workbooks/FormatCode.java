package org.safesched.importers.internal.workbooks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One of Excel's number formats (ECMA-376, part 1, sections 18.8.30 and 18.8.31). It shows a number
 * at the format's scale and with its words, but with all the digits that the display rounds away.
 */
final class FormatCode {
  /** Stands for a date. A spreadsheet takes "1/2/5" for one, which must not pass for a time. */
  static final String DATE = "(a date)";

  /** Stands for a number that its format makes into another. No reader takes it for a value. */
  static final String UNCLEAR = "(a number in an unclear format)";

  private static final int LONGEST_CODE = 255;
  private static final Pattern TOKEN =
      Pattern.compile("(?is)\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|general|e[-+]|.");
  private static final Pattern CONDITION = Pattern.compile("\\[([<>=]{1,2}) *(-?[\\d.]+)]");
  private static final Pattern DIGITS = Pattern.compile("(?i)[0#?.,/@]|e[-+]|general");
  private static final Pattern CLOCK = Pattern.compile("(?i)[hms]|\\[(h+|m+|s+)]");

  /** The tokens of each section. */
  private final List<List<String>> sections = new ArrayList<>();

  /** Whether it does no more than round, as most do. */
  private final boolean plain;

  FormatCode(String code) {
    plain = code.matches("General|(#,##)?0(\\.0+)?");
    sections.add(new ArrayList<>());
    TOKEN
        .matcher(code.length() > LONGEST_CODE ? "0\"?\"0" : code)
        .results()
        .map(MatchResult::group)
        .forEach(
            token -> {
              if (token.equals(";")) {
                sections.add(new ArrayList<>());
              } else {
                sections.get(sections.size() - 1).add(token);
              }
            });
  }

  /** Returns the code of a format that files name by its number alone. */
  static String builtIn(int id) {
    return switch (id) {
      case 9, 10 -> "0%";
      case 19, 21 -> "h:mm:ss";
      case 45, 47 -> "mm:ss";
      case 46 -> "[h]:mm:ss";
      default ->
          (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
              ? "yyyy"
              : "General";
    };
  }

  /** Writes a number so that its decimals are never taken for thousands. */
  static String digits(BigDecimal value) {
    BigDecimal number = value.stripTrailingZeros();
    return Math.abs(number.scale()) > 40
        ? number.toString()
        : number.toPlainString() + (number.scale() == 3 ? "0" : "");
  }

  /** Returns what a cell of text shows. */
  String show(String text) {
    List<String> last = sections.get(sections.size() - 1);
    return last.contains("@")
        ? String.join("", last.stream().map(t -> t.equals("@") ? text : literal(t)).toList())
        : text;
  }

  /** Returns what a cell with a number shows. */
  String show(BigDecimal value) {
    if (plain) {
      return digits(value);
    }
    List<String> tokens = section(value);
    if (tokens.stream().anyMatch(token -> token.matches("(?i)[dy]"))) {
      return DATE;
    }
    if (tokens.stream().anyMatch(CLOCK.asMatchPredicate())) {
      return duration(value, tokens);
    }
    StringBuilder before = new StringBuilder();
    StringBuilder pattern = new StringBuilder();
    StringBuilder after = new StringBuilder();
    for (String token : tokens) {
      if (!DIGITS.matcher(token).matches()) {
        (pattern.isEmpty() ? before : after).append(literal(token));
      } else if (after.toString().isBlank()) {
        pattern.append(token);
      } else if (token.equals(".")) {
        after.append(token);
      } else {
        return UNCLEAR;
      }
    }
    String words = before.toString() + after;
    if (pattern.isEmpty() && words.chars().anyMatch(Character::isLetterOrDigit)) {
      return words;
    }
    if (pattern.isEmpty() || value.signum() < 0) {
      return digits(value);
    }
    if (words.chars().anyMatch(Character::isDigit)) {
      return UNCLEAR;
    }
    // Each comma that no digit follows divides by a thousand.
    long thousands = Pattern.compile(",(?!,*[0#?])").matcher(pattern).results().count();
    long percents = tokens.stream().filter("%"::equals).count();
    return before + digits(value.scaleByPowerOfTen((int) (2 * percents - 3 * thousands))) + after;
  }

  private List<String> section(BigDecimal value) {
    boolean conditional = false;
    for (List<String> section : sections) {
      Matcher condition = CONDITION.matcher(String.join("", section));
      if (condition.find()) {
        conditional = true;
        int order = value.compareTo(new BigDecimal(condition.group(2)));
        if (condition.group(1).contains(order < 0 ? "<" : order > 0 ? ">" : "=")) {
          return section;
        }
      } else if (conditional) {
        // After one condition, the second of three sections is still that of negative numbers.
        boolean negatives = sections.size() > 2 && section.equals(sections.get(1));
        if (!negatives || value.signum() < 0) {
          return section;
        }
      } else {
        return value.signum() == 0 && sections.size() > 2 ? sections.get(2) : section;
      }
    }
    return List.of();
  }

  /** The number counts days. Without seconds, "1:30" is as likely a slip as a length of time. */
  private static String duration(BigDecimal days, List<String> tokens) {
    String fields =
        String.join("", tokens.stream().filter(CLOCK.asMatchPredicate()).toList())
            .toLowerCase(Locale.ROOT);
    if (!fields.contains("s")) {
      return DATE;
    }
    BigDecimal seconds = days.multiply(BigDecimal.valueOf(86_400), new MathContext(12));
    double wraps =
        switch (fields.charAt(0)) {
          case 'h' -> 86_400;
          case 'm' -> 3600;
          case 's' -> 60;
          default -> Double.POSITIVE_INFINITY;
        };
    boolean otherUnit =
        tokens.stream()
            .filter(token -> !CLOCK.matcher(token).matches())
            .anyMatch(token -> literal(token).matches("(?i)(?! *s(ec)? *$).*\\p{L}.*"));
    return seconds.doubleValue() >= wraps || otherUnit ? UNCLEAR : digits(seconds) + " s";
  }

  /** Returns what a token prints. Padding, colours and locales print nothing that matters. */
  private static String literal(String token) {
    return switch (token.charAt(0)) {
      case '"' -> token.replace("\"", "");
      case '\\' -> token.substring(1);
      case '[' -> token.startsWith("[$") ? token.replaceAll("^\\[\\$|(-.*)?]$", "") : "";
      case '_', '*' -> "";
      default -> token;
    };
  }
}
