package org.safesched.env;

import java.util.Set;

/**
 * An agent's factory, an observation or a shield's factory, which says what systems it can take.
 */
public interface FeatureAware {
  /** Returns the features of the model that it handles. A system with any other is refused. */
  default Set<Feature> handledFeatures() {
    return Feature.DEFAULT;
  }
}
