package org.safesched.agents.learning;

import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Progress;
import org.safesched.agents.internal.Runner;
import org.safesched.env.Feature;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.Rng;
import org.safesched.env.Simulator;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Features;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;
import org.safesched.shields.internal.Shields;

/**
 * Learns the probabilities of a simulated system by running it safely, and holds the learnt model.
 * Only the simulator is given the true probabilities. The jobs differ from those that an evaluation
 * meets under the same seed, and a shield always applies: MGS, if the context names none.
 *
 * <pre>{@code
 * AgentContext truth = AgentContext.of(TaskSystems.load("1H2S"));
 * TaskSystem model = Learning.forTicks(truth, 10_000).model();
 * Agent planned = Agents.create("optimal", truth.withSystem(model));
 * System.out.println(Evaluator.of(truth.system()).withTicks(10_000).evaluate(planned).meanCost());
 * }</pre>
 */
public final class Learning {
  /** The most ticks that a run may have. */
  public static final long MAX_TICKS = 1_000_000_000_000L;

  private static final int STRIDE = 1 << 12;

  private final TaskSystem model;
  private final Evidence evidence;
  private final long ticks;
  private final long hardMisses;
  private final double seconds;

  private Learning(AgentContext context, Evidence seen, Run run, String how) {
    TaskSystem system = context.system();
    model =
        system
            .withTasks(seen.model("model").tasks())
            .withName(system.name() + "-learnt")
            .withDescription(
                "Learnt from %s ticks of %s with seed %s, %s."
                    .formatted(run.ticks, system.name(), context.seed(), how));
    evidence = seen;
    ticks = run.ticks;
    hardMisses = run.runner.hardMisses();
    seconds = run.seconds;
  }

  /** Learns for some ticks, giving the CPU to what is least known. */
  public static Learning forTicks(AgentContext context, long ticks) {
    return watch(context, ticks, Evidence::explorer);
  }

  /** Learns for some ticks while another scheduler runs. It may be made from {@link #prior}. */
  public static Learning forTicks(AgentContext context, long ticks, Agent scheduler) {
    return watch(context, ticks, seen -> scheduler);
  }

  /** Returns a context that hides the probabilities: all possible values are equally likely. */
  public static AgentContext prior(AgentContext context) {
    TaskSystem system = context.system();
    return context
        .withSystem(system.withTasks(new Evidence(system.structure()).model("prior").tasks()))
        .withShield(
            ShieldKind.NONE.equals(context.shieldFactory())
                ? ShieldKind.MGS
                : context.shieldFactory());
  }

  private static Learning watch(AgentContext context, long ticks, Function<Evidence, Agent> make) {
    requireTicks(ticks);
    Feature.require("learning", Features.HANDLED_BY_DEFAULT, context.system().structure());
    Evidence seen = new Evidence(context.system().structure());
    Run run = new Run(context, prior(context).shieldFactory(), make.apply(seen), seen);
    try (Progress.Stage stage = context.progress().start("learning", ticks)) {
      run.play(ticks, () -> true, () -> stage.update(run.ticks));
    }
    return new Learning(context, seen, run, "by counting hazards");
  }

  /**
   * Carries out a plan, under the MGS shield.
   *
   * @throws RefusedException if the samples do not come within {@code maxTicks}
   */
  public static Learning pac(AgentContext context, PacPlan plan, long maxTicks) {
    requireTicks(maxTicks);
    var difference = plan.sampling.structure.differenceFrom(context.system().structure());
    if (difference.isPresent()) {
      throw new InputException("the plan is for another system: " + difference.get() + ".");
    }
    if (!ShieldKind.MGS.equals(prior(context).shieldFactory())) {
      throw new InputException(
          "the PAC learners run soft jobs ahead of hard ones, which the %s shield may forbid. Use mgs, or learn for a number of ticks."
              .formatted(context.shieldFactory().id()));
    }
    if (plan.fewestTicks() > maxTicks) {
      throw new RefusedException(
          String.format(
              Locale.ROOT,
              "these samples take at least %.1e ticks, and the limit is %,d. Raise epsilon, or the limit (--max-ticks).",
              plan.fewestTicks(),
              maxTicks));
    }
    PacLearner learner = new PacLearner(plan);
    Run run = new Run(context, ShieldKind.MGS, learner, null);
    long wanted = learner.missing();
    try (Progress.Stage stage = context.progress().start("sampling", wanted)) {
      run.play(
          maxTicks, () -> learner.missing() > 0, () -> stage.update(wanted - learner.missing()));
    }
    if (learner.missing() > 0) {
      throw new RefusedException(
          "after %s ticks, task \"%s\" still lacks samples: its chances are rare, or need times of probability 0. Raise the limit (--max-ticks), or learn for a number of ticks (--ticks)."
              .formatted(maxTicks, learner.awaited()));
    }
    return new Learning(
        context,
        learner.seen,
        run,
        "for epsilon %s and gamma %s".formatted(plan.epsilon, plan.gamma));
  }

  private static void requireTicks(long ticks) {
    if (ticks < 1 || ticks > MAX_TICKS) {
      throw new InputException(
          "ticks %s is out of range. Use 1 to %s.".formatted(ticks, MAX_TICKS));
    }
  }

  /** Returns the learnt system. It has the true one's structure. */
  public TaskSystem model() {
    return model;
  }

  /** Returns the intervals and the counts behind the model. */
  public Evidence evidence() {
    return evidence;
  }

  /** Returns how long the system ran. */
  public long ticks() {
    return ticks;
  }

  /** Returns the hard deadlines that the simulator saw missed. */
  public long hardMisses() {
    return hardMisses;
  }

  /** Returns how long the ticks took. */
  public double seconds() {
    return seconds;
  }

  private static final class Run {
    private final Agent agent;
    final Runner runner;
    long ticks;
    double seconds;

    Run(AgentContext context, ShieldFactory shield, Agent agent, @Nullable Evidence watcher) {
      TaskSystem system = context.system();
      long seed = Rng.derive(context.seed(), "learning");
      this.agent = agent;
      runner =
          new Runner(
              new Simulator(system, seed),
              Shields.of(shield, system.structure()),
              agent.placement(),
              seed);
      if (watcher != null) {
        runner.watch((chosen, tick, next) -> watcher.observe(tick), Integer.MAX_VALUE);
      }
      agent.start(Rng.derive(seed, "agent"));
    }

    void play(long limit, BooleanSupplier wanted, Runnable report) {
      long start = System.nanoTime();
      while (ticks < limit && wanted.getAsBoolean()) {
        playStride(limit, wanted);
        report.run();
      }
      seconds = (System.nanoTime() - start) * 1e-9;
    }

    private void playStride(long limit, BooleanSupplier wanted) {
      for (int step = 0; step < STRIDE && ticks < limit && wanted.getAsBoolean(); step++) {
        ticks += runner.advance(agent, (int) Math.min(limit - ticks, Integer.MAX_VALUE)).ticks();
      }
    }
  }
}
