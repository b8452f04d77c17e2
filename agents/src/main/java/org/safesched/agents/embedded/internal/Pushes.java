package org.safesched.agents.embedded.internal;

import static org.safesched.agents.embedded.internal.LookupTables.LANES;

import java.util.Arrays;

/**
 * Some decisions of one update, and for each the slope of the loss along its candidates' scores.
 * One thread fills it, and then any number read it.
 */
final class Pushes {
  /** The decisions noted so far. */
  int count;

  final int owners;

  /** By decision and owner, which is a task or the CPU: its row, and the slope along its score. */
  final int[] rows;

  final float[] slopes;

  /** By decision and lane: the context, and the slope along it, both in the tables' units. */
  final int[] contexts;

  final float[] contextSlopes;

  private final LookupTables tables;
  private final int[] loaded;

  Pushes(LookupTables tables, int most) {
    this.tables = tables;
    owners = tables.axes.length + 1;
    rows = new int[most * owners];
    slopes = new float[most * owners];
    contexts = new int[most * LANES];
    contextSlopes = new float[most * LANES];
    loaded = new int[most];
  }

  /** Notes the decision that a policy has just scored, and returns its number. */
  int note(LookupPolicy policy) {
    System.arraycopy(policy.rows, 0, rows, count * owners, owners);
    System.arraycopy(policy.context, 0, contexts, count * LANES, LANES);
    Arrays.fill(slopes, count * owners, (count + 1) * owners, 0);
    Arrays.fill(contextSlopes, count * LANES, (count + 1) * LANES, 0);
    loaded[count] = policy.loaded();
    return count++;
  }

  /** Adds to the slope along a candidate's score. A positive one will lower the score. */
  void push(int decision, int action, float slope) {
    pushRow(decision, action, slope);
    if (action == loaded[decision]) {
      pushRow(decision, owners - 1, slope);
    }
  }

  private void pushRow(int decision, int owner, float slope) {
    slopes[decision * owners + owner] += slope;
    int row = rows[decision * owners + owner];
    for (int lane = 0; lane < LANES; lane++) {
      int active = -contexts[decision * LANES + lane] >> 31;
      contextSlopes[decision * LANES + lane] += slope * (tables.takes[row * LANES + lane] & active);
    }
  }
}
