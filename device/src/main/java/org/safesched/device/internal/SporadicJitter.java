package org.safesched.device.internal;

import java.util.List;
import org.safesched.env.Distribution;
import org.safesched.env.RefusedException;
import org.safesched.env.Support;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.TaskDraft;
import org.safesched.env.internal.Text;

/**
 * Restates a sporadic task with jitter by its releases, which are all that a device sees of it.
 *
 * <p>Let its jitter lie between j and J. A job that is released at r arrived no sooner than r - J,
 * so it is on time if it ends within D - J of its release. Two releases lie at least the shortest
 * gap less J - j apart. So every behaviour of the task is one of a sporadic task with no jitter,
 * that deadline and that gap, and each job that the latter meets is truly met.
 */
final class SporadicJitter {
  private SporadicJitter() {}

  private static boolean has(Task task) {
    return task.sporadic() && task.jitter().support().max() > 0;
  }

  /** Returns a system in which no sporadic task has jitter. */
  static TaskSystem removedFrom(TaskSystem system) {
    return system.tasks().stream().noneMatch(SporadicJitter::has)
        ? system
        : system.withTasks(
            system.tasks().stream().map(task -> has(task) ? byReleases(task) : task).toList());
  }

  /** Returns a sentence on each task that is restated. */
  static List<String> notes(TaskSystem system) {
    return system.tasks().stream()
        .filter(SporadicJitter::has)
        .map(
            task ->
                CText.fill(
                    "task %s is sporadic and has jitter, so a device cannot tell when its jobs"
                        + " arrived. The library takes each to be due %d ticks after its release.",
                    Text.quote(task.name()), byReleases(task).deadline()))
        .toList();
  }

  private static Task byReleases(Task task) {
    Support jitter = task.jitter().support();
    if (jitter.max() >= task.deadline()) {
      throw new RefusedException(
          "task %s is sporadic, and its jitter can reach its deadline. So a device cannot tell whether any of its jobs is still in time. Lengthen the deadline, or lower the jitter."
              .formatted(Text.quote(task.name())));
    }
    int gap = task.interarrival().support().min() - (jitter.max() - jitter.min());
    TaskDraft draft = new TaskDraft(task.structure());
    draft.deadline -= jitter.max();
    return draft.task(task.computation(), Distribution.fixed(gap), Distribution.NO_DELAY);
  }
}
