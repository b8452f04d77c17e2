package org.safesched.agents;

import org.safesched.env.TaskSystem;
import org.safesched.shields.ShieldFactory;
import org.safesched.shields.ShieldKind;

/**
 * How a {@link TrainedAgent} was made: its system, shield, settings and seed, which are enough to
 * make it again, and the steps and the time that its training took.
 */
public final class Provenance {
  private final String agent;
  private final AgentContext context;
  private final long steps;
  private final double seconds;
  private final long hardMisses;

  /**
   * Records a finished training.
   *
   * @param context with every setting spelled out, so that later defaults do not change its meaning
   */
  public Provenance(
      String agent, AgentContext context, long steps, double seconds, long hardMisses) {
    this.agent = agent;
    this.context = context;
    this.steps = steps;
    this.seconds = seconds;
    this.hardMisses = hardMisses;
  }

  /** Returns the agent's name. */
  public String agent() {
    return agent;
  }

  /** Returns all that it was made from: its training systems, settings, plugins and the rest. */
  public AgentContext context() {
    return context;
  }

  /** Returns the system that it plays. Unless it is a portable DQN, it was trained on that one. */
  public TaskSystem system() {
    return context.system();
  }

  /** Returns the shield that it was made for, or {@code NONE} for one that is not built in. */
  public ShieldKind shield() {
    return context.shield();
  }

  /** Returns the shield that it was made for, built in or not. */
  public ShieldFactory shieldFactory() {
    return context.shieldFactory();
  }

  /** Returns the seed of its training. */
  public long seed() {
    return context.seed();
  }

  /** Returns every setting, defaults included. */
  public Settings settings() {
    return context.settings();
  }

  /** Returns the ticks of experience that it learnt from. */
  public long steps() {
    return steps;
  }

  /** Returns how long its training took. */
  public double seconds() {
    return seconds;
  }

  /** Returns the hard deadlines missed during its training. */
  public long hardMisses() {
    return hardMisses;
  }
}
