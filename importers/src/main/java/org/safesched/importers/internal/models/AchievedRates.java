package org.safesched.importers.internal.models;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.safesched.env.Caveat;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;
import org.safesched.importers.internal.draft.Unit;

/**
 * Finds the rates at which the tasks of a Betaflight or INAV list ask to run. The list prints those
 * that they achieved, and for a task that works in states it counts only whole cycles of them.
 */
final class AchievedRates {
  /** The usual settings of a loop's rate. */
  private static final List<Integer> SETTINGS = List.of(500, 1000, 1600, 2000, 3200, 4000, 8000);

  /** Betaflight samples its gyro at the sensor's own rate, which is usually this. */
  private static final int USUAL_GYRO_RATE = 8000;

  private static final int FASTEST_GYRO_RATE = 9000;

  /**
   * One line of the list.
   *
   * @param rate in hertz
   * @param mean of one run, in microseconds, rounded down
   * @param total of all runs since the start, in milliseconds, or 0
   * @param runs since the list was last printed, or 0
   */
  record Row(RealTask task, long rate, long mean, long total, long runs) {}

  private final Draft draft;
  private final List<Row> rows;
  private final List<Row> loops;
  private final boolean inav;

  AchievedRates(Draft draft, List<Row> rows, boolean inav) {
    this.draft = draft;
    this.rows = rows;
    this.inav = inav;
    loops = rows.stream().filter(row -> row.task.hard && row.rate > 0).toList();
  }

  /** Returns the tasks that run, each with its period. */
  List<RealTask> tasks() {
    List<RealTask> tasks = new ArrayList<>();
    for (Row row : rows) {
      RealTask task = row.task;
      double rate = task.hard ? (row.rate == 0 ? 0 : loopRate(row)) : runRate(row);
      if (rate > 0) {
        BigDecimal hertz = new BigDecimal(rate, MathContext.DECIMAL64);
        task.gaps = Times.fixed(draft.clock.seconds("rate", hertz, Unit.HERTZ));
      }
      if (rate > 0 || task.hard || draft.overrides.hard.of(task.name).isPresent()) {
        task.whyNoPeriod = "a rate of 0 Hz";
        tasks.add(task);
      } else {
        draft.notes.add(Caveat.Kind.ASSUMED, "Soft and at 0 Hz, so left out: %s.", task.quoted());
      }
      if (!task.hard && FlightTasks.needsRate(draft, task)) {
        draft.notes.add(
            Caveat.Kind.UNREAD,
            "These are hard, and the list gives only the rates that they achieved: %s. Give each a --period.",
            task.quoted());
      }
    }
    if (!rows.isEmpty()
        && loops.stream().noneMatch(AchievedRates::isPid)
        && draft.options.all("hard").isEmpty()) {
      draft.notes.add(
          Caveat.Kind.UNREAD,
          "The list has no PID loop that runs. Print all of it, or name the hard tasks with --hard.");
    }
    return tasks;
  }

  private double loopRate(Row row) {
    Optional<BigDecimal> given = FlightTasks.loopRate(draft);
    Row pid =
        loops.stream().filter(AchievedRates::isPid).findFirst().orElse(loops.get(loops.size() - 1));
    // In Betaflight the PID loop runs after every so many gyro samples. INAV times each on its own.
    if (given.isPresent() && (!inav || row.equals(pid))) {
      double rate = given.get().doubleValue();
      if (pid.rate > 1.05 * rate) {
        draft.notes.add(
            Caveat.Kind.UNREAD,
            "The list shows the PID loop at %s Hz, which is above --loop-rate. Correct that, or try other rates with --period."
                .formatted(pid.rate));
      }
      long samples = inav ? 1 : Math.round((double) fastest().rate / pid.rate);
      boolean meansGyro = samples > 1 && rate * samples > FASTEST_GYRO_RATE;
      double gyro = meansGyro ? rate : rate * samples;
      return inav ? rate : gyro / Math.round((double) fastest().rate / row.rate);
    }
    Optional<Integer> setting = setting(row);
    if (setting.isPresent() && keptUp()) {
      draft.notes.add(
          Caveat.Kind.ASSUMED,
          "The list prints achieved rates. The CPU had time to spare, so the loops' are taken as those that were set; --loop-rate gives another.");
      return setting.get();
    }
    if (FlightTasks.needsRate(draft, row.task)) {
      draft.notes.add(
          Caveat.Kind.UNREAD,
          "The list prints the rates that were achieved, and these loops may be set to run faster: %s. "
              + (given.isPresent()
                  ? "Give each a --period."
                  : "Give the PID loop's rate, as in --loop-rate 8000."),
          row.task.quoted());
    }
    return (double) row.rate;
  }

  private static boolean isPid(Row row) {
    return row.task.name.contains("PID");
  }

  private Row fastest() {
    return loops.stream().max(Comparator.comparingLong(Row::rate)).orElseThrow();
  }

  private static Optional<Integer> setting(Row row) {
    return SETTINGS.stream().filter(rate -> Math.abs(row.rate - rate) * 100 <= rate).findFirst();
  }

  /**
   * A loop falls behind only while the CPU is busy. So it has kept up if the CPU was often idle,
   * and if it either would have had the time to run twice as fast, or cannot be set to.
   */
  private boolean keptUp() {
    double all = rows.stream().mapToDouble(row -> runRate(row) * row.mean * 1e-6).sum();
    double own = loops.stream().mapToDouble(row -> row.rate * (row.mean * 1e-6)).sum();
    boolean atTheTop =
        !inav
            && loops.stream().anyMatch(row -> row.task.name.equals("FILTER"))
            && setting(fastest()).equals(Optional.of(USUAL_GYRO_RATE));
    return all < 0.9 && (own < 0.5 || atTheTop);
  }

  /** Returns how often a task is called, which is once for each of its states in a cycle. */
  private double runRate(Row row) {
    if (inav || row.task.hard || loops.isEmpty()) {
      return (double) row.rate;
    }
    Row clock = loops.stream().max(Comparator.comparingLong(Row::total)).orElseThrow();
    double calls = 0;
    if (clock.runs > 0) {
      calls = (double) row.runs / clock.runs * clock.rate;
    } else if (clock.total > 0 && !row.task.name.matches("SERIAL|SYSTEM.*")) {
      // The command line's own work swells SERIAL's total.
      calls = row.total / (row.mean + 1.0) / (clock.total / (clock.mean + 0.5)) * clock.rate;
      calls *= calls > 1.25 * row.rate ? (row.mean + 1.0) / (row.mean + 0.5) : 1;
    }
    if (calls <= 1.25 * row.rate) {
      return (double) row.rate;
    }
    draft.notes.add(
        Caveat.Kind.ASSUMED,
        "These run more often than their rate says, as it counts whole cycles of their states. Each state is a job: %s.",
        row.task.quoted());
    return calls;
  }
}
