package org.safesched.agents.internal.baselines;

import org.safesched.agents.Policy;
import org.safesched.env.Structure;

/** The first soft job, in the order of priorities, whose fixed allowance of time fits. */
final class FirstFit extends MainLoop implements Policy {
  private final int[] allowances;

  FirstFit(Structure structure, int[] allowances) {
    super(structure);
    this.allowances = allowances;
  }

  @Override
  int urgency(int task) {
    return 0;
  }

  @Override
  boolean fits(int task, long ticks) {
    return allowances[task] <= ticks;
  }
}
