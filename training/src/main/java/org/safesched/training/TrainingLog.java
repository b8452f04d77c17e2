package org.safesched.training;

import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.safesched.agents.Agent;
import org.safesched.agents.TrainingListener;
import org.safesched.env.InputException;
import org.safesched.env.Rng;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.shields.ShieldKind;

/**
 * Logs a training to {@code progress.csv} and a TensorBoard event file, under Stable-Baselines3's
 * names. At each report it evaluates the greedy agent briefly, always on the same jobs. {@code
 * eval/mean_reward} is minus the true mean cost per tick.
 */
public final class TrainingLog implements TrainingListener {
  private static final String TABLE = "progress.csv";
  private static final String EVENTS = "events.out.tfevents.safesched";
  static final String STEPS = "time/total_timesteps";
  static final String WALL_TIME = "time/unix_time";
  private static final long MOST_TICKS = 200_000;
  private static final int TIME_SCALES = 1_000;
  private static final CsvMapper CSV = new CsvMapper();

  private final Path folder;
  private final Evaluator evaluator;
  private final NavigableMap<Long, Map<String, Double>> rows = new TreeMap<>();

  /**
   * Logs into a folder.
   *
   * @param resumes whether the training goes on from a checkpoint, so that earlier rows are kept
   */
  public TrainingLog(Path folder, TaskSystem system, ShieldKind shield, boolean resumes) {
    if (resumes && Files.exists(folder.resolve(TABLE))) {
      readEarlierRows(folder.resolve(TABLE));
    }
    this.folder = folder;
    evaluator =
        Evaluator.of(system)
            .withShield(shield)
            .withSeed(Rng.derive(0, "learning curve"))
            .withTicks(Math.min(MOST_TICKS, (long) TIME_SCALES * system.structure().timeScale()));
  }

  /** Returns whether logging in a folder would replace a table that something else wrote. */
  public static boolean wouldReplaceAnother(Path folder) {
    return Files.exists(folder.resolve(TABLE)) && !Files.exists(folder.resolve(EVENTS));
  }

  @Override
  public void report(long steps, Map<String, Double> metrics, Agent current) {
    Evaluation result = evaluator.evaluate(current);
    Map<String, Double> row = new TreeMap<>(metrics);
    row.put("eval/mean_reward", 0 - result.meanCost());
    row.put("eval/hard_misses", (double) result.hardMisses());
    row.put(STEPS, (double) steps);
    row.put(WALL_TIME, System.currentTimeMillis() / 1e3);
    rows.tailMap(steps, true).clear();
    rows.put(steps, row);

    AtomicFiles.write(folder.resolve(EVENTS), out -> EventFile.write(out, rows));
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
