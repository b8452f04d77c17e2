package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.learning.Evidence;
import org.safesched.agents.learning.Learning;
import org.safesched.agents.learning.PacBounds;
import org.safesched.agents.learning.PacPlan;
import org.safesched.agents.learning.Probability;
import org.safesched.agents.learning.SamplingConditions;
import org.safesched.agents.learning.SamplingConditions.Answer;
import org.safesched.env.TaskSystem;
import org.safesched.training.internal.Figures;

/** What {@code learn} prints, in words and in fields. */
final class LearningReport {
  private static final int MOST_VALUES_SHOWN = 8;

  final ObjectNode json = Output.object();
  private final TaskSystem system;
  private final List<String> paragraphs = new ArrayList<>();
  private String formulas = "";

  LearningReport(TaskSystem system, RunOptions run) {
    this.system = system;
    json.put("system", system.name()).put("stand_in", system.standIn()).put("seed", run.seed);
    json.putNull("good_for_sampling").putNull("good_for_efficient_sampling").putArray("sampling");
    json.putNull("learner").put("ticks", 0).put("hard_misses", 0).putNull("out");
    paragraphs.add("%s, seed %s".formatted(system.label(), run.seed));
  }

  void addSampling(SamplingConditions sampling) {
    json.put("good_for_sampling", flag(sampling.goodForSampling()));
    json.put("good_for_efficient_sampling", flag(sampling.goodForEfficientSampling()));
    ArrayNode tasks = json.putArray("sampling");
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("soft task", "sampling", "efficient", "K", "because"));
    for (SamplingConditions.SoftTask task : sampling.softTasks()) {
      String name = system.task(task.index()).name();
      ObjectNode item = tasks.addObject().put("task", name);
      item.put("good_for_sampling", flag(task.goodForSampling()));
      item.put("good_for_efficient_sampling", flag(task.goodForEfficientSampling()));
      item.put("k", task.k() < 0 ? null : Long.valueOf(task.k()))
          .put("k_is_least", task.isLeastK());
      item.put("reason", task.reason());
      String k = task.k() < 0 ? "" : (task.isLeastK() ? "" : "≤ ") + task.k();
      rows.add(
          List.of(
              name,
              word(task.goodForSampling()),
              word(task.goodForEfficientSampling()),
              k,
              task.reason()));
    }
    paragraphs.add(
        "Good for sampling: %s. Good for efficient sampling: %s."
            .formatted(
                word(sampling.goodForSampling()), word(sampling.goodForEfficientSampling())));
    if (rows.size() > 1) {
      paragraphs.add(Output.table(rows).stripTrailing());
    }
  }

  /** Returns what to say before the run. */
  String addPlan(PacPlan plan, double epsilon, double gamma) {
    json.put("learner", word(plan.learner())).put("epsilon", epsilon).put("gamma", gamma);
    json.put("samples", plan.samples());
    Output.putFinite(json, "ticks_bound", plan.maxTicks().orElse(Double.NaN));
    Output.putFinite(json.putObject("paper"), "steps", plan.paperSteps().orElse(Double.NaN));
    paragraphs.add(
        "Learner: %s, with %s samples of each distribution.\nGuarantee: with probability 1 - %s, every learnt probability is within %s of the truth."
            .formatted(word(plan.learner()), Figures.count(plan.samples()), gamma, epsilon));
    formulas = plan.paperSteps().isPresent() ? "steps " + count(plan.paperSteps()) + "; " : "";
    return "The %s learner needs %s samples of each distribution, %s."
        .formatted(
            word(plan.learner()),
            Figures.count(plan.samples()),
            plan.maxTicks().isPresent()
                ? "and at most " + count(plan.maxTicks()) + " ticks"
                : "with no bound on the ticks");
  }

  void addFormulas(TaskSystem model, double epsilon, double beta) {
    double eta = PacBounds.eta(model, epsilon);
    double needed = PacBounds.epsilonFor(model, beta);
    ((ObjectNode) json.get("paper"))
        .put("eta", eta)
        .put("beta", beta)
        .put("epsilon_for_beta", needed);
    formulas =
        String.format(
            Locale.ROOT,
            "The paper's formulas, which are not guarantees: %seta %.3g; epsilon %.1e for beta %s.",
            formulas,
            eta,
            needed,
            beta);
    paragraphs.add(formulas);
  }

  void addResult(Learning learnt, Path out) {
    Evidence seen = learnt.evidence();
    if (json.get("learner").isNull()) {
      json.put("learner", "hazards");
    }
    json.put("ticks", learnt.ticks()).put("hard_misses", learnt.hardMisses());
    json.put("seconds", learnt.seconds()).put("out", out.toString());
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("task", "time", "samples", "ticks", "probability", "95% interval"));
    ArrayNode tasks = json.putArray("estimates");
    for (int i = 0; i < system.size(); i++) {
      ObjectNode task = tasks.addObject().put("task", system.task(i).name());
      add(task, "computation", seen.computationSamples(i), seen.computation(i), rows);
      add(task, "interarrival", seen.interarrivalSamples(i), seen.interarrival(i), rows);
      if (system.task(i).jitter().support().max() > 0) {
        add(task, "jitter", seen.jitterSamples(i), seen.jitter(i), rows);
      }
    }
    seen.unobserved().forEach(json.putArray("unobserved")::add);
    if (rows.size() > 1) {
      paragraphs.add(Output.table(rows).stripTrailing());
    }
    if (!seen.unobserved().isEmpty()) {
      paragraphs.add("Not observed:\n  " + String.join("\n  ", seen.unobserved()));
    }
    paragraphs.add(
        "Ran %s ticks in %s, with %s hard misses. Wrote %s; pass it to evaluate as --model."
            .formatted(
                Figures.count(learnt.ticks()),
                Figures.duration(learnt.seconds()),
                learnt.hardMisses(),
                out));
  }

  private static void add(
      ObjectNode task,
      String kind,
      long samples,
      List<Probability> values,
      List<List<String>> rows) {
    ArrayNode list = task.putObject(kind).put("samples", samples).putArray("values");
    for (int k = 0; k < values.size(); k++) {
      Probability p = values.get(k);
      list.addObject()
          .put("ticks", p.ticks())
          .put("probability", p.estimate())
          .put("lower", p.lower())
          .put("upper", p.upper());
      if (values.size() > 1 && k < MOST_VALUES_SHOWN) {
        rows.add(
            List.of(
                k == 0 ? task.get("task").asText() : "",
                k == 0 ? kind : "",
                k == 0 ? Figures.count(samples) : "",
                Integer.toString(p.ticks()),
                Figures.fixed(p.estimate(), 4),
                Figures.fixed(p.lower(), 4) + " to " + Figures.fixed(p.upper(), 4)));
      }
    }
    if (values.size() > MOST_VALUES_SHOWN) {
      rows.add(
          List.of("", "", "", "...", "", values.size() - MOST_VALUES_SHOWN + " more with --json"));
    }
  }

  String text() {
    return String.join("\n\n", paragraphs);
  }

  private static String count(OptionalDouble number) {
    return String.format(Locale.ROOT, "%,.0f", number.orElseThrow());
  }

  private static @Nullable Boolean flag(Answer answer) {
    return answer == Answer.UNDECIDED ? null : Boolean.valueOf(answer == Answer.YES);
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
