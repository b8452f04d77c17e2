package org.safesched.training.experiment;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.Progress;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Text;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;
import org.safesched.training.Evaluator;
import org.safesched.training.internal.experiment.Lineup;
import org.safesched.training.internal.report.Execution;

/**
 * Ranks agents on the same jobs of one system, beside its optimum and the scheduler that it runs
 * today. Immutable: each {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * Report report =
 *     Comparison.of(TaskSystems.builtIn("1H2S"))
 *         .withAgents(List.of("density", "edf"))
 *         .withAgent("mine", (state, allowed) -> allowed.idle())
 *         .run(Path.of("runs/mine"));
 * }</pre>
 */
public final class Comparison {
  private static final int MOST_SEEDS = 1_000;

  private final String name;
  private final List<TaskSystem> systems;
  private final boolean partition;
  private final Map<String, Agent> supplied = new LinkedHashMap<>();
  private final Map<String, String> settings = new LinkedHashMap<>();
  private @Nullable List<String> agents;
  private ShieldFactory shield = ShieldKind.MGS;
  private List<Long> seeds = List.of(1L);
  private long ticks;
  private @Nullable Long optimumEffort;
  private boolean quick;
  private Execution execution = Execution.DEFAULT;

  private Comparison(String name, List<TaskSystem> systems, boolean partition) {
    this.name = name;
    this.systems = systems;
    this.partition = partition;
  }

  /** Returns a comparison of the usual agents, with the MGS shield and seed 1. */
  public static Comparison of(TaskSystem system) {
    return new Comparison(system.label(), List.of(system), false);
  }

  /**
   * Returns a comparison on each CPU of a machine, whose report gives the sum of the costs.
   *
   * @param cpus a system per CPU, each with a name of its own
   */
  public static Comparison ofPartition(String name, List<TaskSystem> cpus) {
    if (cpus.isEmpty() || cpus.stream().map(TaskSystem::name).distinct().count() < cpus.size()) {
      throw new InputException(
          name + ": a partition needs a system per CPU, each with a name of its own.");
    }
    if (cpus.stream().map(cpu -> cpu.tick().isPresent()).distinct().count() > 1) {
      throw new InputException(
          name
              + ": only some of its systems state a tick, so their costs cannot be added. Give each a tick.");
    }
    return new Comparison(name, List.copyOf(cpus), true);
  }

  /** Replaces the usual agents by these: names, or folders of saved agents. */
  public Comparison withAgents(List<String> namesOrFolders) {
    return with(copy -> copy.agents = List.copyOf(namesOrFolders));
  }

  /**
   * Adds an agent that is ready to run. It runs on the thread that calls {@link #run}, before the
   * others, and what it throws reaches that caller. It is measured anew in every run.
   */
  public Comparison withAgent(String label, Agent agent) {
    if (label.isBlank() || supplied.containsKey(label)) {
      throw new InputException(
          "the label %s is empty or in use. Give each agent its own.".formatted(Text.quote(label)));
    }
    return with(copy -> copy.supplied.put(label, agent));
  }

  /** Sets an agent's setting, as in {@code dqn.steps}, or its ticks, as in {@code mcts.ticks}. */
  public Comparison withSetting(String key, Object value) {
    return with(copy -> copy.settings.put(key, value.toString()));
  }

  /** Sets the shield. The scheduler that the system runs today has none in any case. */
  public Comparison withShield(ShieldFactory value) {
    return with(copy -> copy.shield = value);
  }

  /** Sets the seeds. Each decides one training of every agent, and the jobs that they all meet. */
  public Comparison withSeeds(List<Long> values) {
    if (values.isEmpty()
        || values.size() > MOST_SEEDS
        || Set.copyOf(values).size() < values.size()) {
      throw new InputException(
          "these seeds cannot be used. Give 1 to " + MOST_SEEDS + " that differ.");
    }
    return with(copy -> copy.seeds = List.copyOf(values));
  }

  /** Sets the ticks of evaluation. A slow agent gets fewer: a prefix of the same jobs. */
  public Comparison withTicks(long value) {
    Evaluator.of(systems.get(0)).withTicks(value); // Refuses a number that is out of range.
    return with(copy -> copy.ticks = value);
  }

  /** Multiplies the budget for the optimum or a bound on it. 0 leaves it out. */
  public Comparison withOptimumEffort(long value) {
    return with(copy -> copy.optimumEffort = value);
  }

  /** Sets whether runs are shorter, and by default leave out training, search and the optimum. */
  public Comparison withQuick(boolean value) {
    return with(copy -> copy.quick = value);
  }

  /** Sets how many trials run at a time: by default one per core. Results do not depend on it. */
  public Comparison withThreads(int value) {
    return with(copy -> copy.execution = execution.withThreads(value));
  }

  /** Sets where progress is shown. */
  public Comparison withProgress(Progress value) {
    return with(copy -> copy.execution = execution.withProgress(value));
  }

  /** Sets who is told notes and warnings, a line at a time and from any thread. */
  public Comparison withLog(Consumer<String> value) {
    return with(copy -> copy.execution = execution.withLog(value));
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
    long effort = Objects.requireNonNullElse(optimumEffort, quick ? 0L : 1L);
    Lineup lineup =
        new Lineup(
            name, systems, partition, shield, seeds, agents, supplied, ticks, settings, effort,
            quick);
    return new Report(
        execution.run(
            lineup.grid(),
            folder,
            quick ? Execution.Extras.BRIEF_EXPLANATION : Execution.Extras.FIGURES_AND_EXPLANATION));
  }

  private Comparison with(Consumer<Comparison> change) {
    Comparison copy = new Comparison(name, systems, partition);
    copy.supplied.putAll(supplied);
    copy.settings.putAll(settings);
    copy.agents = agents;
    copy.shield = shield;
    copy.seeds = seeds;
    copy.ticks = ticks;
    copy.optimumEffort = optimumEffort;
    copy.quick = quick;
    copy.execution = execution;
    change.accept(copy);
    return copy;
  }
}
