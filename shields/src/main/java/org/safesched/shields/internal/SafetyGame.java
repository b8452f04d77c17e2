package org.safesched.shields.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.Feature;
import org.safesched.env.Placement;
import org.safesched.env.State;
import org.safesched.env.Tick;
import org.safesched.env.internal.Guard;
import org.safesched.env.internal.kernel.Edges;
import org.safesched.env.internal.kernel.Outcomes;
import org.safesched.env.internal.kernel.StateTable;

/**
 * The explicit safety game. In each state the scheduler takes a <em>choice</em>, an adversary picks
 * any of its possible outcomes, and the scheduler wins if there is never a hard miss. A state's
 * choices are listed when they are first needed. Not thread-safe.
 *
 * <p>At its size limit the game is {@linkplain #cut cut}, and states that were not listed count as
 * won. So a loss always stands, and a win stands only if the game was not cut.
 */
public final class SafetyGame {
  /** What the scheduler may do. */
  public interface Rules {
    /** Writes the actions of a state in which the CPU is free, and returns how many there are. */
    int actions(State state, int[] out);

    /** Returns the ticks of an action's step, which no possible event may fall within. */
    default int ticks(State state, int action) {
      return 1;
    }

    /** Numbers a state that a step has reached. If an action stands in it, that is the only one. */
    default int number(State state, StateTable table) {
      return table.add(state);
    }
  }

  /** Decides some states from others, with no search. */
  interface Memory {
    /** Returns 1 if a state is won, -1 if it is lost, and 0 if that is not known. */
    int recall(StateTable table, int state);

    void learn(StateTable table, int state, boolean won);
  }

  /** The choice that belongs to no state, and leads to the states at tick 0. */
  public static final int START = 0;

  /** The game is also cut at so many outcomes for each state of its limit. */
  public static final int OUTCOMES_PER_STATE = 12;

  // What is known of a state. One that the search under way has seen is trusted once something
  // rests on its being won.
  private static final byte OPEN = 0;
  private static final byte SEEN = 1;
  private static final byte TRUSTED = 2;
  private static final byte WON = 3;
  private static final byte LOST = 4;

  public final StateTable table;

  /** One distribution per choice. */
  public final Edges outcomes = new Edges();

  private final Rules rules;
  private final Outcomes lister;
  private final Outcomes.Visitor recorder = this::record;
  private final Dynamics now;
  private final int[] offered;
  private final @Nullable Memory memory;
  private double mostStates;
  private boolean cut;

  /** By state, the range of its choices. It starts at 0 until the state is listed. */
  private int[] firstChoice = new int[16];

  private int[] endChoice = new int[16];
  private byte[] known = new byte[16];

  /** By choice. */
  private int[] actions = new int[16];

  private double[] costs = new double[16];
  private final BitSet unsafe = new BitSet();

  // One pass of the search: its path, the outcome that each state on it has come to, and the states
  // that it has seen.
  private int[] path = new int[16];
  private int[] edges = new int[16];
  private int[] visits = new int[16];
  private int visitCount;

  /** Lists the states at tick 0, with a lister that nothing else may use. */
  public SafetyGame(Outcomes lister, Rules rules, double mostStates) {
    this(lister, rules, null, mostStates);
  }

  SafetyGame(Outcomes lister, Rules rules, @Nullable Memory memory, double mostStates) {
    Feature.require("the safety game", Feature.VERSION_2, lister.structure());
    this.rules = rules;
    this.memory = memory;
    this.mostStates = mostStates;
    table = new StateTable(lister.structure());
    this.lister = lister;
    now = new Dynamics(lister.structure());
    offered = new int[lister.structure().size() + 1];
    lister.initial(recorder);
    outcomes.close();
  }

  /** Returns the rules by which a scheduler takes, in each tick, an action that a shield allows. */
  public static Rules perTick(int tasks, ActionFilter shield) {
    Guard guard = new Guard(tasks, shield, Placement.MASK, 0);
    return (state, out) -> {
      ActionMask allowed = guard.offer(state);
      int count = 0;
      for (int action = allowed.next(0); action >= 0; action = allowed.next(action + 1)) {
        out[count++] = action;
      }
      return count;
    };
  }

  /** Returns whether some state could not be listed within the limit. */
  public boolean cut() {
    return cut;
  }

  /** Sets another limit. */
  void allow(double states) {
    mostStates = states;
  }

  /** Lists every state, those nearest to tick 0 first, and tells now and then how many are done. */
  public void listAll(IntConsumer done) {
    for (int state = 0; state < table.size() && !cut; state++) {
      list(state);
      if (state % 4096 == 0) {
        done.accept(state);
      }
    }
  }

  /** Lists a state's choices unless that is done, and returns false if the limit forbids it. */
  private boolean list(int state) {
    makeRoom();
    if (firstChoice[state] > 0 || cut) {
      return firstChoice[state] > 0;
    }
    table.load(state, now);
    State from = now.state();
    offered[0] = from.held() ? from.holder() : table.standingAction(state);
    int count = from.held() || table.standingTicks(state) > 0 ? 1 : rules.actions(from, offered);
    int first = outcomes.lists();
    if (first + count > actions.length) {
      actions = Arrays.copyOf(actions, first + first / 2 + count);
      costs = Arrays.copyOf(costs, actions.length);
    }
    for (int k = 0; k < count; k++) {
      actions[first + k] = offered[k];
      if (!lister.forEach(from, offered[k], rules.ticks(from, offered[k]), recorder)) {
        unsafe.set(first + k);
      }
      outcomes.close();
    }
    firstChoice[state] = cut ? 0 : first;
    endChoice[state] = outcomes.lists();
    makeRoom();
    return !cut;
  }

