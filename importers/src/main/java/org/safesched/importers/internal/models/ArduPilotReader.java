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
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.format.TaskList;
import org.safesched.importers.internal.draft.Clock;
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
          " MIN= *(\\d{1,5}) +MAX= *(\\d{1,5}) +AVG= *(\\d{1,5}) +OVR= *\\d+ +SLP= *\\d+,? +TOT= *(\\d{1,3}\\.\\d)%");

  /** A longer time is printed as this. */
  private static final int SATURATED = 9999;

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

  /** One line: its task, its mean in microseconds, and its share in percent. */
  private record Listed(RealTask task, int mean, double share, boolean saturated) {}

  private final Draft draft;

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
    // The fast tasks come first, and end in a star unless the name was cut short.
    int fast =
        IntStream.range(0, all.size()).filter(i -> all.get(i).task.hard).max().orElse(-1) + 1;
    all.subList(0, fast).forEach(listed -> listed.task.hard = true);
    Optional<BigDecimal> given =
        draft
            .options
            .get("loop-rate")
            .map(
                rate ->
                    Clock.positive(
                        "--loop-rate",
                        Numbers.decimal("--loop-rate", rate.replaceFirst("(?i) ?hz$", ""))));
    BigDecimal hertz = given.orElse(BigDecimal.valueOf(400));
    BigDecimal loop = draft.clock.seconds("--loop-rate", hertz, Unit.HERTZ);
    Listed surest =
        all.subList(0, fast == 0 ? all.size() : fast).stream()
            .max(
                Comparator.comparingDouble(
                    listed -> fast > 0 ? listed.share : listed.share / (listed.mean + 5)))
            .orElseThrow();
    for (Listed listed : all) {
      RealTask task = listed.task;
      long loops = task.hard ? 1 : loops(listed, surest, hertz.doubleValue());
      task.gaps = Times.fixed(loop.multiply(BigDecimal.valueOf(loops)));
      boolean hard =
          (task.hard || draft.overrides.hard.of(task.name).isPresent())
              && draft.overrides.takes(task.name, "");
      if (hard && given.isEmpty() && draft.overrides.periods.of(task.name).isEmpty()) {
        draft.notes.add(
            Caveat.Kind.UNREAD,
            "The list does not give the main loop's rate, and 400 Hz was taken. Give the vehicle's SCHED_LOOP_RATE, as in --loop-rate 400.");
      }
      if (listed.saturated) {
        draft.notes.unread(
            "saturated",
            "The true longest time of %s, which is printed as 9999 us,".formatted(task.quoted()),
            "");
      }
    }
    if (fast == 0 && draft.options.all("hard").isEmpty()) {
      draft.notes.add(
          Caveat.Kind.UNREAD,
          "The list does not mark its fast tasks, so none is hard. Name them with --hard.");
    }
    draft.scheduler = "first-fit";
    FlightTasks.describe(
        draft,
        "The fast tasks are hard, and the rest soft; --hard and --soft change that. The list gives no rates, so the others were estimated from their shares of the work; --period sets one.");
    return all.stream().map(Listed::task).toList();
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
        if (line.contains("=") && !line.startsWith("#")) {
          throw new InputException(
              place
                  + ": this line lacks one of MIN, MAX, AVG, OVR, SLP and TOT. Fetch the list again.");
        }
        continue;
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
      task.priority = all.size() + 1;
      task.hard = shown.endsWith("*") || plain.endsWith("fast_loop");
      all.add(
          new Listed(
              task,
              Integer.parseInt(fields.group(3)),
              Double.parseDouble(fields.group(4)),
              longest >= SATURATED));
    }
    return all;
  }

  /** Returns the main loops from one run of a task to the next, given a task that runs in each. */
  private static long loops(Listed listed, Listed everyLoop, double hertz) {
    // A mean is rounded down to a microsecond, and a share to the nearest tenth.
    double perLoop = Math.max(0.05, everyLoop.share) / (everyLoop.mean + 0.5);
    double fewest = perLoop * listed.mean / (listed.share + 0.05);
    double most =
        listed.share == 0 ? Double.MAX_VALUE : perLoop * (listed.mean + 1) / (listed.share - 0.05);
    String name = listed.task.name.replaceFirst("^(Copter|AP_Vehicle)::", "");
    for (var usual : USUAL_RATES.entrySet()) {
      double loops = Math.max(1, Math.floor(hertz / usual.getValue()));
      if (name.matches(usual.getKey()) && loops >= 0.8 * fewest && loops <= 1.25 * most) {
        return (long) loops;
      }
    }
    return Math.max(1, Math.round(perLoop * (listed.mean + 0.5) / Math.max(0.025, listed.share)));
  }
}
