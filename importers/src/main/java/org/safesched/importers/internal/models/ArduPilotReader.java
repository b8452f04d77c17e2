package org.safesched.importers.internal.models;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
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
 * Reads ArduPilot's {@code @SYS/tasks.txt}, which lists the tasks by priority with their times and
 * their shares of all the work. It gives no rates, but a share over a mean time is in proportion to
 * one, and each task runs once in a whole number of main loops.
 */
public final class ArduPilotReader {
  private static final Pattern FIELDS =
      Pattern.compile(
          " MIN= *(\\d{1,5}) +MAX= *(\\d{1,5}) +AVG= *(\\d{1,5}) +OVR= *\\d+ +SLP= *(\\d{1,5})(?:,? +TOT= *(\\d{1,3}\\.\\d)%)?");

  /** Names are cut at one of these lengths, and the star of a fast task with them. */
  private static final int NAME_WIDTH = 32;

  private static final int SMALL_BOARDS_NAME_WIDTH = 16;

  /** Copter's rates in hertz, which settle what a share's one decimal leaves open. */
  private static final Map<String, Double> USUAL_RATES =
      Map.of(
          "rc_loop",
          250.0,
          "AP_OpticalFlow::update|AP_Proximity::update",
          200.0,
          "update_throttle_hover|standby_update|AP_ESC_Telem::update",
          100.0,
          "throttle_loop|AP_GPS::update|run_nav_updates|takeoff_check|AP_Mount::update|AP_Camera::update"
              + "|AP_ServoRelayEvents::.*|AP_RunCam::update|AP_Tramp::update",
          50.0,
          "fence_check|twentyfive_hz.*",
          25.0,
          "read_rangefinder",
          20.0,
          "update_batt_compass|RC_Channels::read_aux_all|auto_disarm_check|update_altitude|ekf_check"
              + "|check_vibration|gpsglitch_check|landinggear_update|lost_vehicle_check|ten_hz.*"
              + "|terrain_update|avoidance_adsb_update|accel_cal_update|AC_Fence::update",
          10.0,
          "three_hz_loop|ModeSmartRTL::.*|AC_Sprayer::update",
          3.0,
          "one_hz_loop|update_arming|publish_osd_info",
          1.0,
          "AP_Scheduler::update_logging|send_watchdog.*",
          0.1);

  /**
   * One line.
   *
   * @param shown the name as printed
   * @param mean in microseconds
   * @param share in percent, or -1 in a list that has none
   * @param slipped whether it was ever late, which a fast task is never counted as
   */
  private record Listed(RealTask task, String shown, int mean, double share, boolean slipped) {}

  private final Draft draft;
  private String version = "";

  /** Starts a reading. */
  public ArduPilotReader(Draft draft) {
    this.draft = draft;
  }

  /** Returns whether the start of a file is such a list. */
  public static boolean recognises(String head) {
    return head.stripLeading().startsWith("TasksV") || FIELDS.matcher(head).find();
  }

  /** Returns the tasks. */
  public List<RealTask> read(String text) {
    List<Listed> all = lines(text);
    if (all.isEmpty()) {
      throw new InputException(
          draft.source
              + ": the list has no times. Its first download only starts the measuring: fetch it again.");
    }
    markFast(all);
    Optional<BigDecimal> given = FlightTasks.loopRate(draft);
    BigDecimal hertz = given.orElse(BigDecimal.valueOf(400));
    BigDecimal loop = draft.clock.seconds("--loop-rate", hertz, Unit.HERTZ);
    Listed surest = surest(all);
    for (Listed listed : all) {
      RealTask task = listed.task;
      long loops = task.hard ? 1 : loops(listed, surest, hertz.doubleValue());
      task.gaps = loops == 0 ? null : Times.fixed(loop.multiply(BigDecimal.valueOf(loops)));
      task.whyNoPeriod = "no share of the work in this list, so no rate";
      if (FlightTasks.needsRate(draft, task) && given.isEmpty()) {
        draft.notes.add(
            Caveat.Kind.UNREAD,
            "The list does not give the main loop's rate, and 400 Hz was taken. Give the vehicle's SCHED_LOOP_RATE, as in --loop-rate 400.");
      }
      if (FlightTasks.needsRate(draft, task) && loops > 1) {
        draft.notes.add(
            Caveat.Kind.UNREAD,
            "These are hard, and their rates were only estimated: %s. Give each a --period.",
            task.quoted());
      }
    }
    if (all.stream().noneMatch(listed -> listed.task.hard) && draft.options.all("hard").isEmpty()) {
      draft.notes.add(
          Caveat.Kind.UNREAD,
          "The list does not mark its fast tasks, so none is hard. Name them with --hard.");
    }
    // The shares of a whole list add up to 100%, and the fast tasks come first.
    double shown = all.stream().mapToDouble(Listed::share).sum();
    if (all.get(all.size() - 1).task.hard && shown > 0 && shown < 90) {
      draft.notes.unread(
          "rest",
          "The rest of the list, which ends among the fast tasks with %s%% of the work,"
              .formatted(Math.round(shown)),
          "Fetch it again.");
    }
    draft.scheduler = "first-fit";
    FlightTasks.describe(
        draft,
        "The fast tasks are hard, and the rest soft; --hard and --soft change that. The list gives no rates, so the others were estimated from their shares of the work; --period sets one.");
    return all.stream().map(Listed::task).toList();
  }

