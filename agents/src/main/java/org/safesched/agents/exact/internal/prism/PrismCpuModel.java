package org.safesched.agents.exact.internal.prism;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Progress;
import org.safesched.agents.exact.internal.game.SafeChoices;
import org.safesched.env.ActionFilter;
import org.safesched.env.Guarantee;
import org.safesched.env.RefusedException;
import org.safesched.env.Task;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;

/**
 * A system of any model in the PRISM language. The rules are spelled out anew, so a model checker's
 * answer tests the kernel's. The shield is a table of the explicit game's safe actions.
 *
 * <p>Modules draw independently of each other. So each task's module draws its arrivals and
 * releases, while one module holds all that the end of a job changes.
 */
public final class PrismCpuModel {
  private static final int LONGEST_WINDOW = 20;
  private static final double MOST_STATES = 2e6;

  private static final String LEGEND =
      """
      // age: ticks since the task's latest arrival; negative before its first. The model starts one
      // idle tick early, so that the first jitters can be drawn.
      // ready: its job is released. work: ticks that the job has run. done: it has finished.
      // history: the outcomes of its latest jobs as bits, with 1 for a miss and the latest lowest.
      // on: the task on the CPU, or the number of tasks. dispatch: the ticks left of a switch, with
      // the first tick of work. late: the work of a job that runs past its deadline, or -1.
      mdp
      """;

  private final TaskSystem system;
  private final List<PrismTask> tasks;
  private final List<String> actions;

  private PrismCpuModel(TaskSystem system) {
    this.system = system;
    tasks = PrismTask.all(system);
    actions = PrismTask.actions(tasks);
  }

  /** Returns the model's text, from after its title. */
  public static String of(TaskSystem system, ShieldFactory shield) {
    if (system.tasks().stream().anyMatch(task -> task.guarantee().of() > LONGEST_WINDOW)) {
      throw new RefusedException(
          "%s is too large to export: the limit is a guarantee over %s jobs."
              .formatted(system.name(), LONGEST_WINDOW));
    }
    PrismCpuModel model = new PrismCpuModel(system);
    List<String> parts = new ArrayList<>(List.of(LEGEND));
    model.tasks.forEach(each -> parts.add(each.title() + each.fill(formulas(each.task))));
    parts.add(model.sharedFormulas());
    model.tasks.forEach(each -> parts.add(each.fill(model.arrivals(each.task))));
    parts.add(model.cpu());
    boolean exposed = system.structure().tasks().stream().anyMatch(TaskStructure::critical);
    if (!(shield instanceof ShieldKind) || (shield != ShieldKind.NONE && exposed)) {
      parts.add(model.shield(shield));
    }
    parts.add(model.rewards("cost", task -> PrismTask.plain(BigDecimal.valueOf(task.cost()))));
    parts.add(
        model.rewards(
            "hard_misses",
            task -> task.hard() ? "1" : task.guarantee().present() ? "(binds@ ? 1 : 0)" : "0"));
    return String.join("\n", parts);
  }

  private static String formulas(Task task) {
    int oldest = task.interarrival().support().max() - 1;
    String text =
        """
        formula arrives@ = age@=-1 ? 1 : %s;
        formula older@ = min(age@+1,%s);
        formula due@ = age@=%s;
        formula open@ = age@>=0 & age@<%s & !done@;
        formula stage@ = !open@ ? -1 : %s;
        formula own@ = late>=0 ? late : work@;
        """
            .formatted(
                PrismTask.hazards(task.interarrival(), "age@+1"),
                oldest,
                task.deadline() - 1,
                task.deadline(),
                jitters(task) ? "(ready@ ? work@ : -2)" : "work@");
    if (jitters(task)) {
      text +=
          """
          formula coming@ = age@=%s ? 0 : age@+1;
          formula releases@ = ready@ & coming@>0 ? 1 : %s;
          """
              .formatted(oldest, PrismTask.hazards(task.jitter(), "coming@"));
    }
    Guarantee guarantee = task.guarantee();
    if (guarantee.present()) {
      String misses =
          IntStream.range(0, guarantee.of() - 1)
              .mapToObj(bit -> " + (mod(history@,%s)>=%s ? 1 : 0)".formatted(2 << bit, 1 << bit))
              .collect(Collectors.joining());
      text += "formula binds@ = 0%s >= %s;\n".formatted(misses, guarantee.of() - guarantee.met());
    }
    if (guarantee.of() > 1) {
      text +=
          """
          formula shifted@ = 2*mod(history@,%s);
          formula waited@ = due@ & open@ ? shifted@+1 : history@;
          """
              .formatted(1 << (guarantee.of() - 2));
    }
    return text;
  }

  private static boolean jitters(Task task) {
    return task.jitter().support().max() > 0;
  }

  private String sharedFormulas() {
    StringBuilder text =
        new StringBuilder(
            "// The CPU. ahead: the ticks of dispatch that come first if a task runs.\nformula held = dispatch>0");
    IntStream.range(0, tasks.size())
        .filter(i -> !system.task(i).preemptive())
        .forEach(i -> text.append(" | on=").append(i));
    text.append(";\n");
    int switchTime = system.structure().switchTime();
    for (int i = 0; i < tasks.size(); i++) {
      Task task = system.task(i);
      text.append(
          tasks
              .get(i)
              .fill(
                  """
              formula ahead@ = on=%s ? dispatch : %s;
              formula works@ = ahead@<=1%s;
              formula finishes@ = works@ ? %s : 0;
              """
                      .formatted(
                          i,
                          switchTime == 0 ? 0 : switchTime + 1,
                          task.preemptive() ? " & late<0" : "",
                          PrismTask.hazards(task.computation(), "own@+1"))));
    }
    return text.toString();
  }

