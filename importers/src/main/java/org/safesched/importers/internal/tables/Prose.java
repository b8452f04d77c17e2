package org.safesched.importers.internal.tables;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.safesched.importers.internal.draft.Unit;

/**
 * Judges free text by its words. It may bear on timing if it holds a time or a rate, speaks of
 * preemption, interrupts, locks, order or repetition, or says something of a timing parameter. To
 * name parameters and no more, as in "Periods and deadlines of the drone", says nothing.
 */
public final class Prose {
  private static final String UNITS =
      "[munp]s|[mun]?secs?|(?:milli|micro|nano)?seconds?|[kmg]?hz|hertz|ticks?|cycles?|fps|rpm";
  private static final Pattern QUANTITY =
      Pattern.compile(
          "\\d[ -]?(?:"
              + UNITS
              + "|min|minutes?)\\b|\\b\\d++ ?s\\b|\\d ?/ ?s\\b"
              + "|\\b(?:ms|[mun]secs?|(?:milli|mi[ck]ro|nano)-?se\\p{L}++|seconds|[km]?hz|hertz|ticks"
              + "|cycles|(?:per|a|one|every|each) (?:second|minute|tick|cycle|frame|rev\\p{L}*+))\\b"
              + "|[(\\[]us[)\\]]|\\bin us\\b|(?<![</])\\b[cdtjb]i? ?[=<>\u2264]"
              + "|\\d ?(?:\u043C\u043A?\u0441|\u0433\u0446)|\u79D2");
  private static final Pattern HOLDS_OR_STEALS =
      Pattern.compile(
          "pre?[ -]?empt|interrup|unterbrech|\\b(?:co-?operativ|kooperativ)"
              + "|\\b(?:isr|irq|nmi)s?\\d*+\\b|\\bx ?[2-9]\\d?\\b|\\b[2-9]\\d? ?x\\b|\u00D7"
              + "|\u043F\u0440\u0435\u0440\u044B\u0432|\u0432\u044B\u0442\u0435\u0441\u043D"
              + "|\u4E2D\u65AD|\u62A2\u5360|\u5272\u308A?\u8FBC");
  private static final Pattern TIES =
      Pattern.compile(
          "\\b(?:(?:un|spin|dead)?lock(?:s|ed|ing)?|mutex\\w*+|sema(?:ph|f)or\\w*+|sperr\\w*+"
              + "|verrou\\w*+|critical (?:section|region)s?|atomic\\w*+|exclusi\\w++|block(?:s|ed|ing)"
              + "|shar(?:es|ed|ing)|holds|resources?|suspen\\w++|sleep\\w*+|wait\\w*+|busy|spins|stalls?"
              + "|yields?|mask(?:s|ed|ing)|disabl\\w++|paused?|to completion|once started|in one go"
              + "|context[ -]?switch\\w*+|overheads?|before|after|preced\\w++|depend(?:s|ent|ency)"
              + "|(?<!time[ -])trigger\\w*+|chain\\w*+|follows|back-to-back|simultaneous\\w*+|at once"
              + "|immediate\\w*+|burst\\w*+|twice|thrice|instances|copies|one (?:per|for each)|each of"
              + "|faster|slower|longer|shorter|sooner|earlier|more often|(?:doubl|tripl|halv)e[sd]"
              + "|cannot|can.t|do not|don.t|at (?:most|least|worst)|half|tight\\w*+|as (?:fast|soon)|asap"
              + "|guess\\w*+|rough\\w*+|overrun\\w*+|np|(?:enter|exit) critical|block on|(?:can|may) block"
              + "|(?:on|for|at|with) (?:every|each)|[2-9] of|cyclic executive|delay(?:s|ed)?|timeouts?"
              + "|must|sporadic\\w*+|aperiodic|on demand|tb[cd]|missing|omitted|excluded|exclud(?:es|ing)"
              + "|not (?:yet )?(?:included|listed|counted|shown|measured)|underestimat\\w++|optimistic"
              + "|(?:switch|speed|scale|factor|margin|rate|frequency|offset|phase|takes|needs|up to"
              + "|every|budget|clock|reserve|limit)\\w*+\\W{1,4}(?:\\w++\\W){0,2}\\d)\\b"
              + "|\\d ?%|\u4E92\u65A5|\u6392\u4ED6|\u622A\u6B62|\u671F\u9650"
              + "|\u0431\u043B\u043E\u043A\u0438\u0440|\u0434\u0435\u0434\u043B\u0430\u0438\u043D");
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

  /** Says what the reading assumes anyway, or only looks as if it spoke of time. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "\\breal[ -]?time|\\bechtzeit|\\btemps reel|\\btiempo real|\\btime[ -]triggered"
              + "|\\bimplicit[ -]deadlines?|\\bdi? ?= ?ti?\\b(?! ?[-/*])"
              + "|\\bdeadlines?(?: ?(?:is|are|=|equals?|to|the|their|same|as)){1,5} ?periods?(?= ?(?:$|[.,;)]))"
              + "|\\b\\d{4}-\\d\\d-\\d\\d(?:t[\\d:]++)?|\\b\\d\\d?[./]\\d\\d?[./]20\\d\\d|\\b\\d\\d?:\\d\\d(?::\\d\\d)?\\b"
              + "|\\b(?:rev(?:ision)?|v(?:ersion)?|table|page)\\.? ?\\d[\\d.]*+");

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
    return HOLDS_OR_STEALS.matcher(Vocabulary.plain(name).replaceAll("\\bx\\d", "")).find()
        || name.matches("(?s).* x\\d+")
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
    return HARMLESS
        .matcher(Vocabulary.plain(text))
        .replaceAll(" ")
        .chars()
        .anyMatch(Character::isDigit);
  }

  private static boolean bears(String plain) {
    String rest = HARMLESS.matcher(plain).replaceAll(" ");
    return Stream.of(QUANTITY, HOLDS_OR_STEALS, TIES).anyMatch(sign -> sign.matcher(rest).find())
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
