package org.safesched.env;

import java.util.List;
import org.safesched.env.internal.Plugins;
import org.safesched.env.internal.observation.FeatureObservation;

/**
 * Turns a {@link State} into the vector of numbers that a learner sees. {@link #named} gives the
 * built-in ones, such as {@code compact}.
 *
 * <p>List your own in {@code META-INF/services/org.safesched.env.Observation}, and it can be chosen
 * by name everywhere. {@link Contracts#check(Observation, TaskSystem)} tests it. This one shows the
 * share of each job's deadline that is left:
 *
 * <pre>{@code
 * class TimeLeft implements Observation {
 *   public String name() { return "time-left"; }
 *
 *   public String description() { return "The share of each deadline that is left."; }
 *
 *   public Box space(Structure structure) { return Box.of(structure.size(), 0, 1); }
 *
 *   public Encoder encoder(Structure structure) {
 *     return (state, out, offset) -> {
 *       for (int task = state.nextPending(0); task >= 0; task = state.nextPending(task + 1)) {
 *         out[offset + task] = state.timeLeft(task) / (float) structure.task(task).deadline();
 *       }
 *     };
 *   }
 * }
 * Contracts.check(new TimeLeft(), TaskSystems.load("2H5S"));
 * }</pre>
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
