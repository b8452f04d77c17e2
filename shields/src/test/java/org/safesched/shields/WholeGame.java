package org.safesched.shields;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.safesched.env.ActionMask;
import org.safesched.env.Dynamics;
import org.safesched.env.State;
import org.safesched.env.Structure;
import org.safesched.env.internal.kernel.Outcomes;
import org.safesched.env.internal.kernel.StateTable;

/**
 * The explicit safety game over all of a system's tasks, soft ones too, solved by plain sweeps. It
 * takes the rules from the kernel, and nothing from the shields.
 */
final class WholeGame {
  /** The state that stands for a hard miss. */
  static final int MISS = 0;

  private final StateTable table;
  private final Outcomes outcomes;
  private final Dynamics now;

  /** Per state and action, the states that can follow; none if the action does not exist. */
  private final List<int[][]> moves = new ArrayList<>();

  private final List<Integer> starts = new ArrayList<>();
  private boolean[] losing = {};

  private WholeGame(Structure structure) {
    table = new StateTable(structure);
    outcomes = new Outcomes(Outcomes.anyOdds(structure));
    now = new Dynamics(structure);
    moves.add(new int[0][]);
    outcomes.initial((chance, tick, next) -> starts.add(1 + table.add(next)));
  }

  static Optional<WholeGame> of(Structure structure, int mostStates) {
    WholeGame game = new WholeGame(structure);
    while (game.moves.size() <= game.table.size()) {
      if (game.table.size() >= mostStates) {
        return Optional.empty();
      }
      game.expand(structure.size());
    }
    game.solve();
    return Optional.of(game);
  }

  private void expand(int tasks) {
    State state = state(moves.size());
    ActionMask mask = new ActionMask(tasks);
    mask.setToAvailable(state);
    int[][] byAction = new int[tasks + 1][0];
    for (int action = mask.next(0); action >= 0; action = mask.next(action + 1)) {
      List<Integer> reached = new ArrayList<>();
      outcomes.forEach(
          state,
          action,
          (chance, tick, next) -> reached.add(tick.hardMisses() > 0 ? MISS : 1 + table.add(next)));
      byAction[action] = new int[reached.size()];
      Arrays.setAll(byAction[action], reached::get);
    }
    moves.add(byAction);
  }

  private void solve() {
    losing = new boolean[moves.size()];
    for (boolean grew = true; grew; ) {
      grew = false;
      for (int state = losing.length - 1; state >= 0; state--) {
        boolean lost = true;
        for (int action = 0; lost && !losing[state] && action < moves.get(state).length; action++) {
          lost = !safe(state, action);
        }
        grew |= lost && !losing[state];
        losing[state] = lost;
      }
    }
  }

  boolean schedulable() {
    return starts.stream().noneMatch(state -> losing[state]);
  }

  List<Integer> starts() {
    return starts;
  }

  /** Returns a view that the next call overwrites. */
  State state(int state) {
    table.load(state - 1, now);
    return now.state();
  }

  int[] successors(int state, int action) {
    return moves.get(state)[action];
  }

  boolean safe(int state, int action) {
    for (int next : successors(state, action)) {
      if (losing[next]) {
        return false;
      }
    }
    return successors(state, action).length > 0;
  }
}
