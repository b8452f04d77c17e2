package org.safesched.importers.internal.draft;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.internal.Durations;
import org.safesched.env.internal.Text;

/**
 * What an import left out, changed or assumed. Those notes that bear on a verdict are caveats, and
 * are saved with the system. Notes of one kind share a line, however many.
 */
public final class Notes {
  private static final int SHOWN = 12;
  private static final int MOST_UNREAD = 40;
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

  private static final class Note {
    final Caveat.@Nullable Kind kind;
    final Set<String> first = new LinkedHashSet<>();
    long more;

    Note(Caveat.@Nullable Kind kind) {
      this.kind = kind;
    }

    void add(String subject) {
      if (first.size() < SHOWN) {
        first.add(subject);
      } else if (!first.contains(subject)) {
        more++;
      }
    }

    String text(String template) {
      String list = String.join(", ", first) + (more > 0 ? " and " + more + " more" : "");
      return Text.printable(first.isEmpty() ? template : template.replace("%s", list));
    }
  }

  private final Map<String, Note> notes = new LinkedHashMap<>();
  private final List<String> ignored;
  private final Set<String> matched = new HashSet<>();
  private final Set<String> unread = new HashSet<>();

  Notes(List<String> ignored) {
    this.ignored = ignored;
  }

  /** Returns text in the form in which headings are compared. */
  public static String squash(String text) {
    return PUNCTUATION.matcher(Durations.fold(text)).replaceAll("");
  }

  /** Adds a warning. */
  public void add(String note) {
    notes.putIfAbsent(note, new Note(null));
  }

  /** Adds a subject to the warning that lists them in place of its {@code %s}. */
  public void add(String note, String subject) {
    notes.computeIfAbsent(note, key -> new Note(null)).add(subject);
  }

  /** Adds a caveat. */
  public void add(Caveat.Kind kind, String note) {
    notes.putIfAbsent(note, new Note(kind));
  }

  /** Adds a subject to the caveat that lists them in place of its {@code %s}. */
  public void add(Caveat.Kind kind, String note, String subject) {
    notes.computeIfAbsent(note, key -> new Note(kind)).add(subject);
  }

  /** Returns whether the user set something aside by this name. */
  public boolean ignores(String name) {
    String wanted = squash(name);
    List<String> given =
        ignored.stream().filter(text -> !wanted.isEmpty() && squash(text).equals(wanted)).toList();
    matched.addAll(given);
    return !given.isEmpty();
  }

  /**
   * Reports something that may bear on timing and was not read. That withholds the verdict, unless
   * the user set it aside.
   *
   * @param name what {@code --ignore} calls it; only its first report is kept
   * @param what the start of a sentence, which says what and where it is
   * @param remedy any sentence on how to have it read
   */
  public void unread(String name, String what, String remedy) {
    if (unread.size() >= MOST_UNREAD + ignored.size() || !unread.add(name)) {
      return;
    }
    if (ignores(name)) {
      add(Caveat.Kind.IGNORED, what + " was set aside by --ignore.");
    } else {
      add(
          Caveat.Kind.UNREAD,
          "%s may bear on timing, and was not read. %sIf it does not matter, import with --ignore %s."
              .formatted(
                  what, remedy.isEmpty() ? "" : remedy + " ", ImportOptions.shellWord(name)));
    }
  }

  /** Returns the notes that are not caveats. */
  public List<String> warnings() {
    List<String> lines = new ArrayList<>();
    notes.forEach(
        (template, note) -> {
          if (note.kind == null) {
            lines.add(note.text(template));
          }
        });
    ignored.stream()
        .filter(text -> !matched.contains(text))
        .forEach(text -> lines.add("--ignore " + Text.quote(text) + " matches nothing."));
    return lines;
  }

  /** Returns the caveats, the gravest first. */
  public List<Caveat> caveats() {
    List<Caveat> caveats = new ArrayList<>();
    notes.forEach(
        (template, note) -> {
          if (note.kind != null) {
            caveats.add(new Caveat(note.kind, note.text(template)));
          }
        });
    caveats.sort(Comparator.comparing(Caveat::kind));
    return caveats;
  }
}
