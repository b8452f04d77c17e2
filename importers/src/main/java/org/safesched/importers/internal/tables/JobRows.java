package org.safesched.importers.internal.tables;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Caveat;
import org.safesched.env.InputException;
import org.safesched.env.Structure;
import org.safesched.env.internal.Numbers;
import org.safesched.env.internal.Text;
import org.safesched.importers.internal.draft.Clock;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.traces.JobReader;
import org.safesched.importers.internal.traces.TraceJob;

/** Reads a table with one row for each job, or for each bar of a histogram of jobs. */
public final class JobRows implements JobReader {
  /** With fewer rows than this to a name, a table does not show itself to be a sample of jobs. */
  private static final int FEWEST_SAMPLES = 20;

  private final Sheet sheet;
  private final Header header;
  private final Draft draft;
  private final TaskCellReader properties;
  private final WrappingTimer timer;
  private final Column work;
  private final Column releases;
  private final Column deadlines;
  private final Column periods;
  private final String defaultName;
  private final int[] records;
  private final List<Column> constants;
  private final Map<String, Row> firstRows = new HashMap<>();
  private long rows;

  /** Starts to read a sheet. */
  public JobRows(Sheet sheet, Draft draft) {
    this.sheet = sheet;
    this.draft = draft;
    header = sheet.header;
    properties = new TaskCellReader(sheet, draft);
    timer = new WrappingTimer(draft.notes);
    defaultName = draft.name();
    work = header.has(Column.COMPUTATION) ? Column.COMPUTATION : Column.LONGEST;
    releases = header.has(Column.RELEASE) ? Column.RELEASE : Column.START;
    deadlines = header.has(Column.DEADLINE) ? Column.DEADLINE : Column.ABSOLUTE_DEADLINE;
    periods = header.periods();
    if (!header.has(work) && header.has(Column.START) && header.has(Column.FINISH)) {
      draft.notes.add(
          Caveat.Kind.ASSUMED,
          "Computation times are finish less start, so they include any time that a job was"
              + " preempted. A column of CPU times would be tighter.");
    } else {
      sheet.require("computation times", Column.COMPUTATION, Column.LONGEST);
    }
    if (releases == Column.START && header.has(releases) && !header.has(periods)) {
      draft.notes.add(
          Caveat.Kind.ASSUMED,
          "Start times stand for releases, so the gaps include the scheduler's delays. Give a"
              + " column of release times, or --period.");
    }
    if (!header.has(Column.NAME) || !header.has(releases)) {
      sheet.watchForNames();
    }
    records =
        Stream.of(Column.START, Column.FINISH, Column.JOB, Column.PRIORITY)
            .filter(header::has)
            .mapToInt(header::index)
            .toArray();
    constants =
        TaskCellReader.COLUMNS.stream()
            .filter(c -> header.has(c) && c != Column.PRIORITY)
            .sorted()
            .toList();
    if (header.has(Column.NAME) && !header.has(releases, Column.JOB, Column.JOBS)) {
      draft.notes.add(
          Caveat.Kind.ASSUMED,
          "The rows of one name are jobs of one task. If they are its parts, add them up in one row.");
    }
  }

  @Override
  public boolean advance(Consumer<TraceJob> jobs) throws IOException {
    Row row = sheet.next();
    if (row == null) {
      checkThatRowsAreJobs();
      return false;
    }
    rows++;
    String name = header.has(Column.NAME) ? sheet.name(row) : defaultName;
    Row first = firstRows.get(name);
    if (first == null && header.has(Column.NAME) && isTotal(name, row)) {
      sheet.takeTotal(row);
      return true;
    }
    TraceJob job;
    try {
      job = job(name, row);
      compareWithFirst(first, name, row);
    } catch (InputException e) {
      throw e.at(draft.place(row.line()));
    }
    jobs.accept(job);
    return true;
  }

  /** Rows that share a name and a period, and have nothing of a job, may be parts that add up. */
  private void checkThatRowsAreJobs() {
    if (header.has(Column.NAME)
        && header.hasPeriods()
        && !header.has(releases, Column.JOB, Column.JOBS)
        && draft.options.get("format").isEmpty()
        && (work == Column.LONGEST || rows < FEWEST_SAMPLES * (long) firstRows.size())) {
      draft.notes.unread(
          "repeated names",
          "Whether the rows of one name are its jobs, or parts that add up,",
          "Give each part its own name, or add --format trace if they are jobs.");
    }
  }

  /** A task may be named "sum", but then it has times, and its first job does not end the file. */
  private boolean isTotal(String name, Row row) throws IOException {
    if (!TotalRows.isWord(name)) {
      return false;
    }
    return sheet.following() == null
        || (header.hasPeriods() && sheet.peek(row, periods).isEmpty())
        || (header.has(releases) && sheet.peek(row, releases).isEmpty());
  }

  private TraceJob job(String name, Row row) {
    if (name.isEmpty()) {
      throw new InputException(sheet.word(Column.NAME) + " is empty. Name the job's task.");
    }
    TraceJob job = new TraceJob(name, row.line(), computation(row));
    job.cpu = sheet.text(row, Column.CPU).orElse("");
    job.describe = task -> properties.read(row, task);
    // These tell only what the scheduler of that run chose, or which job it was.
    for (int index : records) {
      row.take(index);
    }

    job.period =
        sheet.time(row, periods).map(t -> Clock.positive(sheet.word(periods), t)).orElse(null);
    job.longest = work == Column.LONGEST ? null : sheet.time(row, Column.LONGEST).orElse(null);
    job.count =
        sheet
            .text(row, Column.JOBS)
            .map(t -> Numbers.whole(sheet.word(Column.JOBS), t, 0, 1L << 40))
            .orElse(1L);
    job.deadline =
        sheet.text(row, deadlines).map(text -> sheet.instant(row, deadlines)).orElse(null);
    job.absolute = deadlines == Column.ABSOLUTE_DEADLINE;
    if (header.has(releases)) {
      BigDecimal reading = sheet.instant(row, releases);
      job.release = timer.unwrap(name, reading, sheet.step());
      job.started = releases == Column.START;
      job.deadlineLessRelease =
          job.deadline == null
              ? null
              : job.absolute
                  ? timer.between(reading, job.deadline, sheet.step())
                  : job.deadline.subtract(reading);
    }
    return job;
  }

  /** A task's kind, jitter and the like are read from its first row, so the others must agree. */
  private void compareWithFirst(@Nullable Row first, String name, Row row) {
    if (first == null) {
      if (firstRows.size() <= Structure.MAX_TASKS) {
        firstRows.put(name, row);
      }
      constants.forEach(column -> row.take(header.index(column)));
      return;
    }
    for (Column column : constants) {
      String cell = row.take(header.index(column));
      if (!cell.isEmpty() && !cell.equalsIgnoreCase(first.cell(header.index(column)))) {
        draft.notes.unread(
            sheet.word(column),
            "The change in the column %s at line %s"
                .formatted(Text.quote(sheet.word(column)), row.line()),
            "Give a task one value in all its rows.");
      }
    }
  }

  private BigDecimal computation(Row row) {
    if (header.has(work)) {
      return sheet.time(sheet.required(row, work), work);
    }
    BigDecimal length =
        timer.between(
            sheet.instant(row, Column.START), sheet.instant(row, Column.FINISH), sheet.step());
    if (length.signum() < 0) {
      throw new InputException("the job finishes before it starts. Check the two columns.");
    }
    return length;
  }
}
