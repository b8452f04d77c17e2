package org.safesched.training.internal.importing;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.safesched.env.InputException;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Text;
import org.safesched.training.internal.importing.Rows.Row;

/** Reads from a row whether its task is hard or soft, and what a miss costs. */
final class Kinds {
  static final Set<Column> COLUMNS =
      Set.of(Column.KIND, Column.TYPE, Column.HARD, Column.SOFT, Column.COST);

  private Kinds() {}

  static void read(Sheet sheet, Row row, RealTask task, Notes notes) {
    Optional<BigDecimal> cost =
        sheet
            .text(row, Column.COST)
            .map(t -> sheet.number("cost", Text.strip(t.replaceAll("\\p{Sc}", ""))));
    if (cost.isPresent() && cost.get().signum() < 0) {
      throw new InputException("cost %s is negative. Use 0 or more.".formatted(cost.get()));
    }
    List<Boolean> said =
        COLUMNS.stream()
            .sorted()
            .flatMap(column -> saysHard(sheet, row, column, task, notes).stream())
            .distinct()
            .toList();
    if (said.size() > 1) {
      throw new InputException("the row says both hard and soft. Keep one.");
    }
    boolean costly = cost.isPresent() && cost.get().signum() > 0;
    task.hard = said.isEmpty() ? !costly : said.get(0);
    task.cost = cost.map(BigDecimal::doubleValue).orElse(null);
    if (said.isEmpty() && costly) {
      notes.add("Soft, since they have a cost: %s.", task.quoted());
    }
  }

  private static Optional<Boolean> saysHard(
      Sheet sheet, Row row, Column column, RealTask task, Notes notes) {
    Optional<String> cell = sheet.text(row, column);
    if (cell.isEmpty() || column == Column.COST) {
      return Optional.empty();
    }
    String word = Names.canonical(cell.get());
    if (column == Column.HARD || column == Column.SOFT) {
      boolean yes = word.matches("yes|y|true|t|1|x|ja|wahr|oui|vrai");
      if (!yes && !word.matches("no|n|false|f|0|nein|falsch|non|faux")) {
        throw new InputException(
            "%s is %s. Use yes or no.".formatted(sheet.word(column), Text.quote(cell.get())));
      }
      return Optional.of(yes == (column == Column.HARD));
    }
    if (word.matches("(hard|soft|firm)(-?(rt|real-?time))?|h|hrt|srt")
        || (word.equals("s") && column == Column.KIND)) {
      return Optional.of(word.startsWith("h"));
    }
    if (word.matches("sporadic|aperiodic")) {
      task.sporadic = true;
      notes.add(
          "Not periodic, but taken to arrive as often as their period allows: %s.", task.quoted());
    } else if (!word.equals("periodic")) {
      notes.add(
          "Neither hard nor soft, so not read: %s. Use --soft for the tasks that may miss.",
          Text.quote(cell.get()) + " of " + task.quoted());
    }
    return Optional.empty();
  }
}
