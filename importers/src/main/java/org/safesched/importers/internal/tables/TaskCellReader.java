package org.safesched.importers.internal.tables;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.safesched.env.Caveat;
import org.safesched.env.Guarantee;
import org.safesched.env.InputException;
import org.safesched.env.Interrupt;
import org.safesched.env.internal.Names;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.format.NativeFormat;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;

/** Reads what tables and traces may both say of a task: its kind, cost, preemption and the like. */
final class TaskCellReader {
  static final Set<Column> COLUMNS =
      Set.of(
          Column.KIND,
          Column.TYPE,
          Column.CONTEXT,
          Column.HARD,
          Column.SOFT,
          Column.COST,
          Column.JITTER,
          Column.SWITCH_TIME,
          Column.PRIORITY,
          Column.PREEMPTIVE,
          Column.NON_PREEMPTIVE,
          Column.GUARANTEE);

  private static final String HOLDS =
      "(?:non?|not|un)-?(?:pre-?empt|interrupt)[a-z]*|co-?op[a-z]*|np";
  private static final Pattern HOLDS_CPU = Pattern.compile(HOLDS);
  private static final Pattern KIND_WORD =
      Pattern.compile(
          "\\b(?:(?<holds>"
              + HOLDS
              + "|^non$)|(?<kind>hard|soft|firm)(?:-?(?:rt|real-?time))?"
              + "|(?<interrupt>isr|irq|interrupt)\\d?|(?<sporadic>sporadic|aperiodic|et|event(?:-triggered|-driven)?)"
              + "|periodic|cyclic|tt|time-triggered|pre-?empt(?:ive|[ai]ble)|task|thread|deadline)\\b");

  private final Sheet sheet;
  private final Draft draft;
  private final Notes notes;
  private final TimeCells cells;
  private final Optional<String> order;

  /** The tasks that are soft although no cell says so. */
  private final Set<String> inferred = new HashSet<>();

  TaskCellReader(Sheet sheet, Draft draft) {
    this.sheet = sheet;
    this.draft = draft;
    notes = draft.notes;
    cells = new TimeCells(sheet, draft);
    order = draft.options.choice("priority-order", "low-first", "high-first");
  }

  void read(Row row, RealTask task) {
    readKind(row, task);
    readPreemption(row, task);
    sheet.text(row, Column.PRIORITY).ifPresent(cell -> readPriority(row, cell, task));
    // One number for a jitter is its bound.
    task.jitter =
        cells
            .read(row, Column.JITTER)
            .map(
                t -> t.weights().size() == 1 ? Times.range(BigDecimal.ZERO, null, t.greatest()) : t)
            .orElse(task.jitter);
    draft.switchTime =
        draft.switchTime.max(sheet.time(row, Column.SWITCH_TIME).orElse(BigDecimal.ZERO));
  }

  /** Reads what delays a task of a table, and what it delays others by. */
  void readDelays(Row row, RealTask task) {
    task.blocking = sheet.time(row, Column.BLOCKING).orElse(BigDecimal.ZERO);
    task.criticalSection = sheet.time(row, Column.CRITICAL_SECTION).orElse(BigDecimal.ZERO);
    if (task.criticalSection.compareTo(task.computation.greatest()) > 0) {
      throw new InputException(
          "the critical section is longer than the computation time, of which it is part. Check them and their units.");
    }
    if (task.criticalSection.signum() > 0) {
      notes.add(
          Caveat.Kind.ASSUMED,
          "A critical section masks interrupts, locks the scheduler or holds a lock with a priority ceiling, so that a job waits for one at most.");
    }
    if (task.interrupt) {
      sheet
          .text(row, Column.BURST)
          .ifPresent(
              cell ->
                  task.burst =
                      (int) Numbers.whole(sheet.word(Column.BURST), cell, 1, Interrupt.MAX_BURST));
    }
  }

  /** A bare "Cost" may be money or work, so it alone does not make every task soft. */
  void checkCosts(List<RealTask> tasks) {
    Header header = sheet.header;
    if (header.stem(Column.COST).equals("cost")
        && header.heading(header.index(Column.COST)).rank() >= 0
        && !header.has(Column.KIND, Column.HARD, Column.SOFT, Column.GUARANTEE)
        && tasks.stream().noneMatch(task -> task.hard)
        && tasks.stream()
            .anyMatch(
                task ->
                    inferred.contains(task.name) && draft.overrides.soft.of(task.name).isEmpty())) {
      notes.unread(
          sheet.word(Column.COST),
          "Whether the column %s makes every task soft"
              .formatted(Text.quote(sheet.word(Column.COST))),
          "If it is the cost of a miss, head it \"Miss cost\", or add --soft '*'.");
    }
  }

