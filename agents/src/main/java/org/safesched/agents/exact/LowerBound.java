package org.safesched.agents.exact;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Progress;
import org.safesched.agents.Settings;
import org.safesched.agents.exact.internal.bounds.CoarseWork;
import org.safesched.agents.exact.internal.bounds.Fluid;
import org.safesched.agents.exact.internal.bounds.Relaxation;
import org.safesched.agents.exact.internal.bounds.RevealedArrivals;
import org.safesched.agents.exact.internal.bounds.RevealedJobs;
import org.safesched.agents.exact.internal.game.SafeChoices;
import org.safesched.agents.internal.Student;
import org.safesched.agents.internal.Workers;
import org.safesched.env.ActionFilter;
import org.safesched.env.Feature;
import org.safesched.env.InputException;
import org.safesched.env.RefusedException;
import org.safesched.env.Rng;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.TaskDraft;
import org.safesched.shields.ShieldKind;

/**
 * A mean cost that no safe scheduler beats, for systems of any size. It is the optimum of an easier
 * problem, mostly estimated from independent stretches of a run, and so has an interval.
 *
 * <pre>{@code
 * AgentContext context = AgentContext.of(TaskSystems.load("3H6S"));
 * LowerBound bound = LowerBound.of(context, LowerBound.Method.JOBS, 10_000);
 * System.out.println(bound.value() + " +- " + bound.ci95());
 * }</pre>
 */
public final class LowerBound {
  /** The default budget, in the nanoseconds of one core that the work is expected to take. */
  private static final double EFFORT = 20e9;

  /** The most that a method may need at the least, if it is asked for by name. */
  private static final double PATIENCE = 10 * EFFORT;

  private static final double SMALL_GAME = 1e6;
  private static final int USUAL_STRETCHES = 32;
  private static final long MOST_TICKS = 100_000_000_000L;

  /** The easier problems whose optimum can serve as the bound. */
  public enum Method {
    /** The scheduler knows every arrival in advance. */
    ARRIVALS("arrivals revealed"),
    /** The scheduler knows every job in advance, pays for that, and may earn from part of one. */
    JOBS("jobs revealed, with a penalty"),
    /** Only the long-run total of CPU time is limited. This one is exact, not sampled. */
    FLUID("best fractional use of CPU time"),
    /** The scheduler knows every release and hard job in advance, and hands out time in grains. */
    COARSE("releases and hard jobs revealed, on a coarser time grid"),
    /** Nothing is relaxed: this is the lower end of the solver's interval. */
    SOLVER("lower end of the solver's interval");

    private final String description;

    Method(String description) {
      this.description = description;
    }

    /** Returns a few words for a user to read. */
    public String description() {
      return description;
    }

    /** Returns the name that commands use. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Method method;
  private final double value;
  private final double ci95;
  private final long ticks;

  private LowerBound(Method method, double value, double ci95, long ticks) {
    this.method = method;
    this.value = value;
    this.ci95 = ci95;
    this.ticks = ticks;
  }

  /** Returns the tightest bound that some seconds of work afford, whatever the machine. */
  public static LowerBound of(AgentContext context) {
    return of(context, null, 0);
  }

  /**
   * Returns a bound under the context's shield, from its seed.
   *
   * @param method null for the tightest that is affordable
   * @param ticks about how many to sample; 0 for as many as some seconds afford
   * @throws RefusedException if the system is unschedulable, or too large for the given method
   */
  public static LowerBound of(AgentContext given, @Nullable Method method, long ticks) {
    // Fewer possible gaps leave a scheduler more safe choices, so this only lowers the bound.
    AgentContext context =
        given.withSystem(
            given
                .system()
                .withTasks(
                    given.system().tasks().stream()
                        .map(task -> TaskDraft.changed(task, copy -> copy.sporadic = false))
                        .toList()));
    Feature.require("the lower bound", Feature.VERSION_2, context.system().structure());
    if (ticks < 0 || ticks > MOST_TICKS) {
      throw new InputException(
          "ticks %s is out of range. Use 0 to %s.".formatted(ticks, MOST_TICKS));
    }
    TaskSystem system = context.system();
    if (method == Method.SOLVER || (method == null && isSmallGame(context))) {
      Solver solver = Solver.of(context.withSettings(Settings.NONE));
      double sweeps = Math.min(Integer.MAX_VALUE, 1 + EFFORT / 8 / solver.workPerSweep());
      return new LowerBound(Method.SOLVER, solver.solve((int) sweeps).lower(), 0, 0);
    }
    boolean own = Solver.layered(context);
    ActionFilter shield =
        (own ? Solver.protecting(context.shield()) : ShieldKind.MGS).create(system.structure());
    Fluid fluid = new Fluid(system);
    if (!system.structure().basic()) {
      shield = Solver.ifProven(ShieldKind.MGS, fluid.basicSystem());
    }
    return method == null
        ? tightest(context, shield, fluid, ticks)
        : named(context, method, shield, fluid, ticks);
  }

