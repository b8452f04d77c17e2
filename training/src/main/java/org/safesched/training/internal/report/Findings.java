package org.safesched.training.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.AtomicFiles;
import org.safesched.env.internal.Release;
import org.safesched.training.internal.experiment.Floor;
import org.safesched.training.internal.experiment.OptimumJob;
import org.safesched.training.internal.experiment.Plan;
import org.safesched.training.internal.experiment.ResultFolder;
import org.safesched.training.internal.experiment.Trial;
import org.safesched.training.internal.experiment.Work;

/** What the finished trials of a result folder show: its rankings, its verdict and its cautions. */
public final class Findings {
  private static final int MOST_PROBLEMS_NAMED = 20;

  final ResultFolder folder;
  final Plan plan;
  final List<Run> runs = new ArrayList<>();
  final List<Ranking> rankings = new ArrayList<>();
  final List<String> failures = new ArrayList<>();
  final List<String> damaged = new ArrayList<>();

  /** The folders of the trained agents, by trial id. */
  final Map<String, Path> savedAgents;

  final Factors factors;
  Study study = new Study();
  Optional<ExplanationView> explanation = Optional.empty();

  private final AcrossSeeds seeds = new AcrossSeeds();
  private @Nullable Totals totals;

  private Findings(ResultFolder folder) {
    this.folder = folder;
    plan = folder.experiment();
    savedAgents = folder.nameAgents();
    factors = new Factors(plan);
  }

  /**
   * Reads a folder's results, and writes their CSV files, tables and page into it.
   *
   * @param layout the options of the command {@code report}; null leaves out the tables and figures
   *     by factor, which take a second or more
   * @param rivalry how to explain the winner of one system; null shows only a stored explanation
   */
  public static Findings write(
      ResultFolder folder, @Nullable Map<String, String> layout, @Nullable Rivalry rivalry) {
    Findings found = new Findings(folder);
    ReportOptions options =
        layout == null ? null : ReportOptions.read(layout, found.plan, found.factors);
    Path root = folder.root();
    for (Trial trial : found.plan.trials()) {
      folder
          .outcome(trial)
          .ifPresentOrElse(
              it -> found.runs.add(new Run(trial, it)), () -> found.noteMissing(trial));
    }
    Sheets.writeResults(root.resolve("results.csv"), found.plan, found.runs);
    Sheets.writeCurves(root.resolve("curves.csv"), found.runs);
    Sheets.writeMisses(root.resolve("misses.csv"), found.plan, found.runs);
    found.rank();
    Sheets.writeBands(root.resolve("bands.csv"), found.rankings);
    Sheets.writeRows(root.resolve("ranking.csv"), found.rows());
    found
        .totals()
        .ifPresent(sum -> Sheets.writeRows(root.resolve("total.csv"), JsonReport.rows(sum)));
    AtomicFiles.write(root.resolve("ranking.md"), TextReport.markdown(found));
    AtomicFiles.write(root.resolve("ranking.tex"), TextReport.latex(found));
    if (found.rankings.size() == 1 && found.complete()) {
      found.explanation = Rivalry.explain(folder, found.rankings.get(0), rivalry);
    }
    if (options != null) {
      found.study = new Study(found.plan, found.rankings, found.factors, options);
      found.explanation.ifPresent(found.study::add);
    }
    found.study.write(root, found.complete() ? "" : " " + found.cautions().get(0));
    Page.write(found.page(), found);
    return found;
  }

  /** Returns the path of the page. */
  public Path page() {
    return folder.root().resolve("report.html");
  }

  /** Returns the SVG files. */
  public List<Path> figures() {
    return study.figures.stream().map(Study.Drawn::file).toList();
  }

  /** Returns, for each job that failed, what it was and why. */
  public List<String> failures() {
    return List.copyOf(failures);
  }

  /** Returns whether nothing failed and every trial has a result. */
  public boolean complete() {
    return failures.isEmpty() && runs.size() == plan.trials().size();
  }

  /** Returns whether each system has an agent that missed no hard deadline, and a verdict. */
  public boolean safe() {
    return rankings.size() == plan.systems().size()
        && rankings.stream().allMatch(it -> it.leader.rank > 0 && !it.withheld);
  }

  /** Returns one flat object per agent, shield and system, in the order of the rankings. */
  public List<ObjectNode> rows() {
    return rankings.stream()
        .flatMap(it -> it.entries.stream().map(entry -> JsonReport.row(it, entry)))
        .toList();
  }

  /** Returns one flat object per finished trial, as results.csv has them. */
  public List<ObjectNode> trials() {
    return Sheets.resultRows(plan, runs);
  }

  /** Returns all findings as one object. */
  public ObjectNode json() {
    return JsonReport.of(this);
  }

  /** Returns the findings as a terminal shows them. */
  public String text() {
    return TextReport.terminal(this);
  }

