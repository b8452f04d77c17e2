package org.safesched.agents.embedded.internal;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.safesched.agents.Policy;
import org.safesched.agents.Provenance;
import org.safesched.agents.TrainedAgent;
import org.safesched.env.ActionMask;
import org.safesched.env.State;

/** The trained agent: its tables, and how they compare with their start. */
public final class EmbeddedAgent implements Policy, TrainedAgent {
  /** The name that users type. */
  public static final String NAME = "embedded";

  private final Provenance provenance;
  private final LookupTables tables;
  private final Scorecard scorecard;
  private final LookupPolicy policy;

  EmbeddedAgent(Provenance provenance, LookupTables tables, Scorecard scorecard) {
    this.provenance = provenance;
    this.tables = tables;
    this.scorecard = scorecard;
    policy = new LookupPolicy(tables);
  }

  /** Reads what {@link #write} wrote. */
  public static EmbeddedAgent read(Provenance provenance, DataInputStream in) throws IOException {
    LookupTables tables = LookupTables.read(in, provenance.system().structure());
    return new EmbeddedAgent(provenance, tables, Scorecard.read(in));
  }

  public LookupTables tables() {
    return tables;
  }

  public Scorecard scorecard() {
    return scorecard;
  }

  @Override
  public int act(State state, ActionMask allowed) {
    return policy.act(state, allowed);
  }

  @Override
  public int holdFor(State state, int action) {
    return policy.holdFor(state, action);
  }

  @Override
  public Provenance provenance() {
    return provenance;
  }

  @Override
  public void write(DataOutputStream out) throws IOException {
    tables.write(out);
    scorecard.write(out);
  }
}