  /** Relaxing a system's features loses much of what makes it hard, so a small one is solved. */
  private static boolean isSmallGame(AgentContext context) {
    return !Solver.layered(context)
        && SafeChoices.estimate(context.system().structure()) <= SMALL_GAME;
  }

  private static LowerBound tightest(
      AgentContext context, ActionFilter shield, Fluid fluid, long ticks) {
    if (context.system().tasks().stream().allMatch(task -> task.cost() == 0)) {
      return new LowerBound(Method.FLUID, 0, 0, 0);
    }
    // Leaving tasks out gains too little over revealed jobs to be worth its time unasked.
    Optional<LowerBound> states =
        RevealedArrivals.within(1.5 * EFFORT, false, shield, fluid)
            .map(arrivals -> sample(context, Method.ARRIVALS, arrivals, fluid, ticks));
    if (states.isPresent() && context.system().structure().basic()) {
      return states.get();
    }
    if (states.isEmpty()) {
      states =
          CoarseWork.within(1.5 * EFFORT, false, fluid)
              .map(coarse -> sample(context, Method.COARSE, coarse, fluid, ticks));
    }
    Relaxation jobs = new RevealedJobs(fluid);
    LowerBound cheap =
        jobs.leastEffort() <= EFFORT
            ? sample(context, Method.JOBS, jobs, fluid, ticks)
            : new LowerBound(Method.FLUID, fluid.bound, 0, 0);
    return states
        .filter(bound -> bound.value - bound.ci95 > cheap.value - cheap.ci95)
        .orElse(cheap);
  }

  private static LowerBound named(
      AgentContext context, Method method, ActionFilter shield, Fluid fluid, long ticks) {
    if (method == Method.FLUID) {
      return new LowerBound(Method.FLUID, fluid.bound, 0, 0);
    }
    Optional<? extends Relaxation> relaxation =
        method == Method.ARRIVALS
            ? RevealedArrivals.within(1.5 * EFFORT, true, shield, fluid)
                .or(() -> RevealedArrivals.within(PATIENCE, true, shield, fluid))
            : method == Method.COARSE
                ? CoarseWork.within(1.5 * EFFORT, true, fluid)
                : Optional.of(new RevealedJobs(fluid))
                    .filter(jobs -> jobs.leastEffort() <= PATIENCE);
    if (relaxation.isEmpty()) {
      throw new RefusedException(
          "%s is too large for the method \"%s\". Leave the method out."
              .formatted(context.system().name(), method));
    }
    return sample(context, method, relaxation.get(), fluid, ticks);
  }

  private static LowerBound sample(
      AgentContext context, Method method, Relaxation relaxation, Fluid fluid, long wanted) {
    long shortest = relaxation.shortestStretch();
    // Revealed jobs have so little noise that a fraction of the effort is plenty.
    boolean noisy = method != Method.JOBS;
    double afforded = (noisy ? EFFORT : EFFORT / 8) / relaxation.effortPerTick();
    double ticks =
        wanted > 0 ? (double) wanted : Math.min((noisy ? 1e4 : 1e3) * shortest, afforded);
    double usual = Math.min(USUAL_STRETCHES, ticks / (4.0 * shortest));
    int stretches =
        (int)
            Math.max(
                Math.max(relaxation.fewestStretches(), usual),
                Math.ceil(ticks / relaxation.longestStretch()));
    double measured = ticks / stretches - (wanted > 0 ? 0 : (double) relaxation.unmeasured());
    int length = (int) Math.max((double) shortest, measured);

    double[] excess = new double[stretches];
    long seed = Rng.derive(context.seed(), "bound");
    AtomicLong done = new AtomicLong();
    try (Workers workers = new Workers(context.threads());
        Progress.Stage stage = context.progress().start("bounding", (long) stretches * length)) {
      workers.split(
          stretches,
          Long.MAX_VALUE,
          (id, part, from, to) -> {
            for (int k = from; k < to; k++) {
              excess[k] = relaxation.excess(length, new Rng(Rng.derive(seed, k)));
              stage.update(done.addAndGet(length));
            }
          });
    }
    return new LowerBound(
        method,
        fluid.bound + Math.max(0, Arrays.stream(excess).average().orElseThrow()),
        Student.ci95(excess),
        (long) stretches * length);
  }

  /** Returns the easier problem that was solved. */
  public Method method() {
    return method;
  }

  /** Returns the bound's estimate. */
  public double value() {
    return value;
  }

  /** Returns the half-width of the estimate's 95% interval. */
  public double ci95() {
    return ci95;
  }

  /** Returns how many ticks were sampled. */
  public long ticks() {
    return ticks;
  }
}
