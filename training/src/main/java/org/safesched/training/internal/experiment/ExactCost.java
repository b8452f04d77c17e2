package org.safesched.training.internal.experiment;

import java.util.OptionalDouble;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Policy;
import org.safesched.agents.exact.Verification;
import org.safesched.env.RefusedException;
import org.safesched.training.internal.Figures;

/**
 * What following an agent into every state that it can reach shows of its cost.
 *
 * @param whyNot empty if there is a cost, or if none was asked for
 * @param canMiss whether some possible jobs lead to a hard miss
 */
record ExactCost(OptionalDouble cost, String whyNot, boolean canMiss) {
  static final ExactCost NOT_ASKED = new ExactCost(OptionalDouble.empty(), "", false);

  /** So many states take some seconds, and a network up to a minute. */
  private static final long MOST_STATES = 2_000_000;

  static ExactCost of(AgentContext context, Agent agent) {
    if (!(agent instanceof Policy policy)) {
      return new ExactCost(
          OptionalDouble.empty(), "it does not decide from the state alone.", false);
    }
    try {
      Verification found = Verification.of(context, policy, MOST_STATES);
      String whyNot =
          found.verdict() == Verification.Verdict.UNDECIDED
              ? "it reaches more states than the limit of %s, or than the memory holds."
                  .formatted(Figures.count(MOST_STATES))
              : found.explanation();
      return new ExactCost(
          found.softCost(),
          found.softCost().isPresent() ? "" : whyNot,
          found.verdict() == Verification.Verdict.UNSAFE);
    } catch (RefusedException e) {
      return new ExactCost(OptionalDouble.empty(), String.valueOf(e.getMessage()), false);
    }
  }
}
