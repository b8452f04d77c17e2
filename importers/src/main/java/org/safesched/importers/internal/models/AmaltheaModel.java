package org.safesched.importers.internal.models;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.safesched.env.InputException;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.Unit;

/** The elements of an Amalthea model, with its references, units and distributions. */
final class AmaltheaModel {
  private static final int MOST_FILES = 32;
  private static final List<String> REFERRED_TO =
      List.of("runnables", "labels", "stimuli", "domains", "definitions", "modules");
  private static final Pattern SPACES = Pattern.compile("\\s+");

  private final Draft draft;
  private final Map<String, List<XmlElement>> byTag = new HashMap<>();
  private final Map<String, XmlElement> byKey = new HashMap<>();

  /** Reads a model. One that is split refers to the other model files of its folder. */
  AmaltheaModel(String text, Path file, Draft draft) throws IOException {
    this.draft = draft;
    XmlElement root = XmlElement.parse(text, draft.source);
    AmaltheaVocabulary.requireVersion(root);
    index(root);
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || !Files.isRegularFile(file)) {
      return;
    }
    List<Path> others;
    try (Stream<Path> files = Files.list(folder)) {
      others =
          files
              .filter(f -> f.toString().endsWith(".amxmi") && Files.isRegularFile(f))
              .sorted()
              .limit(MOST_FILES + 1)
              .toList();
    }
    boolean split = text.contains("href=");
    long size = text.length();
    for (Path other : others) {
      if (Files.isSameFile(other, file)
          || (!split && Files.size(other) > Text.MAX_CHARACTERS / MOST_FILES)) {
        continue;
      }
      String part =
          split
              ? Text.read(other, draft.notes::add)
              : Files.readString(other, StandardCharsets.ISO_8859_1);
      // Another file with tasks is another model, unless this one has none.
      if ((split || part.contains("href="))
          && (all("tasks").isEmpty() || !part.contains("<tasks "))) {
        size += part.length();
        if (size > Text.MAX_CHARACTERS || others.size() > MOST_FILES) {
          throw new InputException(
              "%s: the model's folder is past the limit of %s files or %s characters. Give the model a folder of its own."
                  .formatted(draft.source, MOST_FILES, Text.MAX_CHARACTERS));
        }
        index(XmlElement.parse(Text.read(other, draft.notes::add), other.toString()));
        draft.notes.add(
            "Read as parts of the same model: %s.", Text.quote(other.getFileName().toString()));
      }
    }
  }

  private void index(XmlElement root) {
    new AmaltheaVocabulary(draft.notes).check(root);
    root.descendants()
        .filter(element -> element.get("href").isEmpty())
        .forEach(
            element -> {
              byTag.computeIfAbsent(element.tag(), tag -> new ArrayList<>()).add(element);
              element.get("xmi:id").ifPresent(id -> byKey.putIfAbsent(id, element));
              element.get("name").ifPresent(name -> indexName(name, element));
            });
  }

  private void indexName(String name, XmlElement element) {
    boolean taken = byKey.putIfAbsent(element.tag() + " " + name, element) != null;
    if (taken && element.get("xmi:id").isEmpty() && REFERRED_TO.contains(element.tag())) {
      draft.notes.unread(
          "names",
          "The second element named %s, at line %s,".formatted(Text.quote(name), element.line()),
          "Give it a name of its own.");
    }
  }

  /** Returns the elements of some tags, wherever they stand. */
  List<XmlElement> all(String... tags) {
    return Arrays.stream(tags).flatMap(tag -> byTag.getOrDefault(tag, List.of()).stream()).toList();
  }

  /**
   * Returns the ids in a reference, which is an attribute, or elements if it leads to another file.
   */
  static List<String> ids(XmlElement from, String key) {
    return Stream.concat(
            from.get(key).stream().flatMap(SPACES::splitAsStream),
            from.all(key).stream()
                .flatMap(e -> e.get("href").stream())
                .map(href -> href.substring(href.indexOf('#') + 1)))
        .toList();
  }

  /** Returns the name in an id such as {@code Instructions/IPC_1?type=HwFeature}. */
  static String nameIn(String id) {
    String path = id.split("\\?|%3Ftype%3D", -1)[0];
    String name = path.substring(path.lastIndexOf('/') + 1);
    try {
      return URLDecoder.decode(name, StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      return name;
    }
  }

  /** Returns the elements, of one of some tags, that a reference leads to. */
  List<XmlElement> follow(XmlElement from, String key, String... tags) {
    return ids(from, key).stream()
        .map(
            id ->
                Stream.concat(Stream.of(id), Arrays.stream(tags).map(tag -> tag + " " + nameIn(id)))
                    .map(byKey::get)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow(
                        () ->
                            from.error(
                                "%s refers to %s, which is not in the model. Put all its files in one folder."
                                    .formatted(key, Text.quote(id)))))
        .toList();
  }

  /** Returns the one element that a reference must lead to. */
  XmlElement require(XmlElement from, String key, String... tags) {
    return follow(from, key, tags).stream()
        .findFirst()
        .orElseThrow(
            () ->
                from.error(
                    "%s has no %s. Add it."
                        .formatted(
                            from.name().isEmpty() ? from.tag() : Text.quote(from.name()), key)));
  }

  /** Returns a child that is a time, in seconds. It may be negative, as a jitter's bound may. */
  Optional<BigDecimal> time(XmlElement parent, String tag) {
    return parent
        .child(tag)
        .map(
            time -> {
              BigDecimal value = time.number("value").orElse(BigDecimal.ZERO);
              return value.signum() == 0
                  ? BigDecimal.ZERO
                  : time.placing(
                      () ->
                          draft
                              .clock
                              .seconds(
                                  tag, value.abs(), time.get("unit").map(Unit::of).orElse(null))
                              .multiply(BigDecimal.valueOf(value.signum())));
            });
  }

  /** Returns the clock frequency of a module in hertz. */
  BigDecimal frequency(XmlElement module) {
    XmlElement domain = require(module, "frequencyDomain", "domains");
    XmlElement value =
        domain
            .child("defaultValue")
            .orElseThrow(() -> domain.error("the frequency domain has no defaultValue. Add it."));
    int power = List.of("Hz", "kHz", "MHz", "GHz").indexOf(value.get("unit").orElse(""));
    BigDecimal hertz = value.number("value").orElse(BigDecimal.ZERO).movePointRight(3 * power);
    if (power < 0 || hertz.signum() <= 0) {
      throw value.error("this is not a frequency. Give a value above 0, in Hz, kHz, MHz or GHz.");
    }
    return hertz;
  }

  /** Returns the range and the mean of a distribution of numbers, or of times in seconds. */
  Span span(XmlElement deviation) {
    String type = deviation.type();
    if (type.endsWith("Constant")) {
      return Span.of(value(deviation, "value").orElse(BigDecimal.ZERO));
    }
    if (type.endsWith("Histogram")) {
      List<XmlElement> bars = deviation.all("entries");
      return Span.mixture(
          bars.stream().map(this::span).toList(),
          bars.stream().map(bar -> bar.number("occurrences").orElse(BigDecimal.ONE)).toList());
    }
    Optional<BigDecimal> mean = value(deviation, "average").or(() -> value(deviation, "mean"));
    BigDecimal least = value(deviation, "lowerBound").orElse(BigDecimal.ZERO);
    Optional<BigDecimal> bound = value(deviation, "upperBound");
    if (bound.isEmpty() && (type.contains("Gauss") || mean.isPresent() || least.signum() > 0)) {
      draft.notes.unread(
          "unbounded",
          "The tail of the distribution at line %s, which has no upper bound and was cut at three standard deviations,"
              .formatted(deviation.line()),
          "Give it an upperBound.");
    }
    BigDecimal spread =
        value(deviation, "sd").orElse(BigDecimal.ZERO).multiply(BigDecimal.valueOf(3));
    BigDecimal greatest = bound.orElse(mean.orElse(least).add(spread));
    if (greatest.compareTo(least) < 0) {
      throw deviation.error("the upperBound is below the lowerBound. Swap them.");
    }
    BigDecimal alpha = deviation.number("alpha").filter(a -> a.signum() > 0).orElse(BigDecimal.ONE);
    BigDecimal beta = deviation.number("beta").filter(b -> b.signum() > 0).orElse(BigDecimal.ONE);
    BigDecimal middle =
        least.add(greatest.subtract(least).multiply(alpha).divide(alpha.add(beta), Span.UP));
    return new Span(least, mean.orElse(middle).max(least).min(greatest), greatest);
  }

  private Optional<BigDecimal> value(XmlElement deviation, String key) {
    return deviation.number(key).or(() -> time(deviation, key));
  }
}
