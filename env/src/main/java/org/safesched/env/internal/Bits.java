package org.safesched.env.internal;

/** Sets of tasks or actions, 64 to a word. */
public final class Bits {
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
  public static int words(int tasks) {
    return tasks / 64 + 1;
  }

  /** Returns the member with {@code rank} members below it. A table spares a random branch. */
  public static int select(long set, int rank) {
    int base = 0;
    int left = rank;
    long rest = set;
    while (rest != 0) {
      int chunk = (int) rest & (MEMBERS.length - 1);
      int count = Integer.bitCount(chunk);
      if (left < count) {
        return base + (int) ((MEMBERS[chunk] >>> (4 * left)) & 15);
      }
      left -= count;
      rest >>>= CHUNK;
      base += CHUNK;
    }
    throw new IllegalStateException("the set has no member of rank " + rank);
  }
}
