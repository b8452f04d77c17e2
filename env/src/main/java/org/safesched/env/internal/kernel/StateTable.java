package org.safesched.env.internal.kernel;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.safesched.env.Dynamics;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/**
 * Numbers states in the order in which they are added. Each is a {@link StateVector} packed into as
 * many words as it takes, followed by the choice that an agent still holds, if any. Saved optimal
 * agents depend on this packing.
 */
public final class StateTable {
  /** The state being looked up, and then its standing action and that action's ticks. */
  private final int[] vector;

  private final int standing;
  private final int[] least;
  private final int[] word;
  private final int[] shift;
  private final int[] bits;
  private final long[] key;
  private long[] keys;

  /** Open addressing. A slot holds a state's number plus 1, or 0 if it is free. */
  private int[] slots = new int[64];

  private int size;

  /** Creates an empty table. */
  public StateTable(Structure structure) {
    standing = StateVector.length(structure);
    vector = new int[standing + 2];
    least = new int[vector.length];
    word = new int[vector.length];
    shift = new int[vector.length];
    bits = new int[vector.length];
    int tasks = structure.size();
    int longestJob = 0;
    int longestHold = Integer.MAX_VALUE;
    for (int i = 0; i < tasks; i++) {
      TaskStructure task = structure.task(i);
      range(2 * i, -task.firstArrival(), task.interarrival().max() - 1);
      range(
          2 * i + 1,
          task.jitter().max() > 0 ? Dynamics.UNRELEASED : State.NO_JOB,
          task.computation().max() - 1);
      if (!structure.basic()) {
        bits[2 * tasks + i] = task.guarantee().of() - 1;
      }
      longestJob = Math.max(longestJob, task.computation().max());
      longestHold = Math.min(longestHold, Math.max(task.firstArrival(), task.interarrival().max()));
    }
    if (!structure.basic()) {
      range(3 * tasks, 0, tasks);
      range(3 * tasks + 1, 0, structure.switchTime() + 1);
      range(3 * tasks + 2, State.NO_JOB, longestJob);
    }
    range(standing, 0, tasks);
    range(standing + 1, 0, longestHold);
    int words = 1;
    int used = 0;
    for (int field = 0; field < vector.length; field++) {
      if (used + bits[field] > Long.SIZE) {
        words++;
        used = 0;
      }
      word[field] = words - 1;
      shift[field] = used;
      used += bits[field];
    }
    key = new long[words];
    keys = new long[32 * words];
  }

  private void range(int field, int low, int high) {
    least[field] = low;
    bits[field] = Integer.SIZE - Integer.numberOfLeadingZeros(high - low);
  }

  /**
   * Returns how many vectors of ages some tasks can have in the long run. Under any scheduler, they
   * reach at least as many states.
   */
  public static double ageVectors(List<TaskStructure> tasks) {
    double vectors = lcm(tasks.stream().mapToInt(task -> task.interarrival().gcd()).toArray());
    for (TaskStructure task : tasks) {
      vectors *= (double) task.interarrival().max() / task.interarrival().gcd();
    }
    return vectors;
  }

  /** Returns the least common multiple of some periods, rounded if it is very large. */
  public static double lcm(int[] periods) {
    BigInteger lcm = BigInteger.ONE;
    for (int period : periods) {
      BigInteger next = BigInteger.valueOf(period);
      lcm = lcm.multiply(next.divide(lcm.gcd(next)));
    }
    return lcm.doubleValue();
  }

  /** Returns the number of states. */
  public int size() {
    return size;
  }

  /** Returns the 64-bit words that one state takes. */
  public int words() {
    return key.length;
  }

  /** Returns a state's number, which is the old {@link #size} if the state is new. */
  public int add(State state) {
    return add(state, 0, 0);
  }

