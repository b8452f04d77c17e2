package org.safesched.agents.internal;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.safesched.env.Dynamics;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;

/** Numbers states in the order in which they are added, each packed into a few words. */
public final class StateTable {
  private final int[] everyTask;
  private final int[] firstArrival;
  private final int[] word;
  private final int[] shift;
  private final int[] workBits;
  private final int[] bits;
  private final long[] key;
  private long[] keys;

  /** Open addressing. A slot holds a state's number plus 1, or 0 if it is free. */
  private int[] slots = new int[64];

  private int size;

  /** Creates an empty table. */
  public StateTable(Structure structure) {
    int tasks = structure.size();
    everyTask = IntStream.range(0, tasks).toArray();
    firstArrival = new int[tasks];
    word = new int[tasks];
    shift = new int[tasks];
    workBits = new int[tasks];
    bits = new int[tasks];
    int words = 1;
    int used = 0;
    for (int i = 0; i < tasks; i++) {
      TaskStructure task = structure.task(i);
      firstArrival[i] = task.firstArrival();
      workBits[i] = bitsFor(task.computation().max());
      bits[i] = workBits[i] + bitsFor(task.firstArrival() + task.interarrival().max() - 1);
      if (used + bits[i] > Long.SIZE) {
        words++;
        used = 0;
      }
      word[i] = words - 1;
      shift[i] = used;
      used += bits[i];
    }
    key = new long[words];
    keys = new long[32 * words];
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
    int slot = slotOf(state, everyTask);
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

  /**
   * Returns the number of a part of a larger system's state, or -1.
   *
   * @param tasks for each of this table's tasks, its index in that system
   */
  public int find(State state, int[] tasks) {
    return slots[slotOf(state, tasks)] - 1;
  }

  /** Returns a task's age in a state. */
  public int age(int state, int task) {
    return (int) (field(state, task) >>> workBits[task]) - firstArrival[task];
  }

  /** Returns a task's work in a state, or {@link State#NO_JOB}. */
  public int work(int state, int task) {
    return (int) (field(state, task) & ((1L << workBits[task]) - 1)) - 1;
  }

  /** Puts the rules into a state. */
  public void load(int state, Dynamics into) {
    for (int task = 0; task < word.length; task++) {
      into.set(task, age(state, task), work(state, task));
    }
  }

  private long field(int state, int task) {
    return (keys[state * key.length + word[task]] >>> shift[task]) & ((1L << bits[task]) - 1);
  }

  private int slotOf(State state, int[] tasks) {
    Arrays.fill(key, 0);
    for (int i = 0; i < tasks.length; i++) {
      long age = (long) state.age(tasks[i]) + firstArrival[i];
      key[word[i]] |= ((age << workBits[i]) | (state.work(tasks[i]) + 1L)) << shift[i];
    }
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

  private static int bitsFor(int greatest) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(greatest);
  }
}
