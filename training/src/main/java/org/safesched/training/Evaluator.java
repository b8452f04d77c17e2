package org.safesched.training;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.Progress;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.Runner;
import org.safesched.env.InputException;
import org.safesched.env.JobSource;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;
import org.safesched.shields.internal.Shields;

/**
 * Measures an agent's mean cost by simulation. Every agent meets the same jobs under one seed, and
 * a shorter run is a prefix of a longer one, so two agents can be compared by their paired
 * difference. Immutable: each {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * TaskSystem system = TaskSystems.load("2H5S");
 * Evaluator evaluator = Evaluator.of(system).withTicks(100_000);
 * Evaluation edf = evaluator.evaluate(Agents.create("edf", AgentContext.of(system)));
 * Evaluation density = evaluator.evaluate(Agents.create("density", AgentContext.of(system)));
 * System.out.println(edf.meanCost() + " +- " + edf.ci95() + ", hard misses: " + edf.hardMisses());
 * System.out.println(edf.costs().minus(density.costs()));
 * }</pre>
 */
public final class Evaluator {
  private static final long MOST_TICKS = 1_000_000_000_000L;

  private final TaskSystem system;
  private ShieldFactory shield = ShieldKind.MGS;
  private long seed = 1;
  private long ticks = 1_000_000;
  private long warmUp;
  private long mostSteps = Long.MAX_VALUE;
  private Progress progress = Progress.SILENT;
  private @Nullable TickListener listener;
  private @Nullable StepListener stepListener;
  private @Nullable JobSource jobs;

  private Evaluator(TaskSystem system) {
    this.system = system;
  }

  /**
   * Returns an evaluator with the MGS shield, seed 1 and a million ticks. Its warm-up lasts until
   * every task has started, and five time scales more, unless that would take very many jobs.
   */
  public static Evaluator of(TaskSystem system) {
    return new Evaluator(system).withWarmUp(Pace.warmUp(system));
  }

  /** Sets the shield. */
  public Evaluator withShield(ShieldKind value) {
    return with(copy -> copy.shield = value);
  }

  /** Sets a shield that need not be built in. */
  public Evaluator withShield(ShieldFactory value) {
    return with(copy -> copy.shield = value);
  }

  /** Sets a source that changes the seed's jobs, such as one that replays a trace. */
  public Evaluator withJobs(JobSource value) {
    return with(copy -> copy.jobs = value);
  }

  /** Sets the seed of the job stream, and of the agent's own randomness. */
  public Evaluator withSeed(long value) {
    return with(copy -> copy.seed = value);
  }

  /** Sets how many ticks are measured. */
  public Evaluator withTicks(long value) {
    return with(copy -> copy.ticks = checked("ticks", value, 1));
  }

  /** Sets how many ticks are played before the measured ones. */
  public Evaluator withWarmUp(long value) {
    return with(copy -> copy.warmUp = checked("warm-up", value, 0));
  }

  /**
   * Sets a budget of measured steps, soon after which a run ends even if it has not had all its
   * ticks. A step leads from one decision or event to the next, and a shield's long look-ahead
   * counts for several. So the budget bounds a run's time, and yet gives the same result on any
   * machine. {@link Evaluation#ticks} says how far the run got. By default there is no budget.
   */
  public Evaluator withMostSteps(long value) {
    return with(copy -> copy.mostSteps = checked("steps", value, 1));
  }

  /** Sets where progress is shown. */
  public Evaluator withProgress(Progress value) {
    return with(copy -> copy.progress = value);
  }

  /** Sets who watches each tick. The run then takes time for every tick, even a quiet one. */
  public Evaluator withListener(TickListener value) {
    return with(copy -> copy.listener = value);
  }

  /** Sets who watches each step. */
  public Evaluator withStepListener(StepListener value) {
    return with(copy -> copy.stepListener = value);
  }

  /** Runs an agent from tick 0. */
  public Evaluation evaluate(Agent agent) {
    Simulator simulator = new Simulator(system, seed, jobs);
    Runner runner =
        new Runner(simulator, Shields.of(shield, system.structure()), agent.placement(), seed);
    agent.start(Rng.derive(seed, "agent"));
    try (Progress.Stage stage = progress.start("evaluating", ticks)) {
      watch(runner, new Tally(simulator));
      runner.play(agent, warmUp);
      runner.clearCounts();
      long earlyOverruns = simulator.overruns();
      Tally tally = new Tally(simulator);
      watch(runner, tally);

      double[] totals = new double[CostSeries.size(ticks)];
      long start = System.nanoTime();
      long tick = 0;
      long spent = runner.spent();
      int marks = 0;
      while (tick < ticks && runner.spent() - spent < mostSteps) {
        long next = Math.min(ticks, CostSeries.markAfter(tick));
        runner.play(agent, next - tick);
        tick = next;
        totals[marks++] = runner.cost();
        stage.update(tick);
      }
      double seconds = (System.nanoTime() - start) * 1e-9;

      return new Evaluation(
          system,
          new CostSeries(tick, system.structure().timeScale(), Arrays.copyOf(totals, marks)),
          tally.statistics(),
          new Evaluation.Counts(
              runner.hardMisses(),
              runner.interventions(),
              runner.decisions(),
              simulator.overruns() - earlyOverruns),
          Evaluation.Search.of(agent),
          seconds);
    }
  }

  private void watch(Runner runner, Tally tally) {
    Runner.Listener all = tally;
    if (stepListener != null) {
      all = both(all, stepListener::afterStep);
    }
    if (listener != null) {
      all = both(all, listener::afterTick);
    }
    runner.watch(all, listener == null ? Integer.MAX_VALUE : 1);
  }

  private static Runner.Listener both(Runner.Listener first, Runner.Listener second) {
    return (chosen, tick, next) -> {
      first.afterStep(chosen, tick, next);
      second.afterStep(chosen, tick, next);
    };
  }

  private static long checked(String name, long value, long least) {
    if (value < least || value > MOST_TICKS) {
      throw new InputException(
          "%s %s is out of range. Use %s to %s.".formatted(name, value, least, MOST_TICKS));
    }
    return value;
  }

  private Evaluator with(Consumer<Evaluator> change) {
    Evaluator copy = new Evaluator(system);
    copy.shield = shield;
    copy.seed = seed;
    copy.ticks = ticks;
    copy.warmUp = warmUp;
    copy.mostSteps = mostSteps;
    copy.progress = progress;
    copy.listener = listener;
    copy.stepListener = stepListener;
    copy.jobs = jobs;
    change.accept(copy);
    return copy;
  }
}
