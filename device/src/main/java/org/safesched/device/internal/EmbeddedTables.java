package org.safesched.device.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.safesched.agents.embedded.internal.LookupTables;
import org.safesched.agents.embedded.internal.TaskAxes;

/** The constants of the {@code embedded} policy: its tables, unchanged but for the rows' order. */
final class EmbeddedTables {
  private final LookupTables tables;
  private final List<String> gives = new ArrayList<>();
  private final List<String> takes = new ArrayList<>();
  private final List<Integer> biases = new ArrayList<>();

  private EmbeddedTables(LookupTables tables) {
    this.tables = tables;
  }

  /** Returns the body of safesched_policy_config.h. */
  static String of(LookupTables tables) {
    return new EmbeddedTables(tables).source();
  }

  /** Rows that are never scored come last, so that they need no bias and take nothing. */
  private String source() {
    int size = tables.structure.size();
    addRows(size, 0, tables.rows(size), true);
    List<String> ranges = new ArrayList<>();
    int[] firstRange = new int[size];
    for (int task = 0; task < size; task++) {
      TaskAxes own = tables.axes(task);
      firstRange[task] = ranges.size();
      for (TaskAxes.Span span : own.spans()) {
        int row = gives.size() + span.level() * own.standings * own.ages;
        ranges.add(CText.braces(span.below(), span.outcome(), row));
      }
      addRows(task, own.vacantRows, own.rows, true);
    }
    List<String> axes = new ArrayList<>();
    for (int task = 0; task < size; task++) {
      TaskAxes own = tables.axes(task);
      axes.add(
          CText.braces(
              own.perJobAge + "U",
              own.perVacantAge + "U",
              gives.size(),
              own.task.deadline(),
              firstRange[task],
              own.ages,
              own.standings));
      addRows(task, 0, own.vacantRows, false);
    }
    return CText.fill(
            """

            #define WIDTH %d
            #define ZERO %d
            #define BIAS_UNIT %d
            #define COMMITS %d /* whether starting a job can commit the CPU */
            #define UNROLLED %d
            """,
            tables.width,
            tables.zero,
            1 << LookupTables.BIAS_SHIFT,
            ShieldConstants.flag(tables.commits),
            ShieldConstants.flag(tables.unrolled()))
        + CText.table("static const task_axes axes[SAFESCHED_TASKS]", axes)
        + CText.array("static const work_range ranges[]", ranges)
        + CText.array("static const uint32_t gives[][WIDTH / 4]", gives)
        + CText.array("static const int8_t takes[][WIDTH]", takes)
        + CText.array("static const int16_t biases[]", biases);
  }

  private void addRows(int owner, int from, int to, boolean scored) {
    for (int row = from; row < to; row++) {
      int at = row;
      long bytes = tables.gives(owner, row);
      gives.add(
          CText.braces(
              IntStream.range(0, tables.width / 4)
                  .mapToObj(word -> CText.fill("0x%08xU", (int) (bytes >>> (32 * word))))
                  .toArray()));
      if (scored) {
        takes.add(
            CText.braces(
                IntStream.range(0, tables.width)
                    .mapToObj(lane -> tables.takes(owner, at, lane))
                    .toArray()));
        biases.add(tables.bias(owner, row));
      }
    }
  }
}
