package org.safesched.training.internal.report;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Task;
import org.safesched.env.internal.TextTable;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.Units;
import org.safesched.training.internal.experiment.TaskFigures;

/** The tables of a report. Costs and times are in the system's units. */
final class Tables {
  private static final String UNSAFE = "UNSAFE";
  private static final int LONGEST_IN_HEADER = 20;

  private Tables() {}

  static TextTable of(Ranking ranking) {
    return of(ranking, entry -> entry.name);
  }

  static TextTable of(Ranking ranking, Function<Entry, String> name) {
    Units units = ranking.units;
    String leader = ranking.leader.name;
    TextTable table =
        TextTable.of(
            "rank",
            "agent",
            costHeader(units, ranking.trimmed()),
            costHeader(units, false),
            "vs " + (leader.length() > LONGEST_IN_HEADER ? "leader" : leader),
            "gap to " + ranking.optimumName().replace("lower ", ""),
            "hard misses",
            "shield interventions",
            "per decision",
            "cost is",
            units.tick().isPresent() ? "simulated" : "ticks");
    for (Entry entry : ranking.entries) {
      table.add(
          entry.rank == 0
              ? UNSAFE
              : entry.rank + (entry.tied ? "=" : "") + (entry.undecided ? "?" : ""),
          name.apply(entry),
          units.cost(entry.cost),
          ranking.trimmed() ? units.cost(entry.mean) : "",
          entry.behind == null ? "" : difference(units, entry.behind),
          ranking.gapText(entry),
          hardMisses(entry.hardMisses(), entry.safety)
              + (entry.trainingHardMisses() > 0
                  ? " (" + Figures.count(entry.trainingHardMisses()) + " in training)"
                  : ""),
          interventions(entry),
          Figures.duration(entry.secondsPerDecision()),
          entry.first.exact() ? (entry.exact() ? "exact" : "simulated") : "",
          (entry.evaluations() > 1 ? entry.evaluations() + " x " : "")
              + (units.tick().isPresent()
                  ? Figures.duration((double) entry.ticks() / units.scale())
                  : Figures.count(entry.ticks())));
    }
    return table.withoutEmptyColumns();
  }

  static TextTable of(Totals totals) {
    TextTable table =
        TextTable.of(
            "agent",
            costHeader(totals.units, totals.trimmed()),
            costHeader(totals.units, false),
            "vs the best",
            "hard misses",
            "shield interventions");
    for (Totals.Sum sum : totals.sums) {
      table.add(
          sum.name(),
          totals.units.cost(sum.cost()),
          totals.trimmed() ? totals.units.cost(sum.mean()) : "",
          totals.leads(sum) ? "" : difference(totals.units, sum.behind()),
          hardMisses(sum.hardMisses(), sum.safety()) + (sum.hardMisses() > 0 ? " " + UNSAFE : ""),
          Figures.count(sum.interventions()));
    }
    return table.withoutEmptyColumns();
  }

  /** Returns one row per system, with its winners. */
  static TextTable overview(List<Ranking> rankings) {
    boolean trimmed = rankings.stream().anyMatch(it -> it.leader.trimmed());
    TextTable table =
        TextTable.of(
            "system",
            "first place",
            trimmed ? "IQM cost" : "mean cost",
            "mean cost",
            "optimum",
            "gap",
            "unsafe agents");
    for (Ranking ranking : rankings) {
      boolean any = ranking.leader.rank > 0;
      long unsafe = ranking.entries.stream().filter(entry -> entry.rank == 0).count();
      table.add(
          ranking.system.label(),
          any ? Verdicts.winners(ranking) : "none is safe",
          any ? withUnit(ranking.units, ranking.leader.cost) : "",
          any && trimmed ? withUnit(ranking.units, ranking.leader.mean) : "",
          (ranking.optimum.filter(best -> !best.exact()).isPresent() ? "at least " : "")
              + ranking.optimumText(),
          ranking.gapText(ranking.leader),
          unsafe == 0 ? "" : Long.toString(unsafe));
    }
    return table.withoutEmptyColumns();
  }

  /** Returns what each task met under one agent. */
  static TextTable tasks(Ranking ranking, Entry entry) {
    TextTable table =
        TextTable.of(
            "task",
            "kind",
            "jobs",
            "misses",
            "missed",
            "most in a row",
            "mean response",
            "99th percentile",
            "longest",
            "cost " + ranking.units.costUnit());
    List<TaskFigures> tasks = entry.tasks();
    int decimals = Interval.decimals(List.of(Interval.of(ranking.units.shown(entry.mean))));
    for (int i = 0; i < tasks.size(); i++) {
      TaskFigures it = tasks.get(i);
      Task task = ranking.system.task(i);
      table.add(
          task.name(),
          task.guarantee().present()
              ? "soft, " + task.guarantee()
              : (task.hard() ? "hard" : "soft"),
          Figures.count(it.jobs()),
          Figures.count(it.misses()),
          Figures.fixed(100 * entry.missShare(ranking.system, i), 1) + "%",
          Figures.count(it.longestMissRun()),
          time(ranking.units, it.meanResponse()),
          time(ranking.units, it.p99Response()),
          time(ranking.units, it.maxResponse()),
          Figures.fixed(entry.cost(ranking.system, i) * ranking.units.scale(), decimals));
    }
    return table;
  }

  /** Says what the columns of a ranking hold, for a caption. */
  static String legend(boolean trimmed) {
    return (trimmed
            ? "IQM is the interquartile mean over the seeds, which leaves out the cheapest and the dearest quarter of them. Ranks, differences and gaps go by it. "
            : "")
        + "Intervals are 95%. Shield interventions are the ticks in which the shield replaced the agent's choice; an agent that is offered only safe actions needs none.";
  }

  private static String costHeader(Units units, boolean trimmed) {
    return (trimmed ? "IQM cost" : "mean cost") + (units.tick().isPresent() ? " per second" : "");
  }

  private static String withUnit(Units units, Estimate perTick) {
    return units.cost(perTick) + (units.tick().isPresent() ? " /s" : "");
  }

  private static String interventions(Entry entry) {
    return entry.interventions() == 0
        ? "0"
        : "%s (%s%%)"
            .formatted(
                Figures.count(entry.interventions()),
                Figures.fixed(100 * entry.interventionShare(), 1));
  }

  private static String difference(Units units, Estimate perTick) {
    boolean tie = Double.isFinite(perTick.ci95()) && !perTick.significant();
    return Figures.signed(units.shown(perTick)) + (tie ? " tie" : "");
  }

  private static String hardMisses(long count, Entry.Safety safety) {
    return Figures.count(count)
        + switch (safety) {
          case UNSHIELDED -> ", no shield";
          case UNPROVEN -> ", unproven";
          case UNSAFE -> count == 0 ? ", but one is possible" : "";
          default -> "";
        };
  }

  private static String time(Units units, @Nullable Number ticks) {
    return ticks == null ? "-" : units.time(ticks.doubleValue());
  }
}
