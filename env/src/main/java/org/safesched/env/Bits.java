package org.safesched.env;

/** Sets of tasks or actions, 64 to a word. */
final class Bits {
  private static final int CHUNK = 12;

  /** For each small set, its members in order, four bits each. */
  private static final long[] MEMBERS = new long[1 << CHUNK];

  static {
    for (int set = 1; set < MEMBERS.length; set++) {
      MEMBERS[set] = (MEMBERS[set & (set - 1)] << 4) | Integer.numberOfTrailingZeros(set);
    }
  }

  private Bits() {}

  /** Returns the words that hold every task and the idle action. */
  static int words(int tasks) {
    return tasks / 64 + 1;
  }

  static boolean contains(long[] set, int member) {
    return ((set[member >> 6] >>> member) & 1) != 0;
  }

  /** Returns the least member from {@code from} on, or -1. */
  static int next(long[] set, int from) {
    int word = from >> 6;
    if (word >= set.length) {
      return -1;
    }
    long bits = set[word] & (-1L << from);
    while (bits == 0) {
      if (++word == set.length) {
        return -1;
      }
      bits = set[word];
    }
    return (word << 6) + Long.numberOfTrailingZeros(bits);
  }

  /** Returns the member with {@code rank} members below it. A table spares a random branch. */
  static int select(long set, int rank) {
    int base = 0;
    int left = rank;
    long rest = set;
    while (true) {
      int chunk = (int) rest & (MEMBERS.length - 1);
      int count = Integer.bitCount(chunk);
      if (left < count) {
        return base + (int) ((MEMBERS[chunk] >>> (4 * left)) & 15);
      }
      left -= count;
      rest >>>= CHUNK;
      base += CHUNK;
    }
  }
}
