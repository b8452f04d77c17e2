package org.safesched.importers.internal.tables;

import java.text.Normalizer;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Names;

/** The words that headings are made of. */
final class Vocabulary {
  /** What a word adds to a heading. */
  enum Sense {
    WORK(
        "execution exec exe et computation compute computing runtime run running burst processing"
            + " duration budget c laufzeit ausfuhrungszeit rechenzeit ejecucion execucao duree"),
    WCET("wcet"),
    ACET("acet"),
    BCET("bcet"),
    MAX("max maximum maximal worst wc longest peak upper"),
    MEAN("avg average mean typical typ mittel mittelwert moyenne media"),
    MIN("min minimum minimal best bc shortest lower"),
    PERIOD(
        "period periodicity interarrival iat interval gap separation recurrence cycle periode periodo zykluszeit"),
    RATE("rate frequency freq frequenz frequence frecuencia"),
    DEADLINE("deadline frist echeance plazo scadenza"),
    JITTER("jitter gigue"),
    OFFSET("offset phase phasing"),
    PRIORITY("priority prio prioritat priorite prioridad priorita"),
    CPU("cpu core processor pe kern"),
    NAME("name"),
    /** Says which times a period, a rate, a jitter or an offset is of. */
    EVENT("release activation arrival inter sampling sample update loop call initial start"),
    /** Says nothing beside a word such as "deadline", but alone it may mean one. */
    BOUND(
        "allowed allowable permitted tolerated required limit relative rel assigned mapped id level"),
    TIME("time times zeit temps tiempo tempo"),
    FILLER(
        "task thread process job runnable case value of the in per de d measured observed estimated"
            + " nominal bound");

    private final String words;

    Sense(String words) {
      this.words = words;
    }
  }

  /**
   * What some words mean together.
   *
   * @param column the column that they name, if any
   * @param bare whether they only say "max", "mean" or "min"
   * @param misspelt whether one of them was matched by its near spelling
   */
  record Phrase(@Nullable Column column, boolean bare, boolean misspelt) {}

