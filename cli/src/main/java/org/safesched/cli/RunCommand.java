package org.safesched.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Progress;
import org.safesched.env.internal.Json;
import org.safesched.env.internal.Text;
import org.safesched.training.experiment.Experiment;
import org.safesched.training.experiment.Report;
import org.safesched.training.internal.Figures;
import org.safesched.training.internal.experiment.ExperimentFile;
import org.safesched.training.internal.experiment.Plan;
import org.safesched.training.internal.experiment.ResultFolder;
import org.safesched.training.internal.experiment.Slurm;
import org.safesched.training.internal.experiment.Sweep;
import org.safesched.training.internal.experiment.Trial;
import org.safesched.training.internal.experiment.Work;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Run the trials of an experiment file that are not finished, and build the report.",
    footer = {"", "Example: safesched run study.yaml --out runs/study"})
final class RunCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "EXPERIMENT",
      description = "A YAML or JSON file; see docs/how-to/experiments.md.")
  private Path file;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go, and are resumed from (default: runs/ and the file's name).")
  private @Nullable Path out;

  @Option(
      names = {"--list", "--dry-run"},
      description = "Check the file and list its trials; run nothing.")
  private boolean list;

  @Option(
      names = {"--workers", "--threads"},
      paramLabel = "N",
      description =
          "Trials at a time (default: every core, or 1 per Slurm task). Results do not depend on it.")
  private @Nullable Integer workers;

  @Mixin private SlurmOptions cluster;
  @Mixin private Output output;

  @Override
  public Integer call() throws InterruptedException {
    int cores = Runtime.getRuntime().availableProcessors();
    int threads = Objects.requireNonNullElse(workers, cluster.enabled ? 1 : cores);
    Sweep.checkWorkers("--workers", threads);
    Slurm slurm = cluster.slurm(threads);
    Path root = out == null ? Path.of("runs", Text.stem(file.toString())) : out;
    if (list) {
      return list(plan(root), root);
    }
    if (!cluster.enabled) {
      Experiment experiment =
          Experiment.read(file)
              .withThreads(threads)
              .withProgress(output.progress())
              .withLog(output::note);
      return print(Reporting.resumably(root, output, experiment::run));
    }
    try (ResultFolder folder = ResultFolder.create(root, plan(root), output::warn)) {
      List<Work> jobs = folder.unfinished();
      if (!jobs.isEmpty()) {
        Slurm.Submission submission = slurm.submit(folder, jobs);
        if (!cluster.await) {
          return submitted(folder, jobs, submission);
        }
        await(folder, jobs, submission);
      }
    }
    return print(Report.write(root));
  }

  private Plan plan(Path root) {
    return ExperimentFile.read(file, output::warn).expand(root, output::warn);
  }

  private int print(Report report) {
    Reporting.print(Output.object(), report, output);
    return report.complete() ? Main.OK : Main.NEGATIVE;
  }

  private int list(Plan experiment, Path root) {
    ObjectNode json = Output.object().put("trials", experiment.trials().size());
    ArrayNode array = json.putArray("list");
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("system", "agent", "shield", "seed", "ticks", "id", "state"));
    int completed = 0;

    for (Trial trial : experiment.trials()) {
      boolean done = ResultFolder.holds(root, trial);
      completed += done ? 1 : 0;
      ObjectNode item = array.addObject().put("system", trial.system()).put("agent", trial.agent());
      item.put("label", trial.label()).put("shield", trial.shield()).put("seed", trial.seed());
      item.put("ticks", trial.ticks()).put("learn_ticks", trial.learnTicks());
      item.put("id", trial.id()).put("finished", done);
      item.set("settings", Json.tree(trial.settings()));
      rows.add(
          List.of(
              trial.system(),
              trial.label(),
              trial.shield(),
              Long.toString(trial.seed()),
              Figures.count(trial.ticks()),
              trial.id(),
              done ? "finished" : "to do"));
    }
    output.result(
        json.put("completed", completed),
        Output.table(rows)
            + "\n%s trials, %s finished in %s.".formatted(array.size(), completed, root));
    return Main.OK;
  }

  private int submitted(ResultFolder folder, List<Work> jobs, Slurm.Submission submission) {
    int trials = folder.experiment().trials().size();
    long left = jobs.stream().filter(Trial.class::isInstance).count();
    ObjectNode json = Output.object().put("trials", trials).put("completed", trials - left);
    json.put("submitted", left).put("array_size", submission.tasks());
    json.put("array_job", submission.arrayJob()).put("report_job", submission.reportJob());
    json.put("out", folder.root().toString()).put("logs", submission.folder().toString());
    output.result(json, describe(jobs, submission));
    return Main.OK;
  }

  private void await(ResultFolder folder, List<Work> jobs, Slurm.Submission submission)
      throws InterruptedException {
    output.note(describe(jobs, submission));
    List<Work> left = new ArrayList<>(jobs);
    try (Progress.Stage stage = output.progress().start("on Slurm", jobs.size())) {
      Slurm.await(
          submission,
          () -> {
            left.removeIf(folder::finished);
            stage.update(jobs.size() - left.size());
          });
    }
  }

  private static String describe(List<Work> jobs, Slurm.Submission it) {
    long trials = jobs.stream().filter(Trial.class::isInstance).count();
    int each = (jobs.size() + it.tasks() - 1) / it.tasks();
    return "Submitted %s trials as job %s, an array of %s tasks%s. Job %s then builds the report.\nLogs: %s"
        .formatted(
            trials,
            it.arrayJob(),
            it.tasks(),
            each > 1 ? " with up to " + each + " each" : "",
            it.reportJob(),
            it.folder());
  }
}
