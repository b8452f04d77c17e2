package org.safesched.training.internal.experiment;

import java.util.TreeMap;
import org.safesched.agents.internal.Pace;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.internal.Shields;
import org.safesched.training.StepListener;

/** Fills a schedule from the first arrival on, and costs next to nothing once it is full. */
public final class ScheduleRecorder implements StepListener {
  private static final int FEWEST_TICKS = 60;
  private static final int MOST_JOBS = 300;

  /** An agent that switches in every tick would otherwise leave a mark for each. */
  private static final int MOST_MARKS = 2_000;

  private final Schedule schedule;
  private final ActionFilter shield;
  private final ActionMask allowed;
  private final ActionMask available;
  private long now;
  private boolean full;
  private boolean restricted;
  private boolean sameJob;

  ScheduleRecorder(TaskSystem system, ShieldFactory factory, long seed) {
    this(factory, new Simulator(system, seed).state(), opening(system));
  }

  /** Records so many ticks from a state, whose time counts as 0. */
  public ScheduleRecorder(ShieldFactory factory, State first, long ticks) {
    this(factory, first, new Schedule(0, ticks, new TreeMap<>()));
  }

  private ScheduleRecorder(ShieldFactory factory, State first, Schedule empty) {
    schedule = empty;
    shield = Shields.of(factory, first.structure());
    allowed = new ActionMask(first.size());
    available = new ActionMask(first.size());
    for (int task = 0; task < first.size(); task++) {
      if (first.age(task) == 0) {
        schedule.add(Schedule.ARRIVAL, task, 0);
      }
      if (first.pending(task)) {
        release(first, task);
      }
    }
    look(first);
  }

  private static Schedule opening(TaskSystem system) {
    long start = system.tasks().stream().mapToInt(Task::firstArrival).min().orElse(0);
    long length = Math.min(2L * system.structure().timeScale(), Pace.ticksFor(system, MOST_JOBS));
    return new Schedule(start, start + Math.max(FEWEST_TICKS, length), new TreeMap<>());
  }

  /** Returns what has been recorded. */
  public Schedule schedule() {
    return new Schedule(
        schedule.start(),
        Math.max(schedule.start(), Math.min(now, schedule.end())),
        schedule.marks());
  }

  @Override
  public void afterStep(int chosen, Tick step, State next) {
    if (!full) {
      addSpans(chosen, step, next);
      now += step.ticks();
      addEvents(step, next);
      look(next);
      full = now >= schedule.end() || schedule.size() > MOST_MARKS;
    }
  }

  private void addSpans(int chosen, Tick step, State next) {
    int task = step.action();
    long working = now + step.switchTicks();
    long end = now + step.ticks();
    if (task < next.size()) {
      schedule.add(Schedule.SWITCH, task, now, working, true);
      schedule.add(step.late() ? Schedule.LATE : Schedule.RUN, task, working, end, sameJob);
      sameJob = !step.finished() && !step.missed(task);
    }
    if (restricted) {
      schedule.add(Schedule.RESTRICTED, 0, now, end, true);
    }
    if (chosen != task) {
      schedule.add(Schedule.REPLACED, 0, now, end, true);
    }
  }

  private void addEvents(Tick step, State next) {
    for (int task = step.nextMissed(0); task >= 0; task = step.nextMissed(task + 1)) {
      schedule.add(Schedule.MISS, task, now);
    }
    for (int task = step.nextArrived(0); task >= 0; task = step.nextArrived(task + 1)) {
      schedule.add(Schedule.ARRIVAL, task, now);
    }
    for (int task = step.nextReleased(0); task >= 0; task = step.nextReleased(task + 1)) {
      release(next, task);
    }
  }

  private void release(State state, int task) {
    if (state.structure().task(task).jitter().max() > 0) {
      schedule.add(Schedule.RELEASE, task, now);
    }
  }

  private void look(State state) {
    restricted = false;
    if (!state.held()) {
      shield.allowed(state, allowed);
      available.setToAvailable(state);
      restricted = allowed.count() < available.count();
    }
  }
}
