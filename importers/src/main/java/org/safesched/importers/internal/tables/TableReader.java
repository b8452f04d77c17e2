package org.safesched.importers.internal.tables;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.format.TaskList;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.importers.internal.draft.Notes;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;

/** Reads a table with one row for each task. */
public final class TableReader {
  private static final Pattern SEVERAL_CPUS =
      Pattern.compile(
          "(?is)any|all|both|either|global|tbd|[*?]|-1|.*no.?affinity|.*\\d\\W{0,3}([-,;/|+&]|\\b(and|or)\\b)\\W{0,3}(cpu|core)?\\W{0,3}\\d.*");

  /** Triggers that only say that a task is periodic, unless another task has that name. */
  private static final Pattern TIMER =
      Pattern.compile("(?i)periodic|cyclic|time|timer|tick|clock|0|no");

  private final Sheet sheet;
  private final Header header;
  private final Draft draft;
  private final TimeCells cells;
  private final TaskCellReader properties;
  private final ArrivalCells arrivals;
  private final Column means;
  private final Map<String, String> cpus = new HashMap<>();

  /** Starts to read a sheet. */
  public TableReader(Sheet sheet, Draft draft) {
    this.sheet = sheet;
    this.draft = draft;
    header = sheet.header;
    cells = new TimeCells(sheet, draft);
    properties = new TaskCellReader(sheet, draft);
    arrivals = new ArrivalCells(sheet, cells, draft);
    // Beside a worst case, a plain execution time is the usual one.
    boolean usual = !header.stem(Column.COMPUTATION).matches(".{0,2}|.*budget.*");
    means =
        header.has(Column.LONGEST) && !header.has(Column.MEAN) && usual
            ? Column.COMPUTATION
            : Column.MEAN;
  }

  /** Returns the tasks. */
  public List<RealTask> read() throws IOException {
    sheet.require("computation times", Column.COMPUTATION, Column.LONGEST, Column.MEAN);
    boolean needsPeriod = draft.options.all("period").isEmpty();
    if (needsPeriod) {
      sheet.require(
          "periods, rates or release times", Column.PERIOD, Column.SHORTEST_GAP, Column.RATE);
    }
    if (longest() == Column.MEAN) {
      draft.notes.add(
          Caveat.Kind.UNREAD,
          "The table has mean computation times and no longest ones, which a verdict needs. Add a column of them, or take the means for them with --column %s."
              .formatted(ImportOptions.shellWord("longest=" + sheet.word(Column.MEAN))));
    }
    List<RealTask> tasks = new ArrayList<>();
    TotalRows totals = new TotalRows(draft.notes);
    int number = 0;
    for (Row row = sheet.next(); row != null; row = sheet.next()) {
      TaskList.checkRoom(number++, draft.place(row.line()));
      try {
        boolean unnamed = header.has(Column.NAME) && sheet.name(row).isEmpty();
        String name = sheet.name(row).isEmpty() ? "task" + (tasks.size() + 1) : sheet.name(row);
        if (arrivals.neverRuns(row)) {
          leaveOut(row, name);
          continue;
        }
        RealTask task = new RealTask(name, draft.place(row.line()), computation(row));
        arrivals.readGaps(row, task, unnamed || TotalRows.isWord(name));
        task.trigger = sheet.text(row, Column.TRIGGER).orElse("");
        if (task.trigger.isEmpty() && totals.isTotal(task, row.line(), unnamed, needsPeriod)) {
          sheet.takeTotal(row);
        } else {
          complete(task, row);
          tasks.add(task);
        }
      } catch (InputException e) {
        throw e.at(draft.place(row.line()));
      }
    }
    properties.checkCosts(tasks);
    for (RealTask task : tasks) {
      if (TIMER.matcher(task.trigger).matches()
          && tasks.stream().noneMatch(other -> other.name.equals(task.trigger))) {
        task.trigger = "";
      }
    }
    return tasks;
  }

  private Column longest() {
    return header.firstOf(Column.LONGEST, Column.COMPUTATION, Column.MEAN);
  }

  /** A deadline, a shortest gap or a type is not taken: it may show that events start the task. */
  private void leaveOut(Row row, String name) {
    draft.notes.add(
        Caveat.Kind.ASSUMED, "At 0 Hz, so they never run and were left out: %s.", Text.quote(name));
    EnumSet.complementOf(
            EnumSet.of(
                Column.DEADLINE,
                Column.SHORTEST_GAP,
                Column.TYPE,
                Column.KIND,
                Column.CONTEXT,
                Column.TRIGGER))
        .forEach(column -> row.take(header.index(column)));
  }

  private Times computation(Row row) {
    sheet.required(row, longest());
    Times longest = cells.positive(row, longest()).orElseThrow();
    Times mean = means == longest() ? null : cells.read(row, means).orElse(null);
    BigDecimal least = sheet.time(row, Column.SHORTEST).orElse(null);
    if ((mean == null && least == null)
        || (longest.weights().size() > 1
            && (least == null || least.compareTo(longest.greatest()) <= 0)
            && (mean == null || mean.greatest().compareTo(longest.greatest()) <= 0))) {
      return longest;
    }
    BigDecimal greatest = longest.greatest();
    if (mean != null && means == Column.COMPUTATION) {
      greatest = greatest.max(mean.greatest());
      if (mean.weights().size() > 1 && !mean.ranged()) {
        Map<BigDecimal, Double> weights = new TreeMap<>(mean.weights());
        weights.putIfAbsent(greatest, 0.0);
        return Times.of(weights);
      }
    }
    BigDecimal middle = mean == null ? null : new BigDecimal(mean.mean(), MathContext.DECIMAL32);
    BigDecimal top = mean == null ? greatest : mean.greatest();
    if (top.compareTo(greatest) > 0 || (least != null && least.compareTo(top) > 0)) {
      throw new InputException(
          "the least, mean and longest computation times are out of order. Check them and their units.");
    }
    return least == null
        ? Times.upTo(Objects.requireNonNull(middle), greatest)
        : Times.range(least, middle, greatest);
  }

  private void complete(RealTask task, Row row) {
    row.task = task;
    task.cpu = sheet.text(row, Column.CPU).map(cell -> cpu(cell, task)).orElse("");
    properties.read(row, task);
    properties.readDelays(row, task);
    arrivals.readWindow(row, task);
    if (!task.interrupt && Prose.bearsAsName(task.name) && draft.overrides.takes(task.name, "")) {
      draft.notes.unread(
          "line " + row.line(),
          "What the name %s says".formatted(task.quoted()),
          "Say it in a column, such as a kind of ISR, or give each copy of a task its own row.");
    }
  }

  /** Returns one name for each CPU however it is spelt, and none for a choice of several. */
  private String cpu(String cell, RealTask task) {
    if (SEVERAL_CPUS.matcher(cell).matches()) {
      draft.notes.add(
          Caveat.Kind.ASSUMED,
          "Not bound to one CPU, so counted in full on each: %s.",
          task.quoted());
      return "";
    }
    String key =
        Notes.squash(cell.replaceFirst("[.,]0$", "")).replaceFirst("^(cpu|core)?0*(?=.)", "");
    return cpus.computeIfAbsent(key, first -> cell);
  }
}
