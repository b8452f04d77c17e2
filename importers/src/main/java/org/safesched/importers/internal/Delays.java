package org.safesched.importers.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.safesched.env.Caveat;
import org.safesched.env.Interrupt;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;

/**
 * Brings interrupts and blocking into the model, and doubts what the model cannot check of them.
 */
final class Delays {
  private static final int MOST_STEPS = 10_000;

  private Delays() {}

  /** Returns the tasks that have jobs, and hands the interrupts to the draft. */
  static List<RealTask> separate(List<RealTask> all, Draft draft) {
    List<RealTask> tasks = all.stream().filter(task -> !task.interrupt).toList();
    // A system needs a task, and a few handlers fare as hard tasks with nothing else to run.
    if (tasks.isEmpty()) {
      all.forEach(handler -> doubtBurst(handler, draft));
      checkHandlers(all, tasks, draft);
      return all;
    }
    all.stream().filter(task -> task.interrupt).forEach(draft.interrupts::add);
    draft.interrupts.forEach(Delays::absorbJitter);
    all.forEach(task -> shareBlocking(task, tasks, draft));
    checkHandlers(draft.interrupts, tasks, draft);
    return tasks;
  }

  private static void doubtBurst(RealTask handler, Draft draft) {
    if (handler.burst > 1 || handler.blocking.signum() > 0) {
      draft.notes.unread(
          "interrupts",
          "The burst or blocking of " + handler.quoted(),
          "Add the tasks that it interrupts.");
    }
  }

  /** A late handler and an early one come closer than their period. */
  private static void absorbJitter(RealTask handler) {
    BigDecimal jitter = handler.jitter.greatest();
    BigDecimal gap = handler.gaps().least();
    if (jitter.signum() == 0) {
      return;
    }
    if (jitter.add(jitter).compareTo(gap) <= 0) {
      handler.gaps = Times.range(gap.subtract(jitter), null, handler.gaps().greatest().add(jitter));
    } else {
      double bursts = gap.add(jitter).divide(gap, 0, RoundingMode.CEILING).doubleValue();
      handler.burst = (int) Math.min(Interrupt.MAX_BURST + 1.0, bursts * handler.burst);
    }
    handler.jitter = Times.fixed(BigDecimal.ZERO);
  }

  /** A blocking time does not say who blocks, so any other task may hold the CPU for that long. */
  private static void shareBlocking(RealTask blocked, List<RealTask> tasks, Draft draft) {
    if (blocked.blocking.signum() == 0) {
      return;
    }
    boolean explained = false;
    for (RealTask other : tasks) {
      if (!other.equals(blocked)) {
        BigDecimal longest = other.computation.greatest();
        other.criticalSection = other.criticalSection.max(blocked.blocking.min(longest));
        // The model lets only a job that is due later block.
        explained |=
            longest.compareTo(blocked.blocking) >= 0
                && (blocked.interrupt
                    || !other.critical()
                    || other.deadline().compareTo(blocked.deadline()) > 0);
      }
    }
    if (explained) {
      draft.notes.add(
          Caveat.Kind.APPROXIMATED,
          "Every other task was given a critical section as long as the blocking time of these: %s.",
          blocked.quoted());
    } else {
      draft.notes.unread(
          "blocking of " + blocked.name,
          "The blocking time of " + blocked.quoted(),
          "No task with a later deadline is that long, so add the time to its computation time.");
    }
  }

  /**
   * The model gives a handler no deadline. Whatever their priorities, each is done by the end of
   * the longest stretch in which a critical section and then handlers keep the CPU.
   */
  private static void checkHandlers(List<RealTask> handlers, List<RealTask> tasks, Draft draft) {
    double section =
        tasks.stream().mapToDouble(t -> t.criticalSection.doubleValue()).max().orElse(0);
    double stretch = 0;
    double next = Double.MIN_NORMAL;
    for (int i = 0; i < MOST_STEPS && next > stretch && Double.isFinite(next); i++) {
      stretch = next;
      next = section;
      for (RealTask handler : handlers) {
        double bursts =
            Math.max(1, Math.ceil(stretch / handler.gaps().least().doubleValue() - 1e-9));
        next += bursts * handler.burst * handler.computation.greatest().doubleValue();
      }
    }
    boolean endless = next > stretch;
    if (endless && tasks.isEmpty()) {
      return; // As hard tasks, they are found to be too much.
    }
    for (RealTask handler : handlers) {
      if (endless
          || (handler.deadline != null && stretch > handler.deadline.doubleValue() * (1 + 1e-9))) {
        draft.notes.unread(
            "deadline of " + handler.name,
            "The deadline of the interrupt " + handler.quoted(),
            endless
                ? "The interrupts alone can fill the CPU."
                : "A system gives interrupts none, and with the other handlers and the critical sections it can take %s."
                    .formatted(draft.clock.show(BigDecimal.valueOf(stretch))));
      }
    }
  }
}
