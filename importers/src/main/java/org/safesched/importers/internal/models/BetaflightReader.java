package org.safesched.importers.internal.models;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.format.TaskList;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;
import org.safesched.importers.internal.draft.Unit;

/**
 * Reads what the {@code tasks} command of Betaflight or INAV prints. Every task runs to its end,
 * and the gyro, filter and PID loops go before all others.
 */
public final class BetaflightReader {
  private static final Pattern HEADER = Pattern.compile("Task list\\s+rate/hz\\s+max/us\\s+avg/us");
  private static final Pattern NUMBERED = Pattern.compile("(\\d{0,3})\\s*+-\\s");
  private static final Pattern ROW =
      Pattern.compile(
          "(\\d{1,3})\\s*+-\\s++(?:\\(([^()]{1,64})\\)|(\\S.{0,63}?))\\s++(\\d{1,9})\\s++(\\d{1,10})\\s++(\\d{1,10})(?:\\s.*)?");

  /**
   * The list does not print priorities. These are the static ones of Betaflight 4.3, highest first.
   */
  private static final List<String> LEVELS =
      List.of(
          "GYRO|FILTER|PID|GYRO/PID|PID/GYRO|GYROPID",
          "RX|DISPATCH",
          "SYSTEM.*",
          "ACC|ATTITUDE|GPS|RCDEVICE|BATTERY.*",
          "(?!STACKCHECK|BST_|VTXCTRL|CAMCTRL|ADCINTERNAL|PINIOBOX|RANGEFINDER|SPEED_NEG).*",
          ".*");

  private final Draft draft;

  /** Starts a reading. */
  public BetaflightReader(Draft draft) {
    this.draft = draft;
  }

  /** Returns whether the start of a file holds such a list. */
  public static boolean recognises(String head) {
    return HEADER.matcher(head).find()
        || head.matches("(?s)(.{0,200}\\n)?Task list\\s*\\n\\s*\\d+ - .*");
  }

  /** Returns the tasks. */
  public List<RealTask> read(String text) {
    List<RealTask> tasks = new ArrayList<>();
    Set<String> names = new HashSet<>();
    int number = 0;
    int lists = 0;
    boolean inList = false;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = Text.strip(lines.next());
      String place = draft.place(++number);
      if (line.contains("Task list")) {
        inList = true;
        if (++lists > 1) {
          throw new InputException(place + ": a second list starts here. Keep one in the file.");
        }
      } else if (line.startsWith("Total")) {
        inList = false;
      } else if (line.contains("Check Function")) {
        draft.notes.add(
            Caveat.Kind.ASSUMED,
            "The scheduler's own time, such as its check functions, is taken as 0. Enter it as switch_time.");
      } else if (inList && NUMBERED.matcher(line).lookingAt()) {
        TaskList.checkRoom(names.size(), place);
        Matcher row = ROW.matcher(line);
        if (row.matches()) {
          task(row, place, names).ifPresent(tasks::add);
        } else if (line.startsWith("-")) {
          draft.notes.unread(
              "sub-task",
              "The rate of the sub-task at line " + number,
              "Give its task that rate with --period.");
        } else {
          throw new InputException(
              place
                  + ": this task has no rate, longest and mean time. Set task_statistics = ON, and print the list again.");
        }
      } else if (inList
          && line.substring(0, Math.min(line.length(), 300))
              .matches("[^#]*\\d++\\s++\\d++\\s++\\d.*")) {
        draft.notes.unread(
            "line " + number, "Line %s, %s,".formatted(number, Text.quote(line)), "");
      }
    }
    draft.scheduler = "aged-priority";
    FlightTasks.describe(
        draft,
        "The gyro, filter and PID loops are hard, and the rest soft; --hard and --soft change that. Priorities are Betaflight's usual ones, by name.");
    return tasks;
  }

  private Optional<RealTask> task(Matcher row, String place, Set<String> names) {
    String plain = Objects.requireNonNullElse(row.group(2), row.group(3)).strip();
    String name = !plain.isEmpty() && names.add(plain) ? plain : plain + "_" + row.group(1);
    names.add(name);
    BigDecimal rate = new BigDecimal(row.group(4));
    if (rate.signum() == 0) {
      draft.notes.add(
          Caveat.Kind.ASSUMED,
          "At 0 Hz, so they never run and were left out: %s.",
          Text.quote(name));
      return Optional.empty();
    }
    BigDecimal mean = FlightTasks.micros(draft, row.group(6));
    RealTask task =
        new RealTask(
            name, place, Times.upTo(mean, FlightTasks.micros(draft, row.group(5)).max(mean)));
    task.gaps = Times.fixed(draft.clock.seconds("rate", rate, Unit.HERTZ));
    task.preemptive = false;
    int level =
        IntStream.range(0, LEVELS.size())
            .filter(i -> plain.matches("(?s)" + LEVELS.get(i)))
            .findFirst()
            .orElseThrow();
    task.priority = level + 1;
    task.hard = level == 0;
    return Optional.of(task);
  }
}
