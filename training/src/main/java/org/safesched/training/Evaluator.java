package org.safesched.training;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.Progress;
import org.safesched.env.ActionMask;
import org.safesched.env.InputException;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.State;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.env.Tick;
import org.safesched.env.internal.Guard;
import org.safesched.shields.ShieldKind;

/**
 * Measures agents by simulation. Every agent meets the same jobs under one seed, and a shorter run
 * is a prefix of a longer one. Immutable: each {@code with} method returns a changed copy.
 */
public final class Evaluator {
  private static final int WARM_UP_TIME_SCALES = 5;
  private static final long MOST_TICKS = 1_000_000_000_000L;

  /** Ticks per call of the inner loop: short calls get compiled sooner and better. */
  private static final int STRIDE = 1 << 12;

  private final TaskSystem system;
  private ShieldKind shield = ShieldKind.MGS;
  private long seed = 1;
  private long ticks = 1_000_000;
  private long warmUp;
  private Progress progress = Progress.SILENT;
  private @Nullable TickListener listener;

  private Evaluator(TaskSystem system) {
    this.system = system;
  }

  /**
   * Returns an evaluator with the MGS shield, seed 1 and a million ticks. Its warm-up lasts until
   * every task has started, and five time scales more.
   */
  public static Evaluator of(TaskSystem system) {
    var structure = system.structure();
    long started =
        structure.tasks().stream().mapToLong(TaskStructure::firstArrival).max().orElse(0);
    return new Evaluator(system)
        .withWarmUp(started + (long) WARM_UP_TIME_SCALES * structure.timeScale());
  }

  /** Sets the shield. */
  public Evaluator withShield(ShieldKind value) {
    return with(copy -> copy.shield = value);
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

  /** Sets where progress is shown. */
  public Evaluator withProgress(Progress value) {
    return with(copy -> copy.progress = value);
  }

  /** Sets who watches each tick. */
  public Evaluator withListener(TickListener value) {
    return with(copy -> copy.listener = value);
  }

  /** Runs an agent from tick 0. */
  public Evaluation evaluate(Agent agent) {
    Run run = new Run(agent);
    try (Progress.Stage stage = progress.start("evaluating", ticks)) {
      run.play(warmUp);
      long[] misses = new long[system.size()];
      Arrays.setAll(misses, run.simulator::misses);
      run.cost = 0;
      run.interventions = 0;
      run.decisions = 0;

      double[] totals = new double[CostSeries.size(ticks)];
      long start = System.nanoTime();
      long tick = 0;
      for (int mark = 0; mark < totals.length; mark++) {
        long next = Math.min(ticks, CostSeries.markAfter(tick));
        run.play(next - tick);
        tick = next;
        totals[mark] = run.cost;
        stage.update(tick);
      }
      double seconds = (System.nanoTime() - start) * 1e-9;

      Arrays.setAll(misses, task -> run.simulator.misses(task) - misses[task]);
      return new Evaluation(
          system.structure(),
          new CostSeries(ticks, system.structure().timeScale(), totals),
          misses,
          new Evaluation.Counts(run.hardMisses, run.interventions, run.decisions),
          seconds);
    }
  }

  private final class Run {
    final Agent agent;
    final Simulator simulator = new Simulator(system, seed);
    final Guard guard;
    double cost;
    long hardMisses;
    long interventions;
    long decisions;

    Run(Agent agent) {
      this.agent = agent;
      guard = new Guard(system.size(), shield.create(system.structure()), agent.placement(), seed);
      agent.start(Rng.derive(seed, "agent"));
    }

    void play(long count) {
      for (long left = count; left > 0; left -= STRIDE) {
        playStride((int) Math.min(left, STRIDE));
      }
    }

    private void playStride(int count) {
      State state = simulator.state();
      for (int i = 0; i < count; i++) {
        ActionMask offered = guard.offer(state);
        decisions += (1 - offered.count()) >>> 31;
        int chosen = agent.act(state, offered);
        int action = guard.admit(state, chosen);
        if (action != chosen) {
          interventions++;
        }
        Tick tick = simulator.step(action);
        cost += tick.cost();
        hardMisses += tick.hardMisses();
        agent.observe(tick, state);
        if (listener != null) {
          listener.afterTick(chosen, tick, state);
        }
      }
    }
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
    copy.progress = progress;
    copy.listener = listener;
    change.accept(copy);
    return copy;
  }
}
