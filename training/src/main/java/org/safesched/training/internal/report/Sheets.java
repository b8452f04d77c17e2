package org.safesched.training.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.SequenceWriter;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safesched.env.Task;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Numbers;
import org.safesched.training.internal.Units;
import org.safesched.training.internal.experiment.Outcome;
import org.safesched.training.internal.experiment.Plan;
import org.safesched.training.internal.experiment.TaskFigures;
import org.safesched.training.internal.experiment.Trial;

/** The tidy CSV files of a report: one observation a row, and one variable a column. */
final class Sheets {
  private static final CsvMapper CSV =
      CsvMapper.builder()
          .enable(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING)
          .disable(com.fasterxml.jackson.core.StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(com.fasterxml.jackson.databind.SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
          .build();

  /** A spreadsheet would take text that starts so for a formula. */
  private static final Pattern FORMULA = Pattern.compile("\\s*[=+\\-@\\t\\r]");

  private static final String KEY = "system,agent,shield,seed,label,";

  private Sheets() {}

  static void writeResults(Path file, Plan experiment, List<Run> runs) {
    Sheet results = results(experiment, runs);
    write(file, results.header, results.rows.stream());
  }

  /** Returns the rows of results.csv as objects, with null for what is blank there. */
  static List<ObjectNode> resultRows(Plan experiment, List<Run> runs) {
    Sheet results = results(experiment, runs);
    List<ObjectNode> objects = new ArrayList<>();
    for (List<Object> row : results.rows) {
      ObjectNode object = Json.MAPPER.createObjectNode();
      for (int k = 0; k < row.size(); k++) {
        object.set(
            results.header.get(k), cell(row.get(k)).isEmpty() ? null : Json.tree(row.get(k)));
      }
      objects.add(object);
    }
    return objects;
  }

  private record Sheet(List<String> header, List<List<Object>> rows) {}

  private static Sheet results(Plan experiment, List<Run> runs) {
    List<String> header =
        columns(
            KEY
                + "mean_cost,ci95,hard_misses,safe,interventions,ticks,decisions,learn_ticks,"
                + "training_steps,training_hard_misses,stand_in,trial,cost_per_second");
    List<SettingColumn> settings = SettingColumn.of(experiment);
    for (SettingColumn column : settings) {
      String name = column.name();
      header.add(
          header.contains(name)
                  || name.matches("evaluation(_seed)?|why_not_exact")
                  || name.endsWith("seconds")
              ? "set_" + name
              : name);
    }
    header.addAll(columns("seconds,training_seconds,evaluation_seed,evaluation,why_not_exact"));
    return new Sheet(
        header,
        runs.stream()
            .map(
                run -> {
                  Trial trial = run.trial();
                  Outcome it = run.outcome();
                  List<Object> row =
                      row(
                          trial,
                          it.meanCost(),
                          it.ci95(),
                          it.hardMisses(),
                          !it.unsafe(),
                          it.interventions(),
                          it.ticks(),
                          it.decisions(),
                          trial.learnTicks(),
                          it.training().steps(),
                          it.training().hardMisses(),
                          experiment.system(trial).standIn(),
                          trial.id(),
                          orBlank(Units.of(experiment.system(trial)).perSecond(it.meanCost())));
                  settings.forEach(column -> row.add(column.valueOf(trial)));
                  row.addAll(
                      List.of(
                          it.seconds(),
                          it.training().seconds(),
                          trial.jobSeed(),
                          it.exact() ? "exact" : "simulated",
                          it.whyNotExact()));
                  return row;
                })
            .toList());
  }

  static void writeCurves(Path file, List<Run> runs) {
    write(
        file,
        columns(KEY + "steps,mean_cost,hard_misses"),
        Pivot.group(runs, run -> List.of(run.trial().label(), run.trial().agentId()))
            .values()
            .stream()
            .map(same -> same.get(0))
            .flatMap(
                run ->
                    run.outcome().training().curve().stream()
                        .map(p -> row(run.trial(), p.steps(), p.meanCost(), p.hardMisses()))));
  }

  static void writeBands(Path file, List<Ranking> rankings) {
    List<List<Object>> rows = new ArrayList<>();
    for (Entry entry : rankings.stream().flatMap(ranking -> ranking.entries.stream()).toList()) {
      Trial it = entry.first;
      entry.curve.forEach(
          (steps, cost) ->
              rows.add(
                  List.of(
                      it.system(),
                      it.agent(),
                      it.shield(),
                      it.label(),
                      steps,
                      cost.mean(),
                      cost.ci95(),
                      AcrossSeeds.statistic(entry.trimmed()),
                      entry.meanCurve.getOrDefault(steps, Double.NaN))));
    }
    write(
        file,
        columns("system,agent,shield,label,steps,mean_cost,ci95,statistic,arithmetic_mean_cost"),
        rows.stream());
  }

  static void writeMisses(Path file, Plan experiment, List<Run> runs) {
    write(
        file,
        columns(
            KEY
                + "task,kind,misses,ticks,jobs,longest_miss_run,mean_response,p99_response,max_response,evaluation_seed,cost"),
        runs.stream()
            .flatMap(
                run -> {
                  TaskSystem system = experiment.system(run.trial());
                  return IntStream.range(0, system.size()).mapToObj(i -> taskRow(run, system, i));
                }));
  }

  private static List<Object> taskRow(Run run, TaskSystem system, int index) {
    Task task = system.task(index);
    Outcome outcome = run.outcome();
    List<Object> row =
        row(
            run.trial(),
            task.name(),
            task.hard() ? "hard" : "soft",
            outcome.misses().get(index),
            outcome.ticks());
    if (outcome.tasks().isEmpty()) {
      row.addAll(Collections.nCopies(5, ""));
    } else {
      TaskFigures it = outcome.tasks().get(index);
      row.addAll(
          List.of(
              it.jobs(),
              it.longestMissRun(),
              orBlank(it.meanResponse()),
              orBlank(it.p99Response()),
              orBlank(it.maxResponse())));
    }
    row.add(run.trial().jobSeed());
    row.add(task.cost() * (double) outcome.misses().get(index) / (double) outcome.ticks());
    return row;
  }

  private static Object orBlank(@Nullable Object value) {
    return value == null ? "" : value;
  }

  static void writeRows(Path file, List<ObjectNode> rows) {
    AtomicFiles.write(file, out -> out.write(csv(rows)));
  }

  /** Returns flat objects that all have the same fields as a CSV file. */
  static byte[] csv(List<ObjectNode> rows) {
    List<String> header = new ArrayList<>();
    rows.stream().limit(1).forEach(row -> row.fieldNames().forEachRemaining(header::add));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      write(out, header, rows.stream().map(row -> row.valueStream().map(Sheets::plain).toList()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  private static Object plain(JsonNode value) {
    return value.isNumber() ? value.numberValue() : value.asText("");
  }

  private static List<String> columns(String names) {
    return new ArrayList<>(List.of(names.split(",", -1)));
  }

  private static List<Object> row(Trial trial, Object... more) {
    List<Object> row =
        new ArrayList<>(
            List.of(trial.system(), trial.agent(), trial.shield(), trial.seed(), trial.label()));
    row.addAll(List.of(more));
    return row;
  }

  private static void write(Path file, List<String> header, Stream<List<Object>> rows) {
    AtomicFiles.write(file, out -> write(out, header, rows));
  }

  private static void write(OutputStream out, List<String> header, Stream<List<Object>> rows)
      throws IOException {
    try (SequenceWriter writer = CSV.writer().writeValues(out)) {
      writer.write(header);
      for (var each = rows.iterator(); each.hasNext(); ) {
        writer.write(each.next().stream().map(Sheets::cell).toList());
      }
    }
  }

  private static String cell(Object value) {
    if (value instanceof Double number) {
      return Double.isFinite(number) ? Numbers.exact(number) : "";
    }
    boolean formula = value instanceof String text && FORMULA.matcher(text).lookingAt();
    return (formula ? "'" : "") + value;
  }
}
