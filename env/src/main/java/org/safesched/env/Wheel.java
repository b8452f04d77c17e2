package org.safesched.env;

/**
 * A timing wheel: for each tick, those of 64 tasks that may have an event then. A tick so costs
 * time for its events, not for every task. Far events share a slot with near ones.
 */
final class Wheel {
  private static final int MOST_SLOTS = 1024;

  /** Whether every wait is shorter than one turn, so that callers need not check the time. */
  final boolean exact;

  private final long[] slots;

  Wheel(int longestWait) {
    slots = new long[Math.min(MOST_SLOTS, Integer.highestOneBit(longestWait) * 2)];
    exact = longestWait < slots.length;
  }

  /** Returns a tick's tasks and forgets them. The caller adds back those due in a later turn. */
  long take(int time) {
    long tasks = slots[time & (slots.length - 1)];
    slots[time & (slots.length - 1)] = 0;
    return tasks;
  }

  void add(long tasks, int time) {
    slots[time & (slots.length - 1)] |= tasks;
  }

  void remove(long tasks, int time) {
    slots[time & (slots.length - 1)] &= ~tasks;
  }
}
