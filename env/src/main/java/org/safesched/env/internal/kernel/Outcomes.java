package org.safesched.env.internal.kernel;

import java.util.Arrays;
import java.util.List;
import org.safesched.env.Distribution;
import org.safesched.env.Dynamics;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/** Lists every way in which a step can end, those of probability 0 included. */
public final class Outcomes {
  /** Is shown one outcome after another. */
  @FunctionalInterface
  public interface Visitor {
    /**
     * Returns whether to go on.
     *
     * @param tick all but its arrivals and releases, which {@code next} shows
     */
    boolean visit(double probability, Tick tick, State next);
  }

  private final Task[] tasks;
  private final Dynamics dynamics;
  private final State state;

  /** The tasks that may yet arrive or be released at the end of this step. */
  private final int[] undecided;

  private boolean ended;
  private int events;

  /** Creates a lister for one thread. */
  public Outcomes(TaskSystem system) {
    tasks = system.tasks().toArray(Task[]::new);
    dynamics = new Dynamics(system.structure());
    state = dynamics.state();
    undecided = new int[tasks.length];
  }

  /** Returns a lister for a caller that knows no probabilities, and asks only what is possible. */
  public static Outcomes possible(Structure structure) {
    return new Outcomes(anyOdds(structure));
  }

  /** Returns the structure whose steps are listed. */
  public Structure structure() {
    return state.structure();
  }

  /** Returns a system of a structure, for a caller that asks only what is possible. */
  public static TaskSystem anyOdds(Structure structure) {
    List<Task> tasks =
        structure.tasks().stream()
            .map(task -> task.with(even(task.computation()), even(task.interarrival())))
            .toList();
    return TaskSystem.of("any", tasks).withSwitchTime(structure.switchTime());
  }

  private static Distribution even(Support values) {
    double[] chances = new double[values.size()];
    Arrays.fill(chances, 1.0 / chances.length);
    return Distribution.of(values, chances);
  }

  /** Visits the states at tick 0. Only jitter makes more than one. */
  public boolean initial(Visitor visitor) {
    dynamics.reset();
    int open = 0;
    for (int task = 0; task < tasks.length; task++) {
      if (state.awaitsRelease(task)) {
        undecided[open++] = task;
      }
    }
    return branch(open, 1, visitor);
  }

  /** Visits the outcomes of one tick of an action. Returns false if the visitor stopped early. */
  public boolean forEach(State from, int action, Visitor visitor) {
    return forEach(from, action, 1, visitor);
  }

  /** The same for a step of some ticks, before whose end no event is possible. */
  public boolean forEach(State from, int action, int ticks, Visitor visitor) {
    dynamics.copyFrom(from);
    int played = dynamics.resolve(action);
    int work = dynamics.workAfter(played, ticks);
    if (work == 0 || !tasks[played].computation().support().contains(work)) {
      return play(played, ticks, false, 1, visitor);
    }
    Distribution time = tasks[played].computation();
    if (work < time.support().max()) {
      if (!play(played, ticks, false, 1 - time.hazard(work), visitor)) {
        return false;
      }
      dynamics.copyFrom(from);
    }
    return play(played, ticks, true, time.hazard(work), visitor);
  }

  /** Returns whether the outcome being visited has an event, which ends an agent's hold. */
  public boolean endedAtEvent() {
    return ended || events > 0;
  }

  private boolean play(int action, int ticks, boolean finishes, double chance, Visitor visitor) {
    dynamics.advance(action, ticks, finishes);
    ended = dynamics.lastTick().endedAtEvent();
    int open = 0;
    for (int task = 0; task < tasks.length; task++) {
      int age = state.age(task);
      Support gaps = tasks[task].interarrival().support();
      boolean certain = age == 0 || age == gaps.max();
      if (certain) {
        dynamics.arrive(task);
        ended = true;
      }
      if (state.awaitsRelease(task) || (!certain && age >= gaps.min() && gaps.contains(age))) {
        undecided[open++] = task;
      }
    }
    return branch(open, chance, visitor);
  }

  /** A task with jitter has one gap, so either its arrival or its release is open, never both. */
  private boolean branch(int open, double probability, Visitor visitor) {
    if (open == 0) {
      return visitor.visit(probability, dynamics.lastTick(), state);
    }
    int task = undecided[open - 1];
    int age = state.age(task);
    boolean releases = state.awaitsRelease(task);
    Distribution time = releases ? tasks[task].jitter() : tasks[task].interarrival();
    if (!time.support().contains(age)) {
      return branch(open - 1, probability, visitor);
    }
    double chance = time.hazard(age);
    if (age < time.support().max() && !branch(open - 1, probability * (1 - chance), visitor)) {
      return false;
    }
    if (releases) {
      dynamics.release(task);
    } else {
      dynamics.arrive(task);
    }
    events++;
    boolean more = branch(open - 1, probability * chance, visitor);
    events--;
    dynamics.set(task, age, releases ? Dynamics.UNRELEASED : State.NO_JOB);
    return more;
  }
}
