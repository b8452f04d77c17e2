package org.safesched.importers.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.TextTable;
import org.safesched.importers.internal.draft.Clock;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;

/** Shows the tasks before rounding, so that a person can hold them against the file. */
final class TaskListing {
  private static final MathContext DIGITS = new MathContext(6);

  private final Clock clock;

  private TaskListing(Clock clock) {
    this.clock = clock;
  }

  /** Returns a table with a row for each task. */
  static String of(List<RealTask> tasks, Draft draft) {
    TaskListing listing = new TaskListing(draft.clock);
    TextTable table =
        TextTable.of("task", "kind", "computation", "deadline", "inter-arrival", "other");
    for (RealTask task : Stream.concat(draft.interrupts.stream(), tasks.stream()).toList()) {
      table.add(
          Text.printable(task.name),
          task.interrupt ? "interrupt" : task.hard ? "hard" : "soft",
          listing.range(task.computation),
          task.interrupt && task.deadline == null ? "" : listing.time(task.deadline()),
          listing.range(task.gaps()),
          listing.others(task));
    }
    return table.withoutEmptyColumns().text()
        + (draft.switchTime.signum() > 0
            ? "A switch takes " + listing.time(draft.switchTime) + ".\n"
            : "");
  }

  private String others(RealTask task) {
    List<String> others = new ArrayList<>();
    if (task.offset.signum() > 0 && !task.interrupt) {
      others.add("first at " + time(task.offset));
    }
    if (task.jitter.greatest().signum() > 0) {
      others.add("jitter " + time(task.jitter.greatest()));
    }
    if (task.anyGap) {
      others.add("sporadic");
    }
    if (task.burst > 1) {
      others.add("bursts of " + task.burst);
    }
    if (task.criticalSection.signum() > 0) {
      others.add("critical section " + time(task.criticalSection));
    }
    if (!task.preemptive) {
      others.add("non-preemptive");
    }
    if (task.guarantee.present()) {
      others.add("guarantee " + task.guarantee);
    }
    if (!task.hard && task.cost != null) {
      others.add("cost " + new BigDecimal(task.cost, DIGITS).stripTrailingZeros().toPlainString());
    }
    if (task.priority != null && !task.interrupt) {
      others.add("priority " + task.priority);
    }
    return String.join(", ", others);
  }

  private String range(Times times) {
    return times.least().compareTo(times.greatest()) == 0
        ? time(times.least())
        : time(times.least()) + " to " + time(times.greatest());
  }

  private String time(BigDecimal seconds) {
    return clock.show(seconds.round(DIGITS));
  }
}
