package org.safesched.agents.exact;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Policy;
import org.safesched.agents.Progress;
import org.safesched.agents.exact.internal.graph.ChainCost;
import org.safesched.agents.exact.internal.graph.Counterexample;
import org.safesched.agents.exact.internal.graph.Exploration;
import org.safesched.agents.internal.Workers;
import org.safesched.env.Feature;
import org.safesched.env.InputException;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.kernel.StateTable;
import org.safesched.shields.ShieldKind;

/**
 * An exhaustive check of one {@link Policy}, which follows it into every state that it can reach.
 * It gives either the policy's exact mean cost, or a shortest run in which it misses a hard
 * deadline.
 *
 * <pre>{@code
 * AgentContext context = AgentContext.of(TaskSystems.load("example1")).withShield(ShieldKind.NONE);
 * Verification check = Verification.of(context, (Policy) Agents.create("density", context));
 * System.out.println(check.verdict());
 * check.timeline().forEach(System.out::println);
 * }</pre>
 */
public final class Verification {
  /** The usual limit on the states, for a system of up to 8 tasks and a heap that holds them. */
  public static final int DEFAULT_STATES = 40_000_000;

  private static final int MOST_STATES = 300_000_000;

  /** How far an unshielded search looks for a miss when it has no hope of finishing. */
  private static final int HOPELESS_STATES = 2_000_000;

  /** How far the search goes on after a miss, for the sake of the soft cost. */
  private static final int STATES_AFTER_MISS = 500_000;

  private static final int USUAL_TASKS = 8;
  private static final int BYTES_PER_STATE = 200;

  /** Whether a policy is safe, is not, or reaches too many states to tell. */
  public enum Verdict {
    /** No possible jobs lead to a hard miss. */
    SAFE,
    /** Some possible jobs lead to a hard miss. */
    UNSAFE,
    /** There are more states than the limit, and none of those visited has a hard miss. */
    UNDECIDED
  }

  private final Verdict verdict;
  private final long states;
  private String explanation;
  private OptionalDouble softCost = OptionalDouble.empty();
  private List<String> timeline = List.of();
  private List<Integer> actions = List.of();

  private Verification(Verdict verdict, long states, String explanation) {
    this.verdict = verdict;
    this.states = states;
    this.explanation = explanation;
  }

  /** Verifies a policy on the context's system, under its shield, up to the usual limit. */
  public static Verification of(AgentContext context, Policy policy) {
    return of(context, policy, scaled(DEFAULT_STATES, context.system()));
  }

  /** Verifies a policy, giving up past some states, or past what the heap can hold. */
  public static Verification of(AgentContext context, Policy policy, long maxStates) {
    Feature.require("verification", Feature.VERSION_2, context.system().structure());
    if (maxStates < 1 || maxStates > MOST_STATES) {
      throw new InputException(
          "a limit of %s states is out of range. Use 1 to %s.".formatted(maxStates, MOST_STATES));
    }
    TaskSystem system = context.system();
    Exploration search = new Exploration(system, context.newShield(), policy);
    long room = Runtime.getRuntime().maxMemory() / (BYTES_PER_STATE + 24L * search.table.words());
    long limit = Math.min(Math.min(maxStates, room), 1_000_000_000 / search.table.words());
    String past =
        String.format(
            Locale.ROOT,
            "the limit of %,d states (and 6 transitions for each)%s",
            limit,
            limit == room ? ", which is what the memory holds" : "");
    double least = StateTable.ageVectors(system.structure().tasks());
    if (least > limit) {
      past =
          String.format(Locale.ROOT, "%s; there are at least %.1e", past, Math.min(least, 1e300));
      limit = Math.min(limit, scaled(HOPELESS_STATES, system));
      if (context.shieldFactory() != ShieldKind.NONE) {
        return new Verification(Verdict.UNDECIDED, 0, "could not decide within " + past + ".");
      }
    }
    policy.start(context.seed());
    boolean complete;
    long afterMiss = scaled(STATES_AFTER_MISS, system);
    try (Progress.Stage stage = context.progress().start("exploring", -1)) {
      complete = search.search(limit, least > afterMiss ? 0 : afterMiss, stage);
    }
    if (!complete && !search.missed()) {
      return new Verification(
          Verdict.UNDECIDED, search.states(), "could not decide within " + past + ".");
    }
    Verification result =
        search.missed()
            ? unsafe(search, guarantees(system))
            : new Verification(
                Verdict.SAFE,
                search.states(),
                "no reachable state misses a hard deadline"
                    + (guarantees(system) ? " or breaks a guarantee." : "."));
    if (complete) {
      result.average(context, search);
    }
    return result;
  }

  private static boolean guarantees(TaskSystem system) {
    return system.tasks().stream().anyMatch(task -> task.guarantee().present());
  }

  /** A state takes time in proportion to the tasks. */
  private static long scaled(long states, TaskSystem system) {
    return states * USUAL_TASKS / Math.max(USUAL_TASKS, system.size());
  }

  private static Verification unsafe(Exploration search, boolean guarantees) {
    Counterexample run = search.runToMiss();
    Verification result =
        new Verification(
            Verdict.UNSAFE,
            search.states(),
            "a hard deadline can be missed%s at time %s, and no sooner."
                .formatted(guarantees ? ", or a guarantee broken," : "", run.actions.size()));
    result.timeline = run.lines();
    result.actions = List.copyOf(run.actions);
    return result;
  }

  private void average(AgentContext context, Exploration search) {
    double width = 1e-9 * context.system().structure().costScale();
    ChainCost cost;
    try (Workers workers = new Workers(context.threads());
        Progress.Stage stage = context.progress().start("averaging", -1)) {
      cost = new ChainCost(search, context.system().tasks(), width, workers, stage);
    }
    if (cost.upper - cost.lower <= 2 * width) {
      softCost = OptionalDouble.of((cost.lower + cost.upper) / 2);
    } else {
      explanation +=
          " The mean cost did not converge: it is between %s and %s."
              .formatted(cost.lower, cost.upper);
    }
  }

  /** Returns the answer. It goes by the possible times, whatever their probabilities. */
  public Verdict verdict() {
    return verdict;
  }

  /** Returns the reason for the answer, for a user to read. */
  public String explanation() {
    return explanation;
  }

  /** Returns how many states were found. */
  public long states() {
    return states;
  }

  /** Returns a safe policy's expected mean cost, to within a billionth of the dearest miss. */
  public OptionalDouble meanCost() {
    return verdict == Verdict.SAFE ? softCost : OptionalDouble.empty();
  }

  /**
   * Returns the expected mean cost of the soft misses alone. An unsafe policy has one too, if it
   * reaches at most 500,000 states.
   */
  public OptionalDouble softCost() {
    return softCost;
  }

  /** Returns a shortest run to a hard miss in words, line by line; empty if none was found. */
  public List<String> timeline() {
    return timeline;
  }

  /** Returns the action played in each tick of that run. */
  public List<Integer> actions() {
    return actions;
  }
}