  /** Returns the answer over all systems. */
  public String verdict() {
    if (totals != null) {
      return totals.verdict();
    }
    if (rankings.size() == 1 && !plan.partition()) {
      return Verdicts.of(rankings.get(0));
    }
    if (rankings.isEmpty()) {
      return "No trial has finished yet.";
    }
    if (plan.partition()) {
      return "There is no sum yet: some CPUs have no finished trial.";
    }
    Map<String, Integer> firsts = new LinkedHashMap<>();
    for (Ranking ranking : rankings) {
      ranking.entries.stream()
          .filter(e -> e.rank == 1)
          .forEach(e -> firsts.merge(e.name, 1, Integer::sum));
    }
    if (firsts.isEmpty()) {
      return "No agent is safe on any system.";
    }
    return firsts.entrySet().stream()
        .sorted(Comparator.comparing(first -> -first.getValue()))
        .limit(3)
        .map(first -> first.getKey() + " on " + first.getValue())
        .collect(
            Collectors.joining(
                "; ",
                "Most often first or tied for first, of " + rankings.size() + " systems: ",
                "."));
  }

  /** Returns what a reader must know before trusting the ranking, the gravest first. */
  public List<String> cautions() {
    List<String> cautions = new ArrayList<>();
    if (runs.size() < plan.trials().size()) {
      cautions.add(
          "Incomplete: %s of %s trials have finished."
              .formatted(runs.size(), plan.trials().size()));
    }
    addSome(cautions, failures, "failed: see the folder \"failures\"");
    addSome(cautions, damaged, "are damaged");
    for (TaskSystem system : plan.systems()) {
      system.caveats().forEach(caveat -> cautions.add(place(system) + caveat));
    }
    // Each costs a search for a guarantee, and a long list of them would not be read.
    if (plan.partition() || rankings.size() <= MOST_PROBLEMS_NAMED) {
      rankings.forEach(
          it -> it.starvation().forEach(line -> cautions.add(place(it.system) + line)));
    }
    addSome(cautions, simulatedInstead(), "reasons to simulate are in results.csv");
    addSome(
        cautions,
        rankings.stream()
            .flatMap(it -> it.shortRuns().stream().map(line -> place(it.system) + line))
            .toList(),
        "warnings are of short runs");
    addSome(cautions, plan.leftOut(), "are left out: see plan.json");
    addSome(
        cautions,
        rankings.stream()
            .flatMap(
                it ->
                    it.noOptimum.stream()
                        .map(
                            why ->
                                place(it.system)
                                    + "There is no optimum or bound to compare with: "
                                    + why))
            .toList(),
        "systems have no bound");
    runs.stream()
        .map(run -> run.outcome().origin().safesched())
        .distinct()
        .filter(version -> !version.equals(Release.version()))
        .forEach(
            version ->
                cautions.add(
                    "Some trials were measured by safesched %s. Use a new folder to measure them again."
                        .formatted(version)));
    cautions.addAll(study.notes);
    return cautions;
  }

  /** Says where an exact cost was asked for in vain, and why. */
  private List<String> simulatedInstead() {
    List<String> lines = new ArrayList<>();
    Pivot.group(
            runs.stream().filter(run -> !run.outcome().whyNotExact().isEmpty()).toList(),
            run ->
                List.of(
                    place(plan.system(run.trial())),
                    factors.level(run.trial(), Factors.AGENT),
                    run.outcome().whyNotExact()))
        .forEach(
            (key, some) ->
                lines.add(
                    "%sThe cost of %s is simulated, not exact, in %s trial%s: %s"
                        .formatted(
                            key.get(0),
                            key.get(1),
                            some.size(),
                            some.size() == 1 ? "" : "s",
                            key.get(2))));
    return lines;
  }

  /**
   * Returns a system's verdict as check gives it. That can take a search, so not for many systems.
   */
  String schedulability(Ranking ranking) {
    return rankings.size() > MOST_PROBLEMS_NAMED ? "" : ranking.schedulability();
  }

  boolean trimmed() {
    return rankings.stream().anyMatch(Ranking::trimmed);
  }

  Optional<Totals> totals() {
    return Optional.ofNullable(totals);
  }

  private String place(TaskSystem system) {
    return plan.systems().size() > 1 ? system.name() + ": " : "";
  }

  private static void addSome(List<String> cautions, List<String> lines, String rest) {
    cautions.addAll(lines.subList(0, Math.min(lines.size(), MOST_PROBLEMS_NAMED)));
    if (lines.size() > MOST_PROBLEMS_NAMED) {
      cautions.add("%s more %s.".formatted(lines.size() - MOST_PROBLEMS_NAMED, rest));
    }
  }

  private void noteMissing(Work job) {
    folder.failure(job).ifPresent(why -> failures.add(job.describe() + " failed: " + why));
    folder
        .damaged(job)
        .ifPresent(
            file ->
                damaged.add(
                    "%s is damaged, so %s is left out. Repeat the run to measure it again."
                        .formatted(folder.root().relativize(file), job.describe())));
  }

  private void rank() {
    Map<String, Floor> optima = new HashMap<>();
    for (OptimumJob job : plan.optima()) {
      folder
          .optimum(job)
          .ifPresentOrElse(best -> optima.put(job.system(), best), () -> noteMissing(job));
    }
    var bySystem =
        Run.byAgent(runs, plan.trials()).stream()
            .collect(Collectors.groupingBy(run -> run.trial().system()));
    for (TaskSystem system : plan.systems()) {
      List<Run> own = bySystem.get(system.name());
      if (own != null) {
        rankings.add(
            new Ranking(system, own, Optional.ofNullable(optima.get(system.name())), seeds));
      }
    }
    if (plan.partition() && rankings.size() == plan.systems().size()) {
      totals = new Totals(rankings);
    }
  }
}