  /**
   * The fast tasks come first, and end in a star unless the name was cut. A cut name that follows
   * them is taken for one too, unless the list shows that it does not run in every loop.
   */
  private void markFast(List<Listed> all) {
    int fast =
        IntStream.range(0, all.size()).filter(i -> all.get(i).shown.endsWith("*")).max().orElse(-1)
            + 1;
    all.subList(0, fast).forEach(listed -> listed.task.hard = true);
    boolean small = all.stream().allMatch(it -> it.shown.length() <= SMALL_BOARDS_NAME_WIDTH);
    Listed surest = surest(all);
    for (Listed next : all.subList(fast, version.equals("1") ? fast : all.size())) {
      if (next.shown.length() != (small ? SMALL_BOARDS_NAME_WIDTH : NAME_WIDTH) || next.slipped) {
        return;
      }
      if (next.share >= 0 && fewestLoops(next, surest) > 1.5) {
        return;
      }
      next.task.hard = true;
      draft.notes.add(
          Caveat.Kind.ASSUMED,
          "Taken for fast tasks, whose star was cut off with their name: %s. --soft changes that.",
          next.task.quoted());
    }
  }

  /** Returns the task that shows best what share one run in each loop makes. */
  private static Listed surest(List<Listed> all) {
    return all.stream()
        .filter(listed -> listed.task.hard)
        .max(Comparator.comparingDouble(Listed::share))
        .or(() -> all.stream().max(Comparator.comparingDouble(it -> it.share / (it.mean + 5))))
        .orElseThrow();
  }

  private void readOther(String line, int number) {
    if (line.matches("TasksV[12]")) {
      version = line.substring("TasksV".length());
    } else if (line.matches("TasksV\\d+")) {
      throw new InputException(
          "%s: %s is not a version of ArduPilot's list that is read. Bring a TasksV1 or TasksV2 list, or a table of the tasks."
              .formatted(draft.place(number), line));
    } else if (line.contains("=") && !line.startsWith("#")) {
      throw new InputException(
          draft.place(number)
              + ": this line lacks one of MIN, MAX, AVG, OVR and SLP. Fetch the list again.");
    } else if (!line.isEmpty()) {
      FlightTasks.remark(draft, number, line);
    }
  }

  private List<Listed> lines(String text) {
    List<Listed> all = new ArrayList<>();
    Set<String> names = new HashSet<>();
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = Text.strip(lines.next());
      String place = draft.place(++number);
      Matcher fields = FIELDS.matcher(line);
      if (!fields.find()) {
        readOther(line, number);
        continue;
      }
      if (fields.end() < line.length()) {
        FlightTasks.skip(draft, number, line);
      }
      TaskList.checkRoom(names.size(), place);
      String shown = Text.strip(line.substring(0, fields.start()));
      String plain = shown.replaceFirst("\\*$", "");
      String name = !plain.isBlank() && names.add(plain) ? plain : plain + "_" + number;
      names.add(name);
      int longest = Integer.parseInt(fields.group(2));
      if (longest == 0) {
        draft.notes.add(
            Caveat.Kind.ASSUMED,
            "Never ran for a microsecond, and were left out: %s.",
            Text.quote(name));
        continue;
      }
      RealTask task =
          new RealTask(
              name,
              place,
              Times.range(
                  FlightTasks.micros(draft, fields.group(1)),
                  FlightTasks.micros(draft, fields.group(3)),
                  FlightTasks.micros(draft, fields.group(2))));
      task.preemptive = false;
      task.hard = plain.endsWith("fast_loop");
      task.priority = task.hard ? 1 : all.size() + 1;
      // A longer time is printed as the greatest number that its column holds.
      if ((longest == 9999 || (longest == 999 && !version.equals("2")))
          && draft.overrides.takes(name, "")) {
        draft.notes.unread(
            "saturated",
            "The true longest time of %s, which is printed as %s us,"
                .formatted(task.quoted(), longest),
            "");
      }
      all.add(
          new Listed(
              task,
              shown,
              Integer.parseInt(fields.group(3)),
              fields.group(5) == null ? -1 : Double.parseDouble(fields.group(5)),
              Integer.parseInt(fields.group(4)) > 0));
    }
    return all;
  }

  /** A mean is rounded down to a microsecond, and a share to the nearest tenth. */
  private static double fewestLoops(Listed listed, Listed everyLoop) {
    return sharePerMicrosecond(everyLoop) * listed.mean / (listed.share + 0.05);
  }

  private static double sharePerMicrosecond(Listed everyLoop) {
    return Math.max(0.05, everyLoop.share) / (everyLoop.mean + 0.5);
  }

  /**
   * Returns the main loops from one run of a task to the next, given a task that runs in each, or 0
   * if nothing tells.
   */
  private static long loops(Listed listed, Listed everyLoop, double hertz) {
    double perLoop = sharePerMicrosecond(everyLoop);
    double fewest = listed.share < 0 ? 0 : fewestLoops(listed, everyLoop);
    double most =
        listed.share <= 0 ? Double.MAX_VALUE : perLoop * (listed.mean + 1) / (listed.share - 0.05);
    String name = listed.task.name.replaceFirst("^(Copter|AP_Vehicle)::", "");
    for (var usual : USUAL_RATES.entrySet()) {
      double loops = Math.max(1, Math.floor(hertz / usual.getValue()));
      if (name.matches(usual.getKey()) && loops >= 0.8 * fewest && loops <= 1.25 * most) {
        return (long) loops;
      }
    }
    return listed.share < 0
        ? 0
        : Math.max(1, Math.round(perLoop * (listed.mean + 0.5) / Math.max(0.025, listed.share)));
  }
}
