package org.safesched.importers.internal.tables;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safesched.importers.internal.draft.Unit;

/**
 * Judges free text by its {@linkplain TimingWords words}. It may bear on timing if it holds a time
 * or a rate, speaks of preemption, interrupts, locks, order or repetition, or says something of a
 * timing parameter. To name parameters and no more, as in "Periods and deadlines of the drone",
 * says nothing.
 */
public final class Prose {
  private static final String PARAMETERS =
      "deadlines?|due(?! to)|periods?|jitter|[wb]cets?|latenc(?:y|ies)"
          + "|runtimes?|durations?|times?|intervals?|inter-?arrival|within|late|worst|\\p{L}*frist(?:en)?"
          + "|\\p{L}*zeit(?:en)?|period[eo][ns]?|echeances?|plazos?|tiempos?|temps|delais?|scadenza";
  private static final Pattern PARAMETER = Pattern.compile("\\b(?:" + PARAMETERS + ")\\b");
  private static final Pattern MENTION =
      Pattern.compile(
          PARAMETERS
              + "|notes?|tasks?|threads?|sets?|table|list|sheet|overview|summary|analysis|data|parameters|our"
              + "|the|and|with|all|their|total|execution|computation|response|case|best|timing|budgets?"
              + "|rates?|priorit(?:y|ies)|cpu|measured|observed|export(?:ed)?|generated|created|date");
  private static final Pattern SUBJECT = Pattern.compile(" (?:for|of|on|from|[-\u2013\u2014]) ");
  private static final Pattern STATEMENT =
      Pattern.compile(
          "[\\d=<>]|\\b(?:is|are|be|not?|only|may|can|will|should|half|than|without)\\b");

  private static final String UNIT = "([mun]?s|[mun]?secs?|(?:milli|micro|nano)?seconds|ticks)";
  private static final Pattern STATED_UNIT =
      Pattern.compile(
          "(?:\\b(?:all )?(?:times?|timings?|values|figures|numbers|durations|units?|zeiten)"
              + "(?: (?:are|is|given|in)){0,3}[ :=,]{1,3}|^\\W{0,3}(?:all )?in |[(\\[](?:in )?)"
              + UNIT
              + "\\b[)\\]]?");

  private static final Pattern ONE_COLUMN =
      Pattern.compile("exec|comput|[wb]cet|period|deadline|cycle|run|jitter|response|cpu|arrival");

  private Prose() {}

  /** Returns whether text may bear on timing. */
  public static boolean bearsOnTiming(String text) {
    return bears(Vocabulary.plain(text));
  }

  /** As {@link #bearsOnTiming}, but for the unit that it {@linkplain #statedUnit states}. */
  static boolean bearsBeyondUnit(String text) {
    return bears(STATED_UNIT.matcher(Vocabulary.plain(text)).replaceFirst(" "));
  }

  /** Judges a name, of which "task_10ms" or "door lock" says nothing. Its brackets are prose. */
  static boolean bearsAsName(String name) {
    int bracket = name.replace('[', '(').indexOf('(');
    return TimingWords.IN_NAMES.matcher(Vocabulary.plain(name).replaceAll("\\bx\\d", "")).find()
        || name.matches("(?s).*( x\\d+| \\d-\\d|\\d\\.\\.\\.?\\d+]?|\\[\\d+[-:]\\d+])")
        || (bracket >= 0 && bearsOnTiming(name.substring(bracket)));
  }

  /** Returns the unit in a remark such as "All times are in ms". */
  static Optional<Unit> statedUnit(String text) {
    Matcher stated = STATED_UNIT.matcher(Vocabulary.plain(text));
    return stated.find() ? Unit.find(stated.group(1)) : Optional.empty();
  }

  /** Returns that unit if it holds for all times, and not only for those of some column. */
  static Optional<Unit> unitOfAll(String text) {
    return ONE_COLUMN.matcher(Vocabulary.plain(text)).find() ? Optional.empty() : statedUnit(text);
  }

  /** Returns whether text names a timing parameter, whatever it says of it. */
  static boolean namesParameter(String text) {
    return PARAMETER.matcher(Vocabulary.plain(text)).find();
  }

  /** Returns whether text holds a number that is no date and no version. */
  static boolean holdsNumber(String text) {
    return TimingWords.HARMLESS
        .matcher(Vocabulary.plain(text))
        .replaceAll(" ")
        .chars()
        .anyMatch(Character::isDigit);
  }

  private static boolean bears(String plain) {
    String rest = TimingWords.HARMLESS.matcher(plain).replaceAll(" ");
    return TimingWords.IN_PROSE.matcher(rest).find()
        || (PARAMETER.matcher(rest).find() && !onlyMentions(rest));
  }

  /** The subject may stand before the word "task", or after a word such as "for". */
  private static boolean onlyMentions(String text) {
    String[] parts = SUBJECT.split(text, 2);
    String head = parts[0].replaceFirst("^\\W*+(?:\\p{L}++ ){1,3}?(?=task)", "");
    return !STATEMENT.matcher(text).find()
        && Vocabulary.words(head).stream().allMatch(MENTION.asMatchPredicate())
        && (parts.length == 1
            || !PARAMETER.matcher(parts[1]).find()
            || onlyMentions(parts[1].substring(0, Math.min(parts[1].length(), 200))));
  }
}
