package org.safesched.shields.internal;

import org.safesched.env.ActionFilter;
import org.safesched.env.Feature;
import org.safesched.env.Structure;
import org.safesched.shields.ShieldFactory;

/** Puts shields to use, on the systems whose features they handle. */
public final class Shields {
  private Shields() {}

  /** Returns a new shield, or refuses a system with a feature that the shield would overlook. */
  public static ActionFilter of(ShieldFactory factory, Structure structure) {
    Feature.require("shield " + factory.id(), factory.handledFeatures(), structure);
    return factory.create(structure);
  }
}
