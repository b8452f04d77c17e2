package org.safesched.importers.internal.traces;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.safesched.env.Caveat;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.RealTask;

/** Sorts the threads of a whole machine's trace, most of which nobody meant as real-time tasks. */
final class Background {
  private Background() {}

  /**
   * Makes the threads of normal priority soft, if some have a real-time one, and leaves out those
   * that came too seldom to have a period. For a hard one, that withholds the verdict.
   */
  static List<RealTask> sort(List<RealTask> threads, Draft draft) {
    Predicate<RealTask> normal =
        t -> t.priority != null && t.priority >= Threads.FIRST_NORMAL_PRIORITY;
    boolean mixed = threads.stream().anyMatch(t -> t.priority != null && !normal.test(t));
    List<RealTask> kept = new ArrayList<>();
    for (RealTask thread : threads) {
      if (mixed && normal.test(thread) && draft.overrides.hard.of(thread.name).isEmpty()) {
        thread.hard = false;
        draft.notes.add(
            Caveat.Kind.ASSUMED,
            "Soft, since they have no real-time priority: %s. --hard changes that.",
            thread.quoted());
      }
      if (thread.gaps != null || draft.overrides.periods.of(thread.name).isPresent()) {
        kept.add(thread);
      } else if (!thread.hard || draft.overrides.soft.of(thread.name).isPresent()) {
        draft.notes.add(
            Caveat.Kind.ASSUMED,
            "Left out, since they are soft and had no two whole jobs: %s.",
            thread.quoted());
      } else {
        draft.notes.add(
            Caveat.Kind.UNREAD,
            "These were woken or ran, but had no two whole jobs, so they have no period and were not read: %s. Give each a"
                + " --period, leave it out with --skip, or name the tasks that matter with --only.",
            thread.quoted());
      }
    }
    return kept;
  }
}
