package org.safesched.env;

import java.util.random.RandomGenerator;

/**
 * The library's generator of random numbers, which is SplitMix64 (Steele, Lea and Flood, 2014).
 * Unlike the JDK's generators it can be reseeded without allocation, and its whole state is one
 * number that a checkpoint can hold.
 */
public final class Rng implements RandomGenerator {
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  private long state;

  /** Creates a generator at the given state. */
  public Rng(long seed) {
    state = seed;
  }

  /** Returns the seed of an independent stream, for one purpose, under a user's seed. */
  public static long derive(long seed, String purpose) {
    return derive(seed, purpose.hashCode());
  }

  /** Returns the seed of one of many independent streams under a seed. */
  public static long derive(long seed, long index) {
    return mix(mix(seed + GOLDEN) ^ mix(~index * GOLDEN));
  }

  /** Returns the state, from which {@link #reseed} continues the same sequence. */
  public long state() {
    return state;
  }

  /** Starts again from the given state. */
  public void reseed(long seed) {
    state = seed;
  }

  @Override
  public long nextLong() {
    state += GOLDEN;
    return mix(state);
  }

  /** Returns a number below {@code bound}, uniform to within 2<sup>-32</sup>. */
  @Override
  public int nextInt(int bound) {
    return (int) (((nextLong() >>> 32) * bound) >>> 32);
  }

  @Override
  public double nextDouble() {
    return (nextLong() >>> 11) * 0x1p-53;
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
