package org.safesched.training.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.safesched.agents.Progress;
import org.safesched.training.internal.experiment.Plan;
import org.safesched.training.internal.experiment.ResultFolder;
import org.safesched.training.internal.experiment.Sweep;
import org.safesched.training.internal.experiment.Trial;
import org.safesched.training.internal.experiment.TrialGrid;
import org.safesched.training.internal.experiment.Work;

/** How a grid is run. None of this bears on its results. */
public record Execution(int threads, Progress progress, Consumer<String> log) {
  /** Uses every core, and says nothing. */
  public static final Execution DEFAULT =
      new Execution(Runtime.getRuntime().availableProcessors(), Progress.SILENT, line -> {});

  /** Checks the number of threads. */
  public Execution {
    Sweep.checkWorkers("threads", threads);
  }

  /** Sets how many trials run at a time. */
  public Execution withThreads(int value) {
    return new Execution(value, progress, log);
  }

  /** Sets where progress is shown. */
  public Execution withProgress(Progress value) {
    return new Execution(threads, value, log);
  }

  /** Sets who is told notes and warnings. */
  public Execution withLog(Consumer<String> value) {
    return new Execution(threads, progress, value);
  }

  /** Logs a warning. */
  public void warn(String text) {
    log.accept("warning: " + text);
  }

  /** What a report has beside its rankings, its page and its CSV files. */
  public enum Extras {
    NONE(false, 0),
    FIGURES(true, 0),
    BRIEF_EXPLANATION(false, 16),
    FIGURES_AND_EXPLANATION(true, 1);

    private final boolean figures;
    private final int haste;

    Extras(boolean figures, int haste) {
      this.figures = figures;
      this.haste = haste;
    }
  }

  /** Runs the jobs that a folder lacks, and writes its report. */
  public Findings run(TrialGrid grid, Path root, Extras extras) {
    Plan plan = grid.expand(root, this::warn);
    try (ResultFolder folder = ResultFolder.create(root, plan, this::warn)) {
      int trials = plan.trials().size();
      List<Work> jobs = new ArrayList<>(folder.unfinished());
      long kept = trials - jobs.stream().filter(Trial.class::isInstance).count();
      if (kept > 0) {
        log.accept("%s of %s trials are finished already.".formatted(kept, trials));
      }
      for (Work job : jobs) {
        folder
            .damaged(job)
            .ifPresent(
                file -> warn("%s is damaged, so %s is run again.".formatted(file, job.describe())));
      }
      Sweep.runSupplied(folder, grid.supplied(), progress, this::warn);
      jobs.removeIf(
          job -> job instanceof Trial trial && grid.supplied().containsKey(trial.label()));
      Sweep.run(folder, jobs, threads, progress, this::warn);
      Rivalry rivalry =
          extras.haste == 0 ? null : new Rivalry(extras.haste, grid.supplied().keySet(), progress);
      return Findings.write(folder, extras.figures ? Map.of() : null, rivalry);
    }
  }
}
