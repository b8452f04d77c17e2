package org.safesched.shields;

import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/** Remembers a shield's answers by the state of the hard tasks, on which alone they depend. */
final class CachedShield implements ActionFilter {
  private static final double MOST_HARD_STATES = 1 << 28;
  private static final int MOST_SLOT_BITS = 19;

  private final Structure structure;
  private final ActionFilter shield;

  /** Three numbers per hard task: its index, and the weights of its age and work in the key. */
  private final int[] weights;

  private final int offset;
  private final int multiplier;
  private final int shift;

  /** Per slot: a key in the upper half, and the actions that may stay in the lower. */
  private final long[] slots;

  private CachedShield(Structure structure, ActionFilter shield) {
    this.structure = structure;
    this.shield = shield;
    int[] hard = structure.hardTasks();
    weights = new int[3 * hard.length];
    int stride = 1;
    int origin = 1;
    for (int k = 0; k < hard.length; k++) {
      TaskStructure task = structure.task(hard[k]);
      weights[3 * k] = hard[k];
      weights[3 * k + 1] = stride * (task.computation().max() + 1);
      weights[3 * k + 2] = stride;
      origin += task.firstArrival() * weights[3 * k + 1] + stride;
      stride *= (int) states(task);
    }
    offset = origin;
    int keyBits = 32 - Integer.numberOfLeadingZeros(stride);
    int slotBits = Math.min(keyBits, MOST_SLOT_BITS);
    slots = new long[1 << slotBits];
    shift = 32 - slotBits;
    multiplier = keyBits == slotBits ? 1 << shift : 0x9e3779b9;
  }

  /** Returns the shield behind a cache, if states recur often enough for one to pay. */
  static ActionFilter ifSmall(Structure structure, ActionFilter shield) {
    double states = 1;
    for (int task : structure.hardTasks()) {
      states *= states(structure.task(task));
    }
    boolean small = structure.size() < 32 && states <= MOST_HARD_STATES;
    return small ? new CachedShield(structure, shield) : shield;
  }

  private static double states(TaskStructure task) {
    return (task.firstArrival() + task.interarrival().max()) * (task.computation().max() + 1.0);
  }

  @Override
  public void allowed(State state, ActionMask out) {
    int key = offset;
    int k = 0;
    do {
      key += state.age(weights[k]) * weights[k + 1] + state.work(weights[k]) * weights[k + 2];
      k += 3;
    } while (k < weights.length);
    int slot = (key * multiplier) >>> shift;
    long entry = slots[slot];
    if (entry >>> 32 != key) {
      shield.allowed(state, out);
      // A shield allows idling exactly when it allows everything, soft jobs included.
      entry = ((long) key << 32) | (out.allows(out.idle()) ? 0xffffffffL : out.bits(0));
      slots[slot] = entry;
    }
    out.setToAvailable(state);
    out.retain(0, entry);
  }

  @Override
  public ActionFilter copy() {
    return new CachedShield(structure, shield.copy());
  }
}
