package org.safesched.agents.embedded.internal;

import java.util.Random;
import org.safesched.agents.AgentContext;
import org.safesched.agents.Provenance;
import org.safesched.env.TaskSystem;

/** Embedded agents whose every number is drawn from its whole range. */
public final class RandomTables {
  private RandomTables() {}

  /** Returns one with the finest tables, whose rows are narrow or wide. */
  public static EmbeddedAgent agent(TaskSystem system, boolean narrow) {
    LookupTables tables = LookupTables.within(system, Long.MAX_VALUE, narrow ? 4 : 8);
    Random random = new Random(system.size());
    for (int row = 0; row < tables.biases.length; row++) {
      tables.biases[row] = (short) (random.nextInt(2001) - 1000);
      for (int lane = 0; lane < tables.width; lane++) {
        tables.gives[row] |= (long) random.nextInt(2 * tables.zero) << 8 * lane;
        tables.takes[row * LookupTables.LANES + lane] = (byte) random.nextInt();
      }
    }
    return new EmbeddedAgent(
        new Provenance(EmbeddedAgent.NAME, AgentContext.of(system), 0, 0, 0),
        tables,
        new Scorecard("nothing", 0, 0, 0, false));
  }
}
