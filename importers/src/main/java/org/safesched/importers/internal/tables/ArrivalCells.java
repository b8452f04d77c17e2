package org.safesched.importers.internal.tables;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;
import org.safesched.env.InputException;
import org.safesched.importers.internal.draft.Clock;
import org.safesched.importers.internal.draft.Draft;
import org.safesched.importers.internal.draft.RealTask;
import org.safesched.importers.internal.draft.Times;

/** Reads when the jobs of a table's task arrive, and when they are due. */
final class ArrivalCells {
  private final Sheet sheet;
  private final Header header;
  private final Draft draft;
  private final TimeCells cells;
  private final Column offsets;

  ArrivalCells(Sheet sheet, TimeCells cells, Draft draft) {
    this.sheet = sheet;
    this.cells = cells;
    this.draft = draft;
    header = sheet.header;
    // In a table of tasks, an arrival time is the first one. "Time" or "R" could be anything.
    boolean arrival = header.stem(Column.RELEASE).matches("(release|arrival|activation).*");
    offsets = !header.has(Column.OFFSET) && arrival ? Column.RELEASE : Column.OFFSET;
  }

  boolean neverRuns(Row row) {
    Optional<String> period = sheet.peek(row, Column.PERIOD);
    Optional<String> rate = sheet.peek(row, Column.RATE);
    return (rate.filter(text -> text.matches("(?i)[0.,]+ ?(k?hz)?")).isPresent()
            && period.filter(text -> text.matches(".*[1-9].*")).isEmpty())
        || (rate.isEmpty() && period.filter(text -> text.matches("(?i)[0.,]+ ?k?hz")).isPresent());
  }

  /** Reads the inter-arrival times. In a row of totals, a period and a rate need not agree. */
  void readGaps(Row row, RealTask task, boolean mayBeTotal) {
    Optional<Times> period = cells.positive(row, Column.PERIOD);
    Optional<Times> rate = cells.positive(row, Column.RATE);
    Optional<Times> usual =
        period.isPresent() && rate.isPresent() && !mayBeTotal
            ? Optional.of(shorter(period.get(), rate.get()))
            : period.or(() -> rate);
    Optional<Times> shortest = cells.positive(row, Column.SHORTEST_GAP);
    task.gaps = usual.or(() -> shortest).orElse(null);
    if (task.gaps == null) {
      return;
    }
    BigDecimal least = shortest.map(Times::least).orElse(task.gaps.least()).min(task.gaps.least());
    BigDecimal greatest = task.gaps.greatest();
    // A maximum with no minimum shows that the gaps vary, and not how short they get.
    boolean bounded = shortest.isPresent() || header.stem(Column.RATE).contains("max");
    if (bounded && sheet.peek(row, Column.LONGEST_GAP).isPresent()) {
      BigDecimal longest = cells.positive(row, Column.LONGEST_GAP).orElseThrow().greatest();
      if (longest.compareTo(least) < 0 && !mayBeTotal) {
        throw new InputException(
            "the longest inter-arrival time is below the shortest. Check them and their units.");
      }
      greatest = greatest.max(longest);
    }
    // A shortest gap that equals the longest describes a periodic task.
    task.anyGap =
        task.gaps.ranged()
            || (bounded && greatest.compareTo(least) > 0)
            || (shortest.isPresent() && sheet.peek(row, Column.LONGEST_GAP).isEmpty());
    task.sporadic = task.anyGap;
    if (least.compareTo(task.gaps.least()) < 0 || greatest.compareTo(task.gaps.greatest()) > 0) {
      BigDecimal middle = new BigDecimal(task.gaps.mean(), MathContext.DECIMAL32);
      boolean inside = middle.compareTo(least) > 0 && middle.compareTo(greatest) < 0;
      task.gaps = Times.range(least, inside ? middle : null, greatest);
    }
  }

  /** The period holds where the rate is only its rounded inverse, and else the shorter gap. */
  private Times shorter(Times period, Times rate) {
    if (Math.abs(period.mean() / rate.mean() - 1) > 0.02) {
      throw new InputException(
          "the period is %s, but the rate means %s. Correct one, or leave it empty."
              .formatted(draft.clock.show(period.least()), draft.clock.show(rate.least())));
    }
    BigDecimal hertz = BigDecimal.ONE.divide(rate.least(), MathContext.DECIMAL64);
    int decimals = Math.max(0, hertz.stripTrailingZeros().scale());
    boolean rounded =
        BigDecimal.ONE.divide(period.least(), decimals, RoundingMode.HALF_UP).compareTo(hertz) == 0;
    return rounded || period.least().compareTo(rate.least()) <= 0 ? period : rate;
  }

  /** Reads the deadline and the first arrival of a task whose jitter is known. */
  void readWindow(Row row, RealTask task) {
    task.deadline =
        sheet
            .time(row, Column.DEADLINE)
            .map(time -> Clock.positive(sheet.word(Column.DEADLINE), time))
            .orElse(null);
    task.offset = sheet.time(row, offsets).orElse(BigDecimal.ZERO);
    Optional<BigDecimal> start =
        sheet.peek(row, Column.FIXED_START).map(text -> sheet.time(text, Column.FIXED_START));
    if (start.isEmpty() || task.gaps == null || task.jitter.greatest().signum() > 0) {
      return;
    }
    // Beside an offset, it is open whether the deadline counts from there, so it counts from 0.
    BigDecimal left =
        task.deadline == null ? task.gaps.least() : task.deadline.subtract(start.get());
    if (start.get().compareTo(task.offset) >= 0
        && left.compareTo(task.computation.greatest()) >= 0) {
      sheet.text(row, Column.FIXED_START);
      task.offset = start.get();
      task.deadline = left;
      task.startsOnArrival = true;
    }
  }
}
