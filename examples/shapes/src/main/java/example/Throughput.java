package example;

import org.safesched.env.Reward;
import org.safesched.env.State;
import org.safesched.env.Tick;

/** A reward that pays for success instead of charging for failure. */
public final class Throughput implements Reward {
  @Override
  public String name() {
    return "throughput";
  }

  @Override
  public String description() {
    return "A job that finishes earns what its miss would have cost.";
  }

  @Override
  public double of(Tick tick, State next) {
    return tick.finished() ? next.structure().task(tick.action()).cost() : 0;
  }
}
