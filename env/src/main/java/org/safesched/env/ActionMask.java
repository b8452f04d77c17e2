package org.safesched.env;

import java.util.Arrays;
import java.util.StringJoiner;

/** A reusable set of actions. Action i runs task i, and the last action idles. */
public final class ActionMask {
  private final long[] words;
  private final int idle;

  /** Creates an empty set for a system of the given number of tasks. */
  public ActionMask(int tasks) {
    words = new long[Bits.words(tasks)];
    idle = tasks;
  }

  /** Returns the action that idles. */
  public int idle() {
    return idle;
  }

  /** Returns whether the action is in the set. One that does not exist is not. */
  public boolean allows(int action) {
    return action >= 0 && action <= idle && Bits.contains(words, action);
  }

  /** Returns the number of actions in the set. */
  public int count() {
    int count = Long.bitCount(words[0]);
    for (int word = 1; word < words.length; word++) {
      count += Long.bitCount(words[word]);
    }
    return count;
  }

  /** Returns the first action in the set from {@code from} on, or -1. */
  public int next(int from) {
    return Bits.next(words, from);
  }

  /** Returns a uniform draw from the set, which must not be empty. */
  public int sample(Rng rng) {
    int rank = rng.nextInt(count());
    int word = 0;
    while (rank >= Long.bitCount(words[word])) {
      rank -= Long.bitCount(words[word++]);
    }
    return (word << 6) + Bits.select(words[word], rank);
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
    return words[word];
  }

  /** Empties the set. */
  public void clear() {
    Arrays.fill(words, 0);
  }

  /** Adds an action. */
  public void add(int action) {
    words[action >> 6] |= 1L << action;
  }

  /** Removes an action. */
  public void remove(int action) {
    words[action >> 6] &= ~(1L << action);
  }

  /** Becomes the same set as another. */
  public void copyFrom(ActionMask other) {
    words[0] = other.words[0];
    for (int word = 1; word < words.length; word++) {
      words[word] = other.words[word];
    }
  }

  /** Becomes every action that makes sense in a state: each pending job, and idling. */
  public void setToAvailable(State state) {
    words[0] = state.pending[0];
    for (int word = 1; word < words.length; word++) {
      words[word] = state.pending[word];
    }
    add(idle);
  }

  /** Keeps, of the 64 actions of one word, only those whose {@linkplain #bits bits} are set. */
  public void retain(int word, long bits) {
    words[word] &= bits;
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
