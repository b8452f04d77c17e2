package org.safesched.importers.internal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.safesched.env.Caveat;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;

/**
 * Fuses a task that another triggers with that task, into one job that runs the two in turn.
 *
 * <p>The later part's deadline is counted from the job's arrival, which is no later than its own
 * release. The earlier part may be given the later one's longest time on top of its deadline: a
 * scheduler that keeps the job's deadline cannot know how long the later part will take, so it must
 * finish the earlier part that much sooner.
 */
final class Chains {
  private final Draft draft;
  private final Map<String, RealTask> all = new HashMap<>();

  /** The job that each settled task is part of. */
  private final Map<String, RealTask> jobs = new HashMap<>();

  /** Starts on all tasks of the file, whichever CPU they run on. */
  Chains(List<RealTask> read, Draft draft) {
    this.draft = draft;
    read.forEach(task -> all.put(task.name, task));
  }

  /** Returns the tasks, less those that became part of another. */
  List<RealTask> fuse(List<RealTask> tasks) {
    List<RealTask> kept = new ArrayList<>(tasks);
    List<RealTask> open = new ArrayList<>();
    for (RealTask task : tasks) {
      if (task.trigger.isEmpty()) {
        jobs.put(task.name, task);
      } else {
        open.add(task);
      }
    }
    while (!open.isEmpty()) {
      RealTask task =
          open.stream().filter(t -> jobs.containsKey(t.trigger)).findFirst().orElse(open.get(0));
      open.remove(task);
      RealTask job = jobs.get(task.trigger);
      Optional<String> obstacle =
          job == null ? Optional.of("That is no task on its CPU.") : obstacle(job, task);
      if (job != null && obstacle.isEmpty()) {
        append(job, task);
        kept.remove(task);
        jobs.put(task.name, job);
      } else {
        keepApart(task, obstacle.orElseThrow());
        jobs.put(task.name, task);
      }
    }
    return kept;
  }

  private static Optional<String> obstacle(RealTask job, RealTask task) {
    if (job.interrupt || task.interrupt) {
      return Optional.of("An interrupt is no part of a job.");
    }
    if (job.hard != task.hard || job.guarantee.present() || task.guarantee.present()) {
      return Optional.of("The two differ in whether they may miss.");
    }
    if (job.gaps == null
        || job.startsOnArrival
        || task.startsOnArrival
        || task.offset.signum() > 0
        || task.jitter.greatest().signum() > 0
        || (task.gaps != null && task.gaps.least().compareTo(job.gaps.least()) != 0)) {
      return Optional.of("Its jobs do not simply follow the other's.");
    }
    BigDecimal work = job.computation.greatest().add(task.computation.greatest());
    return job.hard && work.compareTo(deadline(job, task)) > 0
        ? Optional.of("As one job, the two would outlast a deadline that is safe for both.")
        : Optional.empty();
  }

  /** A soft job may be dropped late, so its earlier part gains no time. */
  private static BigDecimal deadline(RealTask job, RealTask task) {
    BigDecimal gain = job.hard ? task.computation.greatest() : BigDecimal.ZERO;
    BigDecimal period = job.gaps().least();
    return job.deadline()
        .add(gain)
        .min(period)
        .min(Objects.requireNonNullElse(task.deadline, period));
  }

  private void append(RealTask job, RealTask task) {
    draft.notes.add(
        Caveat.Kind.APPROXIMATED,
        "Fused into one job with the task that triggers them, under a deadline that is safe for both: %s.",
        task.quoted());
    job.deadline = deadline(job, task);
    job.name += "+" + task.name;
    job.computation = job.computation.plus(task.computation);
    job.preemptive &= task.preemptive;
    job.criticalSection = job.criticalSection.max(task.criticalSection);
    job.blocking = job.blocking.max(task.blocking);
    if (task.cost != null) {
      job.cost = Objects.requireNonNullElse(job.cost, 0.0) + task.cost;
    }
  }

  /** The task is still written, as one that comes as often as the first task of its chain. */
  private void keepApart(RealTask task, String why) {
    draft.notes.unread(
        "chains",
        "That %s is triggered by %s".formatted(task.quoted(), Text.quote(task.trigger)),
        why);
    RealTask source = task;
    for (int i = 0; i < all.size() && source != null && source.gaps == null; i++) {
      source = all.get(source.trigger);
    }
    Times gaps = source == null ? null : source.gaps;
    task.gaps = gaps;
    task.sporadic = true;
    task.whyNoPeriod = "a trigger that leads to no task with a period, so no period";
  }
}
