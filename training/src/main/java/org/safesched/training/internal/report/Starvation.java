package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.safesched.env.Guarantee;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.verdict.Assessment;
import org.safesched.shields.internal.Headroom;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.experiment.TaskFigures;

/** Finds the soft tasks that an agent starves: a low mean cost says nothing of who pays it. */
final class Starvation {
  /** A task is starved if this share of its jobs miss, or {@link #RUN} of them in a row. */
  private static final double SHARE = 0.5;

  private static final int RUN = 20;
  private static final int FEWEST_JOBS = 10;
  private static final int MOST_NAMED = 3;

  private Starvation() {}

  /** Returns a warning for each of the worst few, with the guarantee that would prevent it. */
  static List<String> warnings(TaskSystem system, Entry entry) {
    List<TaskFigures> tasks = entry.tasks();
    List<Integer> starved =
        IntStream.range(0, tasks.size())
            .boxed()
            .filter(
                i -> !system.task(i).structure().critical() && tasks.get(i).jobs() >= FEWEST_JOBS)
            .filter(
                i -> entry.missShare(system, i) >= SHARE || tasks.get(i).longestMissRun() >= RUN)
            .sorted(Comparator.comparingDouble(i -> -entry.missShare(system, i)))
            .toList();
    List<String> warnings = new ArrayList<>();
    for (int i : starved.subList(0, Math.min(starved.size(), MOST_NAMED))) {
      warnings.add(
          "%s starves %s: %s%% of its jobs miss, up to %s in a row. %s"
              .formatted(
                  entry.name,
                  Text.quote(system.task(i).name()),
                  Figures.fixed(100 * entry.missShare(system, i), 0),
                  Figures.count(tasks.get(i).longestMissRun()),
                  remedy(system, i)));
    }
    if (starved.size() > MOST_NAMED) {
      warnings.add(
          "%s starves %s more: see the table of tasks."
              .formatted(entry.name, starved.size() - MOST_NAMED));
    }
    return warnings;
  }

  private static String remedy(TaskSystem system, int task) {
    Optional<Guarantee> most = Headroom.affordable(system.structure(), task);
    if (most.isPresent()) {
      return most.get().met() == most.get().of()
          ? "The shield could afford it any guarantee: add one such as \"guarantee: 3 of 5\" to the task."
          : "The shield could afford it up to \"guarantee: %s\": add that to the task."
              .formatted(most.get());
    }
    return Headroom.unstartable(system.structure()).stream()
        .filter(job -> job.task() == task)
        .findFirst()
        .map(job -> "T" + Assessment.describe(system, job).substring(1))
        .orElse(
            "The shield can afford it no guarantee: raise its cost, or shorten its longest job.");
  }
}
