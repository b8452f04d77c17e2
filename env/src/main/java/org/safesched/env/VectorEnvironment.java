package org.safesched.env;

/**
 * Many copies of an {@link Environment} that step together, as in Gymnasium's vector API. A step
 * writes into a {@link Batch} and allocates nothing. {@link EnvironmentBuilder#buildVector} makes
 * one.
 *
 * <pre>{@code
 * TaskSystem system = TaskSystems.load("2H5S");
 * VectorEnvironment copies =
 *     Environment.builder(system)
 *         .shield(ShieldKind.MGS.create(system.structure()))
 *         .timeLimit(600)
 *         .buildVector(64, VectorEnvironment.AutoReset.SAME_STEP);
 * Batch batch = new Batch(copies);
 * copies.reset(1, batch);
 * Rng rng = new Rng(1);
 * int[] actions = new int[copies.size()];
 * for (int step = 0; step < 1000; step++) {
 *   Arrays.setAll(actions, copy -> copies.get(copy).actionMask().sample(rng));
 *   copies.step(actions, batch);
 * }
 * System.out.println(Arrays.toString(batch.rewards));
 * }</pre>
 */
public final class VectorEnvironment {
  /** When a truncated copy starts its next episode. These are Gymnasium's modes. */
  public enum AutoReset {
    /** In the same step, whose true last observation goes to {@link Batch#finalObservations}. */
    SAME_STEP,
    /** In the next step, which ignores its action and has reward 0. */
    NEXT_STEP,
    /** Only when the caller resets it. */
    DISABLED
  }

  private final Environment[] copies;
  private final AutoReset autoReset;

  VectorEnvironment(Environment[] copies, AutoReset autoReset) {
    this.copies = copies;
    this.autoReset = autoReset;
    for (int i = 0; i < copies.length; i++) {
      copies[i].restart(i);
    }
  }

  /** Returns the number of copies. */
  public int size() {
    return copies.length;
  }

  /** Returns one copy, for its spaces, its state or its rendering, or to reset it alone. */
  public Environment get(int index) {
    return copies[index];
  }

  /** Resets copy i with {@code seed + i}, as Gymnasium does, and fills observations and masks. */
  public void reset(long seed, Batch out) {
    for (int i = 0; i < copies.length; i++) {
      copies[i].restart(seed + i);
    }
    writeObservations(out);
  }

  /** Fills the observations and masks from the copies as they stand. */
  public void writeObservations(Batch out) {
    for (int i = 0; i < copies.length; i++) {
      show(i, out.observations, out.masks);
    }
  }

  /** Plays one action in each copy. */
  public void step(int[] actions, Batch out) {
    if (actions.length != copies.length || out.rewards.length != copies.length) {
      throw new InputException(
          "%s actions and a batch of %s do not fit %s copies. Give one action and row for each."
              .formatted(actions.length, out.rewards.length, copies.length));
    }
    for (int i = 0; i < copies.length; i++) {
      Environment copy = copies[i];
      boolean resets = autoReset == AutoReset.NEXT_STEP && copy.truncated();
      int chosen = resets ? copy.actionCount() - 1 : actions[i];
      if (resets) {
        copy.restart();
      }
      out.rewards[i] = resets ? 0 : (float) copy.advance(chosen);
      out.costs[i] = copy.cost;
      out.ticks[i] = copy.stepTicks;
      out.hardMisses[i] = copy.hardMisses;
      out.actions[i] = copy.played;
      out.replaced[i] = copy.played != chosen;
      out.truncated[i] = copy.truncated();
      if (autoReset == AutoReset.SAME_STEP && copy.truncated()) {
        show(i, out.finalObservations, out.finalMasks);
        copy.restart();
      }
      show(i, out.observations, out.masks);
    }
  }

  private void show(int row, float[] observations, boolean[] masks) {
    Environment copy = copies[row];
    copy.writeObservation(observations, row * copy.observationSpace().size());
    ActionMask mask = copy.actionMask();
    int count = copy.actionCount();
    for (int action = 0; action < count; action++) {
      masks[row * count + action] = ((mask.bits(action >> 6) >>> action) & 1) != 0;
    }
  }
}
