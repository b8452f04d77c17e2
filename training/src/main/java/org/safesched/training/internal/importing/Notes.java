package org.safesched.training.internal.importing;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.safesched.env.internal.Text;

/** What an import left out, changed or assumed. Notes of one kind share a line, however many. */
final class Notes {
  private static final int SHOWN = 12;

  private static final class Subjects {
    final List<String> first = new ArrayList<>();
    long more;
  }

  private final Map<String, Subjects> notes = new LinkedHashMap<>();

  void add(String note) {
    notes.putIfAbsent(note, new Subjects());
  }

  /** Adds a subject to the note that lists them in place of its {@code %s}. */
  void add(String note, String subject) {
    Subjects subjects = notes.computeIfAbsent(note, key -> new Subjects());
    if (subjects.first.size() < SHOWN) {
      subjects.first.add(subject);
    } else {
      subjects.more++;
    }
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    notes.forEach(
        (note, subjects) -> {
          String more = subjects.more > 0 ? " and " + subjects.more + " more" : "";
          String list = String.join(", ", subjects.first) + more;
          lines.add(Text.printable(list.isEmpty() ? note : note.replace("%s", list)));
        });
    return lines;
  }
}
