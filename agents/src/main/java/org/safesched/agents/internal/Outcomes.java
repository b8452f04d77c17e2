package org.safesched.agents.internal;

import org.safesched.env.Dynamics;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;

/** Lists every way in which a tick can end, those of probability 0 included. */
public final class Outcomes {
  /** Is shown one outcome after another. */
  @FunctionalInterface
  public interface Visitor {
    /**
     * Returns whether to go on.
     *
     * @param tick all but its arrivals, which are the tasks of age 0 in {@code next}
     */
    boolean visit(double probability, Tick tick, State next);
  }

  private final Task[] tasks;
  private final Structure structure;
  private final Dynamics dynamics;
  private final int[] mayArrive;

  /** Creates a lister for one thread. */
  public Outcomes(TaskSystem system) {
    tasks = system.tasks().toArray(Task[]::new);
    structure = system.structure();
    dynamics = new Dynamics(structure);
    mayArrive = new int[tasks.length];
  }

  /** Visits the outcomes of an action, and returns false if the visitor stopped early. */
  public boolean forEach(State from, int action, Visitor visitor) {
    if (action >= tasks.length || !from.pending(action)) {
      return play(from, action, false, 1, visitor);
    }
    int work = from.work(action) + 1;
    Support times = structure.task(action).computation();
    double chance = tasks[action].computation().hazard(work);
    return (work == times.max() || play(from, action, false, 1 - chance, visitor))
        && (!times.contains(work) || play(from, action, true, chance, visitor));
  }

  private boolean play(State from, int action, boolean finishes, double chance, Visitor visitor) {
    dynamics.copyFrom(from);
    dynamics.advance(action, finishes);
    int open = 0;
    for (int task = 0; task < tasks.length; task++) {
      int age = dynamics.state().age(task);
      Support gaps = tasks[task].interarrival().support();
      if (age == 0 || age == gaps.max()) {
        dynamics.arrive(task);
      } else if (age >= gaps.min() && gaps.contains(age)) {
        mayArrive[open++] = task;
      }
    }
    return branch(open, chance, visitor);
  }

  private boolean branch(int open, double probability, Visitor visitor) {
    if (open == 0) {
      return visitor.visit(probability, dynamics.lastTick(), dynamics.state());
    }
    int task = mayArrive[open - 1];
    int age = dynamics.state().age(task);
    double chance = tasks[task].interarrival().hazard(age);
    if (!branch(open - 1, probability * (1 - chance), visitor)) {
      return false;
    }
    dynamics.arrive(task);
    boolean more = branch(open - 1, probability * chance, visitor);
    dynamics.set(task, age, State.NO_JOB);
    return more;
  }
}
