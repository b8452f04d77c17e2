package org.safesched.agents.exact;

import java.util.Optional;
import java.util.function.BiFunction;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Progress;
import org.safesched.agents.Provenance;
import org.safesched.agents.Setting;
import org.safesched.agents.Settings;
import org.safesched.agents.exact.internal.ActionTable;
import org.safesched.agents.exact.internal.Iteration;
import org.safesched.agents.exact.internal.Mdp;
import org.safesched.agents.exact.internal.SizeLimits;
import org.safesched.agents.exact.internal.game.GameMdp;
import org.safesched.agents.exact.internal.game.SafeChoices;
import org.safesched.agents.exact.internal.layers.Layers;
import org.safesched.agents.internal.Workers;
import org.safesched.env.ActionFilter;
import org.safesched.env.Feature;
import org.safesched.env.RefusedException;
import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldKind;

/**
 * Finds the least mean cost of any safe scheduler, and a scheduler that attains it. Under the EDF
 * shield, or one of your own, only the schedulers that obey that shield count.
 *
 * <p>Beyond the paper's model, the MGS shield's rule may {@linkplain #shieldWithholds withhold}
 * some safe actions. {@link #solve} still gives the optimum over all safe schedulers, while {@link
 * #policy} and {@link #regret} plan for the shield. With no shield they attain the optimum.
 *
 * <p>The context's settings are those of the {@code optimal} agent: {@code width}, {@code sweeps}
 * and {@code seconds}. A system that is unschedulable or too large gets a {@link RefusedException}
 * before the values are allocated.
 *
 * <pre>{@code
 * Solver solver = Solver.of(AgentContext.of(TaskSystems.load("1H2S")));
 * System.out.println(solver.solve().optimum());
 * Agent optimal = solver.policy();
 * }</pre>
 */
public final class Solver {
  record SolverSettings(
      @Setting("Width of the proven interval around the optimum.") double width,
      @Setting(value = "Sweeps after which to stop unconverged.", min = 1) int sweeps,
      @Setting("Seconds after which no new sweep starts; 0 for no limit.") double seconds) {}

  /** A listed state counts as so many of the layers'. */
  private static final int WORK_TO_LIST = 500;

  /** Systems up to this size are quick enough to solve again and again. */
  private static final int FEW_STATES = 500_000;

  private final AgentContext context;
  private final SolverSettings options;
  private final double mostStates;
  private final Mdp mdp;
  private final long setUp;

  Solver(AgentContext context, double mostStates) {
    Feature.require("the solver", Feature.VERSION_2, context.system().structure());
    long start = System.nanoTime();
    this.context = context;
    options = options(context);
    this.mostStates = mostStates;
    mdp =
        layered(context)
            ? layers(context.system(), context.shield(), mostStates)
            : game(general(context) ? ActionFilter.NONE : context.newShield());
    setUp = System.nanoTime() - start;
  }

  /** Lays out the states of the context's system under its shield. */
  public static Solver of(AgentContext context) {
    return new Solver(context, Layers.MOST_STATES);
  }

  /**
   * Returns the solver if there are at most half a million states, which take a few seconds to
   * solve. A system that it would refuse has none.
   */
  public static Optional<Solver> ifSmall(AgentContext context) {
    try {
      return Optional.of(new Solver(context, (double) FEW_STATES * WORK_TO_LIST))
          .filter(solver -> solver.states() <= FEW_STATES);
    } catch (RefusedException tooLarge) {
      return Optional.empty();
    }
  }

  static SolverSettings options(AgentContext context) {
    // A millionth, unless the costs are so small or so large that this would make no sense.
    double scale = context.system().structure().costScale();
    double width = 1e-6 * (scale < 1 ? scale : Math.max(1, scale / 1e4));
    return context.settings().applyTo(new SolverSettings(width, 10_000, 0));
  }

  static ShieldKind protecting(ShieldKind shield) {
    return shield == ShieldKind.NONE ? ShieldKind.MGS : shield;
  }

  /** Returns a shield, or none if it refuses a system that is known to be schedulable. */
  static ActionFilter ifProven(ShieldKind shield, TaskSystem system) {
    try {
      return shield.create(system.structure());
    } catch (RefusedException unproven) {
      return ActionFilter.NONE;
    }
  }

