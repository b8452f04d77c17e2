package org.safesched.env.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Rows of text, laid out for a terminal, Markdown or LaTeX. Users' text stays text in each.
 *
 * @param rows of equal length; Markdown and LaTeX take the first for the header
 */
public record TextTable(List<List<String>> rows) {
  private static final int GAP = 2;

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

  /** Starts a table with its first row. */
  public static TextTable of(String... first) {
    return new TextTable(new ArrayList<>()).add(first);
  }

  /** Appends a row, and returns this table. */
  public TextTable add(String... cells) {
    rows.add(List.of(cells));
    return this;
  }

  /** Returns a copy without the columns that have nothing under their header. */
  public TextTable withoutEmptyColumns() {
    int[] kept =
        IntStream.range(0, columns())
            .filter(k -> rows.stream().skip(1).anyMatch(row -> !row.get(k).isEmpty()))
            .toArray();
    return new TextTable(
        rows.stream().map(row -> Arrays.stream(kept).mapToObj(row::get).toList()).toList());
  }

  /** Returns a line per row, in columns aligned to the left. */
  public String text() {
    int[] widths = new int[columns()];
    rows.forEach(row -> Arrays.setAll(widths, k -> Math.max(widths[k], row.get(k).length())));
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int k = 0; k < widths.length; k++) {
        line.append(row.get(k).replace('\n', ' ').replaceAll("\\p{Cc}", "?"))
            .append(" ".repeat(widths[k] - row.get(k).length() + GAP));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }

  /** Returns the table in GitHub's Markdown. */
  public String markdown() {
    return lines(TextTable::escapeMarkdown, "| ", " | ", " |\n", "|---".repeat(columns()) + "|\n");
  }

  /** Returns a float that needs the packages booktabs and graphicx. */
  public String latex(String caption) {
    return latexFloat(
        caption,
        "ll" + "r".repeat(Math.max(0, columns() - 2)),
        lines(TextTable::escapeLatex, "", " & ", " \\\\\n", "\\midrule\n"));
  }

  /** Returns such a float around rows that are LaTeX already. The caption is plain text. */
  public static String latexFloat(String caption, String alignment, String rows) {
    // A table that is wider than the page shrinks to fit, and a narrower one keeps its size.
    return """
        \\begin{table*}
        \\centering\\footnotesize
        \\caption{%s}\\smallskip
        \\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%%
        \\begin{tabular}{%s}
        \\toprule
        %s\\bottomrule
        \\end{tabular}}
        \\end{table*}
        """
        .formatted(escapeLatex(caption), alignment, rows);
  }

  /** Returns text on one line, with nothing in it that Markdown would take for markup. */
  public static String escapeMarkdown(String text) {
    return oneLine(text).replaceAll("[\\\\`*_\\[\\]<>|$~&#!]", "\\\\$0");
  }

  /** Returns text on one line, with nothing in it that LaTeX would take for markup. */
  public static String escapeLatex(String text) {
    StringBuilder escaped = new StringBuilder();
    for (char c : oneLine(text).toCharArray()) {
      escaped.append(LATEX.getOrDefault(c, ("#$%&_{}".indexOf(c) >= 0 ? "\\" : "") + c));
    }
    return escaped.toString();
  }

  private String lines(
      UnaryOperator<String> escape, String start, String joint, String end, String rule) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < rows.size(); i++) {
      text.append(rows.get(i).stream().map(escape).collect(Collectors.joining(joint, start, end)));
      text.append(i == 0 ? rule : "");
    }
    return text.toString();
  }

  private int columns() {
    return rows.isEmpty() ? 0 : rows.get(0).size();
  }

  private static String oneLine(String text) {
    return Text.printable(text.strip().replaceAll("\\s+", " "));
  }
}
