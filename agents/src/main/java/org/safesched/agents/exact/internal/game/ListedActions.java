package org.safesched.agents.exact.internal.game;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.stream.IntStream;
import org.safesched.agents.exact.internal.ActionTable;
import org.safesched.env.State;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.kernel.StateTable;

/** An action for each of some listed states. It is saved with its states, so it needs no shield. */
public final class ListedActions implements ActionTable {
  /** The version of the saved agent's format that holds such a table. */
  public static final int VERSION = 2;

  private final StateTable states;

  /** By state, its action, or -1 if no safe scheduler reaches it. */
  private final short[] actions;

  ListedActions(StateTable states, short[] actions) {
    this.states = states;
    this.actions = actions;
  }

  /** Reads the number of states, and then each one's packed words and action. */
  public static ListedActions read(TaskSystem system, DataInputStream in) throws IOException {
    StateTable states = new StateTable(system.structure());
    int count = in.readInt();
    if (count < 1 || count > SafeChoices.MOST_STATES) {
      throw new IOException("it claims " + count + " states");
    }
    short[] actions = new short[count];
    for (int k = 0; k < count; k++) {
      actions[states.read(in)] = in.readShort();
    }
    return new ListedActions(states, actions);
  }

  @Override
  public int action(State state) {
    int number = states.find(state);
    return number < 0 ? -1 : actions[number];
  }

  @Override
  public int version() {
    return VERSION;
  }

  @Override
  public void write(DataOutputStream out) throws IOException {
    out.writeInt((int) IntStream.range(0, actions.length).filter(k -> actions[k] >= 0).count());
    for (int state = 0; state < actions.length; state++) {
      if (actions[state] >= 0) {
        states.write(state, out);
        out.writeShort(actions[state]);
      }
    }
  }
}