  /** The layers rest on the paper's model, and on a shield that looks at hard tasks alone. */
  static boolean layered(AgentContext context) {
    return context.system().structure().basic() && context.shieldFactory() instanceof ShieldKind;
  }

  /** Returns whether the context's shield stands for all safe schedulers. */
  private static boolean general(AgentContext context) {
    return context.shieldFactory() == ShieldKind.MGS || context.shieldFactory() == ShieldKind.NONE;
  }

  private GameMdp game(ActionFilter shield) {
    double most = Math.min(SafeChoices.MOST_STATES, mostStates / WORK_TO_LIST);
    return new GameMdp(new SafeChoices(context.system(), shield, most, context.progress()));
  }

  static Layers layers(TaskSystem system, ShieldKind shield, double mostStates) {
    protecting(shield).create(system.structure());
    return new Layers(system, protecting(shield), mostStates);
  }

  /**
   * Returns the number of states. In the paper's model, a sweep takes about 8 ns of one core for
   * each.
   */
  public long states() {
    return mdp.states();
  }

  double workPerSweep() {
    return mdp.workPerSweep();
  }

  /**
   * Returns whether the context's shield is MGS, and yet forbids some safe action or refuses the
   * system. That never happens in the paper's model.
   */
  public boolean shieldWithholds() {
    try {
      return context.shieldFactory() == ShieldKind.MGS
          && mdp instanceof GameMdp listed
          && listed.game.withheldBy(context.newShield());
    } catch (RefusedException unproven) {
      return true;
    }
  }

  private Mdp behindShield() {
    return shieldWithholds() ? game(context.newShield()) : mdp;
  }

  /** Returns the optimum alone, which takes the least time and memory. */
  public Solution solve() {
    return solve(options.sweeps());
  }

  Solution solve(int sweeps) {
    return iterate(mdp, sweeps, Mdp.Keep.NOTHING, (iteration, stage) -> iteration).solution();
  }

  /**
   * Returns the best scheduler behind the shield. Its {@link OptimalPolicy#solution} says what it
   * costs, and if it converged.
   */
  public OptimalPolicy policy() {
    Iterated<ActionTable> found =
        iterate(behindShield(), options.sweeps(), Mdp.Keep.POLICY, Iteration::policy);
    AgentContext spelled = context.withSettings(Settings.of(options));
    return new OptimalPolicy(
        new Provenance(OptimalFactory.NAME, spelled, 0, found.solution().seconds(), 0),
        found.solution(),
        found.kept());
  }

  /** Returns what each decision loses against the best one. It takes four bytes per state. */
  public Regret regret() {
    var found = iterate(behindShield(), options.sweeps(), Mdp.Keep.REGRETS, Iteration::regrets);
    return new Regret(found.kept(), found.solution());
  }

  private record Iterated<T>(Solution solution, T kept) {}

  private <T> Iterated<T> iterate(
      Mdp model, int sweeps, Mdp.Keep keep, BiFunction<Iteration, Progress.Stage, T> finish) {
    SizeLimits.requireMemory(context.system(), (double) model.states(), model.bytes(keep));
    long start = System.nanoTime() - setUp;
    try (Workers workers = new Workers(context.threads());
        Progress.Stage stage = context.progress().start("solving", -1)) {
      Iteration iteration = model.iterate(workers);
      do {
        iteration.sweep(stage);
      } while (!narrowEnough(iteration)
          && !iteration.exhausted()
          && iteration.sweeps() < Math.min(sweeps, options.sweeps())
          && (options.seconds() == 0 || secondsSince(start) < options.seconds()));
      T kept = finish.apply(iteration, stage);
      return new Iterated<>(
          new Solution(
              iteration.lower(),
              iteration.upper(),
              narrowEnough(iteration),
              model.states(),
              iteration.sweeps(),
              secondsSince(start)),
          kept);
    }
  }

  private boolean narrowEnough(Iteration iteration) {
    return iteration.upper() - iteration.lower() <= options.width();
  }

  private static double secondsSince(long start) {
    return (System.nanoTime() - start) * 1e-9;
  }
}
