package org.safesched.importers.internal.models;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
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

/**
 * Reads what the {@code tasks} command of Betaflight or INAV prints. Every task runs to its end,
 * and the gyro, filter and PID loops go before all others.
 */
public final class BetaflightReader {
  private static final Pattern HEADER = Pattern.compile("Task list\\s+(rate/hz|max/us)\\b");

  /** The loads follow from the other columns, and "late" and "reqd/us" describe estimates. */
  private static final Pattern COLUMNS =
      Pattern.compile(
          "Task list( rate/hz( max/us avg/us( maxload avgload total/ms( late run reqd/us)?)?)?)?");

  private static final Pattern NUMBERED = Pattern.compile("(\\d{0,3})\\s*+-\\s");
  private static final Pattern ROW =
      Pattern.compile(
          "(\\d{1,3})\\s*+-\\s++(?:\\(([^()]{1,64})\\)|(\\S.{0,63}?))\\s++(\\d{1,9})\\s++(\\d{1,10})\\s++(\\d{1,10})"
              + "(?:\\s++[\\d.]++%\\s*+[\\d.]++%\\s++(\\d{1,10})(?:\\s++\\d++\\s++(\\d{1,10})\\s++\\d++)?)?");
  private static final String LOOPS = "GYRO|FILTER|PID|GYRO/PID|PID/GYRO|GYROPID";

  /**
   * The list does not print priorities. These names have the static priorities real-time, then 5 to
   * 0, and each is imported as its place here, from 1.
   */
  private static final List<String> BETAFLIGHT_LEVELS =
      List.of(
          LOOPS,
          "RX|DISPATCH",
          "SYSTEM",
          "ACC|ATTITUDE|GPS|GPS_RESCUE|GIMBAL|RCDEVICE|BATTERY.*",
          "(?!STACKCHECK|BST_|VTXCTRL|ADCINTERNAL|PINIOBOX|RANGEFINDER|OPTICALFLOW).*",
          ".*");

  private static final List<String> INAV_LEVELS =
      List.of(
          LOOPS,
          "SYSTEM|RX|SERVOS|AUX",
          "(?!)",
          "BEEPER|BATTERY|GPS|COMPASS|BARO|PITOT|RANGEFINDER|IRLOCK|OPFLOW|RCDEVICE",
          "(?!)",
          "(?!TELEMETRY|SPORT MASTER|LEDSTRIP|STACKCHECK|VTXCTRL|PROGRAMMING|IMU2).*",
          ".*");

  private final Draft draft;
  private final List<AchievedRates.Row> rows = new ArrayList<>();
  private final Set<String> names = new HashSet<>();
  private boolean inav;
  private boolean begun;
  private boolean inList;
  private boolean inStatus;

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
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      read(Text.strip(lines.next()), ++number);
    }
    List<RealTask> tasks = new AchievedRates(draft, rows, inav).tasks();
    draft.scheduler = inav ? "inav" : "aged-priority";
    FlightTasks.describe(
        draft,
        "The gyro, filter and PID loops are hard, and the rest soft; --hard and --soft change that. Priorities are %s's usual ones, by name."
            .formatted(inav ? "INAV" : "Betaflight"));
    return tasks;
  }

  private void read(String line, int number) {
    String place = draft.place(number);
    Matcher row = ROW.matcher(line);
    // What the commands "status" and "version" print only describes the same run.
    inStatus =
        line.startsWith("#")
            ? line.matches("# ?(status|version|Betaflight /.*|INAV/.*)")
            : inStatus;
    if (line.contains("Task list")) {
      inStatus = false;
      readHeader(line.substring(line.indexOf("Task list")), place);
    } else if (line.startsWith("Total")) {
      inList = false;
    } else if (line.contains("Check Function")) {
      draft.notes.add(
          Caveat.Kind.ASSUMED,
          "The scheduler's own time, such as its check functions, is taken as 0. Enter it as switch_time.");
    } else if (inList && row.lookingAt()) {
      TaskList.checkRoom(names.size(), place);
      rows.add(row(row, place));
      if (row.end() < line.length()) {
        FlightTasks.skip(draft, number, line);
      }
    } else if (inList && line.matches("-\\s++\\(.*")) {
      draft.notes.unread(
          "sub-task",
          "The rate of the sub-task at line " + number,
          "Give its task that rate with --period.");
    } else if (inList && NUMBERED.matcher(line).lookingAt()) {
      throw new InputException(
          place
              + ": this task has no rate, longest and mean time. Set task_statistics = ON, and print the list again.");
    } else if (row.lookingAt() || (inList && line.matches("[^#\\d]*+\\d.*"))) {
      FlightTasks.skip(draft, number, line);
    } else if (!line.isEmpty() && !inStatus && !line.startsWith("Scheduler start cycles")) {
      FlightTasks.remark(draft, number, line);
    }
  }

  private void readHeader(String header, String place) {
    if (begun) {
      throw new InputException(place + ": a second list starts here. Keep one in the file.");
    }
    if (!COLUMNS.matcher(header.replaceAll("\\s+", " ")).matches()) {
      throw new InputException(
          place
              + (header.matches("Task list\\s+max/us.*")
                  ? ": this is the task list of an old Betaflight or Cleanflight, which is not read."
                  : ": this task list has columns that no known Betaflight or INAV prints.")
              + " Bring one whose columns start with rate/hz, max/us and avg/us, as from Betaflight 3.0 on, or save the tasks as CSV.");
    }
    begun = true;
    inList = true;
  }

  private AchievedRates.Row row(Matcher row, String place) {
    // Only Betaflight puts its names in brackets.
    inav = row.group(2) == null;
    String plain = Objects.requireNonNullElse(row.group(2), row.group(3)).strip();
    String name = !plain.isEmpty() && names.add(plain) ? plain : plain + "_" + row.group(1);
    names.add(name);
    BigDecimal mean = FlightTasks.micros(draft, row.group(6));
    RealTask task =
        new RealTask(
            name, place, Times.upTo(mean, FlightTasks.micros(draft, row.group(5)).max(mean)));
    task.preemptive = false;
    List<String> levels = inav ? INAV_LEVELS : BETAFLIGHT_LEVELS;
    int level =
        IntStream.range(0, levels.size())
            .filter(i -> plain.matches("(?s)" + levels.get(i)))
            .findFirst()
            .orElseThrow();
    task.priority = level + 1;
    task.hard = level == 0;
    return new AchievedRates.Row(
        task, number(row, 4), number(row, 6), number(row, 7), number(row, 8));
  }

  private static long number(Matcher row, int group) {
    return row.group(group) == null ? 0 : Long.parseLong(row.group(group));
  }
}