  /**
   * The same for a state in which an action stands for some more ticks.
   *
   * @param ticks at most those until some arrival is certain
   */
  public int add(State state, int action, int ticks) {
    StateVector.write(state, vector, 0);
    pack(action, ticks);
    return addKey();
  }

  private int addKey() {
    int slot = slotOfKey();
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    if (keys.length == size * key.length) {
      keys = Arrays.copyOf(keys, Math.multiplyExact(size + size / 2, key.length));
    }
    System.arraycopy(key, 0, keys, size * key.length, key.length);
    slots[slot] = ++size;
    if (size > slots.length / 2) {
      grow();
    }
    return size - 1;
  }

  /** Returns the number of a state, or -1. */
  public int find(State state) {
    return find(state, 0, 0);
  }

  /** The same for a state in which an action stands for some more ticks. */
  public int find(State state, int action, int ticks) {
    StateVector.write(state, vector, 0);
    pack(action, ticks);
    return slots[slotOfKey()] - 1;
  }

  /**
   * Returns the number of a part of a larger system's state, or -1. Both are in the paper's model.
   *
   * @param tasks for each of this table's tasks, its index in that system
   */
  public int find(State state, int[] tasks) {
    for (int i = 0; i < tasks.length; i++) {
      vector[2 * i] = state.age(tasks[i]);
      vector[2 * i + 1] = state.work(tasks[i]);
    }
    pack(0, 0);
    return slots[slotOfKey()] - 1;
  }

  /** Returns a task's age in a state. */
  public int age(int state, int task) {
    return field(state, 2 * task);
  }

  /** Returns a task's work in a state, as {@link Dynamics#set} takes it. */
  public int work(int state, int task) {
    return field(state, 2 * task + 1);
  }

  /** Returns the action that stands in a state, for {@link #standingTicks}. */
  public int standingAction(int state) {
    return field(state, standing);
  }

  public int standingTicks(int state) {
    return field(state, standing + 1);
  }

  /** Puts the rules into a state. */
  public void load(int state, Dynamics into) {
    for (int field = 0; field < standing; field++) {
      vector[field] = field(state, field);
    }
    StateVector.read(vector, 0, into);
  }

  /** Writes one state. */
  public void write(int state, DataOutput out) throws IOException {
    for (int k = 0; k < key.length; k++) {
      out.writeLong(keys[state * key.length + k]);
    }
  }

  /** Adds a state that a table of the same structure wrote, and returns its number. */
  public int read(DataInput in) throws IOException {
    for (int k = 0; k < key.length; k++) {
      key[k] = in.readLong();
    }
    return addKey();
  }

  private int field(int state, int field) {
    long packed = keys[state * key.length + word[field]] >>> shift[field];
    return (int) (packed & ((1L << bits[field]) - 1)) + least[field];
  }

  private void pack(int action, int ticks) {
    vector[standing] = action;
    vector[standing + 1] = ticks;
    Arrays.fill(key, 0);
    for (int field = 0; field < vector.length; field++) {
      key[word[field]] |= (long) (vector[field] - least[field]) << shift[field];
    }
  }

  private int slotOfKey() {
    int slot = home(key, 0);
    while (slots[slot] != 0 && !holdsKey(slots[slot] - 1)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private boolean holdsKey(int state) {
    for (int k = 0; k < key.length; k++) {
      if (keys[state * key.length + k] != key[k]) {
        return false;
      }
    }
    return true;
  }

  private int home(long[] words, int from) {
    long hash = 0;
    for (int k = 0; k < key.length; k++) {
      hash = (hash ^ words[from + k]) * 0x9e3779b97f4a7c15L;
      hash = (hash ^ (hash >>> 32)) * 0xbf58476d1ce4e5b9L;
    }
    return (int) (hash >>> 33) & (slots.length - 1);
  }

  private void grow() {
    slots = new int[2 * slots.length];
    for (int state = 0; state < size; state++) {
      int slot = home(keys, state * key.length);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = state + 1;
    }
  }
}
