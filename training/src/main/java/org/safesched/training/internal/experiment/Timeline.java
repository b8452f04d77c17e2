package org.safesched.training.internal.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;
import org.safesched.shields.ShieldKind;
import org.safesched.training.TickListener;

/**
 * The first ticks of an evaluation, for a Gantt chart. Times count from {@code start}.
 *
 * @param ran per tick, the task that ran, or the number of tasks for idling
 * @param restricted the ticks in which the shield forbade an action
 * @param replaced the ticks in which it replaced the agent's choice
 * @param arrivals per task, when its jobs arrived
 * @param misses per task, when its jobs were dropped
 */
public record Timeline(
    long start,
    List<Integer> ran,
    List<Integer> restricted,
    List<Integer> replaced,
    List<List<Integer>> arrivals,
    List<List<Integer>> misses) {

  private static final int FEWEST_TICKS = 60;
  private static final int MOST_TICKS = 400;

  /** Fills a timeline from the first arrival on, and costs next to nothing once it is full. */
  static final class Recorder implements TickListener {
    final Timeline timeline;
    private final int length;
    private final ActionFilter shield;
    private final ActionMask allowed;
    private final ActionMask available;
    private long now;

    Recorder(TaskSystem system, ShieldKind kind) {
      int first = system.tasks().stream().mapToInt(Task::firstArrival).min().orElse(0);
      timeline =
          new Timeline(
              first,
              new ArrayList<>(),
              new ArrayList<>(),
              new ArrayList<>(),
              perTask(system),
              perTask(system));
      length =
          (int) Math.min(MOST_TICKS, Math.max(FEWEST_TICKS, 2L * system.structure().timeScale()));
      shield = kind.create(system.structure());
      allowed = new ActionMask(system.size());
      available = new ActionMask(system.size());
      now = -first;
      if (first == 0) {
        look(new Simulator(system, 0).state());
      }
    }

    @Override
    public void afterTick(int chosen, Tick tick, State next) {
      if (now >= length) {
        return;
      }
      if (now >= 0) {
        timeline.ran.add(tick.action());
        if (chosen != tick.action()) {
          timeline.replaced.add((int) now);
        }
        for (int task = tick.nextMissed(0); task >= 0; task = tick.nextMissed(task + 1)) {
          timeline.misses.get(task).add((int) now + 1);
        }
      }
      now++;
      if (now >= 0 && now < length) {
        look(next);
      }
    }

    private void look(State state) {
      for (int task = 0; task < state.size(); task++) {
        if (state.age(task) == 0) {
          timeline.arrivals.get(task).add((int) now);
        }
      }
      shield.allowed(state, allowed);
      available.setToAvailable(state);
      if (allowed.count() < available.count()) {
        timeline.restricted.add((int) now);
      }
    }

    private static List<List<Integer>> perTask(TaskSystem system) {
      return Stream.<List<Integer>>generate(ArrayList::new).limit(system.size()).toList();
    }
  }
}
