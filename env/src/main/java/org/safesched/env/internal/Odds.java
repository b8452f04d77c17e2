package org.safesched.env.internal;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.safesched.env.Distribution;
import org.safesched.env.InputException;
import org.safesched.env.Support;

/** Collects a distribution as a user typed it, value by value. */
public final class Odds {
  /** Rounding explains a sum this far from 1, as in three times 0.333. */
  private static final double ROUNDING = 1e-3 + 1e-12;

  /** A sum this close to 1 is kept as it is, so that a system read back is the one written. */
  private static final double EXACT = 1e-9;

  private final String what;
  private final TreeMap<Integer, Double> probabilities = new TreeMap<>();

  /** Starts the distribution that messages call {@code what}. */
  public Odds(String what) {
    this.what = what;
  }

  /** Reads a time in whole ticks. */
  public static int ticks(String what, String text, int least) {
    try {
      return (int) Numbers.whole(what, text, least, Support.MAX_TICKS);
    } catch (InputException e) {
      if (text.length() < 30 && text.matches("\\d*\\.\\d+|[\\d.]+ ?[mun\u00B5\u03BC]?s")) {
        throw new InputException(
            "%s %s is not a whole number of ticks. Choose a shorter tick, or convert a table of real times with \"safesched import\"."
                .formatted(what, text),
            e);
      }
      throw e;
    }
  }

  /** Adds a value and its probability. */
  @SuppressWarnings("CanIgnoreReturnValueSuggester") // The annotation would be one more dependency.
  public Odds add(String time, String probability) {
    int ticks = ticks(what, time, 1);
    if (probabilities.put(ticks, Numbers.probability(probability)) != null) {
      throw new InputException("%s %s is listed twice. List it once.".formatted(what, ticks));
    }
    if (probabilities.size() > Support.MAX_VALUES) {
      throw new InputException(
          "%s is past the limit of %s values. Use a longer tick."
              .formatted(what, Support.MAX_VALUES));
    }
    return this;
  }

  /** Returns the distribution. A sum that only rounding keeps from 1 is mended, with a warning. */
  public Distribution distribution(Consumer<String> warnings) {
    if (probabilities.isEmpty()) {
      throw new InputException(what + " has no values. Give at least one.");
    }
    return Distribution.of(summingToOne(what, probabilities, warnings));
  }

  /** Scales probabilities whose sum only rounding keeps from 1, and refuses any other sum. */
  public static <K> Map<K, Double> summingToOne(
      String what, NavigableMap<K, Double> probabilities, Consumer<String> warnings) {
    // Added in the order in which Distribution adds them, so that both see one sum.
    double sum = probabilities.descendingMap().values().stream().reduce(0.0, Double::sum);
    if (Math.abs(sum - 1) <= EXACT) {
      return probabilities;
    }
    String problem = "the probabilities of %s sum to %s".formatted(what, Numbers.rounded(sum, 10));
    if (Math.abs(sum - 1) > ROUNDING) {
      throw new InputException(problem + ". Change them so that they sum to 1.");
    }
    warnings.accept(problem + ", and were scaled to 1. A fraction such as 1/3 is exact.");
    Map<K, Double> scaled = new TreeMap<>(probabilities);
    scaled.replaceAll((time, probability) -> probability / sum);
    return scaled;
  }
}