  private String arrivals(Task task) {
    int oldest = task.interarrival().support().max() - 1;
    String text =
        "module task@\n  age@ : [%s..%s] init %1$s;\n".formatted(-task.firstArrival() - 1, oldest);
    String update = "arrives@ : (age@'=0) + (1-arrives@) : (age@'=older@)";
    if (jitters(task)) {
      text += "  ready@ : bool init false;\n";
      update =
          "releases@ : (age@'=coming@)&(ready@'=true) + (1-releases@) : (age@'=coming@)&(ready@'=false)";
    }
    String command = "  [%s] true -> " + update + ";\n";
    return text
        + actions.stream().map(command::formatted).collect(Collectors.joining())
        + "endmodule\n";
  }

  private String cpu() {
    int idle = tasks.size();
    int switchTime = system.structure().switchTime();
    int longest =
        system.tasks().stream()
            .mapToInt(task -> task.computation().support().max())
            .max()
            .orElse(1);
    StringBuilder text =
        new StringBuilder(
            "module cpu\n  on : [0..%s] init %1$s;\n  dispatch : [0..%s] init 0;\n  late : [-1..%s] init -1;\n"
                .formatted(idle, Math.max(1, switchTime), longest));
    for (PrismTask each : tasks) {
      int bits = each.task.guarantee().of() - 1;
      text.append(
          each.fill(
              "  work@ : [0..%s] init 0;\n  done@ : bool init false;\n"
                  .formatted(each.task.computation().support().max())));
      text.append(
          bits > 0 ? each.fill("  history@ : [0..%s] init 0;\n".formatted((1 << bits) - 1)) : "");
    }
    String empty = "(on'=%s)&(dispatch'=0)&(late'=-1)".formatted(idle);
    text.append("  [idle] !held -> ").append(empty).append(jobs(null, false)).append(";\n");
    for (int i = 0; i < idle; i++) {
      PrismTask each = tasks.get(i);
      String goesOn =
          each.task.preemptive()
              ? "(on'=ahead@>1%s ? %s : %s)&(late'=ahead@>1 & (late>=0 | due@) ? 0 : -1)"
                  .formatted(switchTime > 0 ? " | (late<0 & !due@)" : "", i, idle)
              : "(on'=%s)&(late'=late>=0 | due@ ? min(own@+(works@ ? 1 : 0),%s) : -1)"
                  .formatted(i, longest);
      text.append(
          each.fill(
              "  [run@] (held ? on=%s : stage@>=0) ->\n    finishes@ : %s%s\n    + (1-finishes@) : %s&(dispatch'=max(0,ahead@-1))%s;\n"
                  .formatted(i, empty, jobs(each, true), goesOn, jobs(each, false))));
    }
    return text + "endmodule\n";
  }

  /** Returns every job's update in a tick in which one of them runs, or none. */
  private String jobs(@Nullable PrismTask running, boolean finishes) {
    StringBuilder text = new StringBuilder();
    for (PrismTask each : tasks) {
      boolean ends = each == running && finishes;
      String work =
          each != running
              ? "work@"
              : finishes
                  ? "(late<0 ? 0 : work@)"
                  : "min(work@+(late<0 & works@ ? 1 : 0),%s)"
                      .formatted(each.task.computation().support().max());
      String update =
          "\n      &(work@'=due@ ? 0 : %s)&(done@'=!due@ & %s)"
              .formatted(work, ends ? "(done@ | late<0)" : "done@");
      int bits = each.task.guarantee().of() - 1;
      if (bits > 0) {
        update += ends ? "&(history@'=late<0 ? shifted@ : waited@)" : "&(history@'=waited@)";
      }
      text.append(each.fill(update));
    }
    return text.toString();
  }

  private String shield(ShieldFactory shield) {
    ActionFilter filter =
        shield == ShieldKind.MGS ? ActionFilter.NONE : shield.create(system.structure());
    if (SafeChoices.estimate(system.structure()) > MOST_STATES) {
      throw new RefusedException(
          "%s is too large to export with a shield, which is a table of at most 2 million states. Use a longer tick, or --shield none."
              .formatted(system.name()));
    }
    List<String> variables = new ArrayList<>();
    tasks.forEach(each -> variables.addAll(List.of(each.fill("age@"), each.fill("stage@"))));
    tasks.forEach(each -> variables.add(each.fill("history@")));
    variables.addAll(List.of("on", "dispatch", "late"));
    SafeChoices game = new SafeChoices(system, filter, SafeChoices.MOST_STATES, Progress.SILENT);
    StringBuilder text =
        new StringBuilder(
            tasks
                .get(0)
                .fill(
                    """
                // The shield: the actions after which no hard miss can be forced%s.
                formula choosing = !held & age@>=%s;
                module shield
                """
                        .formatted(
                            shield == ShieldKind.MGS ? "" : ", of those that it allows",
                            -system.task(0).firstArrival())));
    for (int action = 0; action < actions.size(); action++) {
      text.append("  [%s] !choosing -> true;\n".formatted(actions.get(action)));
      for (String guard : SafeRegions.of(game, action, variables)) {
        text.append("  [%s] choosing%s -> true;\n".formatted(actions.get(action), guard));
      }
    }
    return text + "endmodule\n";
  }

  private String rewards(String name, Function<Task, String> weight) {
    return PrismTask.rewards(
        name,
        actions,
        tasks.stream().filter(each -> !weight.apply(each.task).equals("0")).toList(),
        (each, action) ->
            each.fill(
                "(due@ & open@ ? %s%s : 0)"
                    .formatted(
                        weight.apply(each.task),
                        action.equals("run" + each.id) ? "*(late<0 ? 1-finishes@ : 1)" : "")));
  }
}
