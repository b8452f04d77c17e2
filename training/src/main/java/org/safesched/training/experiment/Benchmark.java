package org.safesched.training.experiment;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.safesched.agents.Agent;
import org.safesched.agents.Progress;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.training.internal.experiment.ResultFolder;
import org.safesched.training.internal.experiment.SuiteGrid;
import org.safesched.training.internal.report.Execution;
import org.safesched.training.internal.suite.Family;
import org.safesched.training.internal.suite.PerSystem;
import org.safesched.training.internal.suite.Scoreboard;

/**
 * Scores agents on the built-in suite of systems, under MGS and on the same jobs. Immutable: each
 * {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * Scores scores =
 *     Benchmark.of(List.of("edf")).withFamilies(List.of("small")).run(Path.of("runs/benchmark"));
 * System.out.println(scores);
 * }</pre>
 */
public final class Benchmark {
  private final List<String> agents;
  private Map<String, Function<TaskSystem, Agent>> supplied = Map.of();
  private Map<String, Long> jobs = Map.of();
  private List<Family> families = List.of(Family.values());
  private Execution execution = Execution.DEFAULT;

  private Benchmark(List<String> agents) {
    this.agents = agents;
  }

  /**
   * Returns a benchmark of the named agents, and of {@code density}, which scores are relative to.
   */
  public static Benchmark of(List<String> agents) {
    return new Benchmark(List.copyOf(agents));
  }

  /** Returns the names of the suite's families. */
  public static List<String> families() {
    return Arrays.stream(Family.values()).map(Family::id).toList();
  }

  /** Returns the systems of a family. */
  public static List<TaskSystem> systems(String family) {
    return Family.named(family).systems();
  }

  /**
   * Adds an agent that a function makes for each system. It is run anew every time, on one thread.
   */
  public Benchmark withAgent(String label, Function<TaskSystem, Agent> make) {
    Map<String, Function<TaskSystem, Agent>> more = new LinkedHashMap<>(supplied);
    more.put(label, make);
    return with(copy -> copy.supplied = more);
  }

  /** The same for a slow agent, which plays only about so many of each system's first jobs. */
  public Benchmark withAgent(String label, Function<TaskSystem, Agent> make, long mostJobs) {
    if (mostJobs < 1) {
      throw new InputException(mostJobs + " jobs is too few. Use at least 1.");
    }
    Map<String, Long> more = new LinkedHashMap<>(jobs);
    more.put(label, mostJobs);
    return withAgent(label, make).with(copy -> copy.jobs = more);
  }

  /** Keeps to some of the {@link #families}. */
  public Benchmark withFamilies(List<String> names) {
    if (names.isEmpty()) {
      throw new InputException(
          "no family is named. Use some of: " + String.join(", ", families()) + ".");
    }
    return with(
        copy -> copy.families = names.stream().map(Family::named).distinct().sorted().toList());
  }

  /** Sets how many trials run at a time: by default one per core. Results do not depend on it. */
  public Benchmark withThreads(int value) {
    return with(copy -> copy.execution = execution.withThreads(value));
  }

  /** Sets where progress is shown. */
  public Benchmark withProgress(Progress value) {
    return with(copy -> copy.execution = execution.withProgress(value));
  }

  /** Sets who is told notes and warnings, a line at a time and from any thread. */
  public Benchmark withLog(Consumer<String> value) {
    return with(copy -> copy.execution = execution.withLog(value));
  }

  /** Runs the trials that a folder does not hold yet, as {@link Experiment#run} does. */
  public Scores run(Path folder) {
    List<TaskSystem> systems = new ArrayList<>();
    Map<String, Agent> objects = new LinkedHashMap<>();
    supplied.forEach((label, make) -> objects.put(label, new PerSystem(systems, make)));
    SuiteGrid grid = new SuiteGrid("Benchmark suite " + Family.VERSION, objects);
    List<String> named =
        Stream.concat(Stream.of(Scoreboard.REFERENCE), agents.stream().map(grid::name))
            .distinct()
            .toList();
    List<String> onSmall =
        Stream.concat(named.stream(), Stream.of(Scoreboard.OPTIMAL)).distinct().toList();
    for (String label : supplied.keySet()) {
      if (onSmall.contains(label)) {
        throw new InputException(
            "the label \"" + label + "\" is the name of another agent. Choose another.");
      }
    }
    Map<String, Family> familyOf = new LinkedHashMap<>();
    for (Family family : families) {
      for (TaskSystem system : family.systems()) {
        systems.add(system);
        familyOf.put(system.name(), family);
        grid.add(system, family == Family.SMALL ? onSmall : named, Family.ticks(system), jobs);
      }
    }
    Report report = new Report(execution.run(grid.grid(), folder, Execution.Extras.NONE));
    try (ResultFolder results = ResultFolder.open(folder)) {
      return new Scores(
          new Scoreboard(
              results,
              familyOf,
              Stream.concat(named.stream(), supplied.keySet().stream()).toList()),
          report);
    }
  }

  private Benchmark with(Consumer<Benchmark> change) {
    Benchmark copy = new Benchmark(agents);
    copy.supplied = supplied;
    copy.jobs = jobs;
    copy.families = families;
    copy.execution = execution;
    change.accept(copy);
    return copy;
  }
}
