package org.safesched.importers.internal.tables;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.internal.Text;
import org.safesched.env.internal.format.TaskList;
import org.safesched.importers.internal.draft.Clock;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.ImportOptions;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;
import org.safesched.importers.internal.tables.Rows.Row;

/** Reads a table with one row for each task. */
public final class TableReader {
  private final Sheet sheet;
  private final Header header;
  private final Draft draft;
  private final TimeCells cells;
  private final TaskCellReader properties;
  private final Column offsets;
  private final Column means;

  /** Starts to read a sheet. */
  public TableReader(Sheet sheet, Draft draft) {
    this.sheet = sheet;
    this.draft = draft;
    header = sheet.header;
    cells = new TimeCells(sheet, draft);
    properties = new TaskCellReader(sheet, draft);
    // In a table of tasks, an arrival time is the first one. "Time" or "R" could be anything.
    boolean arrival = header.stem(Column.RELEASE).matches("(release|arrival|activation).*");
    offsets = !header.has(Column.OFFSET) && arrival ? Column.RELEASE : Column.OFFSET;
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
      sheet.require("periods, rates or release times", Column.PERIOD, Column.RATE);
    }
    Set<Column> used = EnumSet.range(Column.LONGEST, Column.DEADLINE);
    used.addAll(TaskCellReader.COLUMNS);
    used.addAll(List.of(Column.NAME, Column.CPU, offsets, means, longest()));
    sheet.use(used, false);
    if (longest() == Column.MEAN) {
      draft.notes.add(
          Caveat.Kind.UNREAD,
          "The table has mean computation times and no longest ones, which a verdict needs. Add a column of them, or take the means for them with --column %s."
              .formatted(ImportOptions.shellWord("longest=" + sheet.word(Column.MEAN))));
    }
    List<RealTask> tasks = new ArrayList<>();
    TotalRows totals = new TotalRows();
    int number = 0;
    for (Row row = sheet.next(); row != null; row = sheet.next()) {
      TaskList.checkRoom(number++, draft.place(row.line()));
      try {
        String name = sheet.name(row).isEmpty() ? "task" + (tasks.size() + 1) : sheet.name(row);
        if (neverRuns(row)) {
          draft.notes.add(
              Caveat.Kind.ASSUMED,
              "At 0 Hz, so they never run and were left out: %s.",
              Text.quote(name));
          continue;
        }
        RealTask task = new RealTask(name, draft.place(row.line()), computation(row));
        task.gaps = gaps(row);
        boolean unnamed = header.has(Column.NAME) && sheet.name(row).isEmpty();
        if (totals.isTotal(task, unnamed, needsPeriod, draft.notes)) {
          sheet.noteTotal(row);
        } else {
          complete(task, row);
          tasks.add(task);
        }
      } catch (InputException e) {
        throw e.at(draft.place(row.line()));
      }
    }
    return tasks;
  }

  private Column longest() {
    return Stream.of(Column.LONGEST, Column.COMPUTATION)
        .filter(header::has)
        .findFirst()
        .orElse(Column.MEAN);
  }

  private boolean neverRuns(Row row) {
    Optional<String> period = sheet.text(row, Column.PERIOD);
    Optional<String> rate = sheet.text(row, Column.RATE);
    return (rate.filter(text -> text.matches("(?i)[0.,]+ ?(k?hz)?")).isPresent()
            && period.filter(text -> text.matches(".*[1-9].*")).isEmpty())
        || (rate.isEmpty() && period.filter(text -> text.matches("(?i)[0.,]+ ?k?hz")).isPresent());
  }

  private Times computation(Row row) {
    sheet.required(row, longest());
    Times longest = cells.positive(row, longest()).orElseThrow();
    Times mean = means == longest() ? null : cells.read(row, means).orElse(null);
    BigDecimal least = sheet.time(row, Column.SHORTEST).orElse(null);
    if ((mean == null && least == null)
        || (longest.weights().size() > 1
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

  private @Nullable Times gaps(Row row) {
    Optional<Times> period = cells.positive(row, Column.PERIOD);
    Optional<Times> rate = cells.positive(row, Column.RATE);
    if (period.isPresent()
        && rate.isPresent()
        && Math.abs(period.get().mean() / rate.get().mean() - 1) > 0.02
        && !TotalRows.isWord(sheet.name(row))
        && !(header.has(Column.NAME) && sheet.name(row).isEmpty())) {
      throw new InputException(
          "the period is %s, but the rate means %s. Correct one, or leave it empty."
              .formatted(
                  draft.clock.show(period.get().least()), draft.clock.show(rate.get().least())));
    }
    boolean faster =
        period.isPresent() && rate.isPresent() && rate.get().mean() < 0.98 * period.get().mean();
    return faster ? rate.get() : period.or(() -> rate).orElse(null);
  }

  private void complete(RealTask task, Row row) {
    task.deadline =
        sheet
            .time(row, Column.DEADLINE)
            .map(time -> Clock.positive(sheet.word(Column.DEADLINE), time))
            .orElse(null);
    task.offset = sheet.time(row, offsets).orElse(BigDecimal.ZERO);
    task.cpu = sheet.text(row, Column.CPU).orElse("");
    properties.read(row, task);
  }
}
