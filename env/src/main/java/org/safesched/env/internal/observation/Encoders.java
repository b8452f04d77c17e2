package org.safesched.env.internal.observation;

import org.safesched.env.Feature;
import org.safesched.env.Observation;
import org.safesched.env.Structure;

/** Puts observations to use, on the systems whose features they handle. */
public final class Encoders {
  private Encoders() {}

  /** Returns an observation's encoder, or refuses a system that it would show only in part. */
  public static Observation.Encoder of(Observation observation, Structure structure) {
    Feature.require("observation " + observation.name(), observation.handledFeatures(), structure);
    return observation.encoder(structure);
  }
}
