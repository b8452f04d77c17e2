package org.safesched.training.experiment;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.safesched.agents.Progress;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.training.internal.experiment.ExperimentFile;
import org.safesched.training.internal.experiment.TrialGrid;
import org.safesched.training.internal.report.Execution;

/**
 * A grid of systems, agents, shields and seeds, read from an experiment file. Immutable: each
 * {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * Report report = Experiment.read(Path.of("study.yaml")).run(Path.of("runs/study"));
 * }</pre>
 */
public final class Experiment {
  private final TrialGrid grid;
  private final List<String> warnings;
  private final Execution execution;

  private Experiment(TrialGrid grid, List<String> warnings, Execution execution) {
    this.grid = grid;
    this.warnings = warnings;
    this.execution = execution;
  }

  /** Reads a file in YAML or JSON, or throws an {@link InputException} that names the line. */
  public static Experiment read(Path file) {
    List<String> warnings = new ArrayList<>();
    return new Experiment(ExperimentFile.read(file, warnings::add), warnings, Execution.DEFAULT);
  }

  /** Sets how many trials run at a time: by default one per core. Results do not depend on it. */
  public Experiment withThreads(int value) {
    return new Experiment(grid, warnings, execution.withThreads(value));
  }

  /** Sets where progress is shown. */
  public Experiment withProgress(Progress value) {
    return new Experiment(grid, warnings, execution.withProgress(value));
  }

  /** Sets who is told notes and warnings, a line at a time and from any thread. */
  public Experiment withLog(Consumer<String> value) {
    return new Experiment(grid, warnings, execution.withLog(value));
  }

  /**
   * Runs the trials that a folder does not hold yet, and writes the report there. A trial that
   * fails is named in {@link Report#failures}, and the others go on. An interrupt ends the run, as
   * does an exception from the progress; finished trials are kept.
   *
   * @throws InputException for a bad name or setting, before anything is written
   * @throws RefusedException if a shield is asked for hard tasks that are not proven schedulable
   */
  public Report run(Path folder) {
    warnings.forEach(execution::warn);
    return new Report(execution.run(grid, folder, Execution.Extras.FIGURES));
  }
}
