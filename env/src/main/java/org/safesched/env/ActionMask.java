package org.safesched.env;

import java.util.Arrays;
import java.util.StringJoiner;
import org.safesched.env.internal.Bits;

/**
 * A set of actions, such as those that a shield allows now. Action i runs task i, and the last
 * action idles. A mask is mutable, so that one instance can serve a whole run. This visits its
 * actions:
 *
 * <pre>{@code
 * Environment environment = Environment.builder(TaskSystems.load("2H5S")).build();
 * ActionMask mask = environment.actionMask();
 * for (int action = mask.next(0); action >= 0; action = mask.next(action + 1)) {
 *   System.out.println(action == mask.idle() ? "idle" : "task " + action);
 * }
 * }</pre>
 */
public final class ActionMask {
  // The first 64 actions have a field of their own, since most systems have no others.
  private long first;
  private final long[] rest;
  private final boolean wide;
  private final int idle;

  /** Creates an empty set for a system of the given number of tasks. */
  public ActionMask(int tasks) {
    rest = new long[Bits.words(tasks) - 1];
    wide = rest.length > 0;
    idle = tasks;
  }

  /** Returns the action that idles. */
  public int idle() {
    return idle;
  }

  /** Returns whether the action is in the set. One that does not exist is not. */
  public boolean allows(int action) {
    return action >= 0 && action <= idle && ((bits(action >> 6) >>> action) & 1) != 0;
  }

  /** Returns the number of actions in the set. */
  public int count() {
    int count = Long.bitCount(first);
    if (wide) {
      for (long word : rest) {
        count += Long.bitCount(word);
      }
    }
    return count;
  }

  /** Returns the first action in the set from {@code from} on, or -1. */
  public int next(int from) {
    if (from > idle) {
      return -1;
    }
    int word = from >> 6;
    long set = bits(word) & (-1L << from);
    while (set == 0) {
      if (word == rest.length) {
        return -1;
      }
      set = rest[word++];
    }
    return (word << 6) + Long.numberOfTrailingZeros(set);
  }

  /** Returns a uniform draw from the set, which must not be empty. */
  public int sample(Rng rng) {
    if (!wide) {
      return Bits.select(first, rng.nextInt(Long.bitCount(first)));
    }
    int rank = rng.nextInt(count());
    int word = 0;
    while (rank >= Long.bitCount(bits(word))) {
      rank -= Long.bitCount(bits(word++));
    }
    return (word << 6) + Bits.select(bits(word), rank);
  }

  /** Returns one flag per action. */
  public boolean[] toArray() {
    boolean[] flags = new boolean[idle + 1];
    for (int action = next(0); action >= 0; action = next(action + 1)) {
      flags[action] = true;
    }
    return flags;
  }

  /** Returns 64 actions as bits: bit b stands for action {@code 64 * word + b}. */
  public long bits(int word) {
    return word == 0 ? first : rest[word - 1];
  }

  /** Returns the {@link #bits} of a word without the idle action. */
  public long jobs(int word) {
    return word == rest.length ? bits(word) & ~(1L << idle) : bits(word);
  }

  /** Adds an action. */
  public void add(int action) {
    put(action >> 6, bits(action >> 6) | (1L << action));
  }

  /** Removes an action. */
  public void remove(int action) {
    retain(action >> 6, ~(1L << action));
  }

  /** Becomes the same set as another. */
  public void copyFrom(ActionMask other) {
    first = other.first;
    if (wide) {
      System.arraycopy(other.rest, 0, rest, 0, rest.length);
    }
  }

  /**
   * Becomes every action that makes sense in a state: each pending job and idling, or only the
   * holder's while the CPU is held.
   */
  public void setToAvailable(State state) {
    first = state.first.pending | (wide ? 0 : 1L << idle);
    if (wide) {
      for (int word = 0; word < rest.length; word++) {
        rest[word] = state.groups[word + 1].pending;
      }
      add(idle);
    }
    if (state.held) {
      first = 0;
      Arrays.fill(rest, 0);
      add(state.onCpu);
    }
  }

  /** Keeps, of the 64 actions of one word, only those whose {@linkplain #bits bits} are set. */
  public void retain(int word, long bits) {
    put(word, bits(word) & bits);
  }

  private void put(int word, long bits) {
    if (word == 0) {
      first = bits;
    } else {
      rest[word - 1] = bits;
    }
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "{", "}");
    for (int action = next(0); action >= 0; action = next(action + 1)) {
      text.add(action == idle ? "idle" : Integer.toString(action));
    }
    return text.toString();
  }
}
