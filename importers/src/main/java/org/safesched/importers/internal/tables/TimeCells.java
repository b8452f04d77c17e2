package org.safesched.importers.internal.tables;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safesched.env.InputException;
import org.safesched.env.internal.Documents;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.format.Odds;
import org.safesched.importers.internal.draft.Clock;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Times;

/** Reads cells that hold one time, times with probabilities, or a range. */
final class TimeCells {
  /** A time and its probability, as in {@code 2 ms: 70%;}. */
  private static final Pattern PAIR =
      Pattern.compile("\\G([^:]{1,60}): *(\\d*[.,/]?\\d+ ?%?)(?:[ ,;|]+|$)");

  /** What parts a range. The dash of an exponent or of a negative number does not. */
  private static final Pattern JOINT =
      Pattern.compile(
          "(?<=[\\d\\p{L}])(?<!\\d[eE]) *(?:[/~\u2013\u2014\u2026-]|\\.{2,3}| to ) *(?=[\\d.])");

  private static final Pattern PLUS_MINUS = Pattern.compile(" *(?:\u00B1|\\+/?-) *");

  private final Sheet sheet;
  private final Draft draft;
  private int values;

  TimeCells(Sheet sheet, Draft draft) {
    this.sheet = sheet;
    this.draft = draft;
  }

  Optional<Times> read(Row row, Column column) {
    return sheet.text(row, column).map(cell -> read(cell, column, row));
  }

  /** Reads a time that must be above zero, though a range may start there. */
  Optional<Times> positive(Row row, Column column) {
    Optional<Times> times = read(row, column);
    times.ifPresent(
        t ->
            Clock.positive(
                sheet.word(column), t.ranged() && !column.holdsGaps() ? t.greatest() : t.least()));
    return times;
  }

  private Times read(String cell, Column column, Row row) {
    if (cell.contains(":")) {
      return withProbabilities(cell, column, row);
    }
    String bare = cell.length() < 200 ? cell.replaceAll("^[\\[(]|[])]$", "") : "";
    if (PLUS_MINUS.matcher(bare).find()) {
      List<BigDecimal> parts = parts(PLUS_MINUS.split(bare, 2), column);
      if (column != Column.RATE && parts.size() == 2 && parts.get(0).compareTo(parts.get(1)) >= 0) {
        return Times.range(
            parts.get(0).subtract(parts.get(1)), null, parts.get(0).add(parts.get(1)));
      }
      throw malformed(cell, column);
    }
    String[] texts = JOINT.split(bare, 4);
    if (texts.length == 1 || cell.startsWith("#")) {
      return Times.fixed(sheet.time(cell, column));
    }
    List<String> words = Vocabulary.words(sheet.word(column));
    boolean withMean = words.stream().anyMatch(word -> word.matches("avg|average|mean|typ|acet"));
    boolean fraction =
        cell.contains("/") && !withMean && !words.contains("min") && !words.contains("bcet");
    if (texts.length > 3 || (texts.length == 2 && fraction)) {
      throw malformed(cell, column);
    }
    // The mean lies between the other two, so the order in which they are written does not matter.
    List<BigDecimal> parts = parts(texts, column).stream().sorted().toList();
    if (parts.size() == 3) {
      return Times.range(parts.get(0), parts.get(1), parts.get(2));
    }
    return withMean
        ? Times.upTo(parts.get(0), parts.get(1))
        : Times.range(parts.get(0), null, parts.get(1));
  }

  /** A unit after the last time holds for those that have none. */
  private List<BigDecimal> parts(String[] texts, Column column) {
    String last = texts[texts.length - 1];
    String unit = last.substring(Clock.numberIn(last).length());
    return Arrays.stream(texts)
        .map(text -> sheet.time(Clock.numberIn(text).equals(text) ? text + unit : text, column))
        .toList();
  }

  private Times withProbabilities(String cell, Column column, Row row) {
    String what = sheet.word(column);
    String list = Text.strip(cell.replace('{', ' ').replace('}', ' '));
    TreeMap<BigDecimal, Double> probabilities = new TreeMap<>();
    int end = 0;
    for (Matcher pair = PAIR.matcher(list); pair.find(); end = pair.end()) {
      String text = Text.strip(pair.group(1));
      double probability = Numbers.probability(pair.group(2).replace(',', '.'));
      if (probabilities.put(sheet.time(text, column), probability) != null) {
        throw new InputException("%s %s is listed twice. List it once.".formatted(what, text));
      }
      Documents.checkValues(++values);
    }
    if (end < list.length()) {
      throw malformed(cell, column);
    }
    return Times.of(
        Odds.summingToOne(
            what, probabilities, note -> draft.notes.add(draft.place(row.line()) + ": " + note)));
  }

  private InputException malformed(String cell, Column column) {
    return new InputException(
        "%s %s is not a time. Write one time, a range such as 2-5 or 2/3/5, or times with probabilities: \"2: 70%% | 5: 30%%\"."
            .formatted(sheet.word(column), Text.quote(cell)));
  }
}
