package org.safesched.shields;

import org.jspecify.annotations.Nullable;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;
import org.safesched.shields.internal.Metered;

/** Remembers a shield's answers by the state of the hard tasks, on which alone they depend. */
final class CachedShield implements ActionFilter, Metered {
  private static final double MOST_HARD_STATES = 1 << 28;
  private static final int MOST_SLOT_BITS = 19;

  /** From event to event states recur less, and a larger cache misses the processor's own. */
  private static final int MOST_SLOTS_ON_EVENTS = 1 << 14;

  /** Longer than any wait for an event. */
  private static final int LONGEST_HOLD = (1 << 30) - 1;

  private final Structure structure;
  private final WindowShield shield;

  /** What one hard task adds to the key. A chain costs less than a loop over two or three. */
  private record Digit(int task, int perAge, int perWork, @Nullable Digit next) {}

  private final @Nullable Digit digits;
  private final int offset;
  private final int multiplier;
  private final int shift;

  /** Per slot: a key in the upper half, and the actions that may stay in the lower. */
  private final long[] slots;

  /** Per slot: a key and an action, and in the lowest 30 bits how long that is safe. */
  private long[] holds = {};

  /**
   * Whether the caller has turned out to go from event to event, past a cache too large for that.
   */
  private boolean bypassed;

  private final ActionMask scratch;

  private CachedShield(Structure structure, WindowShield shield) {
    this.structure = structure;
    this.shield = shield;
    scratch = new ActionMask(structure.size());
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
  static ActionFilter ifSmall(Structure structure, WindowShield shield) {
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

  private int key(State state) {
    int key = offset;
    for (Digit digit = digits; digit != null; digit = digit.next) {
      key += state.age(digit.task) * digit.perAge + state.work(digit.task) * digit.perWork;
    }
    return key;
  }

  @Override
  public void allowed(State state, ActionMask out) {
    if (bypassed) {
      shield.allowed(state, out);
      return;
    }
    int key = key(state);
    int slot = (key * multiplier) >>> shift;
    long entry = slots[slot];
    if (entry >>> 32 != key) {
      entry = ((long) key << 32) | ask(state);
      slots[slot] = entry;
    }
    out.setToAvailable(state);
    out.retain(0, entry);
  }

  private long ask(State state) {
    return shield.narrow(state, scratch) ? scratch.bits(0) : 0xffffffffL;
  }

  @Override
  public int safeFor(State state, int action) {
    if (slots.length > MOST_SLOTS_ON_EVENTS) {
      if (!bypassed) {
        bypassed = true;
        shield.allowed(state, scratch);
      }
      return Math.min(LONGEST_HOLD, shield.safeFor(state, action));
    }
    if (holds.length == 0) {
      holds = new long[slots.length * 4];
    }
    // Every action but a hard task's takes the same tick from the hard tasks.
    long key = key(state) * 32L + (shield.jobs.contains(action) ? action : 31);
    int slot = ((int) key * 0x9e3779b9) >>> (1 + Integer.numberOfLeadingZeros(holds.length));
    if (holds[slot] >>> 30 != key) {
      shield.allowed(state, scratch);
      holds[slot] = (key << 30) | Math.min(LONGEST_HOLD, shield.safeFor(state, action));
    }
    return (int) holds[slot] & LONGEST_HOLD;
  }

  @Override
  public ActionFilter copy() {
    return new CachedShield(structure, shield.copy());
  }

  @Override
  public long effort() {
    return Metered.effortOf(shield);
  }
}
