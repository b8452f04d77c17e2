package org.safesched.agents.dqn;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import org.safesched.agents.internal.NumberArrays;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.InputException;
import org.safesched.env.Rng;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.TaskSystem;
import org.safesched.env.internal.kernel.StateVector;

/**
 * A ring of transitions, each from one decision to the next. It holds states and not observations,
 * which can be a hundred times larger. Environments take turns, so a transition's successor lies
 * one round further on.
 */
final class Replay {
  private static final int ACTION = 0;
  private static final int REWARD = 1;
  private static final int SPAN = 2;
  private static final int DISCOUNT = 3;
  private static final int LAST = 4;
  private static final int STATE = 5;

  private final int tasks;
  private final int round;
  private final int capacity;
  private final int nextAt;
  private final int maskAt;

  /** Where the choices before the transition are, if they are kept. */
  private final int choicesAt;

  private final int width;
  private final int[] rows;

  /** By system. */
  private final Dynamics[] before;

  private final Dynamics[] after;
  private long added;

  Replay(List<TaskSystem> systems, DqnSettings settings, int capacity) {
    List<Structure> structures = systems.stream().map(TaskSystem::structure).toList();
    int length = structures.stream().mapToInt(StateVector::length).max().orElseThrow();
    tasks = structures.stream().mapToInt(Structure::size).max().orElseThrow();
    round = settings.environments();
    this.capacity = capacity;
    nextAt = STATE + length;
    maskAt = nextAt + length;
    choicesAt = maskAt + tasks / 32 + 1;
    width = choicesAt + (settings.centresAdvantages() ? choicesAt - maskAt : 0);
    if ((long) capacity * width > Integer.MAX_VALUE - 8) {
      throw new InputException(
          "replay %s is too large for %s tasks. Lower it to %s."
              .formatted(capacity, tasks, Integer.MAX_VALUE / width - 1));
    }
    rows = new int[capacity * width];
    before = structures.stream().map(Dynamics::new).toArray(Dynamics[]::new);
    after = structures.stream().map(Dynamics::new).toArray(Dynamics[]::new);
  }

  /** Begins a transition, and returns its number. */
  long begin(State state, ActionMask choices, int action) {
    put(choices, at(added) + choicesAt, width - choicesAt);
    rows[at(added) + ACTION] = action;
    StateVector.write(state, rows, at(added) + STATE);
    return added;
  }

  /**
   * Completes the transition that was begun.
   *
   * @param reward the discounted sum over its ticks
   * @param span the sum of the discounts of those ticks
   * @param discount what the next state's value is multiplied by
   * @param last whether it ends an episode
   */
  void end(
      double reward, double span, double discount, boolean last, State next, ActionMask actions) {
    int at = at(added++);
    rows[at + REWARD] = Float.floatToRawIntBits((float) reward);
    rows[at + SPAN] = Float.floatToRawIntBits((float) span);
    rows[at + DISCOUNT] = Float.floatToRawIntBits((float) discount);
    rows[at + LAST] = last ? 1 : 0;
    StateVector.write(next, rows, at + nextAt);
    put(actions, at + maskAt, choicesAt - maskAt);
  }

  /** Adds to the reward of a transition that has ended. */
  void addReward(long transition, double reward) {
    float sum = (float) (number(transition, REWARD) + reward);
    rows[at(transition) + REWARD] = Float.floatToRawIntBits(sum);
  }

  private void put(ActionMask actions, int at, int halves) {
    for (int half = 0; half < halves; half++) {
      boolean beyond = 32 * half > actions.idle();
      rows[at + half] = beyond ? 0 : (int) (actions.bits(half / 2) >>> (32 * half));
    }
  }

  /** Lists the choices before a transition, if they are kept, and returns how many there are. */
  int choices(long transition, int[] out, int from) {
    int count = 0;
    for (int half = 0; half < width - choicesAt; half++) {
      for (int set = rows[at(transition) + choicesAt + half]; set != 0; set &= set - 1) {
        out[from + count++] = 32 * half + Integer.numberOfTrailingZeros(set);
      }
    }
    return count;
  }

  long sample(Rng rng) {
    return added - 1 - rng.nextInt((int) Math.min(added, capacity));
  }

  /** Returns the transition that follows in the same episode, or -1. */
  long successor(long transition) {
    return rows[at(transition) + LAST] == 0 && transition + round < added ? transition + round : -1;
  }

  /** Returns the index of a transition's system, as {@link Actors} deals them. */
  int system(long transition) {
    return before.length == 1 ? 0 : (int) (transition % round) % before.length;
  }

  int actions() {
    return tasks + 1;
  }

  int action(long transition) {
    return rows[at(transition) + ACTION];
  }

  /** Returns the reward less {@code centre} for each of its ticks. */
  double reward(long transition, double centre) {
    return number(transition, REWARD) - centre * span(transition);
  }

  double span(long transition) {
    return number(transition, SPAN);
  }

  double discount(long transition) {
    return number(transition, DISCOUNT);
  }

  int stateLength() {
    return nextAt - STATE;
  }

  void copyState(long transition, int[] into) {
    System.arraycopy(rows, at(transition) + STATE, into, 0, stateLength());
  }

  /** Returns a state that was so copied, until the next call. Another thread may call the rest. */
  State state(int system, int[] copy) {
    StateVector.read(copy, 0, before[system]);
    return before[system].state();
  }

  /** Returns the state after, until the next call. */
  State next(long transition) {
    Dynamics scratch = after[system(transition)];
    StateVector.read(rows, at(transition) + nextAt, scratch);
    return scratch.state();
  }

  boolean allowsNext(long transition, int action) {
    return ((rows[at(transition) + maskAt + action / 32] >>> action) & 1) != 0;
  }

  void write(DataOutputStream out) throws IOException {
    out.writeLong(added);
    NumberArrays.write(out, rows);
  }

  void read(DataInputStream in) throws IOException {
    added = in.readLong();
    NumberArrays.read(in, rows);
  }

  private int at(long transition) {
    return (int) (transition % capacity) * width;
  }

  private float number(long transition, int field) {
    return Float.intBitsToFloat(rows[at(transition) + field]);
  }
}
