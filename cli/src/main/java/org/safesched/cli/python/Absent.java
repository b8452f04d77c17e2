package org.safesched.cli.python;

import org.safesched.env.Box;
import org.safesched.env.Observation;
import org.safesched.env.Reward;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.Tick;

/** Stands in for a reward or an observation that Python computes. It is always 0. */
public final class Absent implements Reward, Observation {
  @Override
  public String name() {
    return "python";
  }

  @Override
  public String description() {
    return "Computed in Python.";
  }

  @Override
  public double of(Tick tick, State next) {
    return 0;
  }

  @Override
  public Box space(Structure structure) {
    return Box.of(1, 0, 1);
  }

  @Override
  public Encoder encoder(Structure structure) {
    return (state, out, offset) -> {};
  }
}