  private void readKind(Row row, RealTask task) {
    Optional<BigDecimal> cost =
        sheet
            .text(row, Column.COST)
            .map(t -> sheet.number("cost", Text.strip(t.replaceAll("\\p{Sc}", ""))));
    if (cost.isPresent() && cost.get().signum() < 0) {
      throw new InputException("cost %s is negative. Use 0 or more.".formatted(cost.get()));
    }
    List<Boolean> said =
        Stream.of(Column.KIND, Column.TYPE, Column.CONTEXT, Column.HARD, Column.SOFT)
            .flatMap(column -> saysHard(row, column, task).stream())
            .distinct()
            .toList();
    if (said.size() > 1) {
      throw new InputException("the row says both hard and soft. Keep one.");
    }
    task.guarantee =
        sheet.text(row, Column.GUARANTEE).map(NativeFormat::guarantee).orElse(Guarantee.NONE);
    boolean mayMiss = (cost.isPresent() && cost.get().signum() > 0) || task.guarantee.present();
    task.hard = said.isEmpty() ? !mayMiss : said.get(0);
    task.cost = cost.map(BigDecimal::doubleValue).orElse(null);
    if (said.isEmpty() && mayMiss) {
      inferred.add(task.name);
      notes.add(
          Caveat.Kind.ASSUMED, "Soft, since they have a cost or a guarantee: %s.", task.quoted());
    }
  }

  private Optional<Boolean> saysHard(Row row, Column column, RealTask task) {
    Optional<String> cell = sheet.text(row, column);
    if (cell.isEmpty()) {
      return Optional.empty();
    }
    String word = Names.canonical(cell.get());
    if (column == Column.HARD || column == Column.SOFT) {
      return Optional.of(isYes(cell.get(), column) == (column == Column.HARD));
    }
    if (word.matches("h|hrt|srt") || (word.equals("s") && column == Column.KIND)) {
      return Optional.of(word.startsWith("h"));
    }
    Set<Boolean> hard = new HashSet<>();
    Matcher parts = KIND_WORD.matcher(word);
    while (parts.find()) {
      if (parts.group("kind") != null) {
        hard.add(parts.group("kind").equals("hard"));
      }
      task.preemptive &= parts.group("holds") == null;
      task.interrupt |= parts.group("interrupt") != null;
      task.sporadic |= task.interrupt || parts.group("sporadic") != null;
      if (parts.group("sporadic") != null) {
        task.anyGap = true;
        notes.add(
            Caveat.Kind.ASSUMED,
            "Not periodic, but taken to arrive as often as their period allows: %s.",
            task.quoted());
      }
    }
    String rest = parts.replaceAll(" ").replace('-', ' ').strip();
    if (!Notes.squash(rest).isEmpty()) {
      sheet.leave(row, column, rest);
      notes.add(
          "Neither hard nor soft, so not read: %s. Use --soft for the tasks that may miss.",
          Text.quote(cell.get()) + " of " + task.quoted());
      // "Not soft" and "soft at night" are no leave to miss.
      hard.remove(false);
    }
    return hard.stream().max(Boolean::compare);
  }

  private void readPreemption(Row row, RealTask task) {
    for (Column column : List.of(Column.PREEMPTIVE, Column.NON_PREEMPTIVE)) {
      // "None" says something here, so the cell is taken as it stands.
      String cell = row.take(sheet.header.index(column));
      String word = Names.canonical(cell);
      if (HOLDS_CPU.matcher(word).matches()) {
        task.preemptive = false;
      } else if (word.equals("none")
          || (!Sheet.isNothing(cell) && !word.matches("full|pre-?empt[a-z]*"))) {
        task.preemptive &= isYes(cell, column) == (column == Column.PREEMPTIVE);
      }
    }
  }

  private void readPriority(Row row, String cell, RealTask task) {
    if (!cell.matches("[-+]?\\d{1,9}([.,]0+)?")) {
      notes.add("Priorities that are not whole numbers, and were not read: %s.", Text.quote(cell));
      sheet.leave(row, Column.PRIORITY, cell);
      return;
    }
    int number = Integer.parseInt(cell.replaceFirst("[.,].*", ""));
    task.priority = order.orElse("").equals("high-first") ? -number : number;
    if (order.isEmpty()) {
      notes.add(
          Caveat.Kind.ASSUMED,
          "A lower priority number runs first. If a higher one does, add --priority-order high-first.");
    }
  }

  private boolean isYes(String cell, Column column) {
    String word = Names.canonical(Text.narrow(cell));
    boolean yes = word.matches("yes|y|true|t|1|1\\.0|x|ja|wahr|oui|vrai");
    if (!yes && !word.matches("no|n|none|false|f|0|0\\.0|nein|falsch|non|faux")) {
      throw new InputException(
          "%s is %s. Use yes or no, or add --ignore %s."
              .formatted(
                  sheet.word(column),
                  Text.quote(cell),
                  ImportOptions.shellWord(sheet.word(column))));
    }
    return yes;
  }
}
