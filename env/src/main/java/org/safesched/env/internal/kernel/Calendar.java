package org.safesched.env.internal.kernel;

import java.util.Arrays;

/**
 * The time of one coming event for each of up to 64 tasks, which are the bits of a word.
 *
 * <p>Where every wait is short, it is a timing wheel, and a tick takes no branch that depends on
 * chance. Otherwise it is a tournament tree, so that its cost follows events and not ticks.
 */
public final class Calendar {
  private static final int MOST_SLOTS = 1024;
  private static final long NEVER = 1L << 62;

  private final boolean wheel;
  private final long[] slots;

  /**
   * A leaf holds a task's time and, in its lowest six bits, the task. Every other node holds the
   * lesser of its two children, so node 1 is the next event.
   */
  private final long[] tree;

  /** The time of the latest {@link #take}, which unlike the clock does not wrap. */
  private long now;

  public Calendar(int tasks, int longestWait) {
    wheel = longestWait < MOST_SLOTS;
    slots = new long[wheel ? Integer.highestOneBit(longestWait) * 2 : 0];
    tree = new long[wheel ? 0 : 4 * Integer.highestOneBit(Math.max(1, Math.min(64, tasks) - 1))];
    Arrays.fill(tree, NEVER);
  }

  /** Sets the event of one task, or of none if {@code bit} is 0. The task must have no other. */
  public void add(long bit, int time) {
    if (wheel) {
      slots[time & (slots.length - 1)] |= bit;
    } else if (bit != 0) {
      int task = Long.numberOfTrailingZeros(bit);
      put(task, (unwrapped(time) << 6) | task);
    }
  }

  /** Forgets the event, if any, that a task has at a time. */
  public void remove(long bit, int time) {
    if (wheel) {
      slots[time & (slots.length - 1)] &= ~bit;
    } else if (bit != 0) {
      put(Long.numberOfTrailingZeros(bit), NEVER);
    }
  }

  /** Returns the tasks whose event is at a time, and forgets them. None may be earlier. */
  public long take(int time) {
    if (wheel) {
      long tasks = slots[time & (slots.length - 1)];
      slots[time & (slots.length - 1)] = 0;
      return tasks;
    }
    now = unwrapped(time);
    long tasks = 0;
    while (tree[1] >> 6 == now) {
      tasks |= 1L << tree[1];
      put((int) tree[1] & 63, NEVER);
    }
    return tasks;
  }

  /** Returns the ticks from {@code time} to the next event, or {@code limit} if that is less. */
  public int until(int time, int limit) {
    if (!wheel) {
      return (int) least(limit, (tree[1] >> 6) - unwrapped(time));
    }
    int end = Math.min(limit, slots.length);
    for (int wait = 1; wait < end; wait++) {
      if (slots[(time + wait) & (slots.length - 1)] != 0) {
        return wait;
      }
    }
    return limit;
  }

  private long unwrapped(int time) {
    return now + (time - (int) now);
  }

  private void put(int task, long key) {
    long winner = key;
    for (int node = (tree.length >> 1) + task; node > 1; node >>= 1) {
      tree[node] = winner;
      winner = least(winner, tree[node ^ 1]);
    }
    tree[1] = winner;
  }

  /** A mask stands in for a branch, as which event comes first is hard to predict. */
  private static long least(long first, long second) {
    long less = second - first;
    return first + (less & (less >> 63));
  }
}
