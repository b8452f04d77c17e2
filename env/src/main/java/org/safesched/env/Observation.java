package org.safesched.env;

import java.util.List;
import org.safesched.env.internal.Plugins;
import org.safesched.env.internal.observation.FeatureObservation;

/**
 * A way to show the state to a learner. List your own in {@code
 * META-INF/services/org.safesched.env.Observation}, and it can be chosen by name everywhere. {@link
 * Contracts#check(Observation, TaskSystem)} tests it.
 */
public interface Observation extends FeatureAware {
  /** Returns the name that users type: lower case, with dashes. */
  String name();

  /** Returns one sentence on what it shows. */
  String description();

  /** Returns the size and the bounds of the vectors for a system. */
  Box space(Structure structure);

  /** Returns an encoder for a system. It is used by one thread. */
  Encoder encoder(Structure structure);

  /** Writes observations, from the state alone. */
  @FunctionalInterface
  interface Encoder {
    /** Writes one observation from {@code out[offset]} on. Those places hold zeros beforehand. */
    void encode(State state, float[] out, int offset);
  }

  /** Returns every observation on the class path. */
  static List<Observation> all() {
    List<Observation> builtIn = FeatureObservation.builtIn();
    return Plugins.all(Observation.class, builtIn, Observation::name);
  }

  /**
   * Returns the observation of a name, or throws an {@link InputException} that lists the names.
   */
  static Observation named(String name) {
    return Plugins.named("observation", name, all(), Observation::name);
  }
}