  private static final Phrase UNKNOWN = new Phrase(null, false, false);
  private static final Pattern HUMP = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu}(?!z\\b))(?!S\\b)");
  private static final Pattern GAP = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final Pattern ACCENT = Pattern.compile("\\p{M}");
  private static final Map<String, Sense> SENSES = new LinkedHashMap<>();

  static {
    for (Sense sense : Sense.values()) {
      List.of(sense.words.split(" ")).forEach(word -> SENSES.put(word, sense));
    }
  }

  private Vocabulary() {}

  /** Splits text at punctuation and humps, into lower-case words without accents. */
  static List<String> words(String text) {
    return GAP.splitAsStream(plain(text)).filter(word -> !word.isEmpty()).toList();
  }

  /** Returns text in lower case and without accents, with spaces for its humps and underscores. */
  static String plain(String text) {
    return withoutAccents(Durations.fold(HUMP.matcher(text).replaceAll(" ")).replace('_', ' '));
  }

  static String withoutAccents(String text) {
    return ACCENT.matcher(Normalizer.normalize(text, Normalizer.Form.NFD)).replaceAll("");
  }

  /** Returns whether any word is one that names or qualifies a time. */
  static boolean speaksOfTime(List<String> words) {
    return words.stream()
        .map(SENSES::get)
        .anyMatch(s -> s != null && (s.compareTo(Sense.OFFSET) <= 0 || s == Sense.TIME));
  }

  /** Reads the words of a heading, less its unit if it is {@code timed}. */
  static Phrase phrase(List<String> words, boolean timed) {
    Set<Sense> senses = EnumSet.noneOf(Sense.class);
    boolean misspelt = false;
    for (String word : words) {
      List<Sense> parts = compound(word);
      if (parts.isEmpty()) {
        misspelt = true;
        parts =
            SENSES.keySet().stream()
                .filter(k -> isSlip(word, k))
                .map(SENSES::get)
                .distinct()
                .toList();
        if (parts.size() != 1) {
          return UNKNOWN;
        }
      }
      senses.addAll(parts);
    }
    if (words.contains("inter") && words.contains("arrival")) {
      senses.add(Sense.PERIOD);
    }
    if (words.contains("nominal") && senses.contains(Sense.WORK)) {
      senses.add(Sense.MEAN);
    }
    boolean time = senses.remove(Sense.TIME) || timed;
    if (time && senses.remove(Sense.CPU)) {
      senses.add(Sense.WORK);
    }
    senses.remove(Sense.FILLER);
    boolean bare = EnumSet.range(Sense.MAX, Sense.MIN).containsAll(senses);
    return new Phrase(column(senses, time), bare, misspelt);
  }

  private static @Nullable Column column(Set<Sense> senses, boolean time) {
    if (EnumSet.range(Sense.WORK, Sense.MIN).containsAll(senses)) {
      boolean mean = senses.contains(Sense.MEAN) || senses.contains(Sense.ACET);
      boolean least = senses.contains(Sense.MIN) || senses.contains(Sense.BCET);
      if (senses.contains(Sense.MAX)) {
        return Column.LONGEST;
      }
      if (mean || least) {
        return mean ? Column.MEAN : Column.SHORTEST;
      }
      return senses.contains(Sense.WCET)
          ? Column.LONGEST
          : senses.isEmpty() ? null : Column.COMPUTATION;
    }
    // Gaps have both extremes. Of other times, only the one that is harder to schedule is read.
    if (says(senses, Sense.JITTER, Sense.MAX, Sense.EVENT)) {
      return Column.JITTER;
    }
    if (says(senses, Sense.PERIOD, Sense.MIN, Sense.EVENT)) {
      return senses.contains(Sense.MIN) ? Column.SHORTEST_GAP : Column.PERIOD;
    }
    if (says(senses, Sense.PERIOD, Sense.MAX, Sense.EVENT)) {
      return Column.LONGEST_GAP;
    }
    if (says(senses, Sense.RATE, Sense.MAX, Sense.EVENT)) {
      return Column.RATE;
    }
    if (says(senses, Sense.RATE, Sense.MIN, Sense.EVENT)) {
      return Column.LONGEST_GAP;
    }
    if (says(senses, Sense.DEADLINE, Sense.MIN)) {
      return Column.DEADLINE;
    }
    if (says(senses, Sense.OFFSET, Sense.EVENT)) {
      return Column.OFFSET;
    }
    if (time) {
      return null;
    }
    return says(senses, Sense.PRIORITY)
        ? Column.PRIORITY
        : says(senses, Sense.CPU) ? Column.CPU : says(senses, Sense.NAME) ? Column.NAME : null;
  }

  private static boolean says(Set<Sense> senses, Sense head, Sense... optional) {
    Set<Sense> allowed = EnumSet.of(head, optional);
    allowed.add(Sense.BOUND);
    return senses.contains(head) && allowed.containsAll(senses);
  }

  /** Reads a known word, or several run together as in "maxruntime". */
  private static List<Sense> compound(String word) {
    Sense whole = SENSES.get(word);
    if (whole != null) {
      return List.of(whole);
    }
    for (int cut = 3; cut <= word.length() - 3 && word.length() <= 30; cut++) {
      Sense first = SENSES.get(word.substring(0, cut));
      List<Sense> rest = first == null ? List.of() : compound(word.substring(cut));
      if (first != null && !rest.isEmpty()) {
        return Stream.concat(Stream.of(first), rest.stream()).toList();
      }
    }
    return List.of();
  }

  /**
   * One slip is allowed, and no more: "deadtime" is two from "deadline". Short words lie too close
   * together for that, as "WCRT" does to "WCET", so there only two letters may be swapped.
   */
  private static boolean isSlip(String word, String known) {
    if (known.length() < 4
        || Math.abs(word.length() - known.length()) > 1
        || word.charAt(0) != known.charAt(0)
        || word.matches("internal|phrase|processors|bursts|intel")) {
      return false;
    }
    for (int i = 1; i + 1 < word.length(); i++) {
      String swapped =
          word.substring(0, i) + word.charAt(i + 1) + word.charAt(i) + word.substring(i + 2);
      if (swapped.equals(known)) {
        return true;
      }
    }
    return known.length() > 4 && Names.distance(word, known) == 1;
  }
}
