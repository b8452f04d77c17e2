package org.safesched.training.experiment;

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
import org.safesched.training.internal.report.Findings;
import org.safesched.training.internal.report.Rivalry;

/** How a grid is run. None of this bears on its results. */
record Execution(int threads, Progress progress, Consumer<String> log) {
  static final Execution DEFAULT =
      new Execution(Runtime.getRuntime().availableProcessors(), Progress.SILENT, line -> {});

  Execution {
    Sweep.checkWorkers("threads", threads);
  }

  Execution withThreads(int value) {
    return new Execution(value, progress, log);
  }

  Execution withProgress(Progress value) {
    return new Execution(threads, value, log);
  }

  Execution withLog(Consumer<String> value) {
    return new Execution(threads, progress, value);
  }

  void warn(String text) {
    log.accept("warning: " + text);
  }

  /** What a report has beside its rankings, its page and its CSV files. */
  enum Extras {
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

  Report run(TrialGrid grid, Path root, Extras extras) {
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
      return new Report(Findings.write(folder, extras.figures ? Map.of() : null, rivalry));
    }
  }
}
