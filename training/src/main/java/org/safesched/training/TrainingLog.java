package org.safesched.training;

import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.TrainingListener;
import org.safesched.agents.internal.Pace;
import org.safesched.env.InputException;
import org.safesched.env.Rng;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;

/**
 * Logs a training to {@code progress.csv} and a TensorBoard event file, under Stable-Baselines3's
 * names. It evaluates the greedy agent as it goes, always on the same jobs. {@code
 * eval/mean_reward} is minus the true mean cost per tick, and {@code eval/ci95} the half-width of
 * its 95% interval.
 *
 * <p>At real time scales misses are rare, and a brief run could not show a change of 10%. There a
 * DQN is evaluated eight times at length, and not at every report.
 */
public final class TrainingLog implements TrainingListener {
  private static final String TABLE = "progress.csv";
  private static final String EVENTS = "events.out.tfevents.safesched";
  static final String STEPS = "time/total_timesteps";
  static final String WALL_TIME = "time/unix_time";
  private static final long MOST_TICKS = 200_000;
  private static final int TIME_SCALES = 1_000;
  private static final double MOST_JOBS = 200_000;
  private static final int LONG_EVALUATIONS = 8;

  /** A long evaluation takes at most this many times the ticks between two reports. */
  private static final int REPORTS_PER_EVALUATION = 16;

  private static final String PROGRESS = "time/progress";
  private static final CsvMapper CSV = new CsvMapper();

  private final Path folder;
  private final Evaluator evaluator;
  private final long briefTicks;
  private final long longTicks;
  private final NavigableMap<Long, Map<String, Double>> rows = new TreeMap<>();
  private @Nullable Path events;

  /**
   * Logs into a folder.
   *
   * @param resumes whether the training goes on from a checkpoint, so that earlier rows are kept
   */
  public TrainingLog(Path folder, TaskSystem system, ShieldKind shield, boolean resumes) {
    this(folder, system, (ShieldFactory) shield, resumes);
  }

  /** Logs a training under any shield, a user's own included. */
  public TrainingLog(Path folder, TaskSystem system, ShieldFactory shield, boolean resumes) {
    if (resumes && Files.exists(folder.resolve(TABLE))) {
      readEarlierRows(folder.resolve(TABLE));
    }
    this.folder = folder;
    evaluator = Evaluator.of(system).withShield(shield).withSeed(Rng.derive(0, "learning curve"));
    briefTicks = Math.min(MOST_TICKS, (long) TIME_SCALES * system.structure().timeScale());
    longTicks = Pace.fine(system) ? Pace.ticksFor(system, MOST_JOBS) : 0;
  }

  /** Returns whether logging in a folder would replace a table that something else wrote. */
  public static boolean wouldReplaceAnother(Path folder) {
    return Files.exists(folder.resolve(TABLE)) && eventFiles(folder).isEmpty();
  }

  @Override
  public void report(long steps, Map<String, Double> metrics, Agent current) {
    Map<String, Double> row = new TreeMap<>(metrics);
    long ticks = evaluationTicks(steps, metrics.get(PROGRESS));
    if (ticks > 0) {
      Evaluation result = evaluator.withTicks(ticks).evaluate(current);
      row.put("eval/mean_reward", 0 - result.meanCost());
      row.put("eval/ci95", result.ci95());
      row.put("eval/hard_misses", (double) result.hardMisses());
    }
    row.put(STEPS, (double) steps);
    row.put(WALL_TIME, System.currentTimeMillis() / 1e3);
    boolean goesBack = rows.ceilingKey(steps) != null;
    rows.tailMap(steps, true).clear();
    rows.put(steps, row);

    try {
      if (events == null || goesBack || !Files.exists(events)) {
        events = startEvents();
      } else {
        // TensorBoard keeps the file open, so it would never see one put in its place.
        Files.write(events, EventFile.event(steps, row), StandardOpenOption.APPEND);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot write the log in %s: %s. Check its permissions and the free space."
              .formatted(folder, AtomicFiles.reason(e)),
          e);
    }
    CsvSchema.Builder columns = CsvSchema.builder().setUseHeader(true);
    rows.values().stream()
        .flatMap(r -> r.keySet().stream())
        .distinct()
        .sorted()
        .forEach(columns::addColumn);
    AtomicFiles.write(
        folder.resolve(TABLE),
        out -> out.write(CSV.writer(columns.build()).writeValueAsBytes(rows.values())));
  }

  /**
   * Returns the length of a report's evaluation, or 0 for none. All of a log's are equally long.
   */
  private long evaluationTicks(long steps, @Nullable Double progress) {
    long firstSteps = rows.isEmpty() ? steps : Math.min(steps, rows.firstKey());
    long ticks = Math.min(longTicks, REPORTS_PER_EVALUATION * firstSteps);
    if (ticks <= briefTicks || progress == null) {
      // A learner that does not say how far it is must be evaluated at each report, to meet its
      // last.
      return Math.max(briefTicks, ticks / 5);
    }
    var last = rows.lowerEntry(steps);
    double before = last == null ? 0 : last.getValue().getOrDefault(PROGRESS, 0.0);
    return (int) (progress * LONG_EVALUATIONS) > (int) (before * LONG_EVALUATIONS) ? ticks : 0;
  }

  /**
   * Writes every row to a new event file, and empties the earlier ones, which may end in a torn
   * record. A TensorBoard that is running moves on only to a file whose name sorts later, and
   * stalls if the one that it is reading is deleted.
   */
  private Path startEvents() throws IOException {
    List<Path> earlier = eventFiles(folder);
    int last = earlier.stream().mapToInt(TrainingLog::number).max().orElse(-1);
    Path file =
        folder.resolve(last < 0 ? EVENTS : String.format(Locale.ROOT, "%s.%06d", EVENTS, last + 1));
    AtomicFiles.write(
        file,
        out -> {
          out.write(EventFile.head());
          for (var row : rows.entrySet()) {
            out.write(EventFile.event(row.getKey(), row.getValue()));
          }
        });
    for (Path old : earlier) {
      Files.write(old, new byte[0]);
    }
    return file;
  }

  private static List<Path> eventFiles(Path folder) {
    String[] names = folder.toFile().list();
    return Arrays.stream(names == null ? new String[0] : names)
        .filter(name -> name.matches(Pattern.quote(EVENTS) + "([.]\\d{6})?"))
        .map(folder::resolve)
        .toList();
  }

  private static int number(Path eventFile) {
    String name = eventFile.toString();
    return name.endsWith(EVENTS) ? 0 : Integer.parseInt(name.substring(name.lastIndexOf('.') + 1));
  }

  private void readEarlierRows(Path file) {
    try (MappingIterator<Map<String, String>> table =
        CSV.readerForMapOf(String.class)
            .with(CsvSchema.emptySchema().withHeader())
            .readValues(file.toFile())) {
      for (Map<String, String> cells : table.readAll()) {
        Map<String, Double> row = new TreeMap<>();
        cells.values().removeIf(String::isEmpty);
        cells.forEach((name, cell) -> row.put(name, Double.valueOf(cell)));
        rows.put(Double.valueOf(cells.getOrDefault(STEPS, "")).longValue(), row);
      }
    } catch (IOException | NumberFormatException e) {
      throw new InputException(
          file + ": this log was changed, and cannot be continued. Move it away.", e);
    }
  }
}
