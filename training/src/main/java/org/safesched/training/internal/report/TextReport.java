package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.safesched.env.internal.TextTable;

/** The findings as text: for a terminal, in Markdown and in LaTeX. */
final class TextReport {
  /** A terminal shows a table of at most so many tasks. The page has them all. */
  private static final int MOST_TASKS = 20;

  /** A longer ranking gives way to the tables by factor, if there are any. */
  private static final int MOST_FLAT_ROWS = 12;

  private static final int MOST_LINES = 64;

  private TextReport() {}

  /** The verdict comes last, since the end is what stays in view. */
  static String terminal(Findings found) {
    List<String> parts = new ArrayList<>();
    boolean flat =
        !found.study.standsAlone || found.rankings.get(0).entries.size() <= MOST_FLAT_ROWS;
    if (found.rankings.size() == 1 && !found.plan.partition() && flat) {
      Ranking ranking = found.rankings.get(0);
      parts.add(Tables.of(ranking).text());
      if (!ranking.leader.tasks().isEmpty() && ranking.system.size() <= MOST_TASKS) {
        parts.add(
            "Tasks under "
                + ranking.leader.name
                + ":\n"
                + Tables.tasks(ranking, ranking.leader).text());
      }
    } else if (found.rankings.size() > 1 || (found.plan.partition() && !found.rankings.isEmpty())) {
      parts.add(shortened(Tables.overview(found.rankings).text()));
    }
    for (Exhibit table : found.study.tables) {
      parts.add(shortened(table.text()));
    }
    if (found.study.standsAlone
        && found.rankings.stream()
            .flatMap(it -> it.entries.stream())
            .anyMatch(it -> it.trainingHardMisses() > 0)) {
      parts.add("A star marks hard misses in training.\n");
    }
    found.totals().ifPresent(sum -> parts.add("Sum over the CPUs:\n" + Tables.of(sum).text()));
    if (found.trimmed() && (flat || found.rankings.size() > 1)) {
      parts.add(
          "IQM is the interquartile mean over the seeds. Ranks, differences and gaps go by it.\n");
    }
    found.explanation.ifPresent(
        it ->
            parts.add(
                "The winner against the best other fixed rule, in a run of its own: "
                    + it.summary()
                    + "\n"));
    if (found.rankings.size() == 1) {
      parts.add(found.schedulability(found.rankings.get(0)) + "\n");
    }
    StringBuilder verdict = new StringBuilder(found.verdict()).append('\n');
    found
        .cautions()
        .forEach(
            line -> verdict.append(line.replaceFirst("^Incomplete", "INCOMPLETE")).append('\n'));
    if (!found.failures.isEmpty()) {
      verdict.append(
          "%s FAILED: see %s. The same command tries again.\n"
              .formatted(found.failures.size(), found.folder.root().resolve("failures")));
    }
    parts.add(verdict.toString());
    StringBuilder files = new StringBuilder("Report: " + found.page());
    if (!found.study.tableFiles.isEmpty()) {
      files.append("\nTables: ").append(found.folder.root().resolve("tables"));
    }
    if (!found.study.figures.isEmpty()) {
      files.append("\nFigures: ").append(found.folder.root().resolve("figures"));
    }
    if (found.savedAgents.size() > 3) {
      files.append("\nSaved agents: ").append(found.folder.root().resolve("agents"));
    } else {
      found.savedAgents.values().forEach(it -> files.append("\nSaved agent: " + it));
    }
    parts.add(files.toString());
    return String.join("\n", parts);
  }

  private static String shortened(String table) {
    List<String> lines = table.lines().toList();
    return lines.size() <= MOST_LINES + 1
        ? table
        : String.join("\n", lines.subList(0, MOST_LINES))
            + "\n... and %s more rows, which the report has.\n"
                .formatted(lines.size() - MOST_LINES);
  }

  static String markdown(Findings found) {
    StringBuilder text =
        new StringBuilder("# " + TextTable.escapeMarkdown(found.plan.name()) + "\n");
    found
        .cautions()
        .forEach(line -> text.append("\n**").append(TextTable.escapeMarkdown(line)).append("**\n"));
    found
        .totals()
        .ifPresent(sum -> text.append(section("Sum over the CPUs", sum.verdict(), Tables.of(sum))));
    found.rankings.forEach(
        it -> text.append(section(it.system.label(), Verdicts.of(it), Tables.of(it))));
    return text + "\n" + TextTable.escapeMarkdown(Tables.legend(found.trimmed())) + "\n";
  }

  static String latex(Findings found) {
    String note =
        " "
            + Tables.legend(found.trimmed())
            + (found.complete() ? "" : " " + found.cautions().get(0));
    List<String> tables = new ArrayList<>();
    found
        .totals()
        .ifPresent(
            sum ->
                tables.add(
                    Tables.of(sum)
                        .latex(
                            "Cost %s, summed over the CPUs. Lower is better. "
                                    .formatted(sum.units.costUnit())
                                + sum.verdict()
                                + note)));
    for (Ranking it : found.rankings) {
      String caveats =
          it.system.caveats().stream().map(caveat -> " " + caveat).collect(Collectors.joining());
      tables.add(
          Tables.of(it)
              .latex(
                  "Cost %s of each agent on %s. Lower is better. Differences are paired on the same jobs, and an equals sign marks a tie. "
                          .formatted(it.units.costUnit(), it.system.label())
                      + Verdicts.of(it)
                      + note
                      + caveats));
    }
    return "% Needs \\usepackage{booktabs,graphicx}.\n" + String.join("\n", tables);
  }

  private static String section(String title, String verdict, TextTable table) {
    return "\n## "
        + String.join(
            "\n\n",
            TextTable.escapeMarkdown(title),
            TextTable.escapeMarkdown(verdict),
            table.markdown());
  }
}
