package org.safesched.agents;

import org.safesched.env.ActionMask;
import org.safesched.env.State;

/**
 * Advises a search on which actions to try, and on what a state is worth. Hand yours to {@code
 * mcts} with {@link AgentContext#withPlugin}. An {@link Agent} that implements this can also be
 * named as its {@code prior} or {@code value}.
 *
 * <p>The advice must depend on the arguments alone, since a search asks about imagined states and
 * remembers the answers. One instance serves one thread.
 *
 * <pre>{@code
 * Adviser urgentFirst =
 *     (state, actions, logits) -> {
 *       for (int action = actions.next(0); action >= 0; action = actions.next(action + 1)) {
 *         logits[action] = action == actions.idle() ? -2 : 2.0 / state.timeLeft(action);
 *       }
 *       return Double.NaN;
 *     };
 * TaskSystem system = TaskSystems.load("1H2S");
 * Agent mcts = Agents.create("mcts", AgentContext.of(system).withPlugin(urgentFirst));
 * System.out.println(Evaluator.of(system).withTicks(500).evaluate(mcts).meanCost());
 * }</pre>
 */
@FunctionalInterface
public interface Adviser {
  /**
   * Gives a prior over some actions, and a value of the state.
   *
   * @param actions at least one, and just the holder's if the CPU is {@linkplain State#held held}
   * @param logits to be filled in for those actions. The prior is their softmax. A search takes a
   *     lead of 1 to be worth a 64th of the dearest soft miss, and one of over 4 to be certain.
   * @return the cost to expect from this state on, or NaN in every state if there are no values.
   *     Only states of the same instant are compared, so any common level may be left out. Jobs
   *     that {@linkplain State#canFinish can no longer finish} count as paid for.
   */
  double advise(State state, ActionMask actions, double[] logits);
}
