package org.safesched.env;

import java.util.Set;
import org.safesched.env.internal.Features;

/**
 * Says which {@linkplain Feature features of the model} an agent, an observation or a shield can
 * cope with. A system that uses any other is refused before work starts.
 */
public interface FeatureAware {
  /**
   * Returns the features that this handles. By default they are non-preemptive jobs, jitter,
   * guarantees, a switch time and sporadic tasks. Return {@link Feature#VERSION_3} to take
   * interrupts, critical sections and a decision time too.
   */
  default Set<Feature> handledFeatures() {
    return Features.HANDLED_BY_DEFAULT;
  }
}
