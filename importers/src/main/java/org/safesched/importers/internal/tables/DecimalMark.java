package org.safesched.importers.internal.tables;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.MissingOption;

/** How a file writes its numbers, which decides whether 1,250 is a little or a lot. */
public enum DecimalMark {
  POINT,
  COMMA,
  UNKNOWN;

  private static final Pattern EITHER_WAY = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.,]{1,60}");
  private static final Pattern SPACED =
      Pattern.compile("[-+]?\\d{1,3}([ '\u00A0\u2009\u2019\u202F]\\d{3}){1,9}([.,]\\d*)?");
  private static final Pattern GROUPED_BY_COMMAS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{2,3}){0,9},\\d{3}(\\.\\d*)?");

  /** Returns the mark that the unambiguous numbers of a file agree on. */
  static DecimalMark shownBy(Stream<String> numbers) {
    var marks = numbers.map(DecimalMark::shownBy).filter(m -> m != UNKNOWN).distinct().toList();
    return marks.size() == 1 ? marks.get(0) : UNKNOWN;
  }

  private static DecimalMark shownBy(String number) {
    int point = number.lastIndexOf('.');
    int comma = number.lastIndexOf(',');
    if (point == comma
        || !NUMBER.matcher(number).matches()
        || EITHER_WAY.matcher(number).matches()) {
      return UNKNOWN;
    }
    boolean repeated = number.indexOf(point > comma ? '.' : ',') != Math.max(point, comma);
    return (point > comma) != repeated ? POINT : COMMA;
  }

  /** Reads a number. A lone point is decimal in a file of unknown mark if {@code trustPoints}. */
  public BigDecimal read(String what, String typed, boolean trustPoints) {
    String text = typed;
    if (isPlain(text)
        && (text.indexOf('.') < 0 || this == POINT || (this == UNKNOWN && trustPoints))) {
      return Numbers.decimal(what, text);
    }
    if (SPACED.matcher(text).matches()) {
      text = text.replaceAll("[^-+\\d.,]", "");
    }
    DecimalMark mark = this;
    if (!EITHER_WAY.matcher(text).matches()) {
      mark = text.matches("\\d+,\\d+[eE].*") ? COMMA : shownBy(text);
    } else if (mark == UNKNOWN) {
      throw new MissingOption(
          "%s %s could be a decimal or hold a mark between thousands. Add --decimal point or --decimal comma."
              .formatted(what, Text.quote(typed)),
          "decimal",
          "comma");
    }
    if (mark == COMMA) {
      text = text.replace('.', '\0').replace(',', '.').replace('\0', ',');
    }
    if (GROUPED_BY_COMMAS.matcher(text).matches()) {
      text = text.replace(",", "");
    }
    return Numbers.decimal(what, text.matches("[-+]?\\d*\\.?\\d*([eE][-+]?\\d+)?") ? text : typed);
  }

  private static boolean isPlain(String text) {
    int points = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '.' ? ++points > 1 : c < '0' || c > '9') {
        return false;
      }
    }
    return true;
  }
}
