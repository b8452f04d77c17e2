package org.safesched.training.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.TextTable;

/**
 * A table for a paper, with the caption that says what its figures are.
 *
 * @param name of its files
 * @param table the first row is the header
 * @param keys how many columns at the left name the row
 * @param over a heading over all the other columns, or empty
 * @param best the row and column of each cell that is set in bold
 */
record Exhibit(
    String name,
    String title,
    String caption,
    TextTable table,
    int keys,
    String over,
    Set<List<Integer>> best) {
  Exhibit(String name, String title, String caption, TextTable table, int keys) {
    this(name, title, caption, table, keys, "", Set.of());
  }

  Exhibit withCaption(String text) {
    return new Exhibit(name, title, text, table, keys, over, best);
  }

  String text() {
    return title + ":\n" + flat().text();
  }

  String markdown() {
    return "\n## %s\n\n%s\n%s\n"
        .formatted(
            TextTable.escapeMarkdown(title), flat().markdown(), TextTable.escapeMarkdown(caption));
  }

  ObjectNode json() {
    ObjectNode json =
        Json.MAPPER
            .createObjectNode()
            .put("name", name.replaceAll("[^A-Za-z0-9_-]+", "_"))
            .put("title", title)
            .put("caption", caption + emphasis());
    json.put("keys", keys)
        .set("best", Json.tree(best.stream().map(Object::toString).sorted().toList()));
    return json.set("rows", Json.tree(flat().rows()));
  }

  /** Returns a float that needs the packages booktabs and graphicx. */
  String latex() {
    List<List<String>> rows = sparse();
    int width = rows.get(0).size();
    StringBuilder body = new StringBuilder();
    if (!over.isEmpty()) {
      body.append("&".repeat(keys))
          .append(
              " \\multicolumn{%s}{c}{%s} \\\\\n\\cmidrule(l){%s-%s}\n"
                  .formatted(width - keys, TextTable.escapeLatex(over), keys + 1, width));
    }
    for (int r = 0; r < rows.size(); r++) {
      boolean group =
          r > 1
              && keys > 1
              && !rows.get(r).get(0).isEmpty()
              && rows.stream().anyMatch(row -> row.get(0).isEmpty());
      body.append(r == 1 ? "\\midrule\n" : group ? "\\addlinespace\n" : "");
      for (int c = 0; c < width; c++) {
        String cell =
            c < keys || r == 0
                ? TextTable.escapeLatex(rows.get(r).get(c))
                : figure(rows.get(r).get(c));
        body.append(c == 0 ? "" : " & ")
            .append(best.contains(List.of(r, c)) ? "\\textbf{" + cell + "}" : cell);
      }
      body.append(" \\\\\n");
    }
    return "% Needs \\usepackage{booktabs,graphicx}.\n"
        + TextTable.latexFloat(
            caption + emphasis(), "l".repeat(keys) + "r".repeat(width - keys), body.toString());
  }

  /** A star stands outside its column, so that the digits stay aligned. */
  private static String figure(String cell) {
    return TextTable.escapeLatex(cell)
        .replace(" {*}", "\\rlap{$^*$}")
        .replaceAll("(?<![\\w-])-(?=\\d)", "\\$-\\$");
  }

  private String emphasis() {
    return best.isEmpty()
        ? ""
        : " Bold marks the best figure of a safe agent, which may tie with others.";
  }

  /** Returns the table with one row of headings, as text and Markdown need it. */
  private TextTable flat() {
    List<List<String>> rows = sparse();
    for (int c = keys; c < rows.get(0).size() && !over.isEmpty(); c++) {
      rows.get(0)
          .set(
              c,
              over.equals(Factors.SYSTEM) || over.equals(Factors.AGENT)
                  ? rows.get(0).get(c)
                  : over + "=" + rows.get(0).get(c));
    }
    return new TextTable(rows);
  }

  /** Leaves out the names at the left that repeat those of the row above. */
  private List<List<String>> sparse() {
    List<List<String>> rows = new ArrayList<>();
    for (int r = 0; r < table.rows().size(); r++) {
      List<String> row = new ArrayList<>(table.rows().get(r));
      for (int c = 0;
          r > 1 && c < keys - 1 && row.get(c).equals(table.rows().get(r - 1).get(c));
          c++) {
        row.set(c, "");
      }
      rows.add(row);
    }
    return rows;
  }
}
