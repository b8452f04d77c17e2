package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.safesched.env.internal.Text;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Figures;

/** Rows of text under a header, in each of the forms that a report has. Text stays text in all. */
record Table(List<List<String>> rows) {
  private static final String UNSAFE = "UNSAFE";
  private static final int LONGEST_IN_HEADER = 20;

  private static final Map<Character, String> LATEX =
      Map.of(
          '\\', "\\textbackslash{}",
          '~', "\\textasciitilde{}",
          '^', "\\textasciicircum{}",
          '<', "\\textless{}",
          '>', "\\textgreater{}",
          '|', "\\textbar{}",
          '[', "{[}",
          '*', "{*}",
          '±', "$\\pm$",
          'µ', "$\\mu$");

  static Table of(Ranking ranking) {
    List<List<String>> rows = new ArrayList<>();
    String leader = ranking.leader.name;
    String shortName = ranking.optimumName().replace("lower ", "");
    rows.add(
        List.of(
            "rank",
            "agent",
            "mean cost",
            "vs " + (leader.length() > LONGEST_IN_HEADER ? "leader" : leader),
            "gap to " + shortName,
            "hard misses",
            "per decision",
            "ticks"));
    for (Entry entry : ranking.entries) {
      Estimate behind = entry.behind;
      rows.add(
          List.of(
              entry.rank == 0 ? UNSAFE : entry.rank + (entry.tied ? "=" : ""),
              entry.name,
              Figures.interval(entry.cost),
              behind == null ? "" : Figures.signed(behind) + (behind.significant() ? "" : " tie"),
              ranking.gapText(entry),
              Figures.count(entry.hardMisses())
                  + (entry.safety == Entry.Safety.UNSHIELDED ? ", no shield" : "")
                  + (entry.trainingHardMisses() > 0
                      ? " (" + Figures.count(entry.trainingHardMisses()) + " in training)"
                      : ""),
              Figures.duration(entry.secondsPerDecision()),
              (entry.runs.size() > 1 ? entry.runs.size() + " x " : "")
                  + Figures.count(entry.first.ticks())));
    }
    return new Table(rows).withoutEmptyColumns();
  }

  /** Returns one row per system, with its winners. */
  static Table overview(List<Ranking> rankings) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("system", "first place", "mean cost", "optimum", "gap", "unsafe agents"));
    for (Ranking ranking : rankings) {
      boolean any = ranking.leader.rank > 0;
      long unsafe = ranking.entries.stream().filter(entry -> entry.rank == 0).count();
      rows.add(
          List.of(
              ranking.system.label(),
              any ? ranking.winners() : "none is safe",
              any ? Figures.interval(ranking.leader.cost) : "",
              (ranking.optimum.filter(best -> !best.exact()).isPresent() ? "at least " : "")
                  + ranking.optimumText(),
              ranking.gapText(ranking.leader),
              unsafe == 0 ? "" : Long.toString(unsafe)));
    }
    return new Table(rows).withoutEmptyColumns();
  }

  String markdown() {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < rows.size(); i++) {
      text.append(join(rows.get(i), Table::markdown, "| ", " | ", " |\n"));
      text.append(i == 0 ? "|---".repeat(rows.get(0).size()) + "|\n" : "");
    }
    return text.toString();
  }

  static String markdown(String text) {
    return oneLine(text).replaceAll("[\\\\`*_\\[\\]<>|$~&#!]", "\\\\$0");
  }

  String latex(String caption) {
    StringBuilder text = new StringBuilder("\\begin{table*}\n\\centering\\footnotesize\n");
    text.append("\\caption{").append(escapeLatex(caption)).append("}\n");
    // A table that is wider than the page shrinks to fit, and a narrower one keeps its size.
    text.append("\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n");
    text.append("\\begin{tabular}{ll").append("r".repeat(rows.get(0).size() - 2));
    text.append("}\n\\toprule\n");
    for (int i = 0; i < rows.size(); i++) {
      text.append(join(rows.get(i), Table::escapeLatex, "", " & ", " \\\\\n"));
      text.append(i == 0 ? "\\midrule\n" : "");
    }
    return text.append("\\bottomrule\n\\end{tabular}}\n\\end{table*}\n").toString();
  }

  private static String escapeLatex(String text) {
    StringBuilder escaped = new StringBuilder();
    for (char c : oneLine(text).toCharArray()) {
      escaped.append(LATEX.getOrDefault(c, ("#$%&_{}".indexOf(c) >= 0 ? "\\" : "") + c));
    }
    return escaped.toString();
  }

  private static String join(
      List<String> row, UnaryOperator<String> escape, String start, String joint, String end) {
    return row.stream().map(escape).collect(Collectors.joining(joint, start, end));
  }

  private static String oneLine(String text) {
    return Text.printable(text.strip().replaceAll("\\s+", " "));
  }

  private Table withoutEmptyColumns() {
    int[] kept =
        IntStream.range(0, rows.get(0).size())
            .filter(k -> rows.stream().skip(1).anyMatch(row -> !row.get(k).isEmpty()))
            .toArray();
    return new Table(
        rows.stream().map(row -> Arrays.stream(kept).mapToObj(row::get).toList()).toList());
  }
}
