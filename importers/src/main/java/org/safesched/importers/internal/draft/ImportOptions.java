package org.safesched.importers.internal.draft;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Text;

/** What a user says about the file to import, by the names of the command's options. Immutable. */
public final class ImportOptions {
  /** Says nothing. */
  public static final ImportOptions NONE = new ImportOptions(Map.of());

  private static final List<String> NAMES =
      List.of(
          ("tick unit soft hard costs scale cap deadline period skip only cpu approximate column"
                  + " ignore priority-order loop-rate sheet decimal encoding format name")
              .split(" "));

  private final Map<String, List<String>> values;

  private ImportOptions(Map<String, List<String>> values) {
    this.values = values;
  }

  /** Returns these options with one more value. Where only one counts, it is the last. */
  public ImportOptions with(String option, String value) {
    String name = Names.canonical(option).replaceFirst("^--", "");
    if (!NAMES.contains(name)) {
      throw Names.unknown("option", option, NAMES);
    }
    Map<String, List<String>> more = new HashMap<>(values);
    more.put(name, Stream.concat(all(name).stream(), Stream.of(value)).toList());
    return new ImportOptions(more);
  }

  /** Returns the names of the options that were given. */
  public Set<String> names() {
    return Set.copyOf(values.keySet());
  }

  /** Returns every value of a repeatable option. */
  public List<String> all(String name) {
    return values.getOrDefault(name, List.of());
  }

  /** Returns the value of an option. */
  public Optional<String> get(String name) {
    return all(name).stream().reduce((earlier, later) -> later);
  }

  /** Returns the value of an option that is one of a few words. */
  public Optional<String> choice(String name, String... words) {
    Optional<String> word = get(name).map(text -> Names.canonical(text).replace("iz", "is"));
    if (word.isPresent() && !List.of(words).contains(word.get())) {
      throw Names.unknown("value", word.get(), List.of(words)).at("--" + name);
    }
    return word;
  }

  /** Returns text as one word of a shell's command line. */
  public static String shellWord(String text) {
    return text.matches("[\\w./=:@+-]+")
        ? text
        : "'" + Text.printable(text).replace("'", "'\\''") + "'";
  }
}
