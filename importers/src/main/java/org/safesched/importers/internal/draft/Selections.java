package org.safesched.importers.internal.draft;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Text;

/**
 * The values of a repeatable option, each for the tasks that a pattern matches. The pattern that
 * says most of a task's name wins, and of equal ones the last.
 */
public final class Selections<T> {
  private record Selection<V>(String pattern, V value) {
    int precision() {
      return pattern.contains("*") ? pattern.replace("*", "").length() : Integer.MAX_VALUE;
    }
  }

  private final String option;
  private final List<Selection<T>> selections = new ArrayList<>();

  private Selections(String option) {
    this.option = option;
  }

  /** Reads {@code [TASK=]VALUE}, where no task means all. */
  static <T> Selections<T> values(String option, List<String> given, Function<String, T> reader) {
    return tasks(option, given.stream().map(t -> t.contains("=") ? t : "*=" + t).toList(), reader);
  }

  /** Reads {@code TASK[=VALUE]}, where the reader gets the empty text for no value. */
  static <T> Selections<T> tasks(String option, List<String> given, Function<String, T> reader) {
    Selections<T> all = new Selections<>(option);
    for (String text : given) {
      int equals = text.lastIndexOf('=');
      String pattern = Text.strip(equals < 0 ? text : text.substring(0, equals));
      T value = reader.apply(equals < 0 ? "" : Text.strip(text.substring(equals + 1)));
      all.selections.add(new Selection<>(pattern, value));
    }
    return all;
  }

  boolean isEmpty() {
    return selections.isEmpty();
  }

  /** Returns the value for a task, if any pattern matches it. */
  public Optional<T> of(String task) {
    Selection<T> best = null;
    for (Selection<T> selection : selections) {
      if (matches(selection.pattern, task)
          && (best == null || selection.precision() >= best.precision())) {
        best = selection;
      }
    }
    return best == null ? Optional.empty() : Optional.of(best.value);
  }

  /** Refuses a pattern that matches none of the tasks, since it is likely a slip. */
  void checkAgainst(List<String> tasks) {
    for (Selection<T> selection : selections) {
      if (tasks.stream().noneMatch(task -> matches(selection.pattern, task))) {
        throw Names.unknown(
                "task", selection.pattern, tasks.subList(0, Math.min(tasks.size(), 100)))
            .at(option);
      }
    }
  }

  /** Letter case matters: it may be all that tells a hard task from one to make soft. */
  private static boolean matches(String pattern, String name) {
    if (pattern.indexOf('*') < 0) {
      return pattern.equals(name);
    }
    String[] parts = pattern.split("\\*", -1);
    int from = name.startsWith(parts[0]) ? parts[0].length() : -1;
    for (int i = 1; i < parts.length - 1 && from >= 0; i++) {
      int at = name.indexOf(parts[i], from);
      from = at < 0 ? -1 : at + parts[i].length();
    }
    return from >= 0 && name.substring(from).endsWith(parts[parts.length - 1]);
  }
}
