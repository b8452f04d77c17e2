package org.safesched.shields;

import org.jspecify.annotations.Nullable;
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

  /** What one hard task adds to the key. A chain costs less than a loop over two or three. */
  private record Digit(int task, int perAge, int perWork, @Nullable Digit next) {}

  private final @Nullable Digit digits;
  private final int offset;
  private final int multiplier;
  private final int shift;

  /** Per slot: a key in the upper half, and the actions that may stay in the lower. */
  private final long[] slots;

  private CachedShield(Structure structure, ActionFilter shield) {
    this.structure = structure;
    this.shield = shield;
    Digit chain = null;
    int stride = 1;
    int origin = 1;
    for (int index : structure.hardTasks()) {
      TaskStructure task = structure.task(index);
      chain = new Digit(index, stride * (task.computation().max() + 1), stride, chain);
      origin += task.firstArrival() * chain.perAge + stride;
      stride *= (int) states(task);
    }
    digits = chain;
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
    for (Digit digit = digits; digit != null; digit = digit.next) {
      key += state.age(digit.task) * digit.perAge + state.work(digit.task) * digit.perWork;
    }
    int slot = (key * multiplier) >>> shift;
    long entry = slots[slot];
    if (entry >>> 32 != key) {
      entry = ((long) key << 32) | ask(state, out);
      slots[slot] = entry;
    }
    out.setToAvailable(state);
    out.retain(0, entry);
  }

  /** A shield allows idling exactly when it allows everything, soft jobs included. */
  private long ask(State state, ActionMask scratch) {
    shield.allowed(state, scratch);
    return scratch.allows(scratch.idle()) ? 0xffffffffL : scratch.bits(0);
  }

  @Override
  public ActionFilter copy() {
    return new CachedShield(structure, shield.copy());
  }
}
