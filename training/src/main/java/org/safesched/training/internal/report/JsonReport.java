package org.safesched.training.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Names;
import org.safesched.training.Estimate;
import org.safesched.training.internal.Units;
import org.safesched.training.internal.experiment.Floor;
import org.safesched.training.internal.experiment.Trial;

/** The findings as JSON. Costs are per tick and times in ticks, unless a field's name says else. */
final class JsonReport {
  private JsonReport() {}

  static ObjectNode of(Findings found) {
    ObjectNode json = Json.MAPPER.createObjectNode().put("trials", found.plan.trials().size());
    json.put("completed", found.runs.size()).put("failed", found.failures.size());
    json.put("out", found.folder.root().toString()).put("report", found.page().toString());
    json.put("verdict", found.verdict()).set("cautions", Json.tree(found.cautions()));
    json.set("failures", Json.tree(found.failures));
    json.set("damaged", Json.tree(found.damaged));
    ObjectNode saved = json.putObject("saved_agents");
    for (Trial trial : found.plan.trials()) {
      Path agent = found.savedAgents.get(trial.id());
      if (agent != null && !saved.has(trial.label())) {
        saved.put(trial.label(), agent.toString());
      }
    }
    json.set("explanation", found.explanation.map(ExplanationView::json).orElse(null));
    json.set("factors", Json.tree(found.study.levels));
    for (String name : List.of("effects", "scores", "improvement")) {
      json.putArray(name).addAll(found.study.sheets.getOrDefault(name, List.of()));
    }
    found.study.tableFiles.stream().map(Path::toString).forEach(json.putArray("tables")::add);
    found.figures().stream().map(Path::toString).forEach(json.putArray("figures")::add);
    Optional<Verdicts.Gain> gain =
        found.plan.partition()
            ? found.totals().flatMap(Totals::gain)
            : found.rankings.stream()
                .filter(it -> found.rankings.size() == 1)
                .findFirst()
                .flatMap(Verdicts::gain);
    json.set("gain", gain.map(JsonReport::gain).orElse(null));
    if (found.plan.partition()) {
      json.putArray("results").addAll(found.totals().map(JsonReport::rows).orElse(List.of()));
    }
    ArrayNode results = json.putArray(found.plan.partition() ? "results_by_cpu" : "results");
    for (Ranking ranking : found.rankings) {
      for (Entry entry : ranking.entries) {
        JsonNode tasks = Json.tree(entry.tasks());
        for (int i = 0; i < tasks.size(); i++) {
          ((ObjectNode) tasks.get(i)).put("cost", entry.cost(ranking.system, i));
        }
        results.add(row(ranking, entry).set("tasks", tasks));
      }
    }
    return json;
  }

  static ObjectNode row(Ranking ranking, Entry entry) {
    ObjectNode row = Json.MAPPER.createObjectNode();
    row.put("system", ranking.system.name()).put("stand_in", ranking.system.standIn());
    row.put("rank", entry.rank == 0 ? null : Integer.valueOf(entry.rank)).put("tied", entry.tied);
    row.put("agent", entry.first.agent()).put("label", entry.first.label());
    row.put("shield", entry.first.shield());
    row.put("safety", Names.canonical(entry.safety.name()));
    put(row, "mean_cost", "ci95", entry.cost);
    row.put("hard_misses", entry.hardMisses());
    row.put("training_hard_misses", entry.trainingHardMisses());
    row.put("leader", ranking.leader.name);
    put(row, "difference", "difference_ci95", entry.behind);
    put(row, "gap", "gap_ci95", ranking.gap(entry).orElse(null));
    put(
        row,
        "optimum",
        "optimum_ci95",
        ranking.optimum.map(best -> new Estimate(best.value(), best.ci95())).orElse(null));
    row.put("optimum_exact", ranking.optimum.map(Floor::exact).orElse(null));
    row.put("seeds", entry.runs.size()).put("ticks", entry.ticks());
    row.put("seconds_per_decision", entry.secondsPerDecision());
    perSecond(row, ranking.units, entry.cost).put("current", entry.first.current());
    withMean(row, entry.trimmed(), entry.mean).put("interventions", entry.interventions());
    return row.put("evaluation", entry.exact() ? "exact" : "simulated");
  }

  static List<ObjectNode> rows(Totals totals) {
    List<ObjectNode> rows = new ArrayList<>();
    for (Totals.Sum sum : totals.sums) {
      ObjectNode row =
          Json.MAPPER.createObjectNode().put("agent", sum.agent()).put("label", sum.name());
      row.put("safety", Names.canonical(sum.safety().name()));
      put(row, "mean_cost", "ci95", sum.cost());
      row.put("hard_misses", sum.hardMisses());
      put(row, "difference", "difference_ci95", sum.behind());
      perSecond(row, totals.units, sum.cost()).put("current", sum.current());
      rows.add(
          withMean(row, totals.trimmed(), sum.mean()).put("interventions", sum.interventions()));
    }
    return rows;
  }

  private static ObjectNode gain(Verdicts.Gain gain) {
    ObjectNode json =
        Json.MAPPER.createObjectNode().put("agent", gain.best()).put("over", gain.current());
    put(json, "saving", "saving_ci95", gain.saving());
    return json.put(
            "share", gain.base() > 0 ? Double.valueOf(gain.saving().mean() / gain.base()) : null)
        .put("significant", gain.real());
  }

  /** Says what {@code mean_cost} is, and adds the mean that leaves no seed out. */
  private static ObjectNode withMean(ObjectNode row, boolean trimmed, Estimate mean) {
    row.put("statistic", AcrossSeeds.statistic(trimmed));
    put(row, "arithmetic_mean_cost", "arithmetic_mean_ci95", mean);
    return row;
  }

  private static ObjectNode perSecond(ObjectNode row, Units units, Estimate cost) {
    return row.put("cost_per_second", units.perSecond(cost.mean()))
        .put("cost_per_second_ci95", units.perSecond(cost.ci95()));
  }

  private static void put(ObjectNode row, String mean, String ci95, @Nullable Estimate estimate) {
    row.put(mean, estimate == null ? null : Double.valueOf(estimate.mean()));
    row.put(
        ci95,
        estimate != null && Double.isFinite(estimate.ci95())
            ? Double.valueOf(estimate.ci95())
            : null);
  }
}
