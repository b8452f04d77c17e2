package org.safesched.training.internal.experiment;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.env.InputException;
import org.safesched.env.internal.AtomicFiles;

/**
 * The folder of an experiment. Each result is a file named by its job's id, so a changed job never
 * finds an old result, and none is ever deleted.
 */
public final class ResultFolder implements AutoCloseable {
  static final String PLAN = "plan.json";
  private static final String LOCK = ".lock";

  /** What a run or its report writes at the top of the folder, beside the plan. */
  private static final List<String> OUTPUTS =
      List.of(
          "results.csv",
          "ranking.csv",
          "curves.csv",
          "bands.csv",
          "misses.csv",
          "total.csv",
          "ranking.md",
          "ranking.tex",
          "report.html");

  private final Path root;
  private final Plan experiment;
  private final AgentStore agents;
  private final Claims claims;

  private record Failure(String error) {}

  private ResultFolder(Path root, Plan experiment, Claims.Arrival arrival) {
    this.root = root;
    this.experiment = experiment;
    agents = new AgentStore(root.resolve("agents"));
    try {
      if (!Files.isDirectory(root)) {
        Files.createDirectories(root);
      }
      claims =
          new Claims(
              root.resolve(LOCK),
              alone -> {
                arrival.arrive(alone);
                if (alone) {
                  removeLeftovers(root);
                }
              });
    } catch (IOException e) {
      throw unwritable(root, e);
    }
  }

  /**
   * Makes a folder that of an experiment. Results that it holds of the same jobs stay in use. A
   * folder has one report, so runs may share it at one time only if they have the same jobs.
   */
  public static ResultFolder create(Path root, Plan experiment, Consumer<String> warnings) {
    Optional<Path> inTheWay =
        Stream.concat(OUTPUTS.stream(), Stream.of(PLAN))
            .map(root::resolve)
            .filter(Files::exists)
            .findFirst();
    boolean ranBefore = Files.exists(root.resolve(LOCK)) && Files.exists(root.resolve("trials"));
    if (inTheWay.isPresent() && !ranBefore && Plan.load(root.resolve(PLAN)).isEmpty()) {
      throw new InputException(
          "%s is in the way, and no run of safesched is recorded beside it. Choose another folder."
              .formatted(inTheWay.get()));
    }
    Stream.of("", "trials", "optima", "agents")
        .map(root::resolve)
        .forEach(AtomicFiles::requireWritable);
    return new ResultFolder(
        root,
        experiment,
        alone -> {
          Plan.load(root.resolve(PLAN))
              .ifPresent(earlier -> checkSuccession(root, earlier, experiment, alone, warnings));
          experiment.save(root.resolve(PLAN));
        });
  }

  private static void checkSuccession(
      Path root, Plan earlier, Plan next, boolean alone, Consumer<String> warnings) {
    Set<String> ids = next.jobs().stream().map(Work::id).collect(Collectors.toSet());
    long dropped = earlier.trials().stream().filter(trial -> !ids.contains(trial.id())).count();
    boolean same = ids.equals(earlier.jobs().stream().map(Work::id).collect(Collectors.toSet()));
    if (!alone && !same) {
      throw new InputException(
          "%s: another run is at work there, with other trials, and a folder holds one report. Wait for it, or choose another --out."
              .formatted(root));
    }
    if (dropped > 0) {
      warnings.accept(
          "the report in %s will leave out %s of the %s trials of the run before. Their results are kept, and repeating that run brings its report back."
              .formatted(root, dropped, earlier.trials().size()));
    }
  }

  /** Opens the folder of an earlier run, with the experiment that was last run in it. */
  public static ResultFolder open(Path root) {
    return open(root, root.resolve(PLAN));
  }

  static ResultFolder open(Path root, Path plan) {
    String problem = Files.exists(plan) ? "is damaged" : "is missing";
    return new ResultFolder(
        root,
        Plan.load(plan)
            .orElseThrow(
                () ->
                    new InputException(
                        "%s %s. Name a folder that run or compare wrote, or repeat that command."
                            .formatted(plan, problem))),
        alone -> {});
  }

  /** Makes a folder that did not exist: {@code name}, or else {@code name-2} and so on. */
  public static Path fresh(Path parent, String name) {
    try {
      if (!Files.isDirectory(parent)) {
        Files.createDirectories(parent);
      }
      for (int n = 1; ; n++) {
        try {
          return Files.createDirectory(parent.resolve(plain(name) + (n == 1 ? "" : "-" + n)));
        } catch (FileAlreadyExistsException taken) {
          // Try the next number.
        }
      }
    } catch (IOException e) {
      throw unwritable(parent, e);
    }
  }

  /** Returns the folder's path. */
  public Path root() {
    return root;
  }

  /** Returns the experiment that the folder was opened for. */
  public Plan experiment() {
    return experiment;
  }

  /** Returns what a trial measured, if it has finished and its file is whole. */
  public Optional<Outcome> outcome(Trial trial) {
    return Stored.read(file("trials", trial), "trial", Outcome.class)
        .filter(outcome -> outcome.misses().size() == experiment.system(trial).size())
        .filter(it -> it.tasks().isEmpty() || it.tasks().size() == it.misses().size());
  }

