package org.safesched.agents;

import org.safesched.env.ActionMask;
import org.safesched.env.Placement;
import org.safesched.env.State;
import org.safesched.env.Tick;

/**
 * A scheduler: given the state and the actions that the shield allows, it picks the task to run.
 * One instance serves one run at a time, on one thread. {@link Agents} makes the built-in ones, and
 * your own can be a lambda. This one runs the allowed job whose miss would cost most:
 *
 * <pre>{@code
 * TaskSystem system = TaskSystems.load("2H5S");
 * Agent dearest =
 *     (state, allowed) -> {
 *       int best = allowed.idle();
 *       for (int task = 0; task < system.size(); task++) {
 *         if (allowed.allows(task)
 *             && (best == allowed.idle() || system.task(task).cost() > system.task(best).cost())) {
 *           best = task;
 *         }
 *       }
 *       return best;
 *     };
 * System.out.println(Evaluator.of(system).withTicks(10_000).evaluate(dearest).meanCost());
 * }</pre>
 */
@FunctionalInterface
public interface Agent {
  /** The hold of a choice that only an event or the shield ends. */
  int UNTIL_EVENT = Integer.MAX_VALUE;

  /**
   * Returns the task to run now, or {@code allowed.idle()}. Any action outside {@code allowed} is
   * replaced. The agent may use the mask as scratch space. It is not asked while the CPU is
   * {@linkplain State#held held}.
   */
  int act(State state, ActionMask allowed);

  /**
   * Returns the most ticks for which the action just chosen holds. The agent is asked again sooner
   * at any event (an arrival, a release, a finish, a miss or the end of a dispatch), and when the
   * shield's answer may change. {@code state.untilOutcome(action)} suits most agents, and makes a
   * run as fast at a fine tick as at a coarse one. By default an agent is asked in every tick.
   */
  default int holdFor(State state, int action) {
    return 1;
  }

  /** Is told that a run starts at tick 0, and the seed for the agent's own randomness in it. */
  default void start(long seed) {}

  /**
   * Is told what happened in each step, and the state after it. A step is one tick, unless the
   * agent holds its choices.
   */
  default void observe(Tick tick, State next) {}

  /** Returns where the shield is to stand. It applies in every case. */
  default Placement placement() {
    return Placement.MASK;
  }
}
