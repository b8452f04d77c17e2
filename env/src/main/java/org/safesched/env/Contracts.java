package org.safesched.env;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.safesched.env.internal.observation.Encoders;

/**
 * Tests a user's own observation or reward along a random run, and names the likely mistake.
 *
 * <pre>{@code
 * TaskSystem system = TaskSystems.load("2H5S");
 * Contracts.check(Observation.named("compact"), system);
 * Contracts.check(Reward.named("early"), system);
 * }</pre>
 */
public final class Contracts {
  private static final int STEPS = 2_000;

  private Contracts() {}

  /**
   * Throws an {@link InputException} unless it stays in its space and depends on the state alone.
   */
  public static void check(Observation observation, TaskSystem system) {
    Box space = observation.space(system.structure());
    float[] low = space.low();
    float[] high = space.high();
    int size = space.size();
    Observation.Encoder encoder = Encoders.of(observation, system.structure());
    String name = "observation \"" + observation.name() + "\" ";
    float[] alone = new float[size];
    float[] padded = new float[3 * size];
    float[] expected = new float[3 * size];
    walk(
        system,
        (tick, state) -> {
          Arrays.fill(alone, 0);
          Arrays.fill(padded, 0);
          try {
            encoder.encode(state, alone, 0);
            encoder.encode(state, padded, size);
          } catch (IndexOutOfBoundsException e) {
            throw new InputException(
                name + "writes past its " + size + " places. Enlarge its space.", e);
          }
          for (int i = 0; i < size; i++) {
            if (!(alone[i] >= low[i] && alone[i] <= high[i])) {
              throw new InputException(
                  "%sgives %s in place %s, outside [%s, %s], in state %s. Widen its space, or mind tasks with no job."
                      .formatted(name, alone[i], i, low[i], high[i], state));
            }
          }
          System.arraycopy(alone, 0, expected, size, size);
          if (!Arrays.equals(padded, expected)) {
            throw new InputException(
                name
                    + "gives two answers for one state. Write from the offset on, and keep no memory.");
          }
        });
  }

  /** Throws an {@link InputException} unless it is finite and keeps no state. */
  public static void check(Reward reward, TaskSystem system) {
    String name = "reward \"" + reward.name() + "\" ";
    walk(
        system,
        (tick, state) -> {
          double value = reward.of(tick, state) + reward.potential(state);
          if (!Double.isFinite(value)) {
            throw new InputException(
                name + "gives " + value + " in state " + state + ". Look for a division by zero.");
          }
          if (value != reward.of(tick, state) + reward.potential(state)) {
            throw new InputException(
                name + "gives two answers for one tick. Keep no memory in it.");
          }
        });
  }

  private static void walk(TaskSystem system, BiConsumer<Tick, State> check) {
    Simulator simulator = new Simulator(system, 0);
    ActionMask available = new ActionMask(system.size());
    Rng rng = new Rng(0);
    int longestStep = 1 + system.structure().timeScale() / 32;
    for (int tick = 0; tick < STEPS; tick++) {
      check.accept(simulator.lastTick(), simulator.state());
      available.setToAvailable(simulator.state());
      simulator.advance(available.sample(rng), 1 + rng.nextInt(longestStep));
    }
  }
}