  /** Returns the optimum or bound, if it has been found. */
  public Optional<Floor> optimum(OptimumJob job) {
    return Stored.read(file("optima", job), "optimum", Floor.class);
  }

  /** Returns why a job failed when it was last tried. */
  public Optional<String> failure(Work job) {
    return Stored.read(file("failures", job), "failure", Failure.class).map(Failure::error);
  }

  /** Returns a job's file if it is there but cannot be read. */
  public Optional<Path> damaged(Work job) {
    return Optional.of(file(job instanceof Trial ? "trials" : "optima", job))
        .filter(file -> Files.exists(file) && !finished(job));
  }

  /** Gives the trained agents plain names under {@code agents/}, and returns them by trial id. */
  public Map<String, Path> nameAgents() {
    try {
      return agents.name(experiment.trials());
    } catch (IOException e) {
      throw unwritable(root, e);
    }
  }

  /** Returns where a trial's agent is saved, if it is one that is trained. */
  Path agentFolder(Trial trial) {
    return trial.loadFrom().isEmpty() ? agents.folder(trial) : Path.of(trial.loadFrom());
  }

  /** Returns the agent of a finished trial, unless that was given as an object. */
  public Agent agent(Trial trial) {
    return new TrialRun(this, trial, warning -> {}).agent();
  }

  /** Returns the system, the shield and the jobs that a trial was evaluated on. */
  public AgentContext evaluationOf(Trial trial) {
    return AgentContext.of(experiment.system(trial))
        .withShield(experiment.shield(trial))
        .withSeed(trial.jobSeed());
  }

  /** Returns the stored explanation of the difference between two trials. */
  public <T> Optional<T> explanation(Trial one, Trial other, Class<T> type) {
    return Stored.read(explanationFile(one, other), "explanation", type);
  }

  /** Stores such an explanation. */
  public void storeExplanation(Trial one, Trial other, Record explanation) {
    Stored.write(explanationFile(one, other), "explanation", explanation);
  }

  private Path explanationFile(Trial one, Trial other) {
    return root.resolve("explanations").resolve(Digest.of(one.id(), other.id()) + ".json");
  }

  /** Returns the jobs that have no result yet. */
  public List<Work> unfinished() {
    return experiment.jobs().stream().filter(job -> !finished(job)).toList();
  }

  @Override
  public void close() {
    claims.close();
  }

  /** Returns whether a folder has a trial's result, and leaves the folder as it is. */
  public static boolean holds(Path root, Trial trial) {
    return Stored.read(file(root, "trials", trial), "trial", Outcome.class).isPresent();
  }

  /** Returns whether a job has its result. */
  public boolean finished(Work job) {
    return (job instanceof Trial trial ? outcome(trial) : optimum((OptimumJob) job)).isPresent();
  }

  /** Trials that differ in their evaluation alone share an agent, so they take turns. */
  Optional<Claims.Claim> claim(Work job) {
    return claims.claim(job instanceof Trial trial ? trial.agentId() : job.id());
  }

  void store(Trial trial, Outcome outcome) {
    store(trial, "trials", "trial", outcome);
  }

  void store(OptimumJob job, Floor optimum) {
    store(job, "optima", "optimum", optimum);
  }

  private void store(Work job, String kind, String format, Record result) {
    var extras =
        Map.of(
            "finished",
            Instant.now().toString(),
            "task_system",
            Stored.tree(experiment.system(job)));
    Stored.write(file(kind, job), format, job, result, new TreeMap<>(extras));
    delete(file("failures", job));
  }

  void storeFailure(Work job, String message, Throwable cause) {
    StringWriter trace = new StringWriter();
    cause.printStackTrace(new PrintWriter(trace));
    Stored.write(
        file("failures", job), "failure", job, new Failure(message), Map.of("trace", "" + trace));
  }

  /** Deletes a file of a result folder, if it is there. */
  public static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  private Path file(String kind, Work job) {
    return file(root, kind, job);
  }

  private static Path file(Path root, String kind, Work job) {
    return root.resolve(kind).resolve(job.id() + ".json");
  }

  /**
   * Deletes the files that a killed run was in the middle of writing. Where locks are local to a
   * node, a run that seems alone may not be, so recent files stay.
   */
  private static void removeLeftovers(Path root) {
    long abandoned = Instant.now().minus(Duration.ofHours(1)).toEpochMilli();

    for (String name : List.of("", "trials", "optima", "failures", "agents")) {
      try (Stream<Path> files = Files.walk(root.resolve(name), name.equals("agents") ? 3 : 1)) {
        files
            .filter(AtomicFiles::isPartial)
            .filter(file -> file.toFile().lastModified() < abandoned)
            .forEach(ResultFolder::delete);
      } catch (IOException | UncheckedIOException e) {
        // A folder that is missing holds none, and one that is left does no harm.
      }
    }
  }

  static String plain(String name) {
    String plain = name.replaceAll("[^A-Za-z0-9_-]+", "_");
    return plain.substring(0, Math.min(60, plain.length()));
  }

  static UncheckedIOException unwritable(Path path, IOException e) {
    return new UncheckedIOException(
        "cannot write in %s: %s. Choose another folder.".formatted(path, AtomicFiles.reason(e)), e);
  }
}