  private void makeRoom() {
    if (table.size() > known.length) {
      known = Arrays.copyOf(known, table.size() + table.size() / 2);
      firstChoice = Arrays.copyOf(firstChoice, known.length);
      endChoice = Arrays.copyOf(endChoice, known.length);
    }
  }

  private boolean record(double probability, Tick tick, State next) {
    cut |= table.size() > mostStates || outcomes.size > OUTCOMES_PER_STATE * mostStates;
    if (cut || tick.hardMisses() > 0) {
      return false;
    }
    outcomes.add(rules.number(next, table), probability);
    costs[outcomes.lists()] += probability * tick.cost();
    return true;
  }

  /** Returns whether no hard miss can be forced after a choice. */
  public boolean safe(int choice) {
    for (int edge = outcomes.start(choice);
        edge < outcomes.end(choice) && !unsafe.get(choice);
        edge++) {
      if (!wins(outcomes.targets[edge])) {
        unsafe.set(choice);
      }
    }
    return !unsafe.get(choice);
  }

  /** Returns whether a state has a safe choice of an action. */
  boolean safe(int state, int action) {
    if (!list(state)) {
      return true;
    }
    for (int choice = first(state); choice >= 0; choice = next(state, choice)) {
      if (actions[choice] == action) {
        return safe(choice);
      }
    }
    return false;
  }

  /** Decides every choice of a game whose states are all listed. */
  public void solve() {
    // Later choices come first, as they mostly lead to fewer states.
    for (int choice = outcomes.lists() - 1; choice >= START; choice--) {
      safe(choice);
    }
  }

  /** Returns whether some scheduler never has a hard miss from a state on. */
  public boolean wins(int state) {
    makeRoom();
    while (known[state] == OPEN) {
      byte verdict = search(state) ? WON : OPEN;
      for (int k = 0; k < visitCount; k++) {
        if (known[visits[k]] != LOST) {
          note(visits[k], verdict);
        }
      }
    }
    return known[state] == WON;
  }

  /**
   * Follows each state's first choice that is not known to be unsafe, depth first, and backs out of
   * losses. A state that is met again is trusted to be won.
   *
   * <p>Returns whether no trusted state was lost. Each state that was seen and not lost then has a
   * choice that leads only to such states and to won ones, so all of them are won. Otherwise one
   * more state is known to be lost, so passes cannot go on for ever.
   */
  private boolean search(int root) {
    boolean sound = true;
    visitCount = 0;
    for (int depth = enter(root, 0); depth > 0; ) {
      int state = path[depth - 1];
      int choice = first(state);
      if (choice < 0) {
        sound &= known[state] != TRUSTED;
        note(state, LOST);
        depth--;
        continue;
      }
      int edge = Math.max(edges[depth - 1], outcomes.start(choice));
      if (edge == outcomes.end(choice)) {
        depth--;
        continue;
      }
      int target = outcomes.targets[edge];
      if (known[target] == LOST) {
        unsafe.set(choice);
      } else if (known[target] == OPEN) {
        depth = enter(target, depth);
      } else {
        known[target] = known[target] == WON ? WON : TRUSTED;
        edges[depth - 1] = edge + 1;
      }
    }
    return sound;
  }

  private void note(int state, byte verdict) {
    known[state] = verdict;
    if (memory != null && verdict != OPEN) {
      memory.learn(table, state, verdict == WON);
    }
  }

  /** Puts a state on the path, unless it is decided or cannot be listed. Returns the new depth. */
  private int enter(int state, int depth) {
    int recalled = memory == null ? 0 : memory.recall(table, state);
    if (recalled != 0) {
      known[state] = recalled > 0 ? WON : LOST;
      return depth;
    }
    if (visitCount == visits.length) {
      visits = Arrays.copyOf(visits, 2 * visitCount);
    }
    visits[visitCount++] = state;
    known[state] = SEEN;
    if (!list(state)) {
      return depth;
    }
    if (depth == path.length) {
      path = Arrays.copyOf(path, 2 * depth);
      edges = Arrays.copyOf(edges, 2 * depth);
    }
    path[depth] = state;
    edges[depth] = 0;
    return depth + 1;
  }

  /** Returns a listed state's first choice that is not known to be unsafe, or -1. */
  public int first(int state) {
    return next(state, firstChoice[state] - 1);
  }

  /** Returns the next such choice, or -1. */
  public int next(int state, int choice) {
    for (int later = choice + 1; later < endChoice[state]; later++) {
      if (!unsafe.get(later)) {
        return later;
      }
    }
    return -1;
  }

  public int action(int choice) {
    return actions[choice];
  }

  /** Returns the expected cost of a choice's step. */
  public double cost(int choice) {
    return costs[choice];
  }
}
