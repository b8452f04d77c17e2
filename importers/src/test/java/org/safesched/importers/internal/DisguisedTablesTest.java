package org.safesched.importers.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.importers.internal.Spreadsheet.Cell;

/**
 * A seeded property. Each case starts from a schedulable table, and adds one fact that makes it
 * unschedulable, in one of the ways that people write such a fact. Then its cells are added to,
 * merged, reformatted and annotated. The result must never be proven schedulable, which is what
 * gives status 0. The same changes without that fact must leave the verdict as it was.
 */
class DisguisedTablesTest {
  private static final List<String> TYPES = List.of("csv", "xlsx", "ods");
  private static final List<String> FATAL_TEXTS =
      List.of(
          "All deadlines are 5 ms",
          "every job is due at half its period",
          "b runs twice in each period",
          "an interrupt takes half of the CPU",
          "b spins on a lock for as long again",
          "WCETs double with a cold cache",
          "add 100 % for overheads",
          "three instances of b");
  private static final List<String> HARMLESS_TEXTS =
      List.of(
          "Drone tasks", "Rev 3", "checked by the flight team", "Timing budget", "see ticket 12");
  private static final List<String> FATAL_COLUMNS =
      List.of(
          "Jobs=3",
          "Instances=3",
          "Burst=3",
          "Deadline=5",
          "Due (ms)=5",
          "Fixed start=0",
          "Overhead (ms)=4",
          "Min inter-arrival (ms)=5",
          "Utilisation=0.9",
          "Faktor=3",
          "=3");
  private static final int FACTS = 8;

  @TempDir Path folder;

  @Test
  void anUnschedulableTableIsNeverProvenSchedulable() {
    tryTables(1, 90);
  }

  @Tag("slow")
  @Test
  void norAreManyMore() {
    tryTables(2, 2400);
  }

  private void tryTables(long seed, int tries) {
    Random seeds = new Random(seed);
    Map<String, Integer> outcomes = new TreeMap<>();
    for (int i = 0; i < tries; i++) {
      long own = seeds.nextLong();
      String type = TYPES.get(i % TYPES.size());
      Case fatal = new Case(own, type, true);
      String outcome = verdict(fatal);
      assertThat(outcome).as("%s", fatal).isNotEqualTo("yes");
      outcomes.merge(outcome, 1, Integer::sum);
      Case harmless = new Case(own, type, false);
      assertThat(verdict(harmless)).as("%s", harmless).isEqualTo("yes");
    }
    assertThat(outcomes.get("no")).isGreaterThan(tries / 5);
    assertThat(outcomes.get("none")).isGreaterThan(tries / 5);
  }

  private String verdict(Case table) {
    try {
      return Imports.verdict(Imports.of(folder, table.sheet.as(table.type), "--unit ms"));
    } catch (InputException | RefusedException e) {
      return e.getMessage();
    }
  }

  /** Two to four tasks of one period, which fill 80% of the CPU. */
  private static final class Case {
    final Spreadsheet sheet = new Spreadsheet("Task,WCET,Period");
    final String type;
    private final Random random;
    private final boolean workbook;
    private final int tasks;
    private int header;

    Case(long seed, String type, boolean fatal) {
      this.type = type;
      random = new Random(seed);
      workbook = !type.equals("csv");
      List<Integer> work = pick(List.of(List.of(4, 4), List.of(3, 3, 2), List.of(2, 2, 2, 2)));
      tasks = work.size();
      for (int i = 0; i < tasks; i++) {
        sheet.insert(i + 1, "" + (char) ('a' + i), "" + work.get(i), "10");
      }
      if (fatal) {
        addFatalFact();
      }
      for (int i = random.nextInt(3); i > 0; i--) {
        addHarmlessColumn();
      }
      reformat();
      if (workbook) {
        mergeEqualCells();
        sheet.hiddenColumn = random.nextInt(12) - 8;
        sheet.hiddenRow = random.nextBoolean() ? -1 : 1 + random.nextInt(sheet.rows.size() - 1);
      }
      for (int i = random.nextInt(3); i > 0; i--) {
        annotate(pick(HARMLESS_TEXTS), false);
      }
    }

