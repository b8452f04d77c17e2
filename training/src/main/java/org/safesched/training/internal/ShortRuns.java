package org.safesched.training.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.safesched.agents.internal.Pace;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Text;

/** Tells when a run saw too few of some task's jobs, which no interval can show. */
public final class ShortRuns {
  private static final int FEWEST_JOBS = 5;
  private static final int MOST_NAMED = 3;

  private ShortRuns() {}

  /** Returns what follows "The run is", if a run of so many measured ticks is too short. */
  public static Optional<String> problem(TaskSystem system, long ticks) {
    long warmUp = Pace.warmUp(system);
    List<Task> slow =
        system.tasks().stream()
            .filter(
                task ->
                    (double) (ticks - Math.max(0, task.firstArrival() - warmUp))
                        < FEWEST_JOBS * task.interarrival().mean())
            .toList();
    if (slow.isEmpty()) {
      return Optional.empty();
    }
    String names =
        slow.stream()
            .limit(MOST_NAMED)
            .map(task -> Text.quote(task.name()))
            .collect(Collectors.joining(", "));
    return Optional.of(
        ("too short for the slow tasks, with fewer than %s jobs each of %s%s. The cost and the hard"
                + " misses say little about them. Give more ticks.")
            .formatted(
                FEWEST_JOBS,
                names,
                slow.size() > MOST_NAMED ? " and " + (slow.size() - MOST_NAMED) + " more" : ""));
  }
}
