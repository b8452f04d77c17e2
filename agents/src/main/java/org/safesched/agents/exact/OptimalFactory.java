package org.safesched.agents.exact;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Provenance;
import org.safesched.agents.TrainedAgent;
import org.safesched.agents.exact.internal.game.SafeChoices;
import org.safesched.agents.exact.internal.layers.Layers;
import org.safesched.env.Feature;
import org.safesched.env.RefusedException;

/**
 * Makes the {@code optimal} agent, the best safe scheduler of a system that is small enough for the
 * {@link Solver}. This class is public only so that Java's service loader finds it: pass the name
 * to {@link org.safesched.agents.Agents#create}.
 */
public final class OptimalFactory implements AgentFactory {
  static final String NAME = "optimal";

  /** Creates the factory. */
  public OptimalFactory() {}

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "Plays the exact solver's policy, on systems that are small enough to solve.";
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Feature.VERSION_2;
  }

  @Override
  public Record settings(AgentContext context) {
    return Solver.options(context);
  }

  @Override
  public Optional<String> refusal(AgentContext context) {
    try {
      if (Solver.layered(context)) {
        Solver.layers(context.system(), context.shield(), Layers.MOST_STATES);
      } else {
        SafeChoices.requireSmall(context.system(), SafeChoices.MOST_STATES);
      }
      return Optional.empty();
    } catch (RefusedException refused) {
      return Optional.ofNullable(refused.getMessage());
    }
  }

  @Override
  public Agent create(AgentContext context) {
    OptimalPolicy policy = Solver.of(context).policy();
    Solution solution = policy.solution();
    if (!solution.converged()) {
      throw new RefusedException(
          "the solver stopped unconverged, between %s and %s. Raise its width, sweeps or seconds."
              .formatted(solution.lower(), solution.upper()));
    }
    return policy;
  }

  @Override
  public TrainedAgent load(Provenance provenance, DataInputStream in) throws IOException {
    return OptimalPolicy.read(provenance, in);
  }
}
