package org.safesched.env;

import java.util.List;
import org.safesched.env.internal.Plugins;

/**
 * What a learner is paid for a step, which is one tick or lasts up to an event. The reward is
 * {@link #of} plus the rise in {@link #potential}, and the environment adds the penalties for hard
 * misses and interventions. Reported costs never depend on the reward. {@link #named} gives the
 * built-in ones, such as {@code early}.
 *
 * <p>List your own in {@code META-INF/services/org.safesched.env.Reward}, and it can be chosen by
 * name everywhere. It must keep no state, which {@link Contracts#check(Reward, TaskSystem)} tests.
 *
 * <pre>{@code
 * class Squared implements Reward {
 *   public String name() { return "squared"; }
 *
 *   public String description() { return "Minus the square of a step's cost."; }
 *
 *   public double of(Tick tick, State next) { return -tick.cost() * tick.cost(); }
 * }
 * Contracts.check(new Squared(), TaskSystems.load("2H5S"));
 * }</pre>
 */
public interface Reward {
  /** Returns the name that users type: lower case, with dashes. */
  String name();

  /** Returns one sentence on what it pays for. */
  String description();

  /** Returns the reward for a tick, in the unit of costs. Higher is better. */
  double of(Tick tick, State next);

  /**
   * Returns how promising a state is. Its rises and falls cancel over a run, so any bounded
   * potential leaves every scheduler's mean reward as it was (Ng, Harada and Russell, 1999).
   */
  default double potential(State state) {
    return 0;
  }

  /** Returns every reward on the class path. */
  static List<Reward> all() {
    return Plugins.all(Reward.class, MissCharge.all(), Reward::name);
  }

  /** Returns the reward of a name, or throws an {@link InputException} that lists the names. */
  static Reward named(String name) {
    return Plugins.named("reward", name, all(), Reward::name);
  }
}
