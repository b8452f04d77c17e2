package org.safesched.agents.embedded.internal;

import java.util.List;

/**
 * How fine the tables are.
 *
 * @param ages the most steps of age
 * @param works the most levels of work
 * @param width the length of a row's two vectors: 4 or 8
 */
record Resolution(int ages, int works, int width) {
  /**
   * What a budget of flash chooses from, the finest first. Levels of work are given up last, since
   * tables that cannot tell a fresh job from one that is nearly done lose much.
   */
  static final List<Resolution> LADDER =
      List.of(
          new Resolution(16, 8, 8),
          new Resolution(12, 8, 8),
          new Resolution(12, 8, 4),
          new Resolution(12, 6, 4),
          new Resolution(8, 6, 4),
          new Resolution(6, 6, 4),
          new Resolution(6, 4, 4),
          new Resolution(4, 4, 4),
          new Resolution(2, 4, 4),
          new Resolution(2, 1, 4));
}
