package org.safesched.shields.internal;

import org.safesched.env.ActionFilter;

/**
 * A shield that counts its long look-aheads. Near a utilisation of 1 they cost a thousand times the
 * rest of a step, and a budget that counts them gives the same run on any machine.
 */
public interface Metered {
  /** Returns the work of those look-aheads so far, in tasks times windows. */
  long effort();

  /** Returns a shield's effort, or 0 if it keeps no count. */
  static long effortOf(ActionFilter shield) {
    return shield instanceof Metered metered ? metered.effort() : 0;
  }
}
