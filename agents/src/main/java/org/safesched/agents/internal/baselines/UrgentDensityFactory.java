package org.safesched.agents.internal.baselines;

import java.util.Set;
import org.safesched.agents.Agent;
import org.safesched.agents.AgentContext;
import org.safesched.agents.AgentFactory;
import org.safesched.agents.Setting;
import org.safesched.agents.internal.Pace;
import org.safesched.agents.internal.races.PairedRuns;
import org.safesched.env.Feature;
import org.safesched.env.InputException;

/** Makes the {@link UrgentDensity} rule. */
final class UrgentDensityFactory implements AgentFactory {
  private static final double FITTED = -1;

  record Options(
      @Setting(
              value = "of the time left, in steps of 0.25; -1 picks one by a short simulation",
              min = FITTED,
              max = 4)
          double power) {
    Options {
      if (power != FITTED && (power < 0 || 4 * power != Math.rint(4 * power))) {
        throw new InputException(
            "power %s is not possible. Use a multiple of 0.25 from 0 to 4, or -1 to have it fitted."
                .formatted(power));
      }
    }
  }

  @Override
  public String name() {
    return UrgentDensity.NAME;
  }

  @Override
  public String description() {
    return "Runs the job with the greatest value density over a fitted power of its time left.";
  }

  @Override
  public Set<Feature> handledFeatures() {
    return Feature.VERSION_3;
  }

  @Override
  public Options settings(AgentContext context) {
    return context.settings().applyTo(new Options(FITTED));
  }

  @Override
  public Agent create(AgentContext context) {
    double power = settings(context).power();
    return power == FITTED
        ? UrgentDensity.fitted(context, new PairedRuns(context, context.newShield()))
        : new UrgentDensity(context.system(), power);
  }

  @Override
  public long suggestedTicks(AgentContext context) {
    return Pace.evaluationTicks(context.system());
  }
}
