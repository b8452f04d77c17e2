package org.safesched.env;

/**
 * A timing wheel: for each tick, the tasks that may have an event then. A tick so costs time for
 * its events, not for every task. Far events share a slot with near ones, so callers check the
 * time.
 */
final class Wheel {
  private static final int MOST_SLOTS = 1024;

  private final long[] slots;
  private final int mask;

  Wheel(int tasks, int longestWait) {
    int size = Math.min(MOST_SLOTS, Integer.highestOneBit(longestWait) * 2);
    mask = size - 1;
    slots = new long[size * Bits.words(tasks)];
  }

  long at(int time, int word) {
    return slots[index(time, word)];
  }

  void add(int time, int task) {
    slots[index(time, task >> 6)] |= 1L << task;
  }

  void remove(int time, int task) {
    slots[index(time, task >> 6)] &= ~(1L << task);
  }

  private int index(int time, int word) {
    return word * (mask + 1) + (time & mask);
  }
}
