package org.safesched.training.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safesched.env.Task;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Names;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Units;
import org.safesched.training.internal.experiment.Origin;
import org.safesched.training.internal.explain.Explanation;

/**
 * Writes the report as one HTML file that needs no network. Users' text reaches the page only as
 * JSON, and the page's script only ever shows it as text.
 */
final class Page {
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
  private static final Pattern SLOT = Pattern.compile("@(STYLE|ECHARTS|DATA|SCRIPT)@");

  private Page() {}

  static void write(Path file, Findings report) {
    Map<String, String> parts =
        Map.of(
            "STYLE", resource("report.css"),
            "ECHARTS", resource(ECHARTS),
            "DATA", data(report).toString().replace("<", "\\u003c"),
            "SCRIPT", resource("charts.js") + resource("gantt.js") + resource("page.js"));
    AtomicFiles.write(
        file,
        SLOT.matcher(resource("report.html"))
            .replaceAll(slot -> Matcher.quoteReplacement(parts.getOrDefault(slot.group(1), ""))));
  }

  private static ObjectNode data(Findings report) {
    ObjectNode data = Json.MAPPER.createObjectNode();
    data.put("name", report.plan.name()).put("description", report.plan.description());
    data.put("verdict", report.verdict()).put("trials", report.runs.size());
    data.set("cautions", Json.tree(report.cautions()));
    data.set("overview", Json.tree(Tables.overview(report.rankings).rows()));
    data.set(
        "origins",
        Json.tree(
            report.runs.stream().map(run -> describe(run.outcome().origin())).distinct().toList()));
    report.totals().ifPresent(sum -> data.set("total", Json.tree(Tables.of(sum).rows())));
    data.putArray("exhibits").addAll(report.study.tables.stream().map(Exhibit::json).toList());
    report.explanation.ifPresent(it -> data.set("explanation", explanation(it)));
    ArrayNode figures = data.putArray("figures");
    for (Study.Drawn figure : report.study.figures) {
      if (figure.onPage()) {
        figures
            .addObject()
            .put("file", String.valueOf(figure.file().getFileName()))
            .put("caption", figure.caption())
            .put("svg", figure.svg());
      }
    }
    ArrayNode systems = data.putArray("systems");
    for (Ranking ranking : report.rankings) {
      ObjectNode system = systems.addObject();
      system.put("name", ranking.system.label()).put("description", ranking.system.description());
      system
          .put("verdict", Verdicts.of(ranking))
          .put("schedulability", report.schedulability(ranking))
          .put("leader", ranking.entries.indexOf(ranking.leader));
      system.set(
          "table", Json.tree(Tables.of(ranking, entry -> entry.brief(report.factors)).rows()));
      system.put("unit", ranking.units.costUnit());
      system.put("statistic", ranking.trimmed() ? "IQM cost" : "mean cost");
      system.put("legend", Tables.legend(ranking.trimmed()));
      system.put("tick", ranking.units.tick().map(tick -> 1 / ranking.units.scale()).orElse(null));
      ranking.optimum.ifPresent(
          best ->
              system
                  .putObject("optimum")
                  .put("name", ranking.optimumName())
                  .put("value", best.value() * ranking.units.scale())
                  .put("method", best.method()));
      ArrayNode tasks = system.putArray("tasks");
      for (Task task : ranking.system.tasks()) {
        tasks
            .addObject()
            .put("name", task.name())
            .put("hard", task.hard())
            .put("deadline", task.deadline());
      }
      ArrayNode entries = system.putArray("entries");
      long seed = ranking.leader.first.seed();
      system.put("seed", Long.toString(seed));
      ranking.entries.forEach(
          entry ->
              fill(
                  entries.addObject().put("name", entry.brief(report.factors)),
                  ranking,
                  entry,
                  seed));
    }
    return data;
  }

  private static void fill(ObjectNode json, Ranking ranking, Entry entry, long seed) {
    Units units = ranking.units;
    json.put("safety", Names.canonical(entry.safety.name()));
    json.put("current", entry.first.current());
    add(json.putArray("adjusted"), units.shown(entry.adjusted));
    if (entry.behind != null) {
      add(json.putArray("behind"), units.shown(entry.behind));
    }
    json.put("seconds", (float) entry.secondsPerDecision());
    json.set("settings", Json.tree(entry.first.settings()));
    json.set("tasks", Json.tree(Tables.tasks(ranking, entry).rows()));
    ArrayNode misses = json.putArray("misses");
    for (int task = 0; task < ranking.system.size(); task++) {
      misses.add((float) (100 * entry.missShare(ranking.system, task)));
    }
    ArrayNode curve = json.putArray("curve");
    entry.curve.forEach((steps, cost) -> add(curve.addArray().add(steps), units.shown(cost)));
    entry.runs.stream()
        .filter(run -> run.trial().seed() == seed)
        .forEach(run -> json.set("schedule", Json.tree(run.outcome().schedule())));
  }

  private static ObjectNode explanation(ExplanationView view) {
    ObjectNode json =
        Json.MAPPER.createObjectNode().put("summary", view.summary()).put("story", "");
    json.putArray("tables").addAll(view.tables().stream().map(Exhibit::json).toList());
    ArrayNode sides = json.putArray("sides");
    for (Explanation.Example example : view.found().examples()) {
      json.put("story", view.story(example));
      view.schedules(example)
          .forEach(
              (name, schedule) ->
                  sides.addObject().put("name", name).set("schedule", Json.tree(schedule)));
    }
    return json;
  }

  private static void add(ArrayNode array, Estimate estimate) {
    array.add((float) estimate.mean());
    array.add(Double.isFinite(estimate.ci95()) ? Float.valueOf((float) estimate.ci95()) : null);
  }

  private static String describe(Origin it) {
    return "safesched %s, Java %s, %s, %s cores of %s"
        .formatted(it.safesched(), it.java(), it.os(), it.cores(), it.cpu());
  }

  private static String resource(String name) {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