    private void addFatalFact() {
      int row = 1 + random.nextInt(tasks);
      switch (random.nextInt(FACTS)) {
        case 0, 1 -> {
          String[] column = pick(FATAL_COLUMNS).split("=", 2);
          addColumn(column[0], column[1]);
        }
        case 2 ->
            sheet.insert(row, pick(List.of("#1 motor", "sum", "total energy", "")), "8", "10");
        case 3 -> sheet.insert(row + 1, "estop", pick(List.of("", "-", "8")), "");
        case 4 -> {
          sheet.insert(row, "extra", "4", "10");
          sheet.rows.get(row).forEach(cell -> cell.struck = random.nextBoolean());
        }
        case 5 -> {
          addColumn("Deadline", "5");
          if (workbook && random.nextBoolean()) {
            for (int i = 1; i <= tasks; i++) {
              sheet.cell(i, 3).formula = "Due";
            }
          }
        }
        default -> annotate(pick(FATAL_TEXTS), true);
      }
    }

    private void addColumn(String heading, String value) {
      int at = sheet.rows.get(header).size();
      for (int row = header; row < sheet.rows.size(); row++) {
        sheet.cell(row, at);
        if (!sheet.cell(row, 1).shown.isEmpty()) {
          sheet.rows.get(row).set(at, new Cell(row == header ? heading : value));
        }
      }
    }

    private void addHarmlessColumn() {
      String[] column =
          pick(List.of(
                  "Owner=flight",
                  "Stack (bytes)=512",
                  "Suspension (ms)=0",
                  "Status=done",
                  "ASIL=B"))
              .split("=", 2);
      addColumn(column[0], column[1]);
    }

    /** Writes the same times in other units and formats. */
    private void reformat() {
      for (int column = 1; column <= 2; column++) {
        int style = random.nextInt(workbook ? 6 : 3);
        sheet.cell(header, column).shown +=
            List.of("", " (us)", " [s]", " (s)", "", " (s)").get(style);
        for (List<Cell> row : sheet.rows.subList(header + 1, sheet.rows.size())) {
          if (row.size() > column && !row.get(column).stored.isEmpty()) {
            reformat(row.get(column), style);
          }
        }
      }
    }

    private static void reformat(Cell cell, int style) {
      BigDecimal millis = new BigDecimal(cell.stored);
      String micros = millis.movePointRight(3).toPlainString();
      String seconds = millis.movePointLeft(3).toPlainString();
      cell.stored = List.of(cell.stored, micros, cell.stored, micros, micros, seconds).get(style);
      cell.shown =
          List.of(cell.shown, micros, millis + " ms", micros + " us", millis + " ms", seconds)
              .get(style);
      cell.format =
          List.of("0.0", "#,##0", "0\" ms\"", "0\\ \\u\\s", "0,\" ms\"", "ss.000").get(style);
      cell.divisor = style == 4 ? 1000 : 1;
      if (style == 5) {
        cell.stored =
            millis.divide(BigDecimal.valueOf(86_400_000), MathContext.DECIMAL64).toString();
      }
    }

    private void mergeEqualCells() {
      for (int column = 1; column < sheet.rows.get(header).size(); column++) {
        Cell top = sheet.cell(header + 1, column);
        for (int row = header + 2; row < sheet.rows.size(); row++) {
          Cell cell = sheet.cell(row, column);
          if (cell.shown.equals(top.shown) && cell.comment.isEmpty() && random.nextInt(3) > 0) {
            top.rows++;
            cell.clear();
          } else {
            top = cell;
          }
        }
      }
    }

    private void annotate(String text, boolean inCells) {
      int row = header + 1 + random.nextInt(tasks);
      switch (random.nextInt(workbook ? 7 : 4)) {
        case 0 -> {
          sheet.insert(0, text);
          sheet.cell(0, 0).columns = workbook && random.nextBoolean() ? 3 : 1;
          header++;
        }
        case 1 -> sheet.insert(sheet.rows.size(), pick(List.of("# ", "Note: ")) + text);
        case 2, 3 -> {
          addColumn(pick(List.of("Notes", "Comment", "Description", "Owner")), "");
          sheet.cell(row, sheet.rows.get(header).size() - 1).shown = text;
        }
        case 4 -> sheet.cell(row, inCells ? random.nextInt(3) : 0).comment += " " + text;
        case 5 -> sheet.otherSheet.add(text);
        default -> sheet.textBox += " " + text;
      }
    }

    private <T> T pick(List<T> choices) {
      return choices.get(random.nextInt(choices.size()));
    }

    @Override
    public String toString() {
      List<String> parts = new ArrayList<>(List.of(type, sheet.textBox));
      parts.addAll(sheet.otherSheet);
      parts.add(new String(sheet.as("csv"), StandardCharsets.UTF_8));
      return String.join("\n", parts);
    }
  }
}
