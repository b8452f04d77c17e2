package org.safesched.agents.exact.internal.prism;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.safesched.env.RefusedException;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.kernel.StateTable;
import org.safesched.shields.ShieldKind;

/**
 * A system of the paper's model in the PRISM language. The rules and the shield are spelled out
 * anew as formulas, so a model checker's answer is independent of the solver's.
 */
public final class PrismModel {
  private static final int MOST_WINDOWS = 500;

  private final List<PrismTask> tasks;
  private final List<PrismTask> hard;
  private final List<String> actions;

  private PrismModel(TaskSystem system) {
    tasks = PrismTask.all(system);
    hard = tasks.stream().filter(each -> each.task.hard()).toList();
    actions = PrismTask.actions(tasks);
  }

  /** Returns the model's text, from after its title. */
  public static String of(TaskSystem system, ShieldKind shield) {
    shield.create(system.structure());
    String legend =
        """
        // age: ticks since the task's latest arrival; negative before its first.
        // work: ticks that its job has run; -1 if there is none. A job is dropped, and
        // charged, as soon as it cannot finish, which changes no long-run mean.
        mdp
        """;
    return new PrismModel(system).write(legend, shield);
  }

  /** Keeps a user's text from ending a comment. */
  public static String comment(String text) {
    return text.replaceAll("[^\\x20-\\x7e]", "?");
  }

  private String write(String header, ShieldKind shield) {
    List<String> parts = new ArrayList<>(List.of(header));
    tasks.forEach(each -> parts.add(each.formulas()));
    boolean guarded = shield != ShieldKind.NONE && !hard.isEmpty();
    if (guarded) {
      parts.add(shield == ShieldKind.MGS ? mgs() : edf());
      parts.add("module shield\n  [idle] free -> true;\nendmodule\n");
    }
    for (PrismTask each : tasks) {
      String guard = each.task.hard() ? " & left@<=window" : " & free";
      parts.add(each.module(actions, guarded ? guard : ""));
    }
    List<PrismTask> soft = tasks.stream().filter(each -> !each.task.hard()).toList();
    parts.add(rewards("cost", soft, task -> PrismTask.plain(BigDecimal.valueOf(task.cost()))));
    parts.add(rewards("hard_misses", hard, task -> "1"));
    return String.join("\n", parts);
  }

  private String rewards(String name, List<PrismTask> counted, Function<Task, String> weight) {
    return PrismTask.rewards(
        name, actions, counted, (each, action) -> each.loss(action, weight.apply(each.task)));
  }

  private String edf() {
    int never = hard.stream().mapToInt(each -> each.task.deadline()).max().orElse(0) + 1;
    return "// The shield: if a hard job is pending, only those with the earliest deadline may run.\n"
        + window(never, join(hard, each -> each.fill("work@>=0 ? left@ : " + never), ", "));
  }

  private String mgs() {
    int horizon = horizon();
    StringBuilder text =
        new StringBuilder(
            """
            // The shield: demand_t is the most hard work that can be due within t ticks. If that
            // fills the window, only the hard jobs due within the shortest such window may run.
            """);
    int never =
        Math.max(horizon, hard.stream().mapToInt(each -> each.task.deadline()).max().orElse(0)) + 1;
    List<String> tight = new ArrayList<>();
    for (int t = 1; t <= horizon; t++) {
      int ticks = t;
      text.append(
          "formula demand_%s = %s;\n".formatted(t, join(hard, each -> demand(each, ticks), " + ")));
      tight.add("demand_%s>=%1$s ? %1$s : %s".formatted(t, never));
    }
    return text + window(never, String.join(", ", tight));
  }

  private static String window(int never, String candidates) {
    return "formula window = min(%s, %s);\nformula free = window=%2$s;\n"
        .formatted(candidates, never);
  }

  private static String demand(PrismTask each, int ticks) {
    int longest = each.task.computation().support().max();
    int spare = ticks - each.task.deadline();
    String pending = "(work@>=0 & left@<=%s ? %s-work@ : 0)".formatted(ticks, longest);
    String future =
        " + %s*max(0, floor((%s-soonest@)/%s)+1)"
            .formatted(longest, spare, each.task.interarrival().support().min());
    return each.fill(spare > 0 ? pending + future : pending);
  }

  /**
   * Returns a length past which no window is the first to be full: either the CPU must have had a
   * free tick by then, or every task has started and the demand repeats.
   */
  private int horizon() {
    List<Task> all = hard.stream().map(each -> each.task).toList();
    int[] periods = all.stream().mapToInt(task -> task.interarrival().support().min()).toArray();
    double repeats = 0;
    for (Task task : all) {
      int wait = Math.max(task.firstArrival(), task.interarrival().support().max());
      repeats = Math.max(repeats, StateTable.lcm(periods) + wait + task.deadline());
    }
    for (int ticks = 1; ticks <= MOST_WINDOWS; ticks++) {
      long work = 0;
      for (int k = 0; k < periods.length; k++) {
        work += all.get(k).computation().support().max() * (2L + (ticks - 1) / periods[k]);
      }
      if (work < ticks || ticks >= repeats) {
        return ticks;
      }
    }
    throw new RefusedException(
        "the MGS shield would look more than %s ticks ahead, which is too far to export. Use a longer tick, or the edf shield."
            .formatted(MOST_WINDOWS));
  }

  private static String join(List<PrismTask> some, Function<PrismTask, String> term, String glue) {
    return some.stream().map(term).collect(Collectors.joining(glue));
  }
}
