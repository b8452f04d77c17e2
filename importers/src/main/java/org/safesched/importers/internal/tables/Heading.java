package org.safesched.importers.internal.tables;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.env.internal.Durations;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.Unit;

/**
 * What one heading means. A heading is understood only if every word of it is: "Task deadline" is a
 * deadline, and "Deadline misses" is not.
 *
 * @param text as it was written
 * @param stem the same without its unit, squashed
 * @param column what it names, if that is known
 * @param rank lower for a likelier heading of its column
 * @param unit the unit as it was written, or nothing
 */
record Heading(String text, String stem, @Nullable Column column, int rank, String unit) {
  /** The rank of a heading that was put together from its words. */
  static final int BY_WORDS = 100;

  /** The rank of a heading such as "Max", which does not say of what. */
  static final int BARE = 200;

  /** The rank of a heading with a misspelt word. */
  static final int MISSPELT = 300;

  private static final int LONGEST_HEADING = 80;
  private static final Pattern BRACKETS =
      Pattern.compile("(.+?) *[(\\[] *(?:in )?([^()\\[\\]]*)[)\\]]");
  private static final Pattern SUFFIX =
      Pattern.compile("(.+?)(?:[ _/.,-]+(?:in[ _])?([a-z]+)|([mun]s|[mun]?sec|k?hz))");
  private static final Map<String, Column> USUAL = new HashMap<>();

  static {
    for (Column column : Column.values()) {
      column.headings.forEach(heading -> USUAL.put(heading, column));
    }
  }

  /** Reads a heading. {@code overrides} gives the column of some, by their squashed text. */
  static Heading of(String text, Map<String, Column> overrides) {
    String whole = text.length() > LONGEST_HEADING ? "" : Notes.squash(text);
    if (!overrides.containsKey(whole) && whole.chars().noneMatch(Character::isLetter)) {
      return new Heading(text, whole, null, 0, "");
    }
    String folded = Durations.fold(text).replace('\n', ' ');
    String stem = whole;
    String unit = "";
    Matcher brackets = BRACKETS.matcher(folded);
    Matcher suffix = SUFFIX.matcher(folded);
    if (brackets.matches()) {
      stem = Notes.squash(brackets.group(1));
      unit = brackets.group(2).strip();
    } else if (!USUAL.containsKey(whole) && suffix.matches()) {
      String last = suffix.group(2) != null ? suffix.group(2) : suffix.group(3);
      if (isUnit(last)) {
        stem = Notes.squash(suffix.group(1));
        unit = last;
      }
    }
    Column forced = overrides.getOrDefault(whole, overrides.get(stem));
    if (forced != null) {
      return new Heading(text, stem, forced, -1, isUnit(unit) ? unit : unitAmong(text));
    }
    // "Jitter %" is a share of something, and a plus-minus sign doubles a span.
    if (text.matches("(?s).*([%\u00B1]|\\+/?-).*") && !unit.equals("%")) {
      return new Heading(text, stem, null, 0, unitAmong(text));
    }
    // In "Max runtime (min)" the last word is a unit, which is then refused as unclear.
    if (unit.equals("min") && stem.matches(".*(max|worst).*")) {
      return new Heading(text, stem, byWords(text, stem).column, BY_WORDS, unit);
    }
    Column usual = USUAL.get(stem);
    if (usual == null) {
      return byWords(text, stem);
    }
    int rank = usual.headings.indexOf(stem);
    if (!usual.holdsTimes()) {
      // "Cost (ms)" is not the cost of a miss.
      return isUnit(unit) ? byWords(text, stem) : new Heading(text, stem, usual, rank, "");
    }
    // Brackets also hold symbols and remarks, as in "Period (T)".
    if (usual.headings.contains(Notes.squash(unit)) || unit.matches("c|relative|optional")) {
      return new Heading(text, stem, usual, rank, "");
    }
    // In "Period (min)" the word may be a unit, so it is refused as one.
    Heading worded = byWords(text, stem);
    return unit.isEmpty()
            || isUnit(unit)
            || worded.column == null
            || (unit.equals("min") && usual == Column.PERIOD)
        ? new Heading(text, stem, usual, rank, unit)
        : worded;
  }

  private static Heading byWords(String text, String stem) {
    String unit = unitAmong(text);
    List<String> words = new ArrayList<>(Vocabulary.words(text));
    words.remove(unit);
    Vocabulary.Phrase phrase = Vocabulary.phrase(words, !unit.isEmpty());
    int rank = phrase.misspelt() ? MISSPELT : phrase.bare() ? BARE : BY_WORDS;
    boolean lowestRate =
        phrase.column() == Column.LONGEST_GAP
            && words.stream().anyMatch(w -> w.matches(".*(rate|freq).*"));
    return new Heading(
        text,
        stem,
        text.contains("%") ? null : phrase.column(),
        rank,
        lowestRate && unit.isEmpty() ? "hz" : unit);
  }

  private static String unitAmong(String text) {
    return Vocabulary.words(text).stream().filter(Heading::isUnit).findFirst().orElse("");
  }

  static boolean isUnit(String word) {
    return Unit.find(word).isPresent() || word.equals("cycles");
  }
}
