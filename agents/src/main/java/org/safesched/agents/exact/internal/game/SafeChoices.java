package org.safesched.agents.exact.internal.game;

import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.safesched.agents.Progress;
import org.safesched.agents.exact.internal.SizeLimits;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.Guarantee;
import org.safesched.env.Placement;
import org.safesched.env.RefusedException;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.Guard;
import org.safesched.env.internal.kernel.Edges;
import org.safesched.env.internal.kernel.Numbering;
import org.safesched.env.internal.kernel.Outcomes;
import org.safesched.env.internal.kernel.StateTable;
import org.safesched.shields.internal.SafetyGame;

/**
 * What the solver needs of a whole system's {@link SafetyGame}: every state that a safe scheduler
 * can reach, tick by tick, and the value of each safe choice in it.
 */
public final class SafeChoices {
  /** The most states that the game takes on. Listing them lasts about half a minute. */
  public static final double MOST_STATES = 1e7;

  /** About what a state takes while it is listed and solved, with its choices and transitions. */
  private static final int BYTES_PER_STATE = 300;

  public final TaskSystem system;
  final StateTable table;
  private final SafetyGame game;
  private final Edges outcomes;
  private final BitSet reached;

  /**
   * Lists the states that a shield leaves open, and solves the game on them.
   *
   * @throws RefusedException if there are too many, or no scheduler is safe
   */
  public SafeChoices(TaskSystem system, ActionFilter shield, double mostStates, Progress progress) {
    requireSmall(system, mostStates);
    this.system = system;
    double most = Math.min(mostStates, (double) Runtime.getRuntime().maxMemory() / BYTES_PER_STATE);
    game = new SafetyGame(new Outcomes(system), SafetyGame.perTick(system.size(), shield), most);
    table = game.table;
    outcomes = game.outcomes;
    try (Progress.Stage stage = progress.start("listing states", -1)) {
      game.listAll(stage::update);
    }
    if (game.cut()) {
      throw SizeLimits.tooLarge(
          system,
          "it has over %,.0f states, or %d transitions for each",
          most,
          SafetyGame.OUTCOMES_PER_STATE);
    }
    game.solve();
    if (!game.safe(SafetyGame.START)) {
      throw new RefusedException(
          "%s is not schedulable: whatever a scheduler does, some jobs make it miss a hard deadline or break a guarantee. See \"safesched check\"."
              .formatted(system.name()));
    }
    reached = reach(choice -> true, false);
  }

  /** Refuses, at once, a system whose states are far too many to list. */
  public static void requireSmall(TaskSystem system, double mostStates) {
    double states = estimate(system.structure());
    SizeLimits.requireStates(system, "about ", states, mostStates);
    SizeLimits.requireMemory(system, states, states * BYTES_PER_STATE / 1.45);
  }

  /** Returns about how many states there are: the vectors of ages, times what each task adds. */
  public static double estimate(Structure structure) {
    double states = 1;
    double onCpu = 1;
    for (TaskStructure task : structure.tasks()) {
      double gap = task.interarrival().max();
      double all = (double) Numbering.count(task.withFirstArrival(0)) / gap;
      double unstarted =
          1 + (task.deadline() + Math.min(task.jitter().max(), task.deadline())) / gap;
      double own = task.preemptive() ? all : unstarted;
      double holding =
          task.preemptive() ? 0 : (task.computation().max() - 1) * task.deadline() / gap;
      onCpu +=
          (holding + (structure.switchTime() + Math.signum(structure.switchTime())) * (own - 1))
              / own;
      states *= own * histories(task.guarantee());
    }
    int prefix = structure.tasks().stream().mapToInt(TaskStructure::firstArrival).max().orElse(0);
    // Jobs share the CPU, so at most about half of the combinations can be reached.
    return Math.max(1, states * onCpu / 2) * StateTable.ageVectors(structure.tasks()) + prefix;
  }

  /** Counts the histories that have not broken a guarantee. */
  private static double histories(Guarantee guarantee) {
    return IntStream.range(0, Math.min(guarantee.of(), guarantee.of() - guarantee.met() + 1))
        .mapToDouble(
            misses -> CombinatoricsUtils.binomialCoefficientDouble(guarantee.of() - 1, misses))
        .sum();
  }

  /**
   * Returns the states that some of the safe choices lead to from tick 0.
   *
   * @param likely whether to follow only the outcomes that have a positive probability
   */
  BitSet reach(IntPredicate taken, boolean likely) {
    BitSet seen = new BitSet();
    int[] queue = new int[table.size()];
    int tail = follow(SafetyGame.START, likely, seen, queue, 0);
    for (int head = 0; head < tail; head++) {
      for (int choice = first(queue[head]); choice >= 0; choice = next(queue[head], choice)) {
        tail = taken.test(choice) ? follow(choice, likely, seen, queue, tail) : tail;
      }
    }
    return seen;
  }

  private int follow(int choice, boolean likely, BitSet seen, int[] queue, int tail) {
    int end = tail;
    for (int edge = outcomes.start(choice); edge < outcomes.end(choice); edge++) {
      int target = outcomes.targets[edge];
      if (!seen.get(target) && (!likely || outcomes.probabilities[edge] > 0)) {
        seen.set(target);
        queue[end++] = target;
      }
    }
    return end;
  }

  /** Returns the states that a safe scheduler can reach. */
  public IntStream states() {
    return reached.stream();
  }

  /** Puts the rules into a state, and overwrites a mask with its safe actions. */
  public void load(int state, Dynamics into, ActionMask safe) {
    table.load(state, into);
    for (int action = 0; action <= safe.idle(); action++) {
      safe.remove(action);
    }
    for (int choice = first(state); choice >= 0; choice = next(state, choice)) {
      safe.add(game.action(choice));
    }
  }

  /** Returns whether a shield forbids some safe action. */
  public boolean withheldBy(ActionFilter shield) {
    Dynamics now = new Dynamics(system.structure());
    Guard guard = new Guard(system.size(), shield, Placement.MASK, 0);
    return states()
        .anyMatch(
            state -> {
              table.load(state, now);
              ActionMask allowed = guard.offer(now.state());
              return IntStream.iterate(
                      first(state), choice -> choice >= 0, choice -> next(state, choice))
                  .anyMatch(choice -> !allowed.allows(game.action(choice)));
            });
  }

  /** Returns a state's first safe choice, or -1. Idling comes last. */
  int first(int state) {
    return game.first(state);
  }

  int next(int state, int choice) {
    return game.next(state, choice);
  }

  int action(int choice) {
    return game.action(choice);
  }

  /** Returns a choice's expected cost in its tick, plus the expected value after it. */
  double value(int choice, double[] values) {
    double sum = game.cost(choice);
    for (int edge = outcomes.start(choice); edge < outcomes.end(choice); edge++) {
      sum += outcomes.probabilities[edge] * values[outcomes.targets[edge]];
    }
    return sum;
  }
}
