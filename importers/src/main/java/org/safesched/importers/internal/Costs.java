package org.safesched.importers.internal;

import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.internal.Numbers;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.RealTask;

/** Gives a cost to each soft task that has none, by the rule that the user chose. */
final class Costs {
  private Costs() {}

  static void assign(List<RealTask> tasks, Draft draft) {
    String rule = draft.options.choice("costs", "equal", "priority", "utilisation").orElse("equal");
    List<RealTask> open = tasks.stream().filter(task -> !task.hard && task.cost == null).toList();
    if (open.isEmpty() && draft.options.get("costs").isPresent()) {
      draft.notes.add(
          "--costs was not used, since no soft task lacks a cost. --soft makes tasks soft.");
    }
    NavigableSet<Integer> levels = new TreeSet<>();
    for (RealTask task : open) {
      if (task.priority != null) {
        levels.add(task.priority);
      } else if (rule.equals("priority")) {
        throw new InputException(
            task.subject()
                + " has no priority. Give it one, or use --costs equal or --costs utilisation.");
      }
    }
    for (RealTask task : open) {
      String how =
          "a miss costs 1: %s. That is --costs equal; the other rules are priority and utilisation.";
      task.cost = 1.0;
      if (rule.equals("priority")) {
        how =
            "by --costs priority a miss costs 1 at the lowest priority, and 1 more at each higher one: %s.";
        task.cost = (double) levels.tailSet(task.priority).size();
      } else if (rule.equals("utilisation")) {
        how = "by --costs utilisation a miss costs the task's mean utilisation in percent: %s.";
        task.cost =
            Double.valueOf(Numbers.rounded(100 * task.computation.mean() / task.gaps().mean(), 3));
      }
      draft.notes.add(Caveat.Kind.ASSUMED, "Soft with no cost given, so " + how, task.quoted());
    }
  }
}
