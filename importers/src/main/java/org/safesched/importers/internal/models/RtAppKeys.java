package org.safesched.importers.internal.models;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.safesched.env.internal.Node;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.tables.Prose;

/** Accounts for each key of an rt-app use case: it is read, or harmless, or reported. */
final class RtAppKeys {
  /**
   * Only the policy is read. The rest set up logging, the length of the run, the calibration of a
   * microsecond's work, and what only locks and I/O use, which are reported where they occur.
   */
  private static final Pattern GLOBAL =
      Pattern.compile(
          "default_policy|duration|calibration|pi_enabled|lock_pages|logdir|log_basename|log_size"
              + "|ftrace|gnuplot|io_device|mem_buffer_size|cumulative_slack|frag");

  /** These are read, but for the last three, which can only speed a thread up or place its data. */
  private static final Pattern SETTING =
      Pattern.compile(
          "loop|instance|delay|phases|policy|priority|cpus|dl-(runtime|period|deadline)|deadline|period"
              + "|util_min|nodes_membind|lock_pages");

  /** The mode says what follows a late job, and no job of a schedulable system is late. */
  private static final Pattern TIMER = Pattern.compile("ref|period|mode");

  private final Draft draft;

  RtAppKeys(Draft draft) {
    this.draft = draft;
  }

  /** Resources are only declared at the top, and are reported where a thread uses them. */
  void checkFile(Node root) {
    check(root, "the file", Pattern.compile("(?i)tasks|global|resources"));
    root.find("global").ifPresent(global -> check(global, "\"global\"", GLOBAL));
  }

  private void check(Node map, String what, Pattern known) {
    Set<String> seen = new HashSet<>();
    for (Node.Entry entry : map.entries(what)) {
      checkSetting(entry, known, seen);
    }
  }

  private void checkSetting(Node.Entry entry, Pattern known, Set<String> seen) {
    String key = entry.key().text("a key");
    if (key.matches("_*(comment|description)\\d*") && entry.value().isScalar()) {
      if (Prose.bearsOnTiming(entry.value().text(key))) {
        report(entry.key(), key);
      }
    } else if (!known.matcher(key).matches() || !seen.add(key)) {
      report(entry.key(), key.replaceFirst("(?<=\\D)\\d+$", ""));
    }
  }

  /** Checks a thread that has phases, whose own events rt-app never runs. */
  void checkThread(Node thread) {
    Set<String> seen = new HashSet<>();
    for (Node.Entry entry : thread.entries("a thread")) {
      String key = entry.key().text("a key");
      if (key.equals("runtime")) {
        continue; // The old name of dl-runtime.
      }
      if (key.matches("(run|timer|sleep).*")) {
        draft.notes.add("Beside phases, so rt-app never runs them: %s.", Text.quote(key));
      } else {
        checkSetting(entry, SETTING, seen);
      }
    }
  }

  /** Checks a phase, or a thread that has none. A sleep beside a timer suspends a job. */
  void checkPhase(Node phase, boolean timed, boolean isThread) {
    Set<String> seen = new HashSet<>();
    for (Node.Entry entry : phase.entries("a phase")) {
      String key = entry.key().text("an event");
      if (key.startsWith("timer")) {
        check(entry.value(), "a timer", TIMER);
      } else if (key.startsWith("sleep")) {
        if (timed && RtAppEvents.time(entry.value(), key, draft).signum() > 0) {
          report(entry.key(), "sleep");
        }
      } else if (!isThread && key.matches("instance|delay|phases|period|deadline")) {
        report(entry.key(), key);
      } else if (!RtAppEvents.isRun(key)) {
        checkSetting(entry, SETTING, seen);
      }
    }
  }

  private void report(Node key, String name) {
    draft.notes.unread(
        name.isBlank() ? "key" : name,
        "The %s at line %s".formatted(Text.quote(name), key.place().replaceFirst(".*:", "")),
        "");
  }
}
